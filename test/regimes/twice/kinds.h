/* The kinds of finding that are known and not yet mended. docs/validation.md names each. */
#ifndef BNDG_TEST_REGIMES_TWICE_KINDS_H
#define BNDG_TEST_REGIMES_TWICE_KINDS_H

#include "regimes/twice/trial.h"

typedef struct {
    const char *name;
    bool (*holds)(const Finding *finding);
} Kind;

extern const Kind OPEN_KINDS[];
extern const size_t OPEN_KIND_COUNT;

/* The first of OPEN_KINDS that fits, or OPEN_KIND_COUNT. */
size_t kind_of(const Finding *finding);

#endif
