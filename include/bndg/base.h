/* Statuses, messages and the conventions of the whole API.
 *
 * Handles. A create function stores a new handle in its first argument, or NULL if it fails.
 * A handle keeps alive the handles that it was given, so they can be destroyed in any order.
 * Destroying NULL does nothing. Several threads may use one handle at once through functions
 * that take it as const; a scheme, its fields and its steppers belong to one thread at a time.
 *
 * Errors. A call that can fail returns a bndg_status and leaves its handles as they were,
 * unless it says otherwise. A function that returns a value gives 0 or NULL for a NULL handle.
 * The library never prints, exits or aborts.
 *
 * Arrays. The caller owns every array, and the library keeps no pointer to one. An array of n
 * points holds one variable after another: variable v of point i is a[v * n + i], which is
 * a(n, variables) in Fortran. Positions and normals are arrays of `dim` variables.
 *
 * Tables. A struct of callbacks starts with its size, which the host sets to its sizeof. Later
 * releases may add members at its end, and take those that a host lacks as NULL.
 *
 * Floating point. A host may trap on exceptions: the library suspends the traps around its vector
 * code, and so around the callbacks that this calls. A NaN in an argument may still trap.
 *
 * Units. Any consistent set: the library holds no dimensional constant.
 *
 * Callbacks. Each gets the context pointer that came with it, which the host keeps valid, and
 * arrays that last until it returns. An array may repeat a point. A scheme with several threads
 * calls its callbacks from all of them at once, unless the callback's description says
 * otherwise. Such a callback may read the scheme's fields. It must not change or destroy them or
 * the scheme, and gets BNDG_ERROR_UNSUPPORTED from calls that set values, need the scheme's threads
 * or involve other ranks. A callback must not throw or longjmp through the library. */
#ifndef BNDG_BASE_H
#define BNDG_BASE_H

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

#define BNDG_VERSION_MAJOR 1
#define BNDG_VERSION_MINOR 1
#define BNDG_VERSION_PATCH 0

#if defined(__GNUC__)
#define BNDG_API __attribute__((visibility("default")))
#else
#define BNDG_API
#endif

/* Space has 1 to BNDG_MAX_DIM dimensions. */
#define BNDG_MAX_DIM 3

typedef enum bndg_status {
    BNDG_OK = 0,
    BNDG_STOPPED = 1,            /* a step hook asked to stop; the field is whole */
    BNDG_ERROR_ARGUMENT = 2,     /* NULL, NaN, or a value outside its range */
    BNDG_ERROR_MEMORY = 3,       /* out of memory or threads, or a size that overflows */
    BNDG_ERROR_INADMISSIBLE = 4, /* a state outside the phase space */
    BNDG_ERROR_UNSUPPORTED = 5,  /* parts that do not go together, or a call out of order */
    BNDG_ERROR_CALLBACK = 6,     /* a callback failed */
    BNDG_ERROR_STEP = 7,         /* no time step was small enough */
    BNDG_ERROR_VACUUM = 8,       /* the exact solution holds a vacuum */
    BNDG_ERROR_IO = 9,           /* a file could not be read or written */
    BNDG_ERROR_FORMAT = 10,      /* a file is damaged, too new, or made for another problem */
    BNDG_ERROR_COMMUNICATION = 11
} bndg_status;

/* What a callback returns. */
typedef enum bndg_reply {
    BNDG_CONTINUE = 0,
    BNDG_RETRY = 1, /* ask for a smaller time step; outside a step, as BNDG_FAIL */
    BNDG_STOP = 2,  /* from a step hook, end the advance; elsewhere, as BNDG_FAIL */
    BNDG_FAIL = -1  /* end the call with BNDG_ERROR_CALLBACK */
} bndg_reply;

/* The version of the library that is linked, as "major.minor.patch". */
BNDG_API const char *bndg_version(void);

/* A few fixed words for a status. Never NULL. */
BNDG_API const char *bndg_status_string(bndg_status status);

/* The cause of this thread's last failure. Never NULL; valid until its next call that can
 * fail. */
BNDG_API const char *bndg_last_error(void);

#ifdef __cplusplus
}
#endif

#endif
