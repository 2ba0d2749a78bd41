/* A large field comes from memory about as fast as it is computed on. The volume term touches no
 * new memory, so it fetches what will be needed next, a little at a time: a burst
 * would stall it. */
#ifndef BNDG_LIB_KERNELS_SWEEP_PREFETCH_H
#define BNDG_LIB_KERNELS_SWEEP_PREFETCH_H

#include "kernels/sweep/faces.h"

enum {
    MOST_PLANNED_SIDES = SIDES * LANES + DIM
};

/* The states or the fluxes at the nodes of a side. */
typedef struct {
    const char *base;
    const int *nodes;
    size_t size;
} PlannedSide;

typedef struct {
    Streams streams;
    int sides; /* that the next batch will read */
    PlannedSide side[MOST_PLANNED_SIDES];
} PrefetchPlan;

FORMULA size_t batch_after(const Batch *batch, size_t index) {
    return index + 1 < batch->layout->batches ? index + 1 : index;
}

FORMULA const char *bytes_of(const Batch *batch, const Solution *solution, size_t index) {
    return (const char *)states_of(batch, solution != NULL ? solution : batch->sweep->in, index);
}

FORMULA PlannedSide planned_states(const Batch *batch, size_t index, int side) {
    return (PlannedSide){bytes_of(batch, batch->sweep->in, index), side_nodes(batch, side),
                         sizeof(State)};
}

FORMULA PlannedSide planned_fluxes(const Batch *batch, const FluxCache *cache, size_t slot) {
    return (PlannedSide){(const char *)cached_fluxes(batch, cache, slot), batch->layout->all_nodes,
                         sizeof(Unknowns)};
}

/* The lanes of a broken link mostly read from one or two batches, so those of its ends stand for
 * all. */
FORMULA void plan_link(const Batch *batch, PrefetchPlan *plan, size_t index, int side) {
    const Layout *layout = batch->layout;
    const Link link = link_at(layout, index, side);
    if (link.whole && side % 2 == 0) {
        const FluxCache *cache = &batch->caches[side / 2];
        const size_t slot = slot_of(cache, link.index);
        plan->side[plan->sides++] = planned_fluxes(batch, cache, slot);
        prefetch(&cache->jumps[slot], sizeof(Jumps));
    } else if (link.whole) {
        plan->side[plan->sides++] = planned_states(batch, link.index, side ^ 1);
    } else {
        size_t last = SIZE_MAX;
        for (size_t lane = 0; lane < LANES; lane += LANES - 1) {
            const LaneLink across = layout->lane_links[link.index + lane];
            if (across.kind != NEIGHBOUR_LOCAL || across.index == last)
                continue;
            last = across.index;
            plan->side[plan->sides++] = planned_states(batch, last, across.side);
        }
    }
}

/* Batches this near along the space-filling curve are in the cache, or on their way. */
FORMULA bool is_near(size_t other, size_t index, size_t behind) {
    return other + behind - index <= behind + 1;
}

/* The lanes of an unstructured mesh read from a few batches: their fluxes if a lower side can be
 * handed on, and else their states. Branches here would be mispredicted. */
FORMULA void plan_lanes(const Batch *batch, PrefetchPlan *plan, size_t index, int side) {
    const LaneLink *lane_links =
        batch->layout->lane_links + link_at(batch->layout, index, side).index;
    bool inherits = side % 2 == 0;
    UNROLLED FOR_EACH_LANE (lane) inherits &=
        (lane_links[lane].kind == NEIGHBOUR_LOCAL) & (lane_links[lane].side % 2 == 1) &
        (index - lane_links[lane].index < batch->caches[0].slots);
    UNROLLED FOR_EACH_LANE (lane) {
        const LaneLink across = lane_links[lane];
        bool wanted = (across.kind == NEIGHBOUR_LOCAL) & !is_near(across.index, index, 2);
        UNROLLED for (int before = 0; before < lane; before++) wanted &=
            (lane_links[before].index != across.index) | (lane_links[before].side != across.side);
        const size_t from = wanted ? across.index : index;
        const FluxCache *cache = &batch->caches[across.side / 2];
        plan->side[plan->sides] = inherits ? planned_fluxes(batch, cache, slot_of(cache, from))
                                           : planned_states(batch, from, across.side);
        plan->sides += wanted;
    }
}

/* Where the next batch leaves its fluxes, which no batch has lately touched. */
FORMULA void plan_caches(const Batch *batch, PrefetchPlan *plan, size_t index) {
    const size_t slot = slot_of(batch->caches, index);
    FOR_EACH_AXIS (a)
        plan->side[plan->sides++] = planned_fluxes(batch, &batch->caches[a], slot);
}

/* The sources of a batch lie side by side. */
FORMULA void prefetch_lane_links(const Batch *batch, size_t index) {
    const Link link = link_at(batch->layout, index, 0);
    if (!link.whole)
        prefetch(batch->layout->lane_links + link.index, SIDES * LANES * sizeof(LaneLink));
}

ROUTINE void plan_prefetch(const Batch *batch, PrefetchPlan *plan) {
    const Sweep *sweep = batch->sweep;
    const size_t next = batch_after(batch, batch->index);
    const size_t after_next = batch_after(batch, next);
    if (is_curved(batch))
        plan->streams.terms =
            (const char *)(batch->terms + (next - batch->index) * (size_t)batch->count);
    else
        prefetch((const Extent *)batch->layout->metrics.extents + after_next * DIM,
                 DIM * sizeof(Extent));
    prefetch(batch->layout->links + batch_after(batch, after_next) * SIDES, SIDES * sizeof(Link));
    plan->streams.in = bytes_of(batch, sweep->in, after_next);
    plan->streams.start = bytes_of(batch, sweep->share < 1 ? sweep->start : NULL, batch->index);
    plan->streams.out = bytes_of(batch, sweep->out, batch->index);
    plan->sides = 0;
    if (is_curved(batch)) {
        prefetch_lane_links(batch, after_next);
        plan_caches(batch, plan, next);
    }
    /* Along x, the neighbours on a box come with `in`. The last axis reaches furthest. */
    for (int side = SIDES - 1; side >= (is_curved(batch) ? 0 : 2); side--)
        if (is_curved(batch) && !link_at(batch->layout, next, side).whole)
            plan_lanes(batch, plan, next, side);
        else
            plan_link(batch, plan, next, side);
}

/* Node j of a share of the expected sides; there are SIDES shares. On a box, a share is one side.
 */
FORMULA void prefetch_sides(const PrefetchPlan *plan, bool curved, int share, int j) {
    const int most = DIM == 1 ? 0 : curved ? MOST_PLANNED_SIDES : SIDES;
    for (int side = share; side < most && side < plan->sides; side += SIDES)
        prefetch(plan->side[side].base + (size_t)plan->side[side].nodes[j] * plan->side[side].size,
                 sizeof(State));
}

/* Their slopes need the neighbours below, whose states have long left the cache. */
FORMULA void prefetch_for_subcells(const Batch *batch) {
    const Solution *in = batch->sweep->in;
    for (int side = 2; side < SIDES; side += 2) {
        const Link link = link_at(batch->layout, batch->index, side);
        const int *nodes = side_nodes(batch, side ^ 1);
        for (int j = 0; j < batch->face_count && link.whole; j++)
            prefetch(states_of(batch, in, link.index) + nodes[j], sizeof(State));
    }
}

#endif
