/* Heat exchange and phase change, in their order with velocity and pressure relaxation. */
#ifndef BNDG_LIB_EXCHANGE_EXCHANGE_H
#define BNDG_LIB_EXCHANGE_EXCHANGE_H

#include "exchange/heat.h"
#include "exchange/phase_change.h"

FORMULA Exposure exposure_of(Occasion occasion, double coefficient, double dt) {
    return (Exposure){occasion, isinf(coefficient) ? coefficient : coefficient * dt};
}

/* For states in which the instantaneous mechanical relaxation is done. */
ROUTINE void exchange(const Physics *physics, Occasion occasion, double dt, int count,
                      State *states) {
    const Model *model = physics->model;
    const Exposure heat = exposure_of(occasion, model->heat_transfer, dt);
    const Exposure mass = exposure_of(occasion, model->mass_transfer, dt);
    for (int i = 0; i < count && heat.amount > 0; i++)
        if (mass.amount > 0)
            change_phase(physics, mass, &states[i]);
        else if (isinf(model->compaction))
            exchange_heat_at_one_pressure(physics, heat, &states[i]);
        else
            exchange_heat_at_fixed_volumes(physics, heat, &states[i]);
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
