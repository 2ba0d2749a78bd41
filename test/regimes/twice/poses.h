/* The ways to pose a flow again. A new one is a function and a row of POSES. */
#ifndef BNDG_TEST_REGIMES_TWICE_POSES_H
#define BNDG_TEST_REGIMES_TWICE_POSES_H

#include "regimes/twice/flow.h"

/* Whose error of discretisation the two results may differ by. */
typedef enum {
    NEITHER, /* the discrete problem is the same */
    FIRST,   /* the second is meant to be as accurate */
    BOTH
} Errors;

typedef struct {
    const char *name;
    bool (*apply)(Flow *flow); /* false if it does not apply to this flow */
    int rarity; /* it is tried for one flow in this many, since some apply far more often */
    Errors errors;
    double share; /* of a quantity's range, by which they may differ besides */
} Pose;

enum {
    POSE_COUNT = 12
};

extern const Pose POSES[POSE_COUNT];

#endif
