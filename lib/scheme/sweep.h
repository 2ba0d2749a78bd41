/* A sweep is one pass over all the batches of a field, on all threads and ranks. */
#ifndef BNDG_LIB_SCHEME_SWEEP_H
#define BNDG_LIB_SCHEME_SWEEP_H

#include "field/field.h"
#include "physics/limiter.h"

typedef enum {
    SWEEP_STAGE, /* out = start + share (E - start) + kept_share (kept - start), where E is the
                  * Euler step from `in`; then the limiter and relaxation */
    SWEEP_RATE,  /* du/dt into `rate` */
    SWEEP_RELAX, /* out = in, relaxed */
    SWEEP_WAVES, /* the frequency of the fastest wave */
    SWEEP_DRAIN  /* the frequency in the positivity theorem of Coquel et al. */
} SweepKind;

/* The reciprocal of a frequency is a largest time step. */
typedef struct {
    SweepKind kind;
    const bndg_field *in;
    bndg_field *out;
    double *rate;
    double dt, relaxation_time, drift_time;
    double share, kept_share;
    const bndg_field *start;
    bndg_field *kept; /* or NULL; with a kept_share of 0, it takes E */
    bool measures;    /* a stage also finds the frequency of the fastest wave in `out` */
    Bounds bounds;    /* set by bndgi_sweep */
} Sweep;

/* `frequency` may be NULL. BNDG_ERROR_STEP stands for a callback's BNDG_RETRY. Collective. */
bndg_status bndgi_sweep(bndg_scheme *scheme, Sweep sweep, double *frequency);

/* The largest Euler step from a field. `waves` is the frequency of its fastest wave, or 0 if that
 * is still to be found. Collective. */
bndg_status bndgi_euler_step(bndg_scheme *scheme, const bndg_field *field, double waves,
                             double *dt);

/* Refuses NULL, an empty field, and the field of another scheme. */
bndg_status bndgi_check_operands(const bndg_scheme *scheme, const bndg_field *field);

#endif
