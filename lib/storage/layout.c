#include "storage/layout.h"

#include <stdint.h>

/* The step in element numbers to the upper neighbour along an axis, or 0 if there is none. */
static size_t neighbour_stride(const bndg_mesh *mesh, int axis) {
    const Neighbour next = bndgi_mesh_neighbour(mesh, 0, 2 * axis + 1);
    return next.kind == NEIGHBOUR_LOCAL ? next.index : 0;
}

/* With a whole number of rows or planes in each lane, all lanes reach their ends together. That is
 * worth 4% of padding, and less in long rows, of which few elements lie at an end. */
static size_t count_batches(const Space *space, size_t lanes) {
    const size_t fewest = (space->elements + lanes - 1) / lanes;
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
    for (int side = 0, stride = 1; side < layout->sides; stride *= side++ % 2 ? points : 1) {
        TRY(ALLOCATE(layout->side_nodes[side], space->face_nodes));
        const int layer = side % 2 ? points - 1 : 0;
        for (int j = 0; j < (int)space->face_nodes; j++)
            layout->side_nodes[side][j] = (j / stride * points + layer) * stride + j % stride;
    }
    return BNDG_OK;
}

static bndg_status measure_elements(Layout *layout, const Space *space) {
    const size_t lanes = layout->lanes, items = 2 * (size_t)space->dim;
    TRY(ALLOCATE(layout->extents, layout->batches * items * lanes));
    for (size_t batch = 0; batch < layout->batches; batch++)
        for (size_t lane = 0; lane < lanes; lane++) {
            const Cell cell = bndgi_mesh_cell(space->mesh, element_in(layout, batch, lane));
            double *extent = layout->extents + batch * items * lanes + lane;
            for (int axis = 0; axis < space->dim; axis++, extent += 2 * lanes) {
                extent[0] = cell.lower[axis];
                extent[lanes] = cell.size[axis];
            }
        }
    return BNDG_OK;
}

/* A whole link, or one whose sources are still to be listed. */
static Link find_link(const Layout *layout, const bndg_mesh *mesh, size_t batch, int side) {
    Link link = {true, NO_BOUNDARY, 0};
    for (size_t lane = 0; lane < layout->lanes; lane++) {
        const Neighbour next = bndgi_mesh_neighbour(mesh, element_in(layout, batch, lane), side);
        if (lane == 0)
            link.index = next.index % layout->batches;
        if (next.kind == NEIGHBOUR_BOUNDARY)
            link.boundary = (int)next.index;
        if (next.kind != NEIGHBOUR_LOCAL || next.index != element_in(layout, link.index, lane))
            link.whole = false;
    }
    return link;
}

static void list_sources(Layout *layout, const bndg_mesh *mesh, size_t batch, int side) {
    Source *sources = layout->sources + link_at(layout, batch, side).index;
    for (size_t lane = 0; lane < layout->lanes; lane++) {
        const size_t element = element_in(layout, batch, lane);
        const Neighbour next = bndgi_mesh_neighbour(mesh, element, side);
        sources[lane] = (Source){next.kind, next.index};
        if (is_padding(layout, batch, lane)) {
            sources[lane] = sources[0];
        } else if (next.kind == NEIGHBOUR_BOUNDARY) {
            sources[lane].index = layout->boundary_faces++;
        } else if (next.kind == NEIGHBOUR_REMOTE) {
            sources[lane].index = bndgi_halo_find(&layout->halo, mesh, element, side);
            layout->awaits_halo[batch] = true;
        }
    }
}

static bndg_status link_batches(Layout *layout, const bndg_mesh *mesh) {
    TRY(ALLOCATE(layout->links, layout->batches * (size_t)layout->sides));
    TRY(ALLOCATE(layout->awaits_halo, layout->batches));
    size_t sources = 0;
    Link *link = layout->links;
    for (size_t batch = 0; batch < layout->batches; batch++)
        for (int side = 0; side < layout->sides; side++, link++) {
            *link = find_link(layout, mesh, batch, side);
            if (!link->whole) {
                link->index = sources;
                sources += layout->lanes;
            }
        }
    TRY(ALLOCATE(layout->sources, sources));
    for (size_t batch = 0; batch < layout->batches; batch++)
        for (int side = 0; side < layout->sides; side++)
            if (!link_at(layout, batch, side).whole)
                list_sources(layout, mesh, batch, side);
    return BNDG_OK;
}

static bndg_status build(Layout *layout, const Space *space, Isa isa) {
    layout->lanes = (size_t)isa_lanes(isa);
    layout->space = *space;
    layout->batches = count_batches(space, layout->lanes);
    layout->sides = 2 * space->dim;
    for (int axis = 0; axis < space->dim; axis++)
        layout->reach[axis] = neighbour_stride(space->mesh, axis);
    TRY(list_nodes(layout, space));
    TRY(measure_elements(layout, space));
    TRY(bndgi_halo_build(&layout->halo, space));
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
    bndgi_halo_release(&layout->halo);
    for (int side = 0; side < layout->sides; side++)
        free(layout->side_nodes[side]);
    free(layout->all_nodes);
    free(layout->extents);
    free(layout->awaits_halo);
    free(layout->sources);
    free(layout->links);
    free(layout);
}
