#include "future.h"

#include <stdlib.h>
#include <string.h>

struct bndg_future_thing {
    uint64_t letters;
    double energy;
};

bndg_status bndg_future_thing_create(bndg_future_thing **thing, int count, bndg_eos *const *fluids,
                                     const char *const *names) {
    *thing = calloc(1, sizeof **thing);
    if (*thing == NULL)
        return BNDG_ERROR_MEMORY;
    for (int i = 0; i < count; i++)
        (*thing)->letters += strlen(names[i]);
    const double one = 1;
    return bndg_eos_energy(fluids[count - 1], 1, &one, &one, &(*thing)->energy);
}

void bndg_future_thing_destroy(bndg_future_thing *thing) {
    free(thing);
}

uint64_t bndg_future_thing_letters(const bndg_future_thing *thing) {
    return thing->letters;
}

bndg_status bndg_future_thing_get_kinds(const bndg_future_thing *thing, size_t n,
                                        bndg_future_kind *kinds, double *value) {
    for (size_t i = 0; i < n; i++)
        kinds[i] = BNDG_FUTURE_LAST;
    *value = thing->energy;
    return BNDG_OK;
}

double bndg_future_apply(const bndg_future_table *table, void *context, const double samples[2]) {
    return table->offsets[2] + table->scale * table->first(context, 2, samples) +
           table->second(context, 2, samples);
}
