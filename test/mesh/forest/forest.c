/* Forests on cells that meet in every orientation, against the positions of their leaves. */
#include "mesh/forest/balance.h"
#include "mesh/refined.h"
#include "support/rig.h"

#include <string.h>

enum {
    LEVEL = 2,
    BLOCKS = 3,
    ACROSS = BLOCKS << LEVEL
};

static bndg_mesh *create_shuffled_box(int dim) {
    bndg_mesh *mesh = NULL;
    CHECK_OK(
        create_cell_mesh(&mesh, &(CellPlan){dim, 1, {BLOCKS, BLOCKS, BLOCKS}, false, 0, 0, 0}));
    return mesh;
}

static Point centre_of(const bndg_mesh *mesh, const Octant *octant) {
    double reference[BNDG_MAX_DIM];
    for (int a = 0; a < BNDG_MAX_DIM; a++)
        reference[a] = ldexp(octant->at[a] + 0.5, 1 - octant->level) - 1;
    Shape shape;
    get_shape(mesh->cells, octant->root, &shape);
    return point_along(shape.origin, 1, bndgi_map_point(&shape, reference).offset);
}

/* In widths of a leaf, along the axis on which that is most. */
static double distance_between(const bndg_mesh *mesh, const Octant *a, const Octant *b) {
    const Point way = point_difference(centre_of(mesh, a), centre_of(mesh, b));
    return ACROSS * larger(fabs(way.x[0]), larger(fabs(way.x[1]), fabs(way.x[2])));
}

TEST(a_buffer_holds_the_leaves_within_its_distance_and_no_others) {
    for (int dim = 2; dim <= 3; dim++) {
        bndg_mesh *mesh = create_shuffled_box(dim);
        const size_t count = (size_t)power_of(ACROSS, dim);
        uint8_t *levels = memset(scratch_array(count), LEVEL, count);
        Forest *forest = NULL;
        CHECK_OK(bndgi_forest_create(&forest, roots_of(mesh), count, levels));
        for (int trial = 0; trial < 20; trial++) {
            const size_t leaf = (size_t)random_uniform(0, (double)count);
            const int buffer = 1 + trial % 6;
            bndgi_forest_surround(forest, leaf, buffer, memset(levels, 0, count));
            size_t wrong = 0;
            for (size_t other = 0; other < count; other++)
                wrong += (levels[other] == LEVEL) !=
                         (distance_between(mesh, &forest->leaves[leaf], &forest->leaves[other]) <
                          buffer + 0.5);
            CHECK(wrong == 0);
        }
        bndgi_forest_destroy(forest);
        bndg_mesh_destroy(mesh);
    }
}

TEST(levels_that_make_no_balanced_forest_are_refused) {
    static const struct {
        size_t count;
        uint8_t levels[8];
        const char *words;
    } faults[] = {{1, {0}, "cannot fill"},
                  {3, {0, 0, 0}, "element 2 cannot"},
                  {3, {1, 0, 1}, "element 1 cannot"},
                  {3, {0, 16, 16}, "element 1 cannot"},
                  {2, {0, 1}, "element 1 cannot"},
                  {4, {0, 2, 2, 1}, "more than one level"}};
    const Roots row = {1, {2, 1, 1}, {false}, NULL};
    Forest *forest = NULL;
    for (size_t i = 0; i < COUNT(faults); i++)
        CHECK_REFUSED(bndgi_forest_create(&forest, row, faults[i].count, faults[i].levels),
                      faults[i].words);
    CHECK_OK(bndgi_forest_create(&forest, row, 4, (uint8_t[]){0, 1, 2, 2}));
    uint8_t wishes[] = {0, 0, 9, 0};
    bndgi_forest_balance(forest, wishes);
    CHECK(memcmp(wishes, (uint8_t[]){1, 2, 3, 2}, 4) == 0);
    bndgi_forest_destroy(forest);
}
