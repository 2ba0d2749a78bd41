#include "support/rig.h"

#include "base/isa.h"

#include <string.h>

typedef struct {
    int dim, degree;
    size_t elements[BNDG_MAX_DIM];
} Shape;

bndg_isa widest_isa(void) {
    return (bndg_isa)bndgi_widest_isa();
}

static bool sweep_shapes(const Shape *shapes, size_t count, int index, Setup *setup) {
    const int closures = BNDG_CHI_ONE + 1, isas = (int)widest_isa() + 1;
    const size_t place = (size_t)(index / closures / isas);
    if (place >= count)
        return false;
    setup->closure = (bndg_closure)(index % closures);
    setup->isa = (bndg_isa)(index / closures % isas);
    setup->dim = shapes[place].dim;
    setup->degree = shapes[place].degree;
    memcpy(setup->elements, shapes[place].elements, sizeof setup->elements);
    setup->stretched = true;
    return true;
}

bool sweep(int index, Setup *setup) {
    static const Shape shapes[] = {
        {1, 1, {1}},       {1, 2, {2}},       {1, 3, {7}},       {1, 3, {33}},
        {1, 4, {3}},       {1, 5, {16}},      {1, 7, {9}},       {1, 8, {5}},
        {1, 15, {3}},      {2, 1, {1, 1}},    {2, 1, {17, 9}},   {2, 2, {2, 3}},
        {2, 3, {7, 3}},    {2, 3, {8, 8}},    {2, 4, {1, 5}},    {2, 6, {3, 1}},
        {2, 15, {1, 2}},   {3, 1, {3, 7, 2}}, {3, 2, {1, 1, 1}}, {3, 2, {8, 2, 3}},
        {3, 3, {2, 1, 3}}, {3, 5, {1, 2, 1}}, {3, 7, {1, 1, 1}}};
    return sweep_shapes(shapes, COUNT(shapes), index, setup);
}

bool short_sweep(int index, Setup *setup) {
    static const Shape shapes[] = {{1, 4, {11}}, {2, 3, {5, 3}}, {3, 2, {3, 2, 3}}};
    return sweep_shapes(shapes, COUNT(shapes), index, setup);
}

static double *create_edges(const Setup *setup) {
    const size_t *elements = setup->elements;
    double *edges = scratch_array(elements[0] + elements[1] + elements[2] + BNDG_MAX_DIM);
    double *edge = edges;
    for (int axis = 0; axis < setup->dim; axis++) {
        for (size_t j = 0; j <= elements[axis]; j++) {
            const bool moves = setup->stretched && j > 0 && j < elements[axis];
            *edge++ =
                ((double)j + (moves ? random_uniform(-0.3, 0.3) : 0)) / (double)elements[axis];
        }
    }
    return edges;
}

static bndg_mesh *create_mesh(const Setup *setup, const double *edges) {
    const double lower[BNDG_MAX_DIM] = {0, 0, 0}, upper[BNDG_MAX_DIM] = {1, 1, 1};
    bndg_mesh *mesh = NULL;
    if (setup->cells != NULL)
        CHECK_OK(create_cell_mesh(&mesh, setup->cells));
    else if (setup->stretched)
        CHECK_OK(bndg_mesh_create_stretched_box(&mesh, setup->dim, edges, setup->elements));
    else
        CHECK_OK(bndg_mesh_create_box(&mesh, setup->dim, lower, upper, setup->elements));
    CHECK_OK(
        bndg_mesh_set_geometry(mesh, setup->axisymmetric ? BNDG_AXISYMMETRIC : setup->geometry));
    if (setup->patch != NULL)
        CHECK_OK(bndg_mesh_add_patch(mesh, "patch", "y_lower", setup->patch, NULL));
    if (!setup->bounded)
        CHECK_OK(join_opposite_sides(mesh, setup->axisymmetric ? 1 : setup->dim));
    return mesh;
}

Rig rig_create(const Setup *setup) {
    const Gas *gases = setup->gases != NULL ? setup->gases : STIFFENED_GASES;
    return rig_create_on(setup, create_model(gases, setup->closure));
}

Rig rig_create_on(const Setup *setup, bndg_model *model) {
    Rig rig = {.setup = *setup,
               .model = model,
               .dim = setup->dim,
               .edges = setup->cells == NULL ? create_edges(setup) : NULL};
    if (setup->gases == NULL)
        rig.setup.gases = STIFFENED_GASES;
    check_context("%dD%s, degree %d, %zu x %zu x %zu, closure %d, preset %d, isa %d%s", setup->dim,
                  setup->axisymmetric ? " axisymmetric" : "", setup->degree, setup->elements[0],
                  setup->elements[1], setup->elements[2], (int)setup->closure, (int)setup->preset,
                  (int)setup->isa, rig.setup.gases->b > 0 ? ", Noble-Abel" : "");
    rig.mesh = create_mesh(setup, rig.edges);
    CHECK_OK(bndg_basis_create_lobatto(&rig.basis, setup->degree));
    CHECK_OK(bndg_scheme_create(&rig.scheme, model, rig.mesh, rig.basis));
    CHECK_OK(bndg_scheme_set_isa(rig.scheme, setup->isa));
    CHECK_OK(bndg_scheme_set_preset(rig.scheme, setup->preset));
    CHECK_OK(bndg_field_create(&rig.field, rig.scheme));
    rig_measure(&rig);
    return rig;
}

void rig_measure(Rig *rig) {
    rig->elements = bndg_mesh_elements(bndg_scheme_mesh(rig->scheme));
    rig->element_nodes = bndg_scheme_element_nodes(rig->scheme);
    rig->nodes = bndg_scheme_nodes(rig->scheme);
    rig->variables = (size_t)BNDG_VARIABLES(rig->dim);
    rig->size = rig->nodes * rig->variables;
    double *x = scratch_array(rig->nodes * (size_t)rig->dim), *weights = scratch_array(rig->nodes);
    CHECK_OK(bndg_scheme_get_nodes(rig->scheme, 0, rig->elements, x, weights));
    rig->x = x;
    rig->weights = weights;
}

void rig_destroy(Rig *rig) {
    bndg_adapter_destroy(rig->adapter);
    bndg_field_destroy(rig->field);
    bndg_scheme_destroy(rig->scheme);
    bndg_basis_destroy(rig->basis);
    bndg_mesh_destroy(rig->mesh);
    bndg_model_destroy(rig->model);
}

void rig_set_volume_flux(const Rig *rig, bndg_flux_kind kind) {
    bndg_flux *flux = create_flux(rig->model, kind);
    CHECK_OK(bndg_scheme_set_volume_flux(rig->scheme, flux));
    bndg_flux_destroy(flux);
}

void rig_set_surface_flux(const Rig *rig, bndg_flux_kind kind) {
    bndg_flux *flux = create_flux(rig->model, kind);
    CHECK_OK(bndg_scheme_set_surface_flux(rig->scheme, flux));
    bndg_flux_destroy(flux);
}

void rig_set_walls(const Rig *rig) {
    CHECK_OK(bndg_scheme_set_boundary(rig->scheme, NULL, BNDG_BOUNDARY_WALL, NULL));
}

void rig_remove_safeguards(const Rig *rig) {
    CHECK_OK(bndg_scheme_set_limiter(rig->scheme, NULL));
    CHECK_OK(bndg_scheme_set_indicator(rig->scheme, BNDG_INDICATOR_NONE));
    CHECK_OK(bndg_scheme_set_positivity(rig->scheme, BNDG_POSITIVITY_NONE));
}

void rig_set_primitive(const Rig *rig, const double *primitive) {
    CHECK_OK(bndg_field_set_values(rig->field, BNDG_PRIMITIVE, primitive));
}

double *rig_smooth_states(const Rig *rig) {
    double *states = random_states(rig->dim, rig->nodes, 0);
    for (int v = 0; v < (int)rig->variables; v++) {
        for (size_t i = 0; i < rig->nodes; i++) {
            double angle = v;
            for (int axis = 0; axis < rig->dim; axis++)
                angle += 2 * M_PI * variable(rig->x, rig->nodes, axis)[i];
            variable(states, rig->nodes, v)[i] += 0.1 * sin(angle);
        }
    }
    return states;
}

double *rig_blast_states(const Rig *rig) {
    const size_t n = rig->nodes;
    double *states = rig_smooth_states(rig);
    for (size_t i = 0; i < n; i++) {
        double distance = 0;
        for (int axis = 0; axis < rig->dim; axis++)
            distance = hypot(distance, variable(rig->x, n, axis)[i] - 0.43);
        if (distance > 0.29)
            continue;
        states[i] += 0.3;
        for (int phase = 1; phase <= 2; phase++) {
            variable(states, n, BNDG_INDEX_DENSITY(rig->dim, phase))[i] *= 2;
            variable(states, n, BNDG_INDEX_PRESSURE(rig->dim, phase))[i] *= 3;
        }
    }
    return states;
}

double *rig_values(const Rig *rig, bndg_variables variables) {
    double *values = scratch_array(rig->size);
    CHECK_OK(bndg_field_get_values(rig->field, variables, 0, rig->elements, values));
    return values;
}

double *rig_rate(const Rig *rig) {
    double *rate = scratch_array(rig->size);
    CHECK_OK(bndg_scheme_get_rate(rig->scheme, rig->field, rate));
    return rate;
}

double rig_time_step(const Rig *rig) {
    double dt = 0;
    CHECK_OK(bndg_scheme_get_time_step(rig->scheme, rig->field, &dt));
    return dt;
}

double rig_total(const Rig *rig, bndg_total total) {
    double value = 0;
    CHECK_OK(bndg_field_get_total(rig->field, total, &value));
    return value;
}

bndg_stepper *rig_stepper(const Rig *rig, bndg_method method) {
    bndg_stepper *stepper = NULL;
    CHECK_OK(bndg_stepper_create(&stepper, rig->scheme, method));
    CHECK_OK(bndg_stepper_set_adapter(stepper, rig->adapter));
    return stepper;
}

void rig_advance(const Rig *rig, double end_time) {
    bndg_stepper *stepper = rig_stepper(rig, BNDG_SSPRK33);
    CHECK_OK(bndg_stepper_advance(stepper, rig->field, end_time));
    bndg_stepper_destroy(stepper);
}

void rig_take_steps(const Rig *rig, int steps, double dt) {
    bndg_stepper *stepper = rig_stepper(rig, BNDG_SSPRK33);
    CHECK_OK(bndg_stepper_set_time_step(stepper, dt));
    CHECK_OK(bndg_stepper_advance(stepper, rig->field, bndg_field_time(rig->field) + steps * dt));
    CHECK(bndg_stepper_count(stepper, BNDG_COUNT_STEPS) == (size_t)steps);
    CHECK(bndg_stepper_count(stepper, BNDG_COUNT_REJECTED_STEPS) == 0);
    bndg_stepper_destroy(stepper);
}

/* The rate of the total entropy, as a share of its terms. */
static double entropy_rate(const Rig *rig) {
    const double *rate = rig_rate(rig), *entropic = rig_values(rig, BNDG_ENTROPIC);
    Balance balance = {0};
    for (size_t i = 0; i < rig->size; i++)
        add_term(&balance, rig->weights[i % rig->nodes] * entropic[i] * rate[i]);
    return imbalance(balance);
}

void rig_check_entropy(const Rig *rig) {
    rig_set_surface_flux(rig, BNDG_FLUX_ENTROPY_CONSERVATIVE);
    CHECK_NEAR(entropy_rate(rig), 0, 1e-14);
    rig_set_surface_flux(rig, BNDG_FLUX_ENTROPY_STABLE);
    CHECK_AT_MOST(entropy_rate(rig), -1e-6);
}
