/* The batches of elements, and where each finds its neighbours. On a box these are mostly one other
 * batch, lane for lane. */
#ifndef BNDG_LIB_SPACE_STORAGE_LAYOUT_H
#define BNDG_LIB_SPACE_STORAGE_LAYOUT_H

#include "base/isa.h"
#include "space/storage/capillary.h"
#include "space/storage/mortars.h"

/* What a batch meets across one side. */
typedef struct {
    bool whole;       /* one other batch, lane for lane and as on a box */
    uint8_t reversed; /* a bit for each lane in which the face's normal is */
    bool hanging;     /* in some lane */
    size_t index;     /* that batch, or else the first of the lanes' links */
} Link;

typedef struct {
    Space space;
    size_t lanes, batches;
    int sides;
    Link *links; /* [batch][side] */
    LaneLink *lane_links;
    bool *awaits_halo; /* [batch]; also if it has a hanging side */
    Metrics metrics;
    size_t reach[BNDG_MAX_DIM]; /* in batches, from most of them to their upper neighbour */
    size_t boundary_faces;
    int *all_nodes;                /* 0, 1, 2, ... */
    int *side_nodes[MAX_SIDES];    /* the nodes of an element that lie on each side */
    int *facing[MAX_ORIENTATIONS]; /* which node of the other side faces each of a side */
    Halo halo;
    Mortars mortars;
    /* Allocated by the first sweep that needs them. */
    Auxiliary diffusion;
    Capillary capillary;
} Layout;

bndg_status bndgi_layout_create(Layout **layout, const Space *space, Isa isa);
void bndgi_layout_destroy(Layout *layout);

/* Gives one of its auxiliary fields this width, unless it has it. Collective. */
bndg_status bndgi_layout_fit_auxiliary(Layout *layout, Auxiliary *auxiliary, size_t width,
                                       AuxiliaryKind kind);

/* Its elements follow a space-filling curve, not rows. */
static inline bool is_on_curve(const Space *space) {
    return space->curved || (is_refined(space->mesh) && space->dim > 1);
}

static inline LaneMap lane_map(const Layout *layout) {
    return (LaneMap){layout->space.elements, layout->lanes, layout->batches,
                     is_on_curve(&layout->space)};
}

static inline bool is_padding(const Layout *layout, size_t batch, size_t lane) {
    return lane_number(lane_map(layout), batch, lane) >= layout->space.elements;
}

static inline size_t element_in(const Layout *layout, size_t batch, size_t lane) {
    return element_of_lane(lane_map(layout), batch, lane);
}

static inline Link link_at(const Layout *layout, size_t batch, int side) {
    return layout->links[batch * (size_t)layout->sides + (size_t)side];
}

#endif
