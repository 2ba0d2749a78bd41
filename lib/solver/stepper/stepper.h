#ifndef BNDG_LIB_SOLVER_STEPPER_STEPPER_H
#define BNDG_LIB_SOLVER_STEPPER_STEPPER_H

#include "bndg/stepper.h"
#include "solver/adapter/adapter.h"

enum {
    COUNTERS = BNDG_COUNT_STAGES + 1
};

/* All that a stepper carries from one step to the next. */
typedef struct {
    size_t counts[COUNTERS];
    double dt_factor; /* in (0, 1]: the share of the full step to try, lowered by rejections */
} Progress;

struct bndg_stepper {
    bndg_scheme *scheme;
    bndg_method method;
    double cfl, fixed_dt; /* 0 until the host sets them */
    Progress progress;
    bool spreads;          /* sound does, beyond the boundaries of the field in hand */
    bndg_adapter *adapter; /* or NULL */
    bndg_stage_fn stage_hook;
    bndg_step_fn step_hook;
    void *stage_context, *step_context;
    bool in_stage_hook;     /* while the fields below hold a step */
    bndg_field *stages[2];  /* a stage reads one and writes the other */
    bndg_field *kept;       /* an Euler step that a later stage needs again */
    bndg_field *kept_input; /* the stage from which it was taken, if a rate is finite */
};

/* The rejections of an earlier run say nothing about new initial data. */
static inline double dt_factor_for(const bndg_stepper *stepper, const bndg_field *field) {
    return field->provenance == FROM_INITIAL_DATA ? 1 : stepper->progress.dt_factor;
}

/* Collective. */
bndg_status bndgi_register_create(bndg_field **field, bndg_scheme *scheme);

#endif
