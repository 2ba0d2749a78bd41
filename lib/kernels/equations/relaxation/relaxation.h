/* Heat exchange and phase change, in their order with velocity and pressure relaxation. */
#ifndef BNDG_LIB_KERNELS_EQUATIONS_RELAXATION_RELAXATION_H
#define BNDG_LIB_KERNELS_EQUATIONS_RELAXATION_RELAXATION_H

#include "kernels/equations/relaxation/heat.h"
#include "kernels/equations/relaxation/phase_change.h"

ROUTINE void transfer_heat(const Physics *physics, const Action *actions, int n, State *states) {
    for (int j = 0; j < n; j++)
        if (isinf(physics->model->compaction))
            transfer_heat_at_one_pressure(physics, actions[j], &states[j]);
        else
            transfer_heat_at_fixed_volumes(physics, actions[j], &states[j]);
}

/* For states in which the instantaneous mechanical relaxation is done. Phase change brings the
 * phases to one temperature as well. */
ROUTINE void transfer(const Physics *physics, Occasion occasion, double dt, int count,
                      State *states) {
    const Model *model = physics->model;
    const Action mass = action_of(occasion, model->mass_transfer, dt);
    if (mass.amount[0] > 0)
        for (int i = 0; i < count; i++)
            change_phase(physics, mass, &states[i]);
    else
        for (int first = 0; first < count; first += CHUNK)
            apply_relaxation(physics, transfer_heat, BNDG_RELAXATION_THERMAL,
                             action_of(occasion, model->heat_transfer, dt),
                             next_chunk(first, count), states + first);
}

/* All relaxation over dt. Friction heats, so a finite drag is split symmetrically about the
 * exchange. */
ROUTINE void relax_over_time(const Physics *physics, double dt, int count, State *states) {
    const bool splits = physics->model->heat_transfer > 0 && is_finite_rate(physics->model->drag);
    relax_states(physics, splits ? 0.5 * dt : dt, count, states);
    transfer(physics, OVER_TIME, dt, count, states);
    if (splits) {
        relax_states(physics, 0.5 * dt, count, states);
        transfer(physics, OVER_TIME, 0, count, states);
    }
}

#endif
