/* The same flow, posed twice: the first seeds of `make study-twice`. */
#include "regimes/twice/kinds.h"

#include <stdio.h>

TEST(random_flows_agree_with_themselves_posed_otherwise) {
    for (unsigned long seed = 1; seed <= 24; seed++) {
        check_context("seed %lu", seed);
        const Trial trial = try_flow(seed);
        for (const Finding *f = trial.findings; f < trial.findings + trial.count; f++)
            if (kind_of(f) < OPEN_KIND_COUNT)
                printf("seed %lu: %s (open: %s)\n", seed, f->text, OPEN_KINDS[kind_of(f)].name);
            else
                check_that(false, __FILE__, __LINE__, "%s; see %s", f->text, keep_case_files(seed));
    }
}
