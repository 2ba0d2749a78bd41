/* The same flow, posed twice, for many seeds. It fails on a finding of no known kind. */
#include "regimes/twice/kinds.h"

#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

enum {
    MOST_KINDS = 32 /* the bits of a set of them */
};

static unsigned long setting(const char *name, unsigned long fallback) {
    const char *text = getenv(name);
    return text != NULL && *text != '\0' ? strtoul(text, NULL, 10) : fallback;
}

static const char *kind_name(size_t kind) {
    return kind < OPEN_KIND_COUNT ? OPEN_KINDS[kind].name : "unknown";
}

/* To standard error, which the runner does not hold back. Returns the set of kinds. */
static uint32_t report(unsigned long seed, const Trial *trial) {
    uint32_t kinds = 0;
    for (const Finding *f = trial->findings; f < trial->findings + trial->count; f++) {
        fprintf(stderr, "seed %lu: %s (%s)\n", seed, f->text, kind_name(kind_of(f)));
        kinds |= 1U << kind_of(f);
    }
    if (trial->count > 0)
        keep_case_files(seed);
    return kinds;
}

TEST(many_flows_posed_twice) {
    const unsigned long first = setting("FIRST", 1), count = setting("COUNT", 5000);
    int runs = 0, faulty = 0, flows[MOST_KINDS] = {0};
    alarm(0);
    for (unsigned long seed = first; seed < first + count; seed++) {
        check_context("seed %lu", seed);
        const Trial trial = try_flow(seed);
        const uint32_t kinds = report(seed, &trial);
        runs += trial.runs;
        faulty += kinds != 0;
        for (size_t kind = 0; kind <= OPEN_KIND_COUNT; kind++)
            flows[kind] += (kinds >> kind & 1) != 0;
    }
    printf("%lu flows in %d runs; %d have a finding, and their cases are in %s/twice\n", count,
           runs, faulty, BNDG_BUILD_DIR);
    for (size_t kind = 0; kind <= OPEN_KIND_COUNT; kind++)
        printf("%6d  %s\n", flows[kind], kind_name(kind));
    check_context("all seeds");
    CHECK(flows[OPEN_KIND_COUNT] == 0);
}
