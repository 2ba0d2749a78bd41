#include "space/storage/solution.h"

#include "mesh/collective.h"

#include <math.h>
#include <string.h>

static size_t far_field_values(const Layout *layout) {
    return layout->boundary_faces * face_values(&layout->space);
}

bndg_status bndgi_solution_allocate(Solution *solution, const Layout *layout) {
    const size_t slots = layout->batches * layout->lanes;
    solution->layout = layout;
    TRY(ALLOCATE(solution->values, slots * element_values(&layout->space)));
    TRY(ALLOCATE(solution->blending, slots));
    TRY(ALLOCATE(solution->far_field, far_field_values(layout)));
    return ALLOCATE(solution->initial.far_field, far_field_values(layout));
}

void bndgi_solution_release(Solution *solution) {
    free(solution->initial.far_field);
    free(solution->far_field);
    free(solution->blending);
    free(solution->values);
}

static double *first_value(const Solution *solution, size_t element) {
    const Layout *layout = solution->layout;
    return solution->values +
           element_offset(lane_map(layout), element, element_values(&layout->space));
}

void bndgi_solution_load(const Solution *solution, size_t element, double *conserved,
                         size_t stride) {
    const Layout *layout = solution->layout;
    const double *value = first_value(solution, element);
    for (size_t i = 0; i < layout->space.element_nodes; i++)
        for (size_t v = 0; v < (size_t)layout->space.variables; v++, value += layout->lanes)
            conserved[v * stride + i] = *value;
}

static void store_lane(const Layout *layout, double *value, const double *conserved,
                       size_t stride) {
    for (size_t i = 0; i < layout->space.element_nodes; i++)
        for (size_t v = 0; v < (size_t)layout->space.variables; v++, value += layout->lanes)
            *value = conserved[v * stride + i];
}

/* Whether a lane of an element's batch is padding that repeats it. */
static bool is_repeated_in(const Layout *layout, size_t element, size_t lane) {
    const LaneMap map = lane_map(layout);
    return lane_of_element(map, element) == 0 &&
           is_padding(layout, batch_of_element(map, element), lane);
}

void bndgi_solution_store(Solution *solution, size_t element, const double *conserved,
                          size_t stride) {
    const Layout *layout = solution->layout;
    store_lane(layout, first_value(solution, element), conserved, stride);
    for (size_t lane = 1; lane < layout->lanes; lane++)
        if (is_repeated_in(layout, element, lane))
            store_lane(layout, first_value(solution, element) + lane, conserved, stride);
}

void bndgi_solution_load_side(const Solution *solution, size_t element, int side, size_t layers,
                              double *conserved) {
    const Layout *layout = solution->layout;
    const size_t variables = (size_t)layout->space.variables, lanes = layout->lanes;
    const double *values = first_value(solution, element);
    /* The layers are evenly spaced between this side and the opposite one. */
    const int *nodes = layout->side_nodes[side];
    const int step =
        (layout->side_nodes[side ^ 1][0] - nodes[0]) / (layout->space.basis->points - 1);
    for (int layer = 0; layer < (int)layers; layer++)
        for (size_t j = 0; j < layout->space.face_nodes; j++) {
            const int node = nodes[j] + layer * step;
            for (size_t v = 0; v < variables; v++)
                *conserved++ = values[((size_t)node * variables + v) * lanes];
        }
}

double *bndgi_solution_blending(const Solution *solution, size_t element) {
    return solution->blending + element_offset(lane_map(solution->layout), element, 1);
}

void bndgi_solution_set_blending(Solution *solution, size_t element, double blending) {
    const Layout *layout = solution->layout;
    double *lanes = bndgi_solution_blending(solution, element);
    lanes[0] = blending;
    for (size_t lane = 1; lane < layout->lanes; lane++)
        if (is_repeated_in(layout, element, lane))
            lanes[lane] = blending;
}

double *bndgi_solution_far_field(const Solution *solution, FarField which, size_t element,
                                 int side) {
    const Layout *layout = solution->layout;
    const Link link = link_at(layout, batch_of_element(lane_map(layout), element), side);
    if (link.whole)
        return NULL;
    const LaneLink across =
        layout->lane_links[link.index + lane_of_element(lane_map(layout), element)];
    if (across.kind != NEIGHBOUR_BOUNDARY)
        return NULL;
    return (which == INITIAL_FAR_FIELD ? solution->initial.far_field : solution->far_field) +
           across.index * face_values(&layout->space);
}

/* The way through primitive variables and a host's EOS may lose some digits. */
static bool is_round_off(double a, double b) {
    return fabs(a - b) <= 1e-10 * fabs(a);
}

bool bndgi_solution_holds(const Solution *solution, const double *conserved) {
    const Space *space = &solution->layout->space;
    const size_t nodes = space->element_nodes, stride = space->elements * nodes;
    for (size_t e = 0; e < space->elements; e++) {
        const double *value = first_value(solution, e);
        for (size_t i = e * nodes; i < (e + 1) * nodes; i++)
            for (size_t v = 0; v < (size_t)space->variables; v++, value += solution->layout->lanes)
                if (!is_round_off(*value, conserved[v * stride + i]))
                    return false;
    }
    return true;
}

bool bndgi_solutions_agree(const Solution *a, const Solution *b) {
    const Layout *layout = a->layout;
    for (size_t i = 0; i < layout->batches * layout->lanes * element_values(&layout->space); i++)
        if (!is_round_off(a->values[i], b->values[i]))
            return false;
    return true;
}

void bndgi_solution_swap_values(Solution *a, Solution *b) {
    const Solution old_a = *a;
    a->values = b->values;
    a->blending = b->blending;
    a->far_field = b->far_field;
    b->values = old_a.values;
    b->blending = old_a.blending;
    b->far_field = old_a.far_field;
}

void bndgi_solution_copy_initial(Solution *to, const Solution *from) {
    to->initial.alpha_min = from->initial.alpha_min;
    to->initial.alpha_max = from->initial.alpha_max;
    memcpy(to->initial.retired, from->initial.retired, sizeof to->initial.retired);
    memcpy(to->initial.stream, from->initial.stream, sizeof to->initial.stream);
    memcpy(to->far_field, from->far_field, far_field_values(from->layout) * sizeof(double));
    memcpy(to->initial.far_field, from->initial.far_field,
           far_field_values(from->layout) * sizeof(double));
}

/* Along each axis it is the velocity nearest to 0 within the range of the far field's. */
bndg_status bndgi_solution_find_stream(Solution *solution) {
    const Space *space = &solution->layout->space;
    const double *far_field = solution->initial.far_field;
    double lowest[2 * BNDG_MAX_DIM], highest[2 * BNDG_MAX_DIM];
    for (int k = 0; k < 2 * space->dim; k++) {
        const double *mass = far_field + BNDG_INDEX_MASS(space->dim, 1 + k % 2);
        lowest[k] = INFINITY;
        highest[k] = -INFINITY;
        for (size_t i = 0; i < far_field_values(solution->layout); i += (size_t)space->variables) {
            const double u = mass[i + 1 + (size_t)k / 2] / mass[i];
            lowest[k] = u < lowest[k] ? u : lowest[k];
            highest[k] = u > highest[k] ? u : highest[k];
        }
    }
    TRY(bndgi_reduce_extremes(space->mesh, 2 * (size_t)space->dim, lowest, highest));
    for (int k = 0; k < 2 * space->dim; k++)
        solution->initial.stream[k % 2][k / 2] = fmin(fmax(lowest[k], 0), highest[k]);
    return BNDG_OK;
}

bool bndgi_far_field_has_moved(const Solution *solution) {
    for (size_t i = 0; i < far_field_values(solution->layout); i++)
        if (solution->far_field[i] != solution->initial.far_field[i])
            return true;
    return false;
}

bndg_status bndgi_solution_send_halo(const Solution *solution, size_t layers) {
    const Space *space = &solution->layout->space;
    const Halo *halo = &solution->layout->halo;
    for (size_t i = 0; i < halo->count; i++)
        if (halo->faces[i].element != NO_CELL)
            bndgi_solution_load_side(solution, halo->faces[i].element, halo->faces[i].side, layers,
                                     halo->sent + i * layers * face_values(space));
    return bndgi_exchange(space->mesh, halo->peers, halo->ranks,
                          halo->sizes + (layers - 1) * (size_t)halo->peers, halo->sent,
                          halo->received);
}
