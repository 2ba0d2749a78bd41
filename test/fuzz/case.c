/* libFuzzer on the case reader. An input is a case file, then optionally a byte 1 and an override.
 * It must be accepted with formulas that can be evaluated, or refused in one line of text. */
#include "case/reader.h"
#include "case/states.h"

#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void require(bool holds) {
    if (!holds)
        abort();
}

static void check_accepted(const Case *c) {
    require(failure.status == STATUS_DONE && c->state_count > 0);
    require(domain_nodes(&c->domain) >= 2 && domain_nodes(&c->domain) <= MAX_NODES);
    double primitive[BNDG_MAX_VARIABLES];
    bool holds = false;
    initial_state_at(c, c->domain.lower, &holds);
    for (size_t i = 0; i < c->state_count; i++) {
        expression_evaluate(&c->states[i].where, c->domain.upper, 0);
        state_evaluate(&c->states[i], c->domain.dim, c->domain.upper, 0, primitive);
    }
}

/* An override is shown as it was typed, so only the messages about a file are sure to be clean. */
static void check_refused(bool overridden) {
    const size_t length = strlen(failure.text);
    require(failure.status == STATUS_REFUSED && length > 0 && failure.text[length - 1] == '\n');
    for (size_t i = 0; i < length - 1 && !overridden; i++)
        require((unsigned char)failure.text[i] >= ' ');
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    const uint8_t *mark = size > 0 ? memchr(data, 1, size) : NULL;
    const size_t file_size = mark != NULL ? (size_t)(mark - data) : size;
    char *override = mark != NULL ? strndup((const char *)mark + 1, size - file_size - 1) : NULL;
    const char *const overrides[] = {override, NULL};
    failure = (Failure){.status = STATUS_DONE};
    Case c;
    if (case_read(&c, "case.ini", data, file_size, overrides))
        check_accepted(&c);
    else
        check_refused(override != NULL);
    case_free(&c);
    free(override);
    return 0;
}
