/* All relaxation of states that nothing else acts on. */
#ifndef BNDG_LIB_KERNELS_EQUATIONS_RELAXATION_RELAXATION_H
#define BNDG_LIB_KERNELS_EQUATIONS_RELAXATION_RELAXATION_H

#include "kernels/equations/relaxation/heat.h"
#include "kernels/equations/relaxation/phase_change.h"

/* Friction heats, so the pressures are equalised last, and the finite rates are split
 * symmetrically. */
ROUTINE void relax_mechanically(const Physics *physics, double dt, int n, State *states) {
    const Model *model = physics->model;
    relax_for(physics, relax_velocities, BNDG_RELAXATION_VELOCITY, 0.5 * dt, n, states);
    if (is_finite_rate(model->compaction))
        relax_for(physics, relax_pressures, BNDG_RELAXATION_PRESSURE, dt, n, states);
    if (is_finite_rate(model->drag))
        relax_for(physics, relax_velocities, BNDG_RELAXATION_VELOCITY, 0.5 * dt, n, states);
    if (isinf(model->compaction))
        equalise_pressures(physics, n, states);
}

/* For states in which the instantaneous mechanical relaxation is done. Phase change brings the
 * phases to one temperature as well. */
ROUTINE void relax_thermally(const Physics *physics, double dt, int n, State *states) {
    const Action mass = action_of(OVER_TIME, physics->model->mass_transfer, dt);
    if (mass.amount[0] > 0)
        for (int j = 0; j < n; j++)
            change_phase(physics, mass, splat(0), &states[j]);
    else
        relax_for(physics, transfer_heat, BNDG_RELAXATION_THERMAL, dt, n, states);
}

/* Of up to CHUNK states; with dt = 0 only what is instantaneous acts. Friction heats, so a finite
 * drag is split symmetrically about the heat exchange. */
ROUTINE void relax_over_time(const Physics *physics, double dt, int n, State *states) {
    const bool splits = physics->model->heat_transfer > 0 && is_finite_rate(physics->model->drag);
    relax_mechanically(physics, splits ? 0.5 * dt : dt, n, states);
    relax_thermally(physics, dt, n, states);
    if (splits) {
        relax_mechanically(physics, 0.5 * dt, n, states);
        relax_thermally(physics, 0, n, states);
    }
}

#endif
