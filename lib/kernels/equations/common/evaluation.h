/* Nodes from states: the equations of state, and then the system's closure. */
#ifndef BNDG_LIB_KERNELS_EQUATIONS_COMMON_EVALUATION_H
#define BNDG_LIB_KERNELS_EQUATIONS_COMMON_EVALUATION_H

#include "kernels/equations/common/node.h"

#include SYSTEM_HEADER(closure.h)

/* ---- The equations of state ---- */

ROUTINE void ask_host_pressures(const Physics *physics, int phase, int count, Node *nodes) {
    const Eos *eos = &physics->model->eos[phase];
    for (int first = 0; first < count; first += CHUNK) {
        const int n = next_chunk(first, count);
        vec rho[CHUNK], e[CHUNK], p[CHUNK] = {0}, c[CHUNK] = {0}, T[CHUNK] = {0};
        for (int j = 0; j < n; j++) {
            rho[j] = nodes[first + j].phase[phase].rho;
            e[j] = nodes[first + j].phase[phase].rho_e / rho[j];
        }
        CALL_HOST(physics->outcome, "EOS",
                  eos->host.evaluate(eos->context, (size_t)n * LANES, (double *)rho, (double *)e,
                                     (double *)p, (double *)c, (double *)T));
        for (int j = 0; j < n; j++) {
            PhaseNode *node = &nodes[first + j].phase[phase];
            node->p = p[j];
            node->thermal = (Thermal){1 / T[j], c[j] * c[j]};
            const int lane = first_lane(~(is_finite(p[j] + c[j]) & (c[j] > 0) & (T[j] > 0)));
            if (lane < LANES)
                bndgi_note_failure(physics->outcome, BNDG_ERROR_INADMISSIBLE,
                                   "the host's EOS of phase %d gave p = %g, c = %g, T = %g for "
                                   "rho = %g, e = %g",
                                   phase + 1, p[j][lane], c[j][lane], T[j][lane], rho[j][lane],
                                   e[j][lane]);
        }
    }
}

ROUTINE void ask_host_energies(const Physics *physics, int phase, int count, Node *nodes) {
    const Eos *eos = &physics->model->eos[phase];
    for (int first = 0; first < count; first += CHUNK) {
        const int n = next_chunk(first, count);
        vec rho[CHUNK], p[CHUNK], e[CHUNK] = {0};
        for (int j = 0; j < n; j++) {
            rho[j] = nodes[first + j].phase[phase].rho;
            p[j] = nodes[first + j].phase[phase].p;
        }
        CALL_HOST(physics->outcome, "EOS",
                  eos->host.energy(eos->context, (size_t)n * LANES, (double *)rho, (double *)p,
                                   (double *)e));
        for (int j = 0; j < n; j++)
            nodes[first + j].phase[phase].rho_e = rho[j] * e[j];
    }
}

/* ---- Nodes from states ---- */

/* Each division waits for the one before, so short loops let the processor overlap more nodes than
 * one long loop does. A host's EOS overwrites what the built-in formulas give. */
FORMULA void evaluate_phases(const Physics *physics, int count, StateList states, Node *nodes) {
    const Gas gas[2] = {physics->gas[0], physics->gas[1]};
    for (int j = 0; j < count; j++)
        FOR_EACH_PHASE (i)
            read_phase(&states.base[states.index[j]], i, &nodes[j].phase[i]);
    for (int j = 0; j < count; j++)
        FOR_EACH_PHASE (i) {
            PhaseNode *node = &nodes[j].phase[i];
            node->p = gas_pressure(&gas[i], node->rho, node->rho_e);
            node->thermal = gas_thermal(&gas[i], node->rho, node->p);
        }
    FOR_EACH_PHASE (i)
        if (RARELY(is_custom(&physics->model->eos[i])))
            ask_host_pressures(physics, i, count, nodes);
}

ROUTINE void evaluate_nodes(const Physics *physics, int count, StateList states, Node *nodes) {
    evaluate_phases(physics, count, states, nodes);
    apply_closure(physics, count, nodes);
}

/* Sets alpha, rho, u and p, for complete_nodes to finish. */
FORMULA void set_primitive(Node *node, const State *state) {
    FOR_EACH_PHASE (i) {
        node->phase[i].alpha = volume_fraction(state, i);
        node->phase[i].rho = state->primitive[i].rho;
        FOR_EACH_AXIS (a)
            node->phase[i].u[a] = state->primitive[i].u[a];
        node->phase[i].p = state->primitive[i].p;
    }
}

ROUTINE void complete_nodes(const Physics *physics, int count, Node *nodes) {
    const Gas gas[2] = {physics->gas[0], physics->gas[1]};
    for (int j = 0; j < count; j++)
        FOR_EACH_PHASE (i) {
            PhaseNode *node = &nodes[j].phase[i];
            node->rho_e = gas_energy(&gas[i], node->rho, node->p);
            node->thermal = gas_thermal(&gas[i], node->rho, node->p);
        }
    FOR_EACH_PHASE (i)
        if (RARELY(is_custom(&physics->model->eos[i]))) {
            ask_host_energies(physics, i, count, nodes);
            ask_host_pressures(physics, i, count, nodes);
        }
    apply_closure(physics, count, nodes);
}

#endif
