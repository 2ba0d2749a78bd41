/* What diffusion meets across the sides of a batch: the neighbours' states, or a boundary. */
#ifndef BNDG_LIB_KERNELS_DIFFUSION_SURROUNDINGS_H
#define BNDG_LIB_KERNELS_DIFFUSION_SURROUNDINGS_H

#include "kernels/batch/neighbours.h"

/* The lanes of a side, by what they meet. */
typedef struct {
    StateList outer;
    mask boundary;
    mask slip, no_slip; /* walls */
    mask held;          /* the outer states have the velocity of the boundary itself */
    const Wall *walls;  /* at each node, if any lane has no slip */
} Surrounding;

FORMULA void check_wall(const Batch *batch, const Wall *wall, int node, mask lanes) {
    const mask valid = is_finite(dot(wall->u, wall->u) + wall->T) & (wall->T >= 0);
    if (any(lanes & ~valid))
        fail_at(batch, BNDG_ERROR_CALLBACK, node, first_lane(lanes & ~valid),
                batch->sweep->in->time, "the host's wall failed",
                "its velocity and temperature must be finite, and the latter >= 0");
}

/* A wall moves only along itself. */
ROUTINE void ask_host_wall(const Batch *batch, const Condition *condition, int side, mask lanes,
                           Wall *walls) {
    for (int first = 0; first < batch->face_count; first += CHUNK) {
        const int n = next_chunk(first, batch->face_count),
                  *nodes = side_nodes(batch, side) + first;
        vec x[DIM * CHUNK], u[DIM * CHUNK] = {0}, T[CHUNK] = {0};
        pack_positions(batch, n, nodes, lanes, x);
        CALL_HOST(batch->physics.outcome, "wall",
                  condition->wall(condition->context, DIM, (size_t)n * LANES,
                                  batch->sweep->in->time, (double *)x, (double *)u, (double *)T));
        for (int j = 0; j < n; j++) {
            Wall *wall = &walls[first + j];
            vec normal[DIM], given[DIM];
            set_normal(batch, side, first + j, normal);
            FOR_EACH_AXIS (a)
                given[a] = u[a * n + j];
            FOR_EACH_AXIS (a)
                wall->u[a] = choose(lanes, given[a] - dot(given, normal) * normal[a], wall->u[a]);
            wall->T = choose(lanes, T[j], wall->T);
            check_wall(batch, wall, nodes[j], lanes);
        }
    }
}

/* A host's own condition may as well be a mirror as a state. */
FORMULA bool holds_velocity(const Condition *condition) {
    return condition->kind == BNDG_BOUNDARY_INFLOW || condition->kind == BNDG_BOUNDARY_MASS_FLUX ||
           (condition->kind == BNDG_BOUNDARY_STATE && (condition->has_state || condition->varies));
}

/* Sorts the lanes of a side. `boundaries` holds that of each lane, or -1. */
FORMULA void meet_boundaries(const Batch *batch, int side, mask boundaries, Surrounding *around) {
    Wall *walls = batch->diffusion.walls + side * batch->face_count;
    for (int j = 0; j < batch->face_count; j++)
        walls[j] = (Wall){0};
    around->walls = walls;
    around->boundary = boundaries >= 0;
    while (any(boundaries >= 0)) {
        const int64_t boundary = boundaries[first_lane(boundaries >= 0)];
        const Condition *condition = &batch->method.conditions[boundary];
        const mask lanes = boundaries == boundary;
        if (condition->no_slip)
            around->no_slip |= lanes;
        else if (condition->kind == BNDG_BOUNDARY_WALL)
            around->slip |= lanes;
        else if (holds_velocity(condition))
            around->held |= lanes;
        if (condition->wall != NULL)
            ask_host_wall(batch, condition, side, lanes, walls);
        boundaries |= lanes;
    }
}

FORMULA mask boundaries_of(const Batch *batch, int side) {
    const Link link = link_at(batch->layout, batch->index, side);
    mask boundaries = everywhere();
    for (int lane = 0; lane < LANES && !link.whole; lane++) {
        const LaneLink across = batch->layout->lane_links[link.index + (size_t)lane];
        if (across.kind == NEIGHBOUR_BOUNDARY)
            boundaries[lane] = across.boundary;
    }
    return boundaries;
}

/* The lanes that meet an element of their own size. */
FORMULA mask conforming_lanes(const Batch *batch, int side) {
    const Link link = link_at(batch->layout, batch->index, side);
    mask lanes = everywhere();
    for (int lane = 0; lane < LANES && !link.whole; lane++) {
        const LaneLink across = batch->layout->lane_links[link.index + (size_t)lane];
        if (across.kind == NEIGHBOUR_BOUNDARY || across.kind == NEIGHBOUR_HANGING)
            lanes[lane] = 0;
    }
    return lanes;
}

/* The one place in which the pass for diffusion reads its neighbours' states. */
ROUTINE void find_surroundings(const Batch *batch, Surrounding around[SIDES]) {
    bool has_nodes = false;
    for (int side = 0; side < SIDES; side++) {
        const mask boundaries = boundaries_of(batch, side);
        around[side] = (Surrounding){0};
        if (any(boundaries >= 0))
            meet_boundaries(batch, side, boundaries, &around[side]);
        if (!has_nodes && any(around[side].boundary & ~around[side].slip & ~around[side].no_slip)) {
            evaluate_nodes(&batch->physics, batch->count, state_array(batch, batch->states),
                           batch->nodes);
            has_nodes = true;
        }
        around[side].outer =
            outer_states(batch, side, batch->side_ghosts[side], batch->layer_nodes);
    }
}

#endif
