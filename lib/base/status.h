/* Reporting failures: the per-thread message, and the checks that many functions share. */
#ifndef BNDG_LIB_BASE_STATUS_H
#define BNDG_LIB_BASE_STATUS_H

#include "base/ieee754.h"
#include "bndg/base.h"

enum {
    MESSAGE_SIZE = 512
};

/* Sets this thread's message. The arguments may point into the old message. */
void bndgi_set_error(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* Sets the message and yields the status. A macro, so that static analysis sees the status. */
#define FAIL(status, ...) (bndgi_set_error(__VA_ARGS__), (status))

/* Returns from the caller if `call` fails. */
#define TRY(call)                                                                                  \
    do {                                                                                           \
        const bndg_status try_status = (call);                                                     \
        if (try_status != BNDG_OK)                                                                 \
            return try_status;                                                                     \
    } while (0)

/* Returns BNDG_ERROR_ARGUMENT from the caller, with a message, unless `condition` holds. */
#define REQUIRE(condition, ...)                                                                    \
    do {                                                                                           \
        if (!(condition))                                                                          \
            return FAIL(BNDG_ERROR_ARGUMENT, __VA_ARGS__);                                         \
    } while (0)

#define REQUIRE_POINTER(pointer) REQUIRE((pointer) != NULL, "%s: %s is NULL", __func__, #pointer)

/* For an enum whose values run from 0 to `last`. */
#define REQUIRE_ENUM(value, last)                                                                  \
    REQUIRE((unsigned)(value) <= (unsigned)(last), "%s: %d is not a valid value of `%s`",          \
            __func__, (int)(value), #value)

#define REQUIRE_DIM(dim)                                                                           \
    REQUIRE((dim) >= 1 && (dim) <= BNDG_MAX_DIM, "dim is %d; it must be 1, 2 or 3", dim)

/* The status for the reply of the host's `part`, outside a time step. */
bndg_status bndgi_reply_status(bndg_reply reply, const char *part);

#endif
