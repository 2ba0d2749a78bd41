#include "solver/stepper/step_size.h"

#include "solver/scheme/foresight.h"
#include "solver/stepper/method.h"

/* From a von Neumann analysis of the DGSEM for linear advection, by degree from 1, in Euler steps
 * at cfl 1. First the largest cfl at which SSPRK(10,4) is stable with upwind faces. */
static const double upwind_limits[BNDG_MAX_DEGREE] = {
    1.00, 1.24, 1.49, 1.72, 1.93, 2.11, 2.28, 2.43, 2.56, 2.69, 2.81, 2.91, 3.01, 3.11, 3.20};

/* Closer to those limits, the error in time outgrows that in space for a wave that is barely
 * resolved. */
static const double wave_share = 0.8;

/* The largest cfl for the dissipation at the faces alone, at any degree. */
static const double dissipation_limit = 2.31;

/* The angle by which the fastest mode turns with central faces. */
static const double central_angles[BNDG_MAX_DEGREE] = {1.000, 0.844, 0.759, 0.713, 0.688,
                                                       0.673, 0.664, 0.658, 0.654, 0.651,
                                                       0.648, 0.646, 0.645, 0.644, 0.643};

/* Subcells are stable for longer than this, but shocks lose accuracy and steps are retried. */
static const double subcell_limit = 1.2;

/* The limits above hold for the robust preset's faces. */
static bool follows_the_flow(const bndg_stepper *stepper) {
    return stepper->method == BNDG_AUTOMATIC && stepper->cfl == 0 &&
           is_kind(&stepper->scheme->surface_flux->description, BNDG_FLUX_HLLEM);
}

/* Initial data and boundaries may jump from one node to the next, as no later state does. The flux
 * of the seven equations then raises its speed beyond the one that sets the step, where a mixture's
 * does not. */
static double jump_limit(const bndg_stepper *stepper) {
    const Model *model = &stepper->scheme->model->description;
    return isinf(model->drag) && isinf(model->compaction) ? subcell_limit : default_cfl;
}

/* The oscillation at an axis is held to this share of the angle that a method can bear. */
static const double axis_share = 0.95;

CourantLimits bndgi_courant_limits(const bndg_stepper *stepper) {
    const Space *space = &stepper->scheme->space;
    const Method *method = method_of(stepper->method);
    const double axis =
        has_radius(space) ? axis_share * method->imaginary_limit / method->euler_steps : 0;
    /* A method of one Euler step bears it at the default cfl. */
    if (!follows_the_flow(stepper))
        return (CourantLimits){.axis = method->euler_steps > 1 ? axis / default_cfl : 0};
    return (CourantLimits){wave_share * upwind_limits[space->basis->points - 2],
                           default_cfl * dissipation_limit, subcell_limit, jump_limit(stepper),
                           axis};
}

/* The fluxes of Coquel et al. hardly damp the fastest mode. A method that it would outrun at the
 * default cfl takes fewer Euler steps than it could for positivity. */
static double stable_euler_steps(const bndg_stepper *stepper) {
    const Method *method = method_of(stepper->method);
    const double stable =
        method->imaginary_limit / central_angles[stepper->scheme->space.basis->points - 2];
    const bool outrun = is_paper_flux(&stepper->scheme->surface_flux->description) &&
                        default_cfl * method->euler_steps > stable;
    return outrun ? stable : method->euler_steps;
}

bndg_status bndgi_next_step_size(bndg_stepper *stepper, const bndg_field *field, double inverse_dt,
                                 double end_time, double *dt) {
    *dt = stepper->fixed_dt;
    if (*dt == 0) {
        CourantLimits limits = bndgi_courant_limits(stepper);
        /* Only in a step does an element show whether it needs its subcells. */
        if (field->provenance != FROM_A_STEP)
            limits.dissipation = limits.subcells = limits.jump;
        const double cfl = follows_the_flow(stepper) ? 1
                           : stepper->cfl > 0        ? stepper->cfl
                                                     : default_cfl;
        TRY(bndgi_euler_step(stepper->scheme, &field->solution, limits, inverse_dt, dt));
        const double euler_steps = cfl * stable_euler_steps(stepper);
        TRY(bndgi_foresee_step(stepper->scheme, &field->solution, limits,
                               fmin(field->solution.time + *dt * euler_steps, end_time), dt));
        *dt *= euler_steps;
    }
    *dt *= dt_factor_for(stepper, field);
    return BNDG_OK;
}
