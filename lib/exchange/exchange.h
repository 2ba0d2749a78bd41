/* Heat exchange and phase change, in their order with velocity and pressure relaxation. */
#ifndef BNDG_LIB_EXCHANGE_EXCHANGE_H
#define BNDG_LIB_EXCHANGE_EXCHANGE_H

#include "exchange/heat.h"
#include "exchange/phase_change.h"

ROUTINE void exchange_heat(const Physics *physics, const Exposure *exposures, int n,
                           State *states) {
    for (int j = 0; j < n; j++)
        if (isinf(physics->model->compaction))
            exchange_heat_at_one_pressure(physics, exposures[j], &states[j]);
        else
            exchange_heat_at_fixed_volumes(physics, exposures[j], &states[j]);
}

/* For states in which the instantaneous mechanical relaxation is done. Phase change brings the
 * phases to one temperature as well. */
ROUTINE void exchange(const Physics *physics, Occasion occasion, double dt, int count,
                      State *states) {
    const Model *model = physics->model;
    const Exposure mass = exposure_of(occasion, model->mass_transfer, dt);
    if (mass.amount[0] > 0)
        for (int i = 0; i < count; i++)
            change_phase(physics, mass, &states[i]);
    else
        for (int first = 0; first < count; first += CHUNK)
            expose(physics, exchange_heat, BNDG_RELAXATION_THERMAL,
                   exposure_of(occasion, model->heat_transfer, dt), next_chunk(first, count),
                   states + first);
}

/* All relaxation over dt. Friction heats, so a finite drag is split symmetrically about the
 * exchange. */
ROUTINE void relax_and_exchange(const Physics *physics, double dt, int count, State *states) {
    const bool splits = physics->model->heat_transfer > 0 && is_finite_rate(physics->model->drag);
    relax_states(physics, splits ? 0.5 * dt : dt, count, states);
    exchange(physics, OVER_TIME, dt, count, states);
    if (splits) {
        relax_states(physics, 0.5 * dt, count, states);
        exchange(physics, OVER_TIME, 0, count, states);
    }
}

#endif
