/* The same flow, posed twice: a random flow, some other poses of it, and what they disagree on. */
#ifndef BNDG_TEST_REGIMES_TWICE_TRIAL_H
#define BNDG_TEST_REGIMES_TWICE_TRIAL_H

#include "regimes/twice/poses.h"
#include "regimes/twice/result.h"

typedef enum {
    FAILS,
    TOO_MANY_STEPS,
    OTHER_STEPS, /* than the first pose */
    AMPLIFIES,   /* round-off: it differs, but so does the first pose when its digits change */
    DIFFERS
} Symptom;

typedef struct {
    Symptom symptom;
    const Pose *pose; /* NULL for the first */
    Flow flow;        /* as it was posed */
    double size;      /* of a difference, over the range; of steps, over those expected */
    double error;     /* of the scheme, as estimated for the quantity that differs */
    char text[512];
} Finding;

typedef struct {
    int runs, count;
    Finding findings[POSE_COUNT];
} Trial;

/* Frees all scratch memory. */
Trial try_flow(unsigned long seed);

/* Copies the case files of the last trial, and returns the name of their folder. */
const char *keep_case_files(unsigned long seed);

#endif
