#include "space/storage/layout.h"

#include "mesh/collective.h"
#include <stdint.h>

/* The nodes of the batches that lie along the space-filling curve from one to the furthest that it
 * hands fluxes to. Beyond that, a flux has left the cache and is as soon found again. */
static const size_t CURVE_REACH_NODES = 16384;

/* The step in element numbers to the upper neighbour along an axis, or 0 if there is none. */
static size_t neighbour_stride(const bndg_mesh *mesh, int axis) {
    const Neighbour next = bndgi_mesh_neighbour(mesh, 0, 2 * axis + 1);
    return next.kind == NEIGHBOUR_LOCAL ? next.index : 0;
}

/* With a whole number of rows or planes in each lane, all lanes reach their ends together. That is
 * worth 4% of padding, and less in long rows, of which few elements lie at an end. */
static size_t count_batches(const Space *space, size_t lanes) {
    const size_t fewest = (space->elements + lanes - 1) / lanes;
    if (is_on_curve(space))
        return fewest;
    const size_t row = space->dim > 1 ? neighbour_stride(space->mesh, 1) : 0;
    const size_t most = fewest + 4 * fewest / (row > 100 ? row : 100);
    for (int axis = space->dim - 1; axis > 0; axis--) {
        const size_t stride = neighbour_stride(space->mesh, axis);
        const size_t rounded = stride > 0 ? (fewest + stride - 1) / stride * stride : SIZE_MAX;
        if (rounded <= most)
            return rounded;
    }
    return fewest;
}

static bndg_status list_nodes(Layout *layout, const Space *space) {
    const int points = space->basis->points;
    TRY(ALLOCATE(layout->all_nodes, space->element_nodes));
    for (size_t i = 0; i < space->element_nodes; i++)
        layout->all_nodes[i] = (int)i;
    for (int side = 0; side < layout->sides; side++) {
        TRY(ALLOCATE(layout->side_nodes[side], space->face_nodes));
        for (int j = 0; j < (int)space->face_nodes; j++)
            layout->side_nodes[side][j] = side_point(points, side, j);
    }
    for (int orientation = 0; orientation < orientations(space->dim); orientation++) {
        TRY(ALLOCATE(layout->facing[orientation], space->face_nodes));
        for (int j = 0; j < (int)space->face_nodes; j++)
            layout->facing[orientation][j] = facing_point(points, orientation, j);
    }
    return BNDG_OK;
}

/* A whole link, or one whose lanes are still to be listed. */
static Link find_link(const Layout *layout, const bndg_mesh *mesh, size_t batch, int side) {
    Link link = {.whole = true};
    for (size_t lane = 0; lane < layout->lanes; lane++) {
        const Neighbour next = bndgi_mesh_neighbour(mesh, element_in(layout, batch, lane), side);
        if (lane == 0)
            link.index = batch_of_element(lane_map(layout), next.index);
        link.reversed |= (uint8_t)(next.reversed << lane);
        link.hanging |= next.kind == NEIGHBOUR_HANGING;
        if (next.kind != NEIGHBOUR_LOCAL || next.index != element_in(layout, link.index, lane) ||
            next.side != (side ^ 1) || next.orientation != 0)
            link.whole = false;
    }
    return link;
}

static void list_lane_links(Layout *layout, const bndg_mesh *mesh, size_t batch, int side) {
    LaneLink *lane_links = layout->lane_links + link_at(layout, batch, side).index;
    for (size_t lane = 0; lane < layout->lanes; lane++) {
        const size_t element = element_in(layout, batch, lane);
        const Neighbour next = bndgi_mesh_neighbour(mesh, element, side);
        lane_links[lane] = lane_link(lane_map(layout), next);
        if (is_padding(layout, batch, lane))
            lane_links[lane] = lane_links[0];
        else if (next.kind == NEIGHBOUR_BOUNDARY)
            lane_links[lane].index = layout->boundary_faces++;
        else if (next.kind == NEIGHBOUR_REMOTE)
            lane_links[lane].index = bndgi_halo_find(&layout->halo, mesh, element, side);
        else if (next.kind == NEIGHBOUR_HANGING)
            lane_links[lane] =
                layout->mortars.places[element * (size_t)layout->sides + (size_t)side];
        if (next.kind == NEIGHBOUR_REMOTE || next.kind == NEIGHBOUR_HANGING)
            layout->awaits_halo[batch] = true;
    }
}

static bndg_status link_batches(Layout *layout, const bndg_mesh *mesh) {
    TRY(ALLOCATE(layout->links, layout->batches * (size_t)layout->sides));
    TRY(ALLOCATE(layout->awaits_halo, layout->batches));
    size_t lane_links = 0;
    Link *link = layout->links;
    for (size_t batch = 0; batch < layout->batches; batch++)
        for (int side = 0; side < layout->sides; side++, link++) {
            *link = find_link(layout, mesh, batch, side);
            if (!link->whole) {
                link->index = lane_links;
                lane_links += layout->lanes;
            }
        }
    TRY(ALLOCATE(layout->lane_links, lane_links));
    for (size_t batch = 0; batch < layout->batches; batch++)
        for (int side = 0; side < layout->sides; side++)
            if (!link_at(layout, batch, side).whole)
                list_lane_links(layout, mesh, batch, side);
    return BNDG_OK;
}

static bndg_status build(Layout *layout, const Space *space, Isa isa) {
    layout->lanes = (size_t)isa_lanes(isa);
    layout->space = *space;
    layout->batches = count_batches(space, layout->lanes);
    layout->sides = 2 * space->dim;
    for (int axis = 0; axis < space->dim; axis++)
        layout->reach[axis] = is_on_curve(space) ? CURVE_REACH_NODES / space->element_nodes
                                                 : neighbour_stride(space->mesh, axis);
    TRY(list_nodes(layout, space));
    TRY(bndgi_metrics_build(&layout->metrics, space, lane_map(layout)));
    TRY(bndgi_halo_build(&layout->halo, space));
    TRY(bndgi_mortars_build(&layout->mortars, space, lane_map(layout), &layout->halo,
                            &layout->metrics));
    return link_batches(layout, space->mesh);
}

bndg_status bndgi_layout_create(Layout **layout, const Space *space, Isa isa) {
    TRY(ALLOCATE(*layout, 1));
    const bndg_status status = build(*layout, space, isa);
    if (status != BNDG_OK) {
        bndgi_layout_destroy(*layout);
        *layout = NULL;
    }
    return status;
}

void bndgi_layout_destroy(Layout *layout) {
    if (layout == NULL)
        return;
    bndgi_auxiliary_release(&layout->diffusion);
    release_capillary(&layout->capillary);
    bndgi_mortars_release(&layout->mortars);
    bndgi_halo_release(&layout->halo);
    for (int side = 0; side < layout->sides; side++)
        free(layout->side_nodes[side]);
    free(layout->all_nodes);
    for (int orientation = 0; orientation < MAX_ORIENTATIONS; orientation++)
        free(layout->facing[orientation]);
    bndgi_metrics_release(&layout->metrics);
    free(layout->awaits_halo);
    free(layout->lane_links);
    free(layout->links);
    free(layout);
}

bndg_status bndgi_layout_fit_auxiliary(Layout *layout, Auxiliary *auxiliary, size_t width,
                                       AuxiliaryKind kind) {
    if (auxiliary->width == width)
        return BNDG_OK;
    bndgi_auxiliary_release(auxiliary);
    auxiliary->kind = kind;
    const bndg_status status = bndgi_agree(
        layout->space.mesh, bndgi_auxiliary_allocate(auxiliary, &layout->space, lane_map(layout),
                                                     &layout->halo, layout->mortars.sides, width));
    if (status != BNDG_OK)
        bndgi_auxiliary_release(auxiliary);
    return status;
}
