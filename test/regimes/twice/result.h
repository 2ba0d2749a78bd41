/* Runs a flow by the command, and takes its result back to the flow's own frame. */
#ifndef BNDG_TEST_REGIMES_TWICE_RESULT_H
#define BNDG_TEST_REGIMES_TWICE_RESULT_H

#include "regimes/twice/flow.h"

/* Each is weighted by volume, so that a trace counts for nothing. */
typedef enum {
    Q_ALPHA1,
    Q_MASS1,
    Q_MASS2,
    Q_PRESSURE,
    Q_GAP, /* alpha1 alpha2 (p1 - p2) */
    Q_VELOCITY,
    Q_SLIP = Q_VELOCITY + AXES, /* alpha1 alpha2 (u1 - u2) */
    QUANTITIES = Q_SLIP + AXES
} Quantity;

enum {
    WINDOWS = 27
};

typedef struct {
    bool done;
    const char *message; /* if it failed */
    double steps;        /* with those that were rejected */
    double expected_steps;
    /* Means under smooth windows that each reach over a root element or more, so that any
     * mesh can give them. */
    double means[QUANTITIES][WINDOWS];
    double lowest[QUANTITIES], highest[QUANTITIES];
} Result;

/* A run takes too many steps at this many times those expected, and may then be cut short. */
extern const double MOST_STEPS;

/* With `from_start`, the extremes include the initial data. BNDG_TWICE_COMMAND in the environment
 * names another build of the command. */
Result run_flow(const Flow *flow, const char *name, bool from_start);

bool takes_too_many_steps(const Result *result);

typedef struct {
    double of[QUANTITIES];
} Differences;

/* The largest difference of two results in each quantity, over its range in the first. */
Differences differences(const Flow *flow, const Result *first, const Result *one,
                        const Result *other);

const char *quantity_name(Quantity quantity);

#endif
