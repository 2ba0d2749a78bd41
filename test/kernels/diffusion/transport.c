#include "kernels/diffusion/transport.h"

void set_transport(bndg_model *model, Transport transport) {
    for (int i = 0; i < 2; i++) {
        CHECK_OK(bndg_model_set_viscosity(model, i + 1, transport.viscosity[i]));
        CHECK_OK(bndg_model_set_conductivity(model, i + 1, transport.conductivity[i]));
    }
}

static double instant_from(Coupling coupling, Coupling first) {
    return coupling >= first ? (double)INFINITY : 0;
}

void set_coupling(bndg_model *model, Coupling coupling) {
    CHECK_OK(bndg_model_set_velocity_relaxation(model, instant_from(coupling, ONE_VELOCITY)));
    CHECK_OK(bndg_model_set_pressure_relaxation(model, instant_from(coupling, ONE_PRESSURE)));
    CHECK_OK(bndg_model_set_thermal_relaxation(model, instant_from(coupling, ONE_TEMPERATURE)));
}

bool each_geometry(int index, Setup *setup) {
    static const CellPlan plans[] = {{2, 2, {3, 3}, false, 0.2, 0, 0},
                                     {2, 2, {2, 2}, true, 0.1, 0, 0},
                                     {3, 2, {2, 1, 2}, false, 0.1, 0, 0}};
    static const Setup meshes[] = {
        {.dim = 1, .elements = {5}, .stretched = true},
        {.dim = 1, .elements = {5}, .stretched = true, .geometry = BNDG_CYLINDRICAL},
        {.dim = 1, .elements = {5}, .stretched = true, .geometry = BNDG_SPHERICAL},
        {.dim = 2, .elements = {3, 4}, .stretched = true},
        {.dim = 2, .elements = {3, 4}, .stretched = true, .axisymmetric = true},
        {.dim = 2, .cells = &plans[0]},
        {.dim = 2, .cells = &plans[0], .axisymmetric = true},
        {.dim = 2, .cells = &plans[1]},
        {.dim = 2, .cells = &plans[1], .axisymmetric = true},
        {.dim = 3, .elements = {2, 1, 2}, .stretched = true},
        {.dim = 3, .cells = &plans[2]}};
    if ((size_t)index >= COUNT(meshes))
        return false;
    const int degree = setup->degree;
    *setup = meshes[index];
    setup->degree = degree;
    setup->bounded = true;
    setup->isa = (bndg_isa)(index % ((int)widest_isa() + 1));
    return true;
}

double *diffusive_rate(const Rig *rig, Transport transport) {
    set_transport(rig->model, (Transport){0});
    const double *without = rig_rate(rig);
    set_transport(rig->model, transport);
    double *rate = rig_rate(rig);
    for (size_t i = 0; i < rig->size; i++)
        rate[i] -= without[i];
    return rate;
}

double *resting_states(const Rig *rig, double alpha1) {
    double *states = scratch_array(rig->size);
    fill_variable(states, rig->nodes, BNDG_INDEX_ALPHA1, alpha1);
    for (int phase = 1; phase <= 2; phase++) {
        fill_variable(states, rig->nodes, BNDG_INDEX_DENSITY(rig->dim, phase), phase);
        fill_variable(states, rig->nodes, BNDG_INDEX_PRESSURE(rig->dim, phase), 1);
    }
    return states;
}

size_t advance_automatically(const Rig *rig, double end_time) {
    bndg_stepper *stepper = rig_stepper(rig, BNDG_AUTOMATIC);
    CHECK_OK(bndg_stepper_advance(stepper, rig->field, end_time));
    CHECK(bndg_stepper_count(stepper, BNDG_COUNT_REJECTED_STEPS) == 0);
    const size_t steps = bndg_stepper_count(stepper, BNDG_COUNT_STEPS);
    bndg_stepper_destroy(stepper);
    return steps;
}
