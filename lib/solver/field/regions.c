#include "solver/field/regions.h"

#include "mesh/collective.h"
#include "physics/inadmissible.h"
#include "solver/parts/trace.h"
#include "space/geometry.h"

#include <string.h>

bndg_status bndgi_cutter_prepare(Cutter *cutter, const bndg_scheme *scheme, Regions regions,
                                 bndg_state_fn state, void *context, size_t nodes) {
    *cutter = (Cutter){.scheme = scheme, .state = state, .context = context};
    Search *search = &cutter->search;
    const size_t count = (size_t)regions.count;
    search->regions = regions;
    search->map.space = &scheme->space;
    TRY(ALLOCATE(search->volumes, 2 * count));
    search->areas = search->volumes + count;
    TRY(ALLOCATE(search->pieces, count));
    TRY(ALLOCATE(cutter->portions, count));
    TRY(ALLOCATE(cutter->node_regions, nodes));
    TRY(ALLOCATE(cutter->weights, scheme->space.element_nodes));
    return ALLOCATE(cutter->subcells, scheme->space.element_nodes);
}

void bndgi_cutter_release(Cutter *cutter) {
    free(cutter->search.volumes);
    free(cutter->search.pieces);
    free(cutter->portions);
    free(cutter->node_regions);
    free(cutter->weights);
    free(cutter->subcells);
}

/* A node, with the state that it has taken at its own position. */
typedef struct {
    size_t element, index;
    Point reference;
    int region;
    Sample sample;
} Site;

/* The host's state at a point of the node's subcell. */
static bndg_status take_sample(const Cutter *cutter, const Site *site, Point point,
                               Sample *sample) {
    const bndg_model *model = cutter->scheme->model;
    const int dim = cutter->scheme->space.dim;
    *sample = (Sample){.x = bndgi_probed_position(&cutter->search, point)};
    TRY(bndgi_reply_status(cutter->state(cutter->context, dim, 1, sample->x.x, sample->v),
                           "initial state"));
    TRY(bndgi_add_traces(model, dim, 1, sample->v));
    if (point_kernels(model, dim)
            ->find_inadmissible(&model->description, 1, BNDG_PRIMITIVE, sample->v) == 1)
        return BNDG_OK;
    char place[PLACE_SIZE], reason[REASON_SIZE];
    bndgi_describe_node(&cutter->scheme->space, site->element, site->index, place);
    bndgi_describe_inadmissible(&model->description, dim, BNDG_PRIMITIVE, sample->v, 1, reason);
    return FAIL(BNDG_ERROR_INADMISSIBLE, "inadmissible state beside the node of %s: %s", place,
                reason);
}

static bool is_velocity(int dim, int index) {
    const int own = (index - 1) % (dim + 2);
    return index != BNDG_INDEX_ALPHA1 && own >= 1 && own <= dim;
}

/* What does not jump at the edge keeps the value of the node, as if there were no edge. But one
 * fluid does not take the pressure of another, which would change its energy. */
static void keep_continuous(int dim, const Sample *node, const Sample *beyond, Sample *near) {
    const bool one_fluid = fabs(near->v[BNDG_INDEX_ALPHA1] - beyond->v[BNDG_INDEX_ALPHA1]) < 1e-3;
    for (int v = 0; v < BNDG_VARIABLES(dim); v++)
        if ((one_fluid || is_velocity(dim, v)) &&
            fabs(near->v[v] - beyond->v[v]) < 1e-3 * fabs(node->v[v] - beyond->v[v]))
            near->v[v] = node->v[v];
}

/* A state may mean nothing outside its region, so it is taken on the way from the piece to the
 * node, at the edge. The node's own portion, if there is one, is told of that edge. */
static bndg_status sample_piece(Cutter *cutter, const Site *site, const Piece *piece,
                                Portion *portion, Portion *own) {
    Bracket way = {{piece->anchor, site->reference}, {piece->region, site->region}};
    bndgi_narrow(&cutter->search, 1, &way);
    TRY(take_sample(cutter, site, piece->anchor, &portion->deep));
    TRY(take_sample(cutter, site, way.ends[0], &portion->near));
    if (own == NULL || way.regions[1] != site->region ||
        point_length(point_difference(way.ends[1], site->reference)) == 0)
        return BNDG_OK;
    TRY(take_sample(cutter, site, way.ends[1], &own->deep));
    keep_continuous(cutter->scheme->space.dim, &site->sample, &own->deep, &portion->near);
    return BNDG_OK;
}

/* The least of the element's widths at its centre, over its nodes along one. */
static double node_spacing(const ElementMap *map) {
    double least = INFINITY;
    for (int a = 0; a < map->space->dim; a++) {
        Point lower = {0}, upper = {0};
        lower.x[a] = -1;
        upper.x[a] = 1;
        least = fmin(least, point_length(point_difference(bndgi_position_at(map, upper),
                                                          bndgi_position_at(map, lower))));
    }
    return least / map->space->basis->points;
}

static bndg_status cut_subcell(Cutter *cutter, Site *site) {
    const Space *space = &cutter->scheme->space;
    Search *search = &cutter->search;
    for (int a = 0; a < space->dim; a++)
        site->reference.x[a] = space->basis->nodes[node_layer(space, site->index, a)];
    bndgi_find_pieces(search, cutter->subcells[site->index]);
    Portion *portions = cutter->portions, *own = NULL;
    for (int i = 0; i < search->count; i++) {
        const Piece *piece = &search->pieces[i];
        portions[i] = (Portion){piece->share, bndgi_position_at(&search->map, piece->centroid),
                                site->sample, site->sample};
        own = piece->region == site->region ? &portions[i] : own;
    }
    for (int i = 0; i < search->count && search->outcome.status == BNDG_OK; i++)
        if (&portions[i] != own)
            TRY(sample_piece(cutter, site, &search->pieces[i], &portions[i], own));
    TRY(without_retry(bndgi_report(&search->outcome)));
    if (search->count > 1)
        return bndgi_mix(cutter->scheme->model, space->dim, node_spacing(&search->map),
                         search->count, portions, &site->sample);
    if (search->count == 1)
        site->sample = portions[0].near;
    return BNDG_OK;
}

/* The arrays start at the element's first node, and their variables lie `stride` apart. */
static bndg_status cut_element(Cutter *cutter, size_t element, const int *regions, const double *x,
                               double *primitive, size_t stride) {
    const Space *space = &cutter->scheme->space;
    bndgi_element_map(space, element, &cutter->search.map);
    if (bndgi_claim_element(&cutter->search, regions))
        return BNDG_OK;
    bndgi_subcell_bounds(&cutter->search.map, cutter->weights, cutter->subcells);
    for (size_t i = 0; i < space->element_nodes; i++) {
        Site site = {.element = element, .index = i, .region = regions[i]};
        for (size_t a = 0; a < (size_t)space->dim; a++)
            site.sample.x.x[a] = x[a * stride + i];
        for (size_t v = 0; v < (size_t)space->variables; v++)
            site.sample.v[v] = primitive[v * stride + i];
        TRY(cut_subcell(cutter, &site));
        for (size_t v = 0; v < (size_t)space->variables; v++)
            primitive[v * stride + i] = site.sample.v[v];
    }
    return BNDG_OK;
}

bndg_status bndgi_cut_elements(Cutter *cutter, size_t first, size_t count, const double *x,
                               double *primitive) {
    const size_t nodes = cutter->scheme->space.element_nodes, n = count * nodes;
    bndgi_locate(&cutter->search, n, x, cutter->node_regions);
    for (size_t e = 0; e < count; e++)
        TRY(cut_element(cutter, first + e, cutter->node_regions + e * nodes, x + e * nodes,
                        primitive + e * nodes, n));
    return without_retry(bndgi_report(&cutter->search.outcome));
}

bndg_status bndgi_cutter_set_radii(const Cutter *cutter) {
    const Search *search = &cutter->search;
    const int count = search->regions.count;
    double *radii = search->regions.radii;
    TRY(bndgi_reduce(cutter->scheme->mesh, BNDG_REDUCE_SUM, 2 * (size_t)count, search->volumes));
    for (int r = 0; r < count; r++)
        radii[r] = search->volumes[r] <= 0 ? 0
                   : search->areas[r] > 0
                       ? cutter->scheme->space.dim * search->volumes[r] / search->areas[r]
                       : INFINITY;
    return BNDG_OK;
}
