#include "mesh/forest/forest.h"

/* Follows the leaves of one tree along the curve. */
typedef struct {
    Octant octant;
    size_t path[BNDG_MAX_LEVELS + 1]; /* the branches from the root to the octant */
    size_t branches;                  /* in use */
} Growth;

static void descend(Forest *forest, Growth *growth) {
    forest->branches[growth->path[growth->octant.level]] = (Branch){false, growth->branches};
    growth->octant = child_of(growth->octant, 0);
    growth->path[growth->octant.level] = growth->branches;
    growth->branches += (size_t)forest->children;
}

/* To the next sibling of the octant or of its nearest ancestor that has one, or to the next root.
 */
static void advance(const Forest *forest, Growth *growth) {
    Octant *octant = &growth->octant;
    while (octant->level > 0 && child_number(octant, octant->level) == forest->children - 1)
        *octant = parent_of(*octant);
    if (octant->level > 0)
        *octant = child_of(parent_of(*octant), child_number(octant, octant->level) + 1);
    else
        octant->root++;
    growth->path[octant->level]++;
}

static bndg_status grow_trees(Forest *forest, const uint8_t *levels) {
    const size_t roots = count_roots(&forest->roots), children = (size_t)forest->children;
    REQUIRE(forest->count >= roots, "%zu elements cannot fill %zu roots", forest->count, roots);
    const size_t most = roots + (forest->count - roots) / (children - 1) * children;
    TRY(ALLOCATE(forest->branches, most));
    Growth growth = {.branches = roots};
    for (size_t leaf = 0; leaf < forest->count; leaf++) {
        const int level = levels != NULL ? levels[leaf] : 0;
        const int deeper = level - growth.octant.level;
        REQUIRE(growth.octant.root < roots && level <= BNDG_MAX_LEVELS && deeper >= 0 &&
                    growth.branches + (size_t)deeper * children <= most,
                "element %zu cannot have level %d", leaf, level);
        while (growth.octant.level < level)
            descend(forest, &growth);
        forest->branches[growth.path[level]] = (Branch){true, leaf};
        forest->leaves[leaf] = growth.octant;
        advance(forest, &growth);
    }
    REQUIRE(growth.octant.root == roots, "the elements leave root %zu unfilled",
            growth.octant.root);
    return BNDG_OK;
}

static bndg_status connect_leaves(Forest *forest) {
    Adjacent *next = forest->adjacent;
    for (size_t leaf = 0; leaf < forest->count; leaf++)
        for (int side = 0; side < forest->sides; side++, next++) {
            Octant octant = forest->leaves[leaf];
            *next = cross_side(&forest->roots, &octant, side);
            if (next->cell == NO_CELL)
                continue;
            const Octant touching = child_of(octant, side_point(2, next->side, 0));
            next->cell = bndgi_forest_find(forest, &touching);
            REQUIRE(forest->leaves[next->cell].level >= octant.level - 1,
                    "the neighbours %zu and %zu differ by more than one level", leaf, next->cell);
        }
    return BNDG_OK;
}

static bndg_status build(Forest *forest, const uint8_t *levels) {
    TRY(ALLOCATE(forest->leaves, forest->count));
    TRY(ALLOCATE(forest->adjacent, forest->count * (size_t)forest->sides));
    TRY(grow_trees(forest, levels));
    return connect_leaves(forest);
}

bndg_status bndgi_forest_create(Forest **forest, Roots roots, size_t count, const uint8_t *levels) {
    TRY(ALLOCATE(*forest, 1));
    **forest = (Forest){
        .roots = roots, .sides = 2 * roots.dim, .children = 1 << roots.dim, .count = count};
    const bndg_status status = build(*forest, levels);
    if (status != BNDG_OK) {
        bndgi_forest_destroy(*forest);
        *forest = NULL;
    }
    return status;
}

void bndgi_forest_destroy(Forest *forest) {
    if (forest == NULL)
        return;
    free(forest->leaves);
    free(forest->branches);
    free(forest->adjacent);
    free(forest);
}

size_t bndgi_forest_find(const Forest *forest, const Octant *octant) {
    const Branch *branch = &forest->branches[octant->root];
    for (int level = 1; !branch->is_leaf; level++) {
        const int child = level <= octant->level ? child_number(octant, level) : 0;
        branch = &forest->branches[branch->index + (size_t)child];
    }
    return branch->index;
}

size_t bndgi_forest_locate(const Forest *forest, size_t root, double *reference) {
    const Branch *branch = &forest->branches[root];
    while (!branch->is_leaf) {
        size_t child = 0;
        for (int a = 0; a < forest->roots.dim; a++) {
            child |= (size_t)(reference[a] >= 0) << a;
            reference[a] = 2 * reference[a] + (reference[a] >= 0 ? -1 : 1);
        }
        branch = &forest->branches[branch->index + child];
    }
    return branch->index;
}

HangingFace bndgi_forest_hanging_face(const Forest *forest, size_t leaf, int side) {
    const Adjacent next = adjacent_leaf(forest, leaf, side);
    const bool is_fine = forest->leaves[next.cell].level < forest->leaves[leaf].level;
    const Adjacent coarse = {is_fine ? next.cell : leaf, is_fine ? next.side : side, 0};
    HangingFace face = {{coarse}};
    for (int j = 0; j < forest->children / 2; j++) {
        Octant octant = child_of(forest->leaves[coarse.cell], side_point(2, coarse.side, j));
        face.sides[1 + j] = cross_side(&forest->roots, &octant, coarse.side);
        face.sides[1 + j].cell = bndgi_forest_find(forest, &octant);
    }
    return face;
}
