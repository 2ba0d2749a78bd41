#include "solver/scheme/foresight.h"

#include "mesh/collective.h"

#include <string.h>

enum {
    STAGE_INTERVALS = 6, /* the stages of every method lie at sixths of its step */
    MOST_INTERVALS = 1 << 20
};

static bool is_hosts(const Condition *condition) {
    return condition->host != NULL;
}

bool bndgi_boundaries_vary(const bndg_scheme *scheme) {
    return any_condition(scheme, is_hosts);
}

/* A state that is refused or inadmissible is left to the step that meets it, which may be shorter.
 */
static bool is_left_to_the_step(bndg_status status) {
    return status == BNDG_ERROR_STEP || status == BNDG_ERROR_INADMISSIBLE;
}

static bndg_status ask(bndg_scheme *scheme, Sweep sweep, Question question, double *highest) {
    *highest = 0;
    sweep.outlook.question = question;
    const bndg_status status = bndgi_sweep(scheme, sweep, highest);
    return is_left_to_the_step(status) ? BNDG_OK : status;
}

/* The jumps in alpha1 that may oscillate span what has entered too, and what is about to. */
static bndg_status widen_fractions(bndg_scheme *scheme, Sweep sweep, InitialData *range,
                                   bool *widened) {
    double alpha1, alpha2;
    TRY(ask(scheme, sweep, HIGHEST_ALPHA1, &alpha1));
    TRY(ask(scheme, sweep, HIGHEST_ALPHA2, &alpha2));
    *widened = alpha1 > range->alpha_max || alpha2 > 1 - range->alpha_min;
    range->alpha_max = fmax(range->alpha_max, alpha1);
    range->alpha_min = fmin(range->alpha_min, 1 - alpha2);
    return BNDG_OK;
}

bndg_status bndgi_foresee_step(bndg_scheme *scheme, const Solution *solution, CourantLimits limits,
                               double horizon, double *dt) {
    if (!any_condition(scheme, drives))
        return BNDG_OK;
    Solution seen = *solution;
    const bool looks_ahead = horizon > solution->time && bndgi_boundaries_vary(scheme);
    const Sweep sweep = {.kind = SWEEP_FORESIGHT,
                         .in = &seen,
                         .limits = limits,
                         .outlook = {.duration = horizon - solution->time,
                                     .intervals = looks_ahead ? STAGE_INTERVALS : 0}};
    bool widened = false;
    if (bndgi_jumps_oscillate(scheme))
        TRY(widen_fractions(scheme, sweep, &seen.initial, &widened));
    if (widened)
        TRY(bndgi_euler_step(scheme, &seen, limits, 0, dt));
    double inverse_dt;
    TRY(ask(scheme, sweep, INVERSE_DT, &inverse_dt));
    if (inverse_dt * *dt > 1)
        *dt = 1 / inverse_dt;
    return BNDG_OK;
}

/* A sweep that fails has reached some elements and not others, so it works on a copy. */
bndg_status bndgi_foresee_detail(bndg_scheme *scheme, const Solution *solution, double horizon,
                                 double resolution, Survey *surveys) {
    const double duration = horizon - solution->time;
    if (!(duration > 0))
        return BNDG_OK;
    const size_t size = scheme->space.elements * sizeof *surveys;
    Sweep sweep = {
        .kind = SWEEP_FORESIGHT,
        .in = solution,
        .outlook = {DETAIL, duration, (int)fmin(ceil(duration / resolution), MOST_INTERVALS)}};
    bndg_status status = bndgi_agree(scheme->mesh, ALLOCATE(sweep.surveys, scheme->space.elements));
    if (status == BNDG_OK) {
        memcpy(sweep.surveys, surveys, size);
        status = bndgi_sweep(scheme, sweep, NULL);
    }
    if (status == BNDG_OK)
        memcpy(surveys, sweep.surveys, size);
    free(sweep.surveys);
    return is_left_to_the_step(status) ? BNDG_OK : status;
}
