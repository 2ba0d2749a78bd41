#include "message/failure.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

Failure failure;

void record_failure(int status, Place place, const char *format, ...) {
    char cause[1024];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);

    const size_t used = strlen(failure.text), room = sizeof failure.text - used;
    char *end = failure.text + used;
    if (place.source == NULL)
        snprintf(end, room, "bndg: %s\n", cause);
    else if (place.line == 0)
        snprintf(end, room, "bndg: %.1000s: %s\n", place.source, cause);
    else
        snprintf(end, room, "bndg: %.1000s, line %d: %s\n", place.source, place.line, cause);
    if (failure.status == STATUS_DONE)
        failure.status = status;
}

bool succeeds(bndg_status status) {
    return status == BNDG_OK || FAIL("%s", bndg_last_error());
}

bool accepts(Place place, bndg_status status) {
    if (status == BNDG_OK || status == BNDG_ERROR_MEMORY || status == BNDG_ERROR_COMMUNICATION)
        return succeeds(status);
    return REFUSE(place, "%s", bndg_last_error());
}

void *allocate(size_t count, size_t size) {
    void *items = calloc(count, size);
    if (items == NULL)
        record_failure(STATUS_FAILED, NOWHERE, "out of memory");
    return items;
}
