/* Explicit source terms: gravity, the hoop stress of a flow with a radius, diffusion, surface
 * tension and the host's. */
#ifndef BNDG_LIB_KERNELS_SWEEP_SOURCES_H
#define BNDG_LIB_KERNELS_SWEEP_SOURCES_H

#include "kernels/capillary/force.h"
#include "kernels/sweep/diffusion.h"
#include "kernels/sweep/positions.h"

FORMULA void add_gravity(const Batch *batch, Unknowns *rate) {
    for (int a = 0; a < DIM; a++) {
        const double g = batch->physics.model->gravity[a];
        for (int j = 0; j < batch->count && g != 0; j++)
            FOR_EACH_PHASE (i) {
                momentum_of(&rate[j], i)[a] += g * batch->states[j].phase[i].mass;
                *energy_of(&rate[j], i) += g * batch->states[j].phase[i].momentum[a];
            }
    }
}

/* The stress acts on the unclosed area of each node, which differs for subcells. */
FORMULA void add_hoop_stress(const Batch *batch, vec blending, Unknowns *rate) {
    const int radius = DIM - 1;
    const Metric *metric = &batch->metric[radius];
    const RevolvedTerms *curved = batch->revolved;
    for (int k = 0, j = 0; k < batch->points; k++)
        for (; j < (k + 1) * batch->face_count; j++) {
            const vec own = curved != NULL ? curved[j].hoop : metric->hoop[k];
            const vec of_subcell =
                curved != NULL ? curved[j].subcell_hoop : metric->subcell_hoop[k];
            const vec hoop = own + blending * (of_subcell - own);
            FOR_EACH_PHASE (i) {
                const PhaseNode *node = &batch->nodes[j].phase[i];
                const vec p = acting_pressure(&batch->nodes[j], i);
                momentum_of(&rate[j], i)[radius] += hoop * node->alpha * p;
            }
        }
}

ROUTINE void ask_host_source(const Batch *batch) {
    const SourceTerm *source = &batch->method.source;
    find_inner_positions(batch, batch->count, batch->host);
    for (int first = 0; first < batch->count; first += CHUNK) {
        const int n = next_chunk(first, batch->count);
        vec x[DIM * CHUNK], conserved[VARIABLES * CHUNK], rate[VARIABLES * CHUNK] = {0};
        for (int j = 0; j < n; j++) {
            FOR_EACH_AXIS (a)
                x[a * n + j] = batch->host[a * batch->count + first + j];
            pack_state(conserved, n, j, &batch->states[first + j]);
        }
        CALL_HOST(batch->physics.outcome, "source",
                  source->host(source->context, DIM, (size_t)n * LANES, batch->sweep->in->time,
                               (double *)x, (double *)conserved, (double *)rate));
        for (int j = 0; j < n; j++)
            unpack_state(rate, n, j, &batch->source[first + j]);
    }
}

/* The host must have been asked for its source already. */
ROUTINE void add_sources(const Batch *batch, vec blending, Unknowns *rate) {
    add_gravity(batch, rate);
    if (DIM < 3 && has_radius(&batch->layout->space))
        add_hoop_stress(batch, blending, rate);
    if (batch->method.diffusion.count > 0)
        add_diffusion(batch, rate);
    if (feels_tension(batch))
        add_capillarity(batch, rate);
    for (int i = 0; i < batch->count && batch->method.source.host != NULL; i++)
        add_state_rate(&rate[i], &batch->nodes[i], &batch->source[i]);
}

#endif
