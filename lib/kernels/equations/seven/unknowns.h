/* The seven equations advance the states of a field as they are. */
#ifndef BNDG_LIB_KERNELS_EQUATIONS_SEVEN_UNKNOWNS_H
#define BNDG_LIB_KERNELS_EQUATIONS_SEVEN_UNKNOWNS_H

#include "kernels/equations/common/node.h"

FORMULA void unknowns_of(const State *state, State *unknowns) {
    copy_values(unknowns, state);
}

FORMULA mask unknowns_keep_margins(const Physics *physics, const State *before, const State *after,
                                   double share) {
    return keeps_margins(physics, before, after, share);
}

FORMULA vec admissible_unknowns_share(const Physics *physics, const State *safe,
                                      const State *target, double fraction) {
    return admissible_share(physics, safe, target, fraction);
}

FORMULA bool stores_relaxed_states(const Model *model) {
    (void)model;
    return false;
}

ROUTINE mask store_unknowns(const Physics *shared, int count, Unknowns *unknowns, State *states) {
    const Physics physics = *shared;
    mask admissible = everywhere();
    for (int i = 0; i < count; i++) {
        admissible &= is_admissible(&physics, &unknowns[i]);
        copy_values(&states[i], &unknowns[i]);
    }
    return admissible;
}

#endif
