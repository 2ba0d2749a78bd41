#include "space/storage/mortars.h"

typedef struct {
    Mortars *mortars;
    const Space *space;
    LaneMap map;
    const Halo *halo;
    const Metrics *metrics;
    size_t next[MAX_SIDES]; /* for each coarse side, its faces; then the place of its next one */
    MetricTerms scratch;
} Builder;

static int count_sides(const Space *space) {
    return 1 + power_of(2, space->dim - 1);
}

static size_t area_items(const Space *space) {
    return (size_t)count_sides(space) * space->face_nodes * (size_t)(space->dim + 1);
}

static bndg_status store_areas(Builder *builder, size_t place, const Neighbour *sides) {
    const Space *space = builder->space;
    const size_t lanes = builder->map.lanes;
    double *item =
        builder->mortars->areas + place / lanes * area_items(space) * lanes + place % lanes;
    for (int m = 0; m < count_sides(space); m++) {
        Point areas[MAX_POINTS * MAX_POINTS];
        TRY(bndgi_facing_areas(builder->metrics, space, builder->map, &builder->scratch, sides[m],
                               areas));
        const double factor = (sides[m].side % 2 ? 1 : -1) * (m == 0 ? 1 : 1 - count_sides(space));
        for (size_t j = 0; j < space->face_nodes; j++, item += lanes) {
            for (int a = 0; a < space->dim; a++, item += lanes)
                *item = factor * areas[j].x[a];
            *item = 1 / (factor * (space->curved ? 1 : point_length(areas[j])));
        }
    }
    return BNDG_OK;
}

static void tell_elements(const Builder *builder, size_t place, const Neighbour *sides) {
    const size_t lanes = builder->map.lanes, count = (size_t)count_sides(builder->space);
    for (size_t m = 0; m < count; m++)
        if (sides[m].kind == NEIGHBOUR_LOCAL)
            builder->mortars
                ->places[sides[m].index * 2 * (size_t)builder->space->dim + (size_t)sides[m].side] =
                (LaneLink){.index = place / lanes * count + m,
                           .kind = NEIGHBOUR_HANGING,
                           .lane = (uint8_t)(place % lanes),
                           .orientation = (uint8_t)inverse_orientation(sides[m].orientation)};
}

/* The first face of a batch also fills the lanes that may stay without one. */
static bndg_status add_face(Builder *builder, const Neighbour *sides) {
    const size_t place = builder->next[sides[0].side]++, lanes = builder->map.lanes;
    tell_elements(builder, place, sides);
    for (size_t copy = place; copy < place + (place % lanes == 0 ? lanes : 1); copy++) {
        LaneLink *lane_links = builder->mortars->faces[copy].sides;
        for (int m = 0; m < count_sides(builder->space); m++) {
            lane_links[m] = lane_link(builder->map, sides[m]);
            if (sides[m].kind == NEIGHBOUR_REMOTE)
                lane_links[m].index =
                    bndgi_halo_find_hanging(builder->halo, builder->space->mesh, sides[m]);
        }
        if (builder->mortars->areas != NULL)
            TRY(store_areas(builder, copy, sides));
    }
    return BNDG_OK;
}

static bndg_status count_face(Builder *builder, const Neighbour *sides) {
    builder->next[sides[0].side]++;
    return BNDG_OK;
}

static bndg_status visit_faces(Builder *builder,
                               bndg_status (*visit)(Builder *, const Neighbour *)) {
    const Space *space = builder->space;
    Neighbour sides[MAX_HANGING_SIDES];
    for (size_t element = 0; element < space->elements; element++)
        for (int side = 0; side < 2 * space->dim; side++)
            if (bndgi_mesh_leads_hanging_face(space->mesh, element, side, sides))
                TRY(visit(builder, sides));
    return BNDG_OK;
}

static bndg_status allocate(Builder *builder) {
    Mortars *mortars = builder->mortars;
    const Space *space = builder->space;
    const size_t lanes = builder->map.lanes;
    for (int side = 0; side < 2 * space->dim; side++) {
        const size_t faces = builder->next[side];
        builder->next[side] = mortars->batches * lanes;
        mortars->batches += (faces + lanes - 1) / lanes;
    }
    mortars->sides = mortars->batches * (size_t)count_sides(space);
    TRY(ALLOCATE(mortars->faces, mortars->batches * lanes));
    TRY(ALLOCATE(mortars->smooth, mortars->batches * lanes));
    TRY(ALLOCATE(mortars->ghosts, mortars->sides * face_values(space) * lanes));
    TRY(ALLOCATE(mortars->fluxes, mortars->sides * face_values(space) * lanes));
    TRY(ALLOCATE(mortars->jumps, mortars->sides * JUMP_VALUES * lanes));
    if (space->curved || has_radius(space))
        TRY(ALLOCATE(mortars->areas, mortars->batches * lanes * area_items(space)));
    return space->curved ? bndgi_metric_terms_allocate(&builder->scratch, space) : BNDG_OK;
}

static bndg_status build(Builder *builder) {
    const Space *space = builder->space;
    TRY(ALLOCATE(builder->mortars->places, space->elements * 2 * (size_t)space->dim));
    TRY(visit_faces(builder, count_face));
    TRY(allocate(builder));
    return visit_faces(builder, add_face);
}

bndg_status bndgi_mortars_build(Mortars *mortars, const Space *space, LaneMap map, const Halo *halo,
                                const Metrics *metrics) {
    if (!is_refined(space->mesh) || space->dim == 1)
        return BNDG_OK;
    bndgi_halves_set(&mortars->halves, space->basis);
    Builder builder = {mortars, space, map, halo, metrics, .next = {0}};
    const bndg_status status = build(&builder);
    bndgi_metric_terms_release(&builder.scratch);
    return status;
}

void bndgi_mortars_release(Mortars *mortars) {
    free(mortars->faces);
    free(mortars->smooth);
    free(mortars->areas);
    free(mortars->places);
    free(mortars->ghosts);
    free(mortars->fluxes);
    free(mortars->jumps);
}
