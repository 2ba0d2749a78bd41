/* Trees of octants, one in each root. Their leaves are the elements of a refined mesh, numbered
 * root after root and within a root along the Z-order curve. Two leaves that share a face differ by
 * at most one level. Every rank holds the whole forest. */
#ifndef BNDG_LIB_MESH_FOREST_FOREST_H
#define BNDG_LIB_MESH_FOREST_FOREST_H

#include "mesh/forest/octant.h"

typedef struct {
    bool is_leaf;
    size_t index; /* of the leaf, or else of the first of its children's branches */
} Branch;

typedef struct {
    Roots roots;
    int sides, children; /* of an octant */
    size_t count;
    Octant *leaves;
    Branch *branches;   /* those of the roots come first */
    Adjacent *adjacent; /* [leaf][side]; the first of several that are finer */
} Forest;

/* The levels of the leaves, in their order, say all; NULL makes each root a leaf. Refuses levels
 * that do not fill the roots exactly, or are out of balance. */
bndg_status bndgi_forest_create(Forest **forest, Roots roots, size_t count, const uint8_t *levels);
void bndgi_forest_destroy(Forest *forest);

/* The leaf that holds an octant, or else the first that lies in it. */
size_t bndgi_forest_find(const Forest *forest, const Octant *octant);

/* The leaf that holds a place in a root. `reference` comes with its coordinates in the root, and
 * leaves with those in the leaf. A place on a face takes the upper leaf. */
size_t bndgi_forest_locate(const Forest *forest, size_t root, double *reference);

static inline Adjacent adjacent_leaf(const Forest *forest, size_t leaf, int side) {
    return forest->adjacent[leaf * (size_t)forest->sides + (size_t)side];
}

/* Whether a side meets leaves of another size. In 1D their faces still match. */
static inline bool is_hanging(const Forest *forest, size_t leaf, int side) {
    const size_t next = adjacent_leaf(forest, leaf, side).cell;
    return forest->roots.dim > 1 && next != NO_CELL &&
           forest->leaves[next].level != forest->leaves[leaf].level;
}

enum {
    MAX_HANGING_SIDES = 1 + MAX_CHILDREN / 2
};

/* The side of a coarse leaf, and then those of the fine ones that meet it. Their order and their
 * orientations are as the coarse side sees them. */
typedef struct {
    Adjacent sides[MAX_HANGING_SIDES];
} HangingFace;

/* From any of its sides. */
HangingFace bndgi_forest_hanging_face(const Forest *forest, size_t leaf, int side);

#endif
