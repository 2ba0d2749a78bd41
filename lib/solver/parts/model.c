#include "solver/parts/model.h"

#include "physics/inadmissible.h"

#include <stdint.h>

bndg_status bndg_model_create(bndg_model **model, bndg_eos *phase1, bndg_eos *phase2) {
    REQUIRE_POINTER(model);
    *model = NULL;
    REQUIRE_POINTER(phase1);
    REQUIRE_POINTER(phase2);
    TRY(ALLOCATE(*model, 1));
    add_owner(&phase1->owners);
    add_owner(&phase2->owners);
    (*model)->eos[0] = phase1;
    (*model)->eos[1] = phase2;
    (*model)->description = (Model){.eos = {phase1->description, phase2->description}};
    (*model)->widest_isa = bndgi_widest_isa();
    return BNDG_OK;
}

void bndg_model_destroy(bndg_model *model) {
    if (model == NULL || !remove_owner(&model->owners))
        return;
    bndg_eos_destroy(model->eos[0]);
    bndg_eos_destroy(model->eos[1]);
    free(model);
}

bndg_status bndg_model_set_closure(bndg_model *model, bndg_closure closure) {
    REQUIRE_POINTER(model);
    REQUIRE_ENUM(closure, BNDG_CHI_ONE);
    model->description.closure = closure;
    model->description.host_closure = NULL;
    return BNDG_OK;
}

bndg_status bndg_model_set_custom_closure(bndg_model *model, bndg_closure_fn closure,
                                          void *context) {
    REQUIRE_POINTER(model);
    REQUIRE_POINTER(closure);
    model->description.host_closure = closure;
    model->description.closure_context = context;
    return BNDG_OK;
}

bndg_status bndg_model_set_velocity_relaxation(bndg_model *model, double lambda) {
    REQUIRE_POINTER(model);
    REQUIRE(lambda >= 0, "the velocity relaxation's lambda is %g; it must be >= 0", lambda);
    model->description.drag = lambda;
    model->description.laws[BNDG_RELAXATION_VELOCITY] = (Law){0};
    return BNDG_OK;
}

bndg_status bndg_model_set_pressure_relaxation(bndg_model *model, double mu) {
    REQUIRE_POINTER(model);
    REQUIRE(mu >= 0, "the pressure relaxation's mu is %g; it must be >= 0", mu);
    model->description.compaction = mu;
    model->description.laws[BNDG_RELAXATION_PRESSURE] = (Law){0};
    return BNDG_OK;
}

bndg_status bndg_model_set_thermal_relaxation(bndg_model *model, double H) {
    REQUIRE_POINTER(model);
    REQUIRE(H >= 0, "the thermal relaxation's H is %g; it must be >= 0", H);
    if (H > 0 && has_custom_eos(&model->description))
        return FAIL(BNDG_ERROR_UNSUPPORTED, "thermal relaxation does not handle a custom EOS");
    model->description.heat_transfer = H;
    model->description.laws[BNDG_RELAXATION_THERMAL] = (Law){0};
    return BNDG_OK;
}

static bndg_status set_law(bndg_model *model, bndg_relaxation relaxation, Law law) {
    TRY(relaxation == BNDG_RELAXATION_VELOCITY   ? bndg_model_set_velocity_relaxation(model, 1)
        : relaxation == BNDG_RELAXATION_PRESSURE ? bndg_model_set_pressure_relaxation(model, 1)
                                                 : bndg_model_set_thermal_relaxation(model, 1));
    model->description.laws[relaxation] = law;
    return BNDG_OK;
}

bndg_status bndg_model_set_particle_drag(bndg_model *model, double diameter) {
    REQUIRE_POINTER(model);
    REQUIRE(diameter > 0 && isfinite(diameter),
            "the particles' diameter is %g; it must be finite and > 0", diameter);
    return set_law(model, BNDG_RELAXATION_VELOCITY, (Law){.diameter = diameter});
}

bndg_status bndg_model_set_custom_relaxation(bndg_model *model, bndg_relaxation relaxation,
                                             bndg_coefficient_fn coefficient, void *context) {
    REQUIRE_POINTER(model);
    REQUIRE_ENUM(relaxation, BNDG_RELAXATION_THERMAL);
    REQUIRE_POINTER(coefficient);
    return set_law(model, relaxation, (Law){.host = coefficient, .context = context});
}

bndg_status bndg_model_set_phase_change(bndg_model *model, double nu) {
    REQUIRE_POINTER(model);
    REQUIRE(nu >= 0, "the phase change's nu is %g; it must be >= 0", nu);
    if (nu > 0 && has_custom_eos(&model->description))
        return FAIL(BNDG_ERROR_UNSUPPORTED, "phase change does not handle a custom EOS");
    for (int i = 0; i < 2; i++)
        if (nu > 0 && !model->description.eos[i].has_q_prime)
            return FAIL(BNDG_ERROR_UNSUPPORTED,
                        "phase change needs the q_prime of phase %d: create its EOS with "
                        "bndg_eos_create_with_entropy",
                        i + 1);
    model->description.mass_transfer = nu;
    return BNDG_OK;
}

bndg_status bndgi_check_relaxation(const Model *model) {
    const char *lacking = !isinf(model->compaction)      ? "pressure"
                          : !isinf(model->drag)          ? "velocity"
                          : !isinf(model->heat_transfer) ? "thermal"
                                                         : NULL;
    if (model->mass_transfer > 0 && lacking != NULL)
        return FAIL(BNDG_ERROR_UNSUPPORTED, "phase change needs instantaneous %s relaxation",
                    lacking);
    if (model->heat_transfer > 0 && is_finite_rate(model->compaction))
        return FAIL(BNDG_ERROR_UNSUPPORTED,
                    "thermal relaxation needs pressure relaxation to be instantaneous or off");
    if (model->laws[BNDG_RELAXATION_VELOCITY].diameter > 0 && model->viscosity[0] == 0)
        return FAIL(BNDG_ERROR_UNSUPPORTED, "particle drag needs the viscosity of phase 1");
    return BNDG_OK;
}

bndg_status bndg_model_set_gravity(bndg_model *model, int dim, const double *gravity) {
    REQUIRE_POINTER(model);
    REQUIRE_DIM(dim);
    REQUIRE_POINTER(gravity);
    for (int a = 0; a < dim; a++)
        REQUIRE(isfinite(gravity[a]), "gravity[%d] is %g; it must be finite", a, gravity[a]);
    for (int a = 0; a < BNDG_MAX_DIM; a++)
        model->description.gravity[a] = a < dim ? gravity[a] : 0;
    return BNDG_OK;
}

static bndg_status set_of_phase(double *values, int phase, double value, const char *name) {
    REQUIRE(phase == 1 || phase == 2, "the phase is %d; it must be 1 or 2", phase);
    REQUIRE(value >= 0 && isfinite(value), "the %s is %g; it must be finite and >= 0", name, value);
    values[phase - 1] = value;
    return BNDG_OK;
}

bndg_status bndg_model_set_viscosity(bndg_model *model, int phase, double viscosity) {
    REQUIRE_POINTER(model);
    return set_of_phase(model->description.viscosity, phase, viscosity, "viscosity");
}

bndg_status bndg_model_set_conductivity(bndg_model *model, int phase, double conductivity) {
    REQUIRE_POINTER(model);
    if (conductivity > 0 && has_custom_eos(&model->description))
        return FAIL(BNDG_ERROR_UNSUPPORTED, "heat conduction does not handle a custom EOS");
    return set_of_phase(model->description.conductivity, phase, conductivity, "conductivity");
}

bndg_status bndg_model_set_surface_tension(bndg_model *model, double sigma) {
    REQUIRE_POINTER(model);
    REQUIRE(sigma >= 0 && isfinite(sigma), "the surface tension is %g; it must be finite and >= 0",
            sigma);
    model->description.surface_tension = sigma;
    return BNDG_OK;
}

bndg_status bndgi_check_array(const bndg_model *model, int dim, size_t n, const double *states) {
    REQUIRE(model != NULL, "the model is NULL");
    REQUIRE_DIM(dim);
    REQUIRE(states != NULL, "the array of states is NULL");
    if (n > PTRDIFF_MAX / (BNDG_MAX_VARIABLES * sizeof *states))
        return FAIL(BNDG_ERROR_MEMORY, "%zu points overflow the address space", n);
    return BNDG_OK;
}

bndg_status bndgi_check_states(const bndg_model *model, int dim, size_t n, bndg_variables variables,
                               const double *states, const char *what) {
    TRY(bndgi_check_array(model, dim, n, states));
    const size_t point =
        point_kernels(model, dim)->find_inadmissible(&model->description, n, variables, states);
    if (point == n)
        return BNDG_OK;
    char reason[REASON_SIZE];
    bndgi_describe_inadmissible(&model->description, dim, variables, states + point, n, reason);
    return FAIL(BNDG_ERROR_INADMISSIBLE, "%s %zu is inadmissible: %s", what, point, reason);
}

bndg_status bndgi_check_normals(const bndg_model *model, int dim, size_t n, const double *normal) {
    REQUIRE(normal != NULL, "the array of normals is NULL");
    const size_t bad = point_kernels(model, dim)->find_bad_normal(n, normal);
    if (bad == n)
        return BNDG_OK;
    double length = 0;
    for (size_t a = 0; a < (size_t)dim; a++)
        length = hypot(length, normal[a * n + bad]);
    return FAIL(BNDG_ERROR_ARGUMENT, "normal %zu has the length %.9g; it must be a unit vector",
                bad, length);
}

bndg_status bndg_model_get_wave_speeds(const bndg_model *model, int dim, size_t n,
                                       const double *normal, const double *conserved,
                                       double *speeds) {
    REQUIRE_POINTER(speeds);
    TRY(bndgi_check_states(model, dim, n, BNDG_CONSERVED, conserved, "point"));
    TRY(bndgi_check_normals(model, dim, n, normal));
    return point_kernels(model, dim)
        ->wave_speeds(&model->description, n, normal, conserved, speeds);
}

bndg_status bndg_model_get_flux(const bndg_model *model, int dim, size_t n, const double *normal,
                                const double *conserved, double *flux) {
    REQUIRE_POINTER(flux);
    TRY(bndgi_check_states(model, dim, n, BNDG_CONSERVED, conserved, "point"));
    TRY(bndgi_check_normals(model, dim, n, normal));
    return point_kernels(model, dim)
        ->physical_flux(&model->description, n, normal, conserved, flux);
}

bndg_status bndg_model_relax(const bndg_model *model, int dim, size_t n, double dt,
                             double *conserved) {
    REQUIRE(dt >= 0 && isfinite(dt), "dt is %g; it must be finite and >= 0", dt);
    TRY(bndgi_check_states(model, dim, n, BNDG_CONSERVED, conserved, "point"));
    TRY(bndgi_check_relaxation(&model->description));
    return point_kernels(model, dim)->relax(&model->description, n, dt, conserved);
}
