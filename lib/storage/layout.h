/* How elements are dealt to the lanes of vectors, and where each finds its neighbours.
 *
 * Element e lies in lane e / batches of batch e % batches. Each lane thus walks through its own
 * slab of the mesh, and the neighbours of a batch are mostly one other batch, lane for lane. Lanes
 * beyond the last element repeat lane 0, so every lane always holds a valid problem. */
#ifndef BNDG_LIB_STORAGE_LAYOUT_H
#define BNDG_LIB_STORAGE_LAYOUT_H

#include "base/isa.h"
#include "storage/halo.h"

enum {
    NO_BOUNDARY = -1
};

/* What one lane meets across one side. */
typedef struct {
    NeighbourKind kind;
    size_t index; /* an element, a face of the halo, or a face of the far field */
} Source;

/* What a batch meets across one side. */
typedef struct {
    bool whole;   /* one other batch, lane for lane */
    int boundary; /* of the lanes that meet one */
    size_t index; /* that batch, or else the first of the lanes' sources */
} Link;

typedef struct {
    Space space;
    size_t lanes, batches;
    int sides;
    Link *links; /* [batch][side] */
    Source *sources;
    bool *awaits_halo;          /* [batch] */
    double *extents;            /* [batch][axis][lower, size][lane] */
    size_t reach[BNDG_MAX_DIM]; /* in batches, from most of them to their upper neighbour */
    size_t boundary_faces;
    int *all_nodes;             /* 0, 1, 2, ... */
    int *side_nodes[MAX_SIDES]; /* the nodes of an element that lie on each side */
    Halo halo;
} Layout;

bndg_status bndgi_layout_create(Layout **layout, const Space *space, Isa isa);
void bndgi_layout_destroy(Layout *layout);

static inline bool is_padding(const Layout *layout, size_t batch, size_t lane) {
    return lane * layout->batches + batch >= layout->space.elements;
}

static inline size_t element_in(const Layout *layout, size_t batch, size_t lane) {
    return is_padding(layout, batch, lane) ? batch : lane * layout->batches + batch;
}

static inline Link link_at(const Layout *layout, size_t batch, int side) {
    return layout->links[batch * (size_t)layout->sides + (size_t)side];
}

/* Where an element's first value lies in an array of [batch][item][lane]. */
static inline size_t element_offset(const Layout *layout, size_t element, size_t items) {
    return element % layout->batches * items * layout->lanes + element / layout->batches;
}

#endif
