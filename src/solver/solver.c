#include "solver/solver.h"

#include "process/ranks.h"

#include <math.h>
#include <stdlib.h>

/* A case that has no use for q_prime keeps the entropy that has none. */
static bool uses_q_prime(const Physics *physics) {
    return physics->phase_change > 0 || physics->gases[0].q_prime != 0 ||
           physics->gases[1].q_prime != 0;
}

static bool create_eos(bndg_eos **eos, const Physics *physics, int phase, Place place) {
    const Gas *gas = &physics->gases[phase];
    if (uses_q_prime(physics))
        return accepts(place, bndg_eos_create_with_entropy(eos, gas->gamma, gas->p_inf, gas->cv,
                                                           gas->b, gas->q, gas->q_prime));
    return accepts(place, gas->noble_abel
                              ? bndg_eos_create_noble_abel(eos, gas->gamma, gas->p_inf, gas->cv,
                                                           gas->b, gas->q)
                              : bndg_eos_create_stiffened(eos, gas->gamma, gas->p_inf, gas->cv));
}

static bool set_transport(const Solver *solver, int phase) {
    const Gas *gas = &solver->c->physics.gases[phase - 1];
    return succeeds(bndg_model_set_viscosity(solver->model, phase, gas->viscosity)) &&
           succeeds(bndg_model_set_conductivity(solver->model, phase, gas->conductivity));
}

static bool create_model(Solver *solver) {
    const Case *c = solver->c;
    const Physics *physics = &c->physics;
    const Place place = c->places[SECTION_MODEL];
    bndg_eos **eos = solver->eos;
    bndg_model **model = &solver->model;
    return create_eos(&eos[0], physics, 0, c->places[SECTION_PHASE1]) &&
           create_eos(&eos[1], physics, 1, c->places[SECTION_PHASE2]) &&
           succeeds(bndg_model_create(model, eos[0], eos[1])) && set_transport(solver, 1) &&
           set_transport(solver, 2) &&
           accepts(place, bndg_model_set_closure(*model, physics->closure)) &&
           accepts(place, physics->particle_diameter > 0
                              ? bndg_model_set_particle_drag(*model, physics->particle_diameter)
                              : bndg_model_set_velocity_relaxation(*model,
                                                                   physics->velocity_relaxation)) &&
           accepts(place,
                   bndg_model_set_pressure_relaxation(*model, physics->pressure_relaxation)) &&
           accepts(place, bndg_model_set_surface_tension(*model, physics->surface_tension)) &&
           accepts(place, bndg_model_set_gravity(*model, c->domain.dim, physics->gravity));
}

static bool set_flux(const Solver *solver, int kind,
                     bndg_status (*set)(bndg_scheme *, bndg_flux *)) {
    if (kind == FROM_PRESET)
        return true;
    const Place place = solver->c->places[SECTION_SCHEME];
    bndg_flux *flux = NULL;
    const bool ok =
        accepts(place, bndg_flux_create(&flux, solver->model, (bndg_flux_kind)kind)) &&
        (kind != BNDG_FLUX_ENTROPY_STABLE ||
         accepts(place, bndg_flux_set_dissipation(flux, solver->c->parts.epsilon_nu))) &&
        accepts(place, set(solver->scheme, flux));
    bndg_flux_destroy(flux);
    return ok;
}

static bool set_limiter(const Solver *solver) {
    const Parts *parts = &solver->c->parts;
    if (parts->unlimited)
        return succeeds(bndg_scheme_set_limiter(solver->scheme, NULL));
    if (!parts->bounded)
        return true;
    bndg_limiter *limiter = NULL;
    const double *bounds = parts->alpha1_bounds;
    const bool ok = succeeds(bndg_limiter_create_scaling(&limiter, solver->model)) &&
                    succeeds(bndg_limiter_set_bounds(limiter, bounds[0], bounds[1])) &&
                    succeeds(bndg_scheme_set_limiter(solver->scheme, limiter));
    bndg_limiter_destroy(limiter);
    return ok;
}

static bool set_parts(const Solver *solver) {
    const Parts *parts = &solver->c->parts;
    const Place place = solver->c->places[SECTION_SCHEME];
    bndg_scheme *scheme = solver->scheme;
    return accepts(place, bndg_scheme_set_preset(scheme, parts->preset)) &&
           set_flux(solver, parts->volume_flux, bndg_scheme_set_volume_flux) &&
           set_flux(solver, parts->surface_flux, bndg_scheme_set_surface_flux) &&
           set_limiter(solver) &&
           (parts->sharpening == FROM_PRESET ||
            succeeds(bndg_scheme_set_sharpening(scheme, (bndg_sharpening)parts->sharpening))) &&
           (parts->indicator == FROM_PRESET ||
            accepts(place, bndg_scheme_set_indicator(scheme, (bndg_indicator)parts->indicator))) &&
           (parts->subcells == FROM_PRESET ||
            accepts(place, bndg_scheme_set_subcells(scheme, (bndg_subcells)parts->subcells))) &&
           (parts->positivity == FROM_PRESET ||
            accepts(place, bndg_scheme_set_positivity(scheme, (bndg_positivity)parts->positivity)));
}

static bool create_scheme(Solver *solver) {
    bndg_basis *basis = NULL;
    const bool ok =
        all_agree(succeeds(bndg_basis_create_lobatto(&basis, solver->domain.degree))) &&
        accepts(solver->c->places[SECTION_MESH],
                bndg_scheme_create(&solver->scheme, solver->model, solver->mesh.handle, basis));
    bndg_basis_destroy(basis);
    return ok;
}

static bool create_stepper(Solver *solver) {
    const Stepping *stepping = &solver->c->stepping;
    const Place place = solver->c->places[SECTION_TIME];
    return succeeds(bndg_stepper_create(&solver->stepper, solver->scheme, stepping->method)) &&
           succeeds(bndg_stepper_set_adapter(solver->stepper, solver->adaptation.adapter)) &&
           (stepping->cfl == 0 ||
            accepts(place, bndg_stepper_set_cfl(solver->stepper, stepping->cfl))) &&
           accepts(place, bndg_stepper_set_time_step(solver->stepper, stepping->dt));
}

/* Makes both relaxations instant for a reason, unless the case names one. */
static bool imply_equilibrium(Solver *solver, bool implied, const char *reason) {
    if (!implied || solver->equilibrium || solver->c->physics.names_relaxation)
        return true;
    solver->equilibrium = true;
    say("Note: %s, so velocity_relaxation and pressure_relaxation are instant.\n", reason);
    return succeeds(bndg_model_set_velocity_relaxation(solver->model, INFINITY)) &&
           succeeds(bndg_model_set_pressure_relaxation(solver->model, INFINITY));
}

/* Without relaxation a trace would go its own way. This comes last, since only the nodes can tell
 * whether an expression is ever 0 or 1. */
static bool relax_pure_fluids(Solver *solver) {
    return imply_equilibrium(solver, max_over_ranks(solver->conditions.pure) > 0,
                             "a state has alpha1 = 0 or 1");
}

/* Relaxing no states has the library judge the combination, which is only now complete. */
static bool set_exchange(const Solver *solver) {
    const Physics *physics = &solver->c->physics;
    const Place place = solver->c->places[SECTION_MODEL];
    bndg_model *model = solver->model;
    double no_states = 0;
    return accepts(place, bndg_model_set_thermal_relaxation(model, physics->thermal_relaxation)) &&
           accepts(place, bndg_model_set_phase_change(model, physics->phase_change)) &&
           accepts(place, bndg_model_relax(model, solver->domain.dim, 0, 0, &no_states));
}

/* The time step has the scheme judge the model in turn. */
static bool check_scheme(const Solver *solver, double *dt) {
    return accepts(solver->c->places[SECTION_MODEL],
                   bndg_scheme_get_time_step(solver->scheme, solver->field, dt));
}

/* With u_I on the light phase, a jump in alpha1 can shorten the time step many times. */
static bool advise_on_closure(const Solver *solver, double dt) {
    const bndg_closure chosen = solver->c->physics.closure;
    const bndg_closure other = chosen == BNDG_CHI_ONE ? BNDG_CHI_ZERO : BNDG_CHI_ONE;
    if (chosen == BNDG_CHI_HALF || solver->equilibrium)
        return true;
    double other_dt = 0;
    if (!succeeds(bndg_model_set_closure(solver->model, other)) ||
        !succeeds(bndg_scheme_get_time_step(solver->scheme, solver->field, &other_dt)))
        return false;
    if (other_dt > 2 * dt)
        say("Note: the interface moves with the lighter phase. With chi = %d it would move with "
            "the denser, and steps would be %.0f times as long.\n",
            other == BNDG_CHI_ONE, other_dt / dt);
    return succeeds(bndg_model_set_closure(solver->model, chosen));
}

/* The reader has compared them with the bounds, which a mesh from a file need not fill. */
static bool check_probes(const Solver *solver) {
    const Case *c = solver->c;
    for (size_t i = 0; i < c->probe_count && is_from_file(&c->domain); i++) {
        const Probe *probe = &c->probes[i];
        double value = 0;
        const bndg_status status =
            bndg_field_sample(solver->field, BNDG_ALPHA1, 1, probe->x, &value);
        if (status == BNDG_ERROR_ARGUMENT)
            return REFUSE(probe->place, "[probe %s] is outside the mesh", probe->name);
        if (!succeeds(status))
            return false;
    }
    return true;
}

Fluids fluids_of(const Solver *solver) {
    return (Fluids){solver->model, {solver->eos[0], solver->eos[1]}, solver->equilibrium};
}

bool solver_create(Solver *solver, const Case *c, const Domain *domain, int threads) {
    *solver = (Solver){.c = c, .domain = *domain, .threads = threads};
    const Physics *physics = &c->physics;
    solver->equilibrium =
        isinf(physics->velocity_relaxation) && isinf(physics->pressure_relaxation);
    if (!all_agree(create_model(solver) && imply_equilibrium(solver, physics->surface_tension > 0,
                                                             "there is surface tension")))
        return false;
    double dt = 0;
    Conditions *conditions = &solver->conditions;
    *conditions = (Conditions){.c = c,
                               .domain = &solver->domain,
                               .model = solver->model,
                               .eos = {solver->eos[0], solver->eos[1]}};
    return all_agree(check_uniform_states(conditions) &&
                     mesh_create(&solver->mesh, c, &solver->domain)) &&
           create_scheme(solver) &&
           all_agree(set_parts(solver) && set_boundary_conditions(conditions, solver->scheme) &&
                     succeeds(bndg_scheme_set_threads(solver->scheme, threads))) &&
           succeeds(bndg_field_create(&solver->field, solver->scheme)) &&
           adaptation_create(&solver->adaptation, c, solver->scheme) &&
           set_initial_condition(conditions, &solver->adaptation, solver->field) &&
           check_probes(solver) && try_boundaries(conditions, solver->scheme, solver->field) &&
           create_stepper(solver) && relax_pure_fluids(solver) && set_exchange(solver) &&
           set_sources(&solver->sources, c, fluids_of(solver), solver->scheme) &&
           check_scheme(solver, &dt) && advise_on_closure(solver, dt);
}

void solver_destroy(Solver *solver) {
    bndg_stepper_destroy(solver->stepper);
    bndg_adapter_destroy(solver->adaptation.adapter);
    bndg_field_destroy(solver->field);
    bndg_scheme_destroy(solver->scheme);
    free(solver->conditions.varying);
    mesh_destroy(&solver->mesh);
    bndg_model_destroy(solver->model);
    bndg_eos_destroy(solver->eos[0]);
    bndg_eos_destroy(solver->eos[1]);
}

size_t solver_steps(const Solver *solver) {
    return bndg_stepper_count(solver->stepper, BNDG_COUNT_STEPS);
}

double solver_elements(const Solver *solver) {
    return (double)bndg_mesh_global_elements(bndg_scheme_mesh(solver->scheme));
}

double solver_nodes(const Solver *solver) {
    return solver_elements(solver) * (double)bndg_scheme_element_nodes(solver->scheme);
}

double solver_node_stages(const Solver *solver) {
    const size_t stages = bndg_stepper_count(solver->stepper, BNDG_COUNT_STAGES);
    return solver->node_stages + solver_nodes(solver) * (double)(stages - solver->tallied_stages);
}

void solver_tally(Solver *solver, double node_stages) {
    solver->node_stages = node_stages;
    solver->tallied_stages = bndg_stepper_count(solver->stepper, BNDG_COUNT_STAGES);
}
