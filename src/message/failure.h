/* A function that fails records why and returns false; main() prints the record and exits with
 * its status. Only the main thread records. */
#ifndef BNDG_SRC_MESSAGE_FAILURE_H
#define BNDG_SRC_MESSAGE_FAILURE_H

#include <bndg.h>

#include <stdbool.h>

typedef enum {
    STATUS_DONE = 0,
    STATUS_FAILED = 1,
    STATUS_REFUSED = 2,
    STATUS_SIGNALLED = 128 /* plus the signal's number, as in the shell */
} ExitStatus;

/* Where the user wrote something: a line of a file or, with line 0, a whole file or an option. */
typedef struct {
    const char *source; /* or NULL */
    int line;
} Place;

#define NOWHERE ((Place){NULL, 0})

typedef struct {
    int status;      /* the first failure's */
    char text[4096]; /* a line a failure */
} Failure;

extern Failure failure;

void record_failure(int status, Place place, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* Macros, so that static analysis sees the result. */
#define FAIL(...) (record_failure(STATUS_FAILED, NOWHERE, __VA_ARGS__), false)
#define REFUSE(place, ...) (record_failure(STATUS_REFUSED, place, __VA_ARGS__), false)

/* For a library call whose error fails the run. */
bool succeeds(bndg_status status);

/* For a library call whose error is the fault of what the user wrote at `place`. */
bool accepts(Place place, bndg_status status);

/* Zeroed items, or NULL with a recorded failure. */
void *allocate(size_t count, size_t size);

#endif
