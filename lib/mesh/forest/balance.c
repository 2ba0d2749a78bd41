#include "mesh/forest/balance.h"

/* ---- Buffers ---- */

/* An octant that keeps its bearings as it goes from root to root. */
typedef struct {
    Octant octant;
    int ahead[BNDG_MAX_DIM]; /* the side towards which each axis of its first root points */
} Walker;

/* What a side of an element becomes in the element that is met across `crossed`. */
static int continued_side(int side, int crossed, Adjacent next) {
    if (side / 2 == crossed / 2)
        return side == crossed ? next.side ^ 1 : next.side;
    const bool exchanged = (next.orientation & SWAPS) != 0;
    const bool second = (side / 2 == axis_along(crossed, 1)) != exchanged;
    const bool flipped = (next.orientation & (second ? FLIPS_SECOND : FLIPS_FIRST)) != 0;
    return 2 * axis_along(next.side, second) + ((side % 2 == 1) != flipped);
}

/* False if a boundary is in the way. */
static bool walk(const Roots *roots, Walker *walker, int axis, int distance) {
    for (int step = 0; step < abs(distance); step++) {
        const int side = walker->ahead[axis] ^ (distance < 0);
        const Adjacent next = cross_side(roots, &walker->octant, side);
        if (next.cell == NO_CELL)
            return false;
        for (int a = 0; a < roots->dim && roots->cells != NULL; a++)
            walker->ahead[a] = continued_side(walker->ahead[a], side, next);
    }
    return true;
}

static bool raise_to(uint8_t *level, int least) {
    const bool below = *level < least;
    *level = below ? (uint8_t)least : *level;
    return below;
}

static void raise_row(const Forest *forest, Walker middle, int buffer, uint8_t *levels) {
    raise_to(&levels[bndgi_forest_find(forest, &middle.octant)], middle.octant.level);
    for (int direction = -1; direction <= 1; direction += 2) {
        Walker walker = middle;
        for (int step = 0; step < buffer && walk(&forest->roots, &walker, 0, direction); step++)
            raise_to(&levels[bndgi_forest_find(forest, &walker.octant)], walker.octant.level);
    }
}

void bndgi_forest_surround(const Forest *forest, size_t leaf, int buffer, uint8_t *levels) {
    const int along_y = forest->roots.dim > 1 ? buffer : 0;
    const int along_z = forest->roots.dim > 2 ? buffer : 0;
    for (int z = -along_z; z <= along_z; z++)
        for (int y = -along_y; y <= along_y; y++) {
            Walker walker = {forest->leaves[leaf], {1, 3, 5}};
            if (walk(&forest->roots, &walker, 2, z) && walk(&forest->roots, &walker, 1, y))
                raise_row(forest, walker, buffer, levels);
        }
}

/* ---- Balance ---- */

/* Whether the leaf is the first of a family of leaves that all still want to merge. */
static bool starts_merger(const Forest *forest, size_t leaf, const uint8_t *levels) {
    const int level = forest->leaves[leaf].level;
    if (level == 0 || child_number(&forest->leaves[leaf], level) != 0)
        return false;
    for (size_t sibling = leaf; sibling < leaf + (size_t)forest->children; sibling++)
        if (forest->leaves[sibling].level != level || levels[sibling] >= level)
            return false;
    return true;
}

static void keep_broken_families(const Forest *forest, uint8_t *levels) {
    for (size_t leaf = 0; leaf < forest->count; leaf++)
        if (starts_merger(forest, leaf, levels))
            leaf += (size_t)forest->children - 1;
        else
            raise_to(&levels[leaf], forest->leaves[leaf].level);
}

/* Finer neighbours end no coarser than this leaf is now, so they need no look. */
static bool raise_neighbours(const Forest *forest, uint8_t *levels) {
    bool raised = false;
    for (size_t leaf = 0; leaf < forest->count; leaf++)
        for (int side = 0; side < forest->sides; side++) {
            const size_t next = adjacent_leaf(forest, leaf, side).cell;
            if (next != NO_CELL)
                raised |= raise_to(&levels[next], levels[leaf] - 1);
        }
    return raised;
}

void bndgi_forest_balance(const Forest *forest, uint8_t *levels) {
    for (size_t leaf = 0; leaf < forest->count; leaf++) {
        const int level = forest->leaves[leaf].level;
        raise_to(&levels[leaf], level - 1);
        levels[leaf] = levels[leaf] > level ? (uint8_t)(level + 1) : levels[leaf];
    }
    do
        keep_broken_families(forest, levels);
    while (raise_neighbours(forest, levels));
}
