/* A flux, built in or the host's, applied to pairs of nodes. */
#ifndef BNDG_LIB_KERNELS_EQUATIONS_SEVEN_FACE_FLUX_H
#define BNDG_LIB_KERNELS_EQUATIONS_SEVEN_FACE_FLUX_H

#include "kernels/equations/seven/paper_flux.h"
#include "kernels/equations/seven/robust_flux.h"
#include "physics/flux.h"

FORMULA void central_flux(const Node *left, const Node *right, int axis, FaceFlux flux) {
    State h;
    h.alpha = splat(0);
    FOR_EACH_PHASE (i) {
        const PhaseNode *a = &left->phase[i], *b = &right->phase[i];
        symmetric_flux(arithmetic_mean(a, b), a, b, on_axis(axis), &h.phase[i]);
    }
    set_face_flux(flux, &h, left, right, axis, 0.5 * alpha_jump(left, right));
}

/* From the fluctuations D-+ of item j of n, the fluxes f(U-) + D- and f(U+) - D+. */
FORMULA void add_fluctuation(const Node *node, int axis, double sign, const vec *array, int n,
                             int j, State *flux) {
    State f;
    node_flux(node, axis, &f);
    FOR_EACH_VARIABLE (v)
        flux->v[v] = f.v[v] + sign * array[v * n + j];
}

ROUTINE void ask_host_fluxes(const Physics *physics, const Flux *flux, int axis, int count,
                             NodeList left, NodeList right, FaceFlux fluxes) {
    for (int first = 0; first < count; first += CHUNK) {
        const int n = next_chunk(first, count);
        vec normal[DIM * CHUNK], in[2][VARIABLES * CHUNK], out[2][VARIABLES * CHUNK];
        for (int j = 0; j < n; j++) {
            State state;
            FOR_EACH_AXIS (a)
                normal[a * n + j] = splat(a == axis);
            conserved_state(node_at(left, first + j), &state);
            pack_state(in[0], n, j, &state);
            conserved_state(node_at(right, first + j), &state);
            pack_state(in[1], n, j, &state);
        }
        CALL_HOST(physics->outcome, "flux",
                  flux->host(flux->context, DIM, (size_t)n * LANES, (double *)normal,
                             (double *)in[0], (double *)in[1], (double *)out[0], (double *)out[1]));
        if (physics->outcome->status != BNDG_OK)
            return;
        for (int j = 0; j < n; j++) {
            const FaceFlux result = flux_at(fluxes, first + j);
            add_fluctuation(node_at(left, first + j), axis, 1, out[0], n, j, result.below);
            add_fluctuation(node_at(right, first + j), axis, -1, out[1], n, j, result.above);
        }
    }
}

ROUTINE void face_fluxes(const Physics *physics, const Flux *flux, int axis, int count,
                         NodeList left, NodeList right, FaceFlux fluxes) {
    if (flux->host != NULL) {
        ask_host_fluxes(physics, flux, axis, count, left, right, fluxes);
        return;
    }
    if (flux->kind == BNDG_FLUX_HLLEM || flux->kind == BNDG_FLUX_RUSANOV) {
        robust_fluxes(physics, flux->kind == BNDG_FLUX_HLLEM, axis, count, left, right, fluxes);
        return;
    }
    for (int j = 0; j < count; j++) {
        const Node *a = node_at(left, j), *b = node_at(right, j);
        if (is_paper_flux(flux))
            paper_flux(physics, flux->epsilon_nu, a, b, axis, flux_at(fluxes, j));
        else
            central_flux(a, b, axis, flux_at(fluxes, j));
    }
}

FORMULA void two_point_fluxes(const Physics *physics, const Flux *choice, int axis, int count,
                              const FaceSide *left, const FaceSide *right, FaceContext context,
                              FaceFlux fluxes) {
    (void)context;
    face_fluxes(physics, choice, axis, count, left->at_face, right->at_face, fluxes);
}

#endif
