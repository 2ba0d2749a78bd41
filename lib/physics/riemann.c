/* Posing a Riemann problem, and reading its solution. */
#include "physics/riemann_star.h"

#include "physics/model.h"

static bndg_status refuse(const char *what) {
    return FAIL(BNDG_ERROR_UNSUPPORTED, "the exact Riemann solver does not handle %s", what);
}

static bndg_status check_model(const bndg_model *model) {
    if (model->plain.host_closure != NULL)
        return refuse("a custom closure");
    if (model->plain.closure != BNDG_CHI_ZERO)
        return refuse("chi other than 0");
    if (has_custom_eos(&model->plain))
        return refuse("a custom EOS");
    if (model->plain.eos[0].gas.b != 0 || model->plain.eos[1].gas.b != 0)
        return refuse("a covolume b other than 0");
    if (model->plain.drag != 0 || model->plain.compaction != 0)
        return refuse("relaxation");
    for (int a = 0; a < BNDG_MAX_DIM; a++)
        if (model->plain.gravity[a] != 0)
            return refuse("gravity");
    return BNDG_OK;
}

static bndg_status set_side(bndg_riemann *riemann, const bndg_model *model, int side,
                            const double *primitive) {
    double conserved[BNDG_VARIABLES(1)];
    const bndg_status status =
        bndg_model_convert(model, 1, 1, BNDG_PRIMITIVE, primitive, BNDG_CONSERVED, conserved);
    if (status != BNDG_OK)
        return FAIL(status, "the %s state: %s", side == LEFT ? "left" : "right", bndg_last_error());
    riemann->alpha1[side] = primitive[BNDG_INDEX_ALPHA1];
    for (int phase = 0; phase < 2; phase++) {
        const double *own = &primitive[BNDG_INDEX_DENSITY(1, phase + 1)];
        riemann->outer[phase][side] =
            (Fluid){own[0], own[1], own[2], own[2] + riemann->gas[phase].p_inf};
    }
    return BNDG_OK;
}

bndg_status bndg_riemann_create(bndg_riemann **riemann, const bndg_model *model, const double *left,
                                const double *right) {
    REQUIRE_POINTER(riemann);
    *riemann = NULL;
    REQUIRE_POINTER(model);
    REQUIRE_POINTER(left);
    REQUIRE_POINTER(right);
    TRY(check_model(model));
    bndg_riemann solution = {.gas = {model->plain.eos[0].gas, model->plain.eos[1].gas}};
    TRY(set_side(&solution, model, LEFT, left));
    TRY(set_side(&solution, model, RIGHT, right));
    TRY(bndgi_riemann_solve(&solution));
    TRY(ALLOCATE(*riemann, 1));
    **riemann = solution;
    return BNDG_OK;
}

void bndg_riemann_destroy(bndg_riemann *riemann) {
    free(riemann);
}

static int side_of(double speed, double x_over_t) {
    return x_over_t < speed ? LEFT : RIGHT;
}

static double contact_speed(const bndg_riemann *riemann, int phase) {
    return phase == 0 ? riemann->middle.u : interface_speed(riemann);
}

static Fluid inside_fan(const bndg_riemann *riemann, int phase, int side, double x_over_t) {
    const Gas *gas = &riemann->gas[phase];
    const Fluid ahead = riemann->outer[phase][side];
    const double g = gas->gamma, sign = side_sign(side), c_ahead = fluid_sound_speed(gas, ahead);
    /* Next to a vacuum, round-off could take c below that of the tail, and below 0. */
    const double c = fmax((2 * c_ahead + sign * (g - 1) * (x_over_t - ahead.u)) / (g + 1),
                          fluid_sound_speed(gas, riemann->star[phase][side]));
    const double compression = pow(c / c_ahead, 2 / (g - 1));
    const double stiffened_p = ahead.stiffened_p * pow(compression, g);
    return (Fluid){ahead.rho * compression, x_over_t - sign * c, stiffened_p - gas->p_inf,
                   stiffened_p};
}

static Fluid sample_phase(const bndg_riemann *riemann, int phase, double x_over_t) {
    const int side = side_of(contact_speed(riemann, phase), x_over_t);
    if (is_coupled(riemann) && side != side_of(interface_speed(riemann), x_over_t))
        return riemann->middle;
    const AcousticWave wave = bndgi_riemann_wave(riemann, phase, side);
    if (side_of(wave.head, x_over_t) == side)
        return riemann->outer[phase][side];
    if (side_of(wave.tail, x_over_t) == side)
        return inside_fan(riemann, phase, side, x_over_t);
    return riemann->star[phase][side];
}

bndg_status bndg_riemann_sample(const bndg_riemann *riemann, size_t n, const double *x_over_t,
                                double *primitive) {
    REQUIRE_POINTER(riemann);
    REQUIRE_POINTER(x_over_t);
    REQUIRE_POINTER(primitive);
    for (size_t i = 0; i < n; i++) {
        const double speed = x_over_t[i];
        REQUIRE(!isnan(speed), "x / t is NaN at point %zu", i);
        primitive[i] = riemann->alpha1[side_of(interface_speed(riemann), speed)];
        for (int phase = 0; phase < 2; phase++) {
            const Fluid fluid = sample_phase(riemann, phase, speed);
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
    left_edges[0] = right_edges[0] = interface_speed(riemann);
    for (int phase = 0; phase < 2; phase++) {
        const int contact = 2 + 3 * phase;
        left_edges[contact] = right_edges[contact] = contact_speed(riemann, phase);
        for (int side = LEFT; side <= RIGHT; side++) {
            const AcousticWave wave = bndgi_riemann_wave(riemann, phase, side);
            const int place = side == LEFT ? contact - 1 : contact + 1;
            left_edges[place] = fmin(wave.head, wave.tail);
            right_edges[place] = fmax(wave.head, wave.tail);
        }
    }
    return BNDG_OK;
}
