/* Posing a Riemann problem, and reading its solution. */
#include "bndg/riemann.h"

#include "physics/riemann/star.h"
#include "solver/parts/model.h"

/* The largest volume fraction that counts as a trace: 1e-5, however it was rounded. */
static const double LARGEST_TRACE = 1.001e-5;

struct bndg_riemann {
    TwoPhases phases; /* of pure fluids, only the data */
    bool pure;
    Euler fluids; /* if pure: the phase that fills each side */
};

/* ---- Posing ---- */

static bndg_status refuse(const char *what) {
    return FAIL(BNDG_ERROR_UNSUPPORTED, "the exact Riemann solver does not handle %s", what);
}

static bndg_status check_model(const Model *model, bool pure) {
    if (has_custom_eos(model))
        return refuse("a custom EOS");
    if (model->heat_transfer != 0 || model->mass_transfer != 0)
        return refuse("thermal relaxation or phase change");
    if (is_viscous(model) || conducts(model))
        return refuse("viscosity or heat conduction");
    if (model->surface_tension > 0)
        return refuse("surface tension");
    if (!pure && (model->drag != 0 || model->compaction != 0))
        return refuse("relaxation, unless both kinds are instantaneous and each side is one fluid, "
                      "up to a trace of 1e-5");
    if (!pure && model->host_closure != NULL)
        return refuse("a custom closure");
    if (!pure && model->closure != BNDG_CHI_ZERO)
        return refuse("chi other than 0");
    if (!pure && (model->eos[0].gas.b != 0 || model->eos[1].gas.b != 0))
        return refuse("a covolume b other than 0");
    for (int a = 0; a < BNDG_MAX_DIM; a++)
        if (model->gravity[a] != 0)
            return refuse("gravity");
    return BNDG_OK;
}

static bndg_status set_side(TwoPhases *phases, const bndg_model *model, int side,
                            const double *given) {
    double primitive[BNDG_VARIABLES(1)];
    const bndg_status status =
        bndg_model_convert(model, 1, 1, BNDG_PRIMITIVE, given, BNDG_PRIMITIVE, primitive);
    if (status != BNDG_OK)
        return FAIL(status, "the %s state: %s", side == LEFT ? "left" : "right", bndg_last_error());
    phases->alpha1[side] = primitive[BNDG_INDEX_ALPHA1];
    for (int k = 0; k < 2; k++) {
        const double *own = &primitive[BNDG_INDEX_DENSITY(1, k + 1)];
        const Gas *gas = &model->description.eos[k].gas;
        phases->phase[k].gas[side] = *gas;
        phases->phase[k].outer[side] = (Fluid){own[0], own[1], own[2], own[2] + gas->p_inf};
    }
    return BNDG_OK;
}

static bool is_one_fluid(const double *primitive) {
    const double alpha1 = primitive[BNDG_INDEX_ALPHA1];
    return fmin(alpha1, 1 - alpha1) <= LARGEST_TRACE;
}

static int main_phase(const bndg_riemann *riemann, int side) {
    return riemann->phases.alpha1[side] > 0.5 ? 0 : 1;
}

/* A trace grows without bound as the pressure nears its -p_inf, so the fluid does not stay pure. */
static bndg_status check_trace(const bndg_riemann *riemann, int side) {
    const int trace = 1 - main_phase(riemann, side);
    const double p = fmin(riemann->fluids.outer[side].p, riemann->fluids.star[side].p);
    if (p + riemann->phases.phase[trace].gas[side].p_inf > 0)
        return BNDG_OK;
    return FAIL(BNDG_ERROR_VACUUM,
                "phase %d cavitates: its trace of phase %d cannot hold the pressure %g", 2 - trace,
                trace + 1, p);
}

static bndg_status solve_pure(bndg_riemann *riemann) {
    for (int side = LEFT; side <= RIGHT; side++) {
        const Euler *phase = &riemann->phases.phase[main_phase(riemann, side)];
        riemann->fluids.gas[side] = phase->gas[side];
        riemann->fluids.outer[side] = phase->outer[side];
    }
    double y = 0;
    TRY(bndgi_euler_solve(&riemann->fluids, "the flow", &y));
    TRY(check_trace(riemann, LEFT));
    return check_trace(riemann, RIGHT);
}

bndg_status bndg_riemann_create(bndg_riemann **riemann, const bndg_model *model, const double *left,
                                const double *right) {
    REQUIRE_POINTER(riemann);
    *riemann = NULL;
    REQUIRE_POINTER(model);
    REQUIRE_POINTER(left);
    REQUIRE_POINTER(right);
    const Model *description = &model->description;
    bndg_riemann solution = {.pure = isinf(description->drag) && isinf(description->compaction) &&
                                     is_one_fluid(left) && is_one_fluid(right)};
    TRY(check_model(description, solution.pure));
    TRY(set_side(&solution.phases, model, LEFT, left));
    TRY(set_side(&solution.phases, model, RIGHT, right));
    TRY(solution.pure ? solve_pure(&solution) : bndgi_riemann_solve(&solution.phases));
    TRY(ALLOCATE(*riemann, 1));
    **riemann = solution;
    return BNDG_OK;
}

void bndg_riemann_destroy(bndg_riemann *riemann) {
    free(riemann);
}

/* ---- Reading ---- */

/* The second phase's contact is the u_I wave. */
static double contact_speed(const bndg_riemann *riemann, int phase) {
    if (riemann->pure)
        return riemann->fluids.star[LEFT].u;
    return phase == 0 ? riemann->phases.middle.u : interface_speed(&riemann->phases);
}

static Fluid sample_phase(const bndg_riemann *riemann, int phase, double x_over_t) {
    const TwoPhases *phases = &riemann->phases;
    const int side = side_of(contact_speed(riemann, phase), x_over_t);
    if (is_coupled(phases) && side != side_of(interface_speed(phases), x_over_t))
        return phases->middle;
    return bndgi_euler_sample(&phases->phase[phase], side, x_over_t);
}

/* A trace goes with the fluid around it, and is compressed as by a wave of its own. */
static Fluid sample_pure(const bndg_riemann *riemann, int phase, double x_over_t) {
    const int side = side_of(contact_speed(riemann, phase), x_over_t);
    Fluid fluid = bndgi_euler_sample(&riemann->fluids, side, x_over_t);
    if (phase == main_phase(riemann, side))
        return fluid;
    const Gas *gas = &riemann->phases.phase[phase].gas[side];
    const Fluid ahead = riemann->phases.phase[phase].outer[side];
    fluid.stiffened_p = fluid.p + gas->p_inf;
    fluid.rho = bndgi_behind_wave(gas, ahead, side, fluid.stiffened_p).rho;
    return fluid;
}

bndg_status bndg_riemann_sample(const bndg_riemann *riemann, size_t n, const double *x_over_t,
                                double *primitive) {
    REQUIRE_POINTER(riemann);
    REQUIRE_POINTER(x_over_t);
    REQUIRE_POINTER(primitive);
    for (size_t i = 0; i < n; i++) {
        const double speed = x_over_t[i];
        REQUIRE(!isnan(speed), "x / t is NaN at point %zu", i);
        primitive[i] = riemann->phases.alpha1[side_of(contact_speed(riemann, 1), speed)];
        for (int phase = 0; phase < 2; phase++) {
            const Fluid fluid = riemann->pure ? sample_pure(riemann, phase, speed)
                                              : sample_phase(riemann, phase, speed);
            double *own = &primitive[(size_t)BNDG_INDEX_DENSITY(1, phase + 1) * n + i];
            own[0] = fluid.rho;
            own[n] = fluid.u;
            own[2 * n] = fluid.p;
        }
    }
    return BNDG_OK;
}

bndg_status bndg_riemann_get_waves(const bndg_riemann *riemann, double *left_edges,
                                   double *right_edges) {
    REQUIRE_POINTER(riemann);
    REQUIRE_POINTER(left_edges);
    REQUIRE_POINTER(right_edges);
    left_edges[0] = right_edges[0] = contact_speed(riemann, 1);
    for (int phase = 0; phase < 2; phase++) {
        const Euler *euler = riemann->pure ? &riemann->fluids : &riemann->phases.phase[phase];
        const int contact = 2 + 3 * phase;
        left_edges[contact] = right_edges[contact] = contact_speed(riemann, phase);
        for (int side = LEFT; side <= RIGHT; side++) {
            const AcousticWave wave = bndgi_euler_wave(euler, side);
            const int place = side == LEFT ? contact - 1 : contact + 1;
            left_edges[place] = fmin(wave.head, wave.tail);
            right_edges[place] = fmax(wave.head, wave.tail);
        }
    }
    return BNDG_OK;
}
