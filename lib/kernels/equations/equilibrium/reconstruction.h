/* The states at the faces of the subcells, with one velocity and one pressure. */
#ifndef BNDG_LIB_KERNELS_EQUATIONS_EQUILIBRIUM_RECONSTRUCTION_H
#define BNDG_LIB_KERNELS_EQUATIONS_EQUILIBRIUM_RECONSTRUCTION_H

#include "kernels/equations/common/muscl.h"
#include "kernels/equations/equilibrium/thinc.h"

/* A slow shock takes all of the slopes, since HLLC hardly damps its ripples. */
static const double mixture_flattening = 1;

/* A mixture's stream has the volume fraction of the phase that dominates `centre`. */
FORMULA Stream mixture_stream(const Node *node, const Node *centre) {
    return (Stream){
        choose(centre->phase[0].alpha > 0.5, node->phase[0].alpha, node->phase[1].alpha),
        node->mixture.rho, node->u_I[0]};
}

/* What holds a jump in pressure at rest, around a subcell. */
typedef struct {
    vec gravity;        /* for a unit of the stencil's length */
    const vec *laplace; /* by surface tension, across its two faces; or NULL */
} Balance;

/* The slope is that of the pressure's departure from balance (Kaeppeli and Mishra 2016), so a fluid
 * at rest stays at rest. */
FORMULA void reconstruct_pressure(const Stencil *stencil, Weights weights, Balance balance,
                                  const Node *a, const Node *node, const Node *b, vec *lower,
                                  vec *upper) {
    const vec gravity = balance.gravity;
    const vec weight = gravity * node->mixture.rho;
    const vec below = stencil->below * weight, above = stencil->above * weight;
    vec p[3] = {a->p_I + below + stencil->beyond_below * gravity * a->mixture.rho, node->p_I,
                b->p_I - above - stencil->beyond_above * gravity * b->mixture.rho};
    if (RARELY(balance.laplace != NULL)) {
        p[0] += balance.laplace[0];
        p[2] -= balance.laplace[1];
    }
    extrapolate(stencil, weights, p, lower, upper);
    *lower -= below;
    *upper += above;
}

/* Sets the primitive variables at the faces of the subcell of `node`, which lies between a and b
 * along the first axis. Two cells meet at the velocity of the one
 * with the higher impedance and at the pressure of the other. The slopes aim at these, so a gas
 * does not tilt the velocity of the liquid beside it, nor the liquid the pressure of the gas. A
 * trace has no say in the slope of a density. */
FORMULA void reconstruct_mixture(const Physics *physics, const Stencil *stencil, Balance balance,
                                 vec kept, const Node *a, const Node *node, const Node *b,
                                 Node *lower, Node *upper) {
    const vec z_a = impedance(a), z = impedance(node), z_b = impedance(b);
    const vec reciprocal = 2 / ((z_a + z) * (z_b + z));
    const vec back = z_a * (z_b + z) * reciprocal, ahead = z_b * (z_a + z) * reciprocal;
    const vec twice_per_alphas = 2 / (node->phase[0].alpha * node->phase[1].alpha);
    vec u[2], p[2];
    reconstruct_alpha(stencil, a, node, b, lower, upper);
    FOR_EACH_AXIS (d) {
        extrapolate(stencil, scaled_weights(stencil, kept, back, ahead),
                    (vec[]){a->u_I[d], node->u_I[d], b->u_I[d]}, &u[0], &u[1]);
        FOR_EACH_PHASE (i) {
            lower->phase[i].u[d] = u[0];
            upper->phase[i].u[d] = u[1];
        }
    }
    reconstruct_pressure(stencil, scaled_weights(stencil, kept, 2 - back, 2 - ahead), balance, a,
                         node, b, &p[0], &p[1]);
    FOR_EACH_PHASE (i) {
        const double p_inf = physics->gas[i].p_inf;
        const vec least_p = (1 - longest_way) * (node->phase[i].p + p_inf) - p_inf;
        const vec per_half = twice_per_alphas * node->phase[1 - i].alpha;
        extrapolate_within_bounds(stencil,
                                  scaled_weights(stencil, kept,
                                                 vmin(a->phase[i].alpha * per_half, splat(1)),
                                                 vmin(b->phase[i].alpha * per_half, splat(1))),
                                  (vec[]){a->phase[i].rho, node->phase[i].rho, b->phase[i].rho},
                                  &lower->phase[i].rho, &upper->phase[i].rho);
        lower->phase[i].p = vmax(p[0], least_p);
        upper->phase[i].p = vmax(p[1], least_p);
    }
}

/* `ahead` is the alpha of the neighbour beyond the face, and `behind` that of the other one. */
FORMULA void sharpen_face(Profile profile, mask sharp, vec behind, const Node *node, vec ahead,
                          Node *face) {
    set_alpha(face, choose(sharp, thinc_alpha(profile, behind, node, ahead), face->phase[0].alpha));
}

/* THINC takes the place of the slope of alpha in a subcell with an interface on either side. */
FORMULA void sharpen_subcells(const SubcellLine *line, Node *lower, Node *upper) {
    mask below = is_interface(line->nodes - 1, line->nodes, line->sharpness[0].ratio_below);
    for (int k = 0; k < line->points; k++) {
        const Sharpness *sharpness = &line->sharpness[k];
        const Node *node = &line->nodes[k];
        const mask above = is_interface(node, node + 1, sharpness->ratio_above),
                   sharp = below | above;
        if (any(sharp)) {
            const vec back = node[-1].phase[0].alpha, forth = node[1].phase[0].alpha;
            const Profile profile = thinc_profile(sharpness, node, 0);
            if (k > 0)
                sharpen_face(profile, sharp, forth, node, back, &lower[k]);
            if (k < line->points - 1)
                sharpen_face(profile, sharp, back, node, forth, &upper[k]);
        }
        below = above;
    }
}

/* A standing shock swings between two shapes unless the subcells next to it are flattened too, and
 * slopes along its front would undo the diffusion there. */
FORMULA void find_kept_slopes(const SubcellLine *line, vec *kept) {
    const int last = line->points - 1;
    vec own[MAX_POINTS];
    for (int k = 0; k <= last; k++) {
        const Node *node = &line->nodes[k];
        own[k] = flattening(mixture_stream(node - 1, node), mixture_stream(node + 1, node),
                            node->mixture.c, mixture_flattening);
    }
    for (int k = 0; k <= last; k++) {
        const int below = k > 0 ? k - 1 : k, above = k < last ? k : k - 1;
        const vec shock = vmax(line->transverse[below].shock, line->transverse[above].shock);
        kept[k] = (1 - shock) * vmin(own[k], vmin(own[below], own[above + 1]));
    }
}

ROUTINE void reconstruct_line(const SubcellLine *line, Node *lower, Node *upper) {
    const Node *nodes = line->nodes;
    vec kept[MAX_POINTS];
    find_kept_slopes(line, kept);
    for (int k = 0; k < line->points; k++)
        reconstruct_mixture(
            line->physics, &line->stencils[k],
            (Balance){line->gravity, line->laplace != NULL ? line->laplace + k : NULL}, kept[k],
            &nodes[k - 1], &nodes[k], &nodes[k + 1], &lower[k], &upper[k]);
    if (line->sharpens)
        sharpen_subcells(line, lower, upper);
    complete_nodes(line->physics, 2 * (line->points - 1), lower + 1);
    for (int k = 1; k < line->points; k++) {
        limit_impedance(&line->sharpness[k - 1], &nodes[k - 1], 0, &upper[k - 1]);
        limit_impedance(&line->sharpness[k], &nodes[k], 0, &lower[k]);
    }
}

/* The faces get nodes of their own, so a cell needs few of its values. */
FORMULA void gather_sloped_cell(const double *const origins[LANES], Node *node) {
#define GATHER(member) node->member = gather(origins, &node->member - (vec *)node)
    set_alpha(node, gather(origins, &node->phase[0].alpha - (vec *)node));
    FOR_EACH_PHASE (i) {
        GATHER(phase[i].rho);
        GATHER(phase[i].p);
    }
    FOR_EACH_AXIS (a)
        GATHER(u_I[a]);
    GATHER(p_I);
    GATHER(mixture.rho);
    GATHER(mixture.c);
    GATHER(mixture.dilatation_share);
#undef GATHER
}

#endif
