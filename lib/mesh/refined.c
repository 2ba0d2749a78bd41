#include "mesh/refined.h"

#include "mesh/elements.h"

bndg_status bndgi_mesh_check_level(const bndg_mesh *mesh, int level) {
    for (int a = 0; a < mesh->dim && is_box(mesh); a++) {
        const BoxAxis *axis = &mesh->axes[a];
        double width = (axis->upper - axis->lower) / (double)axis->elements;
        for (size_t i = 0; i < axis->elements && axis->edges != NULL; i++)
            width = fmin(width, axis->edges[i + 1] - axis->edges[i]);
        REQUIRE(ldexp(width, -level) >= smallest_width(axis),
                "%d levels make elements %g wide along %c, too thin for double precision", level,
                ldexp(width, -level), axis_name(a));
    }
    return BNDG_OK;
}

/* Each rank gets at least one leaf, as it had at least one root. */
static void share_out(bndg_mesh *mesh, const uint8_t *work) {
    const size_t count = mesh->forest->count, ranks = (size_t)mesh->communicator.ranks;
    double total = 0, done = 0;
    for (size_t leaf = 0; leaf < count; leaf++)
        total += work != NULL ? work[leaf] : 1;
    size_t leaf = 0;
    for (size_t rank = 1; rank < ranks; rank++) {
        do
            done += work != NULL ? work[leaf] : 1;
        while (++leaf < count - (ranks - rank) && done < total * (double)rank / (double)ranks);
        mesh->first_leaves[rank] = leaf;
    }
    mesh->first_leaves[ranks] = count;
}

static bndg_status build(bndg_mesh *mesh, size_t count, const uint8_t *levels,
                         const uint8_t *work) {
    for (int a = 0; a < BNDG_MAX_DIM; a++) {
        mesh->axes[a].first = 0;
        mesh->axes[a].count = mesh->axes[a].elements;
    }
    TRY(bndgi_forest_create(&mesh->forest, roots_of(mesh), count, levels));
    TRY(ALLOCATE(mesh->first_leaves, (size_t)mesh->communicator.ranks + 1));
    share_out(mesh, work);
    return BNDG_OK;
}

bndg_status bndgi_mesh_create_refined(bndg_mesh **mesh, bndg_mesh *other, size_t count,
                                      const uint8_t *levels, const uint8_t *work) {
    bndg_mesh *unrefined = unrefined_mesh(other);
    TRY(ALLOCATE(*mesh, 1));
    add_owner(&unrefined->owners);
    **mesh = (bndg_mesh){.frozen = true,
                         .dim = unrefined->dim,
                         .geometry = unrefined->geometry,
                         .communicator = unrefined->communicator,
                         .axes = {unrefined->axes[0], unrefined->axes[1], unrefined->axes[2]},
                         .cells = unrefined->cells,
                         .groups = unrefined->groups,
                         .group_count = unrefined->group_count,
                         .boundaries = unrefined->boundaries,
                         .outer = unrefined->outer,
                         .outer_count = unrefined->outer_count,
                         .unrefined = unrefined};
    const bndg_status status = build(*mesh, count, levels, work);
    if (status != BNDG_OK) {
        bndg_mesh_destroy(*mesh);
        *mesh = NULL;
    }
    return status;
}
