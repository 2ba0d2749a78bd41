/* Time integration by strong-stability-preserving Runge-Kutta methods.
 *
 * Each stage is a forward Euler step with its positivity step, a convex combination, the limiter
 * and relaxation. A finite rate is explicit as far as it is not stiff, and implicit for the rest. A
 * step that leaves the phase space is retried at half the size, and the size then recovers over the
 * next steps. */
#ifndef BNDG_STEPPER_H
#define BNDG_STEPPER_H

#include "adapter.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct bndg_stepper bndg_stepper;

typedef enum bndg_method {
    BNDG_FORWARD_EULER = 0,
    BNDG_SSPRK33 = 1,  /* third order: 3 stages for a step of 1 Euler step */
    BNDG_SSPRK43 = 2,  /* third order: 4 stages for 2 Euler steps */
    BNDG_SSPRK104 = 3, /* fourth order: 10 stages for 6 Euler steps; one more copy of the field */
    /* The library's choice of method, and of the longest safe step for the degree and the flow.
     * Today that is SSPRK(10,4), at a cfl of its own for each element, until the host sets one.
     * Since 1.1. */
    BNDG_AUTOMATIC = 4
} bndg_method;

/* Collective. */
BNDG_API bndg_status bndg_stepper_create(bndg_stepper **stepper, bndg_scheme *scheme,
                                         bndg_method method);
BNDG_API void bndg_stepper_destroy(bndg_stepper *stepper);

/* Each Euler step is cfl > 0 times bndg_scheme_get_time_step; 0.9 at first. As long as the wave
 * speeds do not grow within the step, the paper's theorem holds up to 1, and the robust preset's
 * proof up to 1/2. Beyond, a step may be retried. From about 1.5, shocks begin to ring. On a mesh
 * that reaches its axis, the methods of several Euler steps take the shorter ones that they need.
 */
BNDG_API bndg_status bndg_stepper_set_cfl(bndg_stepper *stepper, double cfl);

/* A fixed step dt > 0, or 0 for the automatic one again. */
BNDG_API bndg_status bndg_stepper_set_time_step(bndg_stepper *stepper, double dt);

/* Has an advance adapt the mesh to its field, whenever what is sharp could leave its buffer within
 * the next step. The adapter must be the scheme's; NULL leaves the mesh as it is from then on.
 * Since 1.1. */
BNDG_API bndg_status bndg_stepper_set_adapter(bndg_stepper *stepper, bndg_adapter *adapter);

/* A hook runs on the calling thread of every rank. It may read the field and replace its values,
 * but must not keep or destroy it, change the scheme or advance the stepper.
 *
 * The stage hook gets the result of each stage, counted from 0, in a field of the stepper's own.
 * BNDG_RETRY repeats the step at half the size. */
typedef bndg_reply (*bndg_stage_fn)(void *context, bndg_field *field, int stage);

/* The step hook gets the host's field after each accepted step, of size dt. BNDG_STOP on any rank
 * ends the advance with BNDG_STOPPED. */
typedef bndg_reply (*bndg_step_fn)(void *context, bndg_field *field, double dt);

/* NULL removes a hook. */
BNDG_API bndg_status bndg_stepper_set_stage_hook(bndg_stepper *stepper, bndg_stage_fn hook,
                                                 void *context);
BNDG_API bndg_status bndg_stepper_set_step_hook(bndg_stepper *stepper, bndg_step_fn hook,
                                                void *context);

/* Advances the field from its time to exactly end_time. After any failure the field holds the
 * last accepted step. BNDG_ERROR_STEP means that a step failed at 2^-30 of its size, or that it no
 * longer moves the time; the message says where and why. Collective. */
BNDG_API bndg_status bndg_stepper_advance(bndg_stepper *stepper, bndg_field *field,
                                          double end_time);

/* The size of the next step from this field, if no end time cuts it short. Collective. */
BNDG_API bndg_status bndg_stepper_get_next_step(bndg_stepper *stepper, const bndg_field *field,
                                                double *dt);

typedef enum bndg_counter {
    BNDG_COUNT_STEPS = 0, /* accepted */
    BNDG_COUNT_REJECTED_STEPS = 1,
    BNDG_COUNT_STAGES = 2 /* evaluations of du/dt, those of rejected steps included */
} bndg_counter;

BNDG_API size_t bndg_stepper_count(const bndg_stepper *stepper, bndg_counter counter);

#ifdef __cplusplus
}
#endif

#endif
