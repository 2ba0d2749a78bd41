#include "solver/adapter/scatter.h"

/* The first element is always halved and the last never, so some faces hang. */
static bndg_reply scatter(void *context, const bndg_field *field, size_t elements, int *levels) {
    (void)field;
    const Rig *rig = context;
    const bndg_mesh *mesh = bndg_scheme_mesh(rig->scheme);
    CHECK_OK(bndg_mesh_get_levels(mesh, 0, elements, levels));
    for (size_t e = 0; e < elements; e++) {
        const bool halved = e == 0 || (e + 1 < elements && random_uniform(0, 1) < 0.2);
        levels[e] = !halved ? 0 : levels[e] < rig->levels ? levels[e] + 1 : levels[e];
    }
    return BNDG_CONTINUE;
}

void rig_scatter(Rig *rig, int levels) {
    rig->levels = levels;
    CHECK_OK(bndg_adapter_create(&rig->adapter, rig->scheme, levels));
    CHECK_OK(bndg_adapter_set_criterion(rig->adapter, scatter, rig));
}

void rig_adapt(Rig *rig) {
    CHECK_OK(bndg_adapter_adapt(rig->adapter, rig->field, 0));
    rig_measure(rig);
}

void rig_advance_fixed(const Rig *rig, double duration) {
    Rig fixed = *rig;
    fixed.adapter = NULL;
    rig_advance(&fixed, bndg_field_time(rig->field) + duration);
}

size_t rig_count_level(const Rig *rig, int level) {
    size_t count = 0;
    for (size_t e = 0; e < rig->elements; e++) {
        int own = 0;
        CHECK_OK(bndg_mesh_get_levels(bndg_scheme_mesh(rig->scheme), e, 1, &own));
        count += own == level;
    }
    return count;
}
