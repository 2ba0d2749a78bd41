/* Each relaxation within time steps, from a step of 1e-2 to one of 1e6 relaxation times. */
#include "kernels/relaxation/water.h"
#include "kernels/sources/fluids.h"
#include "support/rig.h"

typedef enum {
    DRAG,
    COMPACTION,
    HEAT_AT_FIXED_VOLUMES,
    HEAT_AT_ONE_PRESSURE,
    PHASE_CHANGE,
    PROCESSES
} Process;

static const double STIFFNESSES[] = {1e-2, 0.1, 0.3, 1, 2, 3, 5, 10, 30, 100, 1e3, 1e4, 1e6};
static const bndg_method METHODS[] = {BNDG_SSPRK104, BNDG_SSPRK43, BNDG_SSPRK33,
                                      BNDG_FORWARD_EULER};

static bndg_eos *create_water(const Fluid *fluid) {
    const Gas *gas = &fluid->gas;
    bndg_eos *eos = NULL;
    CHECK_OK(bndg_eos_create_with_entropy(&eos, gas->gamma, gas->p_inf, gas->cv, gas->b, gas->q,
                                          fluid->q_prime));
    return eos;
}

static bndg_model *model_of(Process process, double coefficient) {
    bndg_model *model = process == PHASE_CHANGE ? join_phases(create_water(&VAPOUR),
                                                              create_water(&LIQUID), BNDG_CHI_ZERO)
                                                : create_model(STIFFENED_GASES, BNDG_CHI_ZERO);
    if (process >= HEAT_AT_ONE_PRESSURE)
        set_relaxation(model, INFINITY, INFINITY);
    else
        set_relaxation(model, process == DRAG ? coefficient : 0,
                       process == COMPACTION ? coefficient : 0);
    if (process >= HEAT_AT_FIXED_VOLUMES)
        CHECK_OK(bndg_model_set_thermal_relaxation(model, process == PHASE_CHANGE ? INFINITY
                                                                                  : coefficient));
    if (process == PHASE_CHANGE)
        CHECK_OK(bndg_model_set_phase_change(model, coefficient));
    return model;
}

/* Of a conserved state, whose variables lie n apart. */
static double gap_of(Process process, const bndg_model *model, size_t n, const double *conserved) {
    const double *w = converted(model, 1, n, BNDG_CONSERVED, conserved, BNDG_PRIMITIVE);
    if (process <= COMPACTION)
        return process == DRAG ? w[2 * n] - w[5 * n] : w[3 * n] - w[6 * n];
    if (process < PHASE_CHANGE)
        return gas_temperature(&STIFFENED_GASES[0], w[n], w[3 * n]) -
               gas_temperature(&STIFFENED_GASES[1], w[4 * n], w[6 * n]);
    const double T = gas_temperature(&VAPOUR.gas, w[n], w[3 * n]);
    return fluid_gibbs(&VAPOUR, w[3 * n], T) - fluid_gibbs(&LIQUID, w[3 * n], T);
}

/* Near enough to its equilibrium for the gap to decay linearly. */
static double *disturbed_state(Process process, const bndg_model *model) {
    const double small = 1e-4, T = 400, p = saturation_pressure(T) * (1 + small);
    const double rho2 = gas_temperature(&STIFFENED_GASES[1], 1, 1) /
                        gas_temperature(&STIFFENED_GASES[0], 1, 1) * (1 + small);
    const double wet[7] = {
        0.9, 1 / fluid_volume(&VAPOUR, p, T), 0, p, 1 / fluid_volume(&LIQUID, p, T), 0, p};
    const double gases[7] = {
        0.4, 1, process == DRAG ? small : 0, 1 + (process == COMPACTION ? small : 0), rho2, 0, 1};
    return converted(model, 1, 1, BNDG_PRIMITIVE, process == PHASE_CHANGE ? wet : gases,
                     BNDG_CONSERVED);
}

static double *relaxed_for(const bndg_model *model, const double *conserved, double time) {
    double *end = uniform_states(1, 1, conserved);
    CHECK_OK(bndg_model_relax(model, 1, 1, time, end));
    return end;
}

/* For a coefficient of 1, by bndg_model_relax, which other tests hold to the equations. */
static double relaxation_time(Process process) {
    bndg_model *model = model_of(process, 1);
    const double *start = disturbed_state(process, model), gap = gap_of(process, model, 1, start);
    double time = 1e-12, left = 1;
    while (left > 0.9) {
        time *= 2;
        left = gap_of(process, model, 1, relaxed_for(model, start, time)) / gap;
    }
    bndg_model_destroy(model);
    return -time / log(left);
}

static bndg_reply constant_source(void *context, int dim, size_t n, double time, const double *x,
                                  const double *conserved, double *rate) {
    (void)time, (void)x, (void)conserved;
    for (int v = 0; v < BNDG_VARIABLES(dim); v++)
        fill_variable(rate, n, v, ((const double *)context)[v]);
    return BNDG_CONTINUE;
}

/* Short enough for sound in either pair of fluids. */
static const double DT = 1e-5;

/* The conserved states of a uniform box after some steps. It takes over the model. */
static double *step_box(bndg_model *model, bndg_method method, const double *start, double *forcing,
                        int steps) {
    Rig rig = rig_create_on(&(Setup){.dim = 1, .degree = 1, .elements = {1}}, model);
    if (forcing != NULL)
        CHECK_OK(bndg_scheme_set_source(rig.scheme, constant_source, forcing));
    CHECK_OK(bndg_field_set_values(rig.field, BNDG_CONSERVED, uniform_states(1, 2, start)));
    bndg_stepper *stepper = rig_stepper(&rig, method);
    CHECK_OK(bndg_stepper_set_time_step(stepper, DT));
    CHECK_OK(bndg_stepper_advance(stepper, rig.field, steps * DT));
    CHECK(bndg_stepper_count(stepper, BNDG_COUNT_REJECTED_STEPS) == 0);
    double *end = transposed(7, 2, rig_values(&rig, BNDG_CONSERVED));
    bndg_stepper_destroy(stepper);
    rig_destroy(&rig);
    return end;
}

typedef struct {
    double decay, lag;
} Errors;

/* A gap left alone for one step decays as exp(-t / tau); its error counts against the first gap.
 * One that a source opens at the rate f grows to f tau (1 - exp(-t / tau)) in ten. */
static Errors errors_of(Process process, bndg_method method, double tau, double stiffness) {
    const double coefficient = stiffness * tau / DT;
    bndg_model *model = model_of(process, 1);
    const double *start = disturbed_state(process, model), *rest = relaxed_for(model, start, 1e30);
    const double gap = gap_of(process, model, 1, start);
    double forcing[7];
    for (int v = 0; v < 7; v++)
        forcing[v] = (start[v] - rest[v]) / DT;
    const double *left = step_box(model_of(process, coefficient), method, start, NULL, 1);
    const double *forced = step_box(model_of(process, coefficient), method, rest, forcing, 10);
    const Errors errors = {
        gap_of(process, model, 1, left) / gap - exp(-stiffness),
        gap_of(process, model, 1, forced) / (-gap * expm1(-10 * stiffness) / stiffness) - 1};
    bndg_model_destroy(model);
    return errors;
}

/* The bounds are guards, by method. The decay errs most at a few relaxation times in a step, and
 * the lag of a method of first order at a few tenths. */
TEST(every_rate_follows_a_linear_gap_at_any_stiffness) {
    static const Errors bounds[] = {{0.015, 2e-3}, {0.11, 2e-3}, {0.045, 3e-3}, {0.18, 0.035}};
    for (Process process = DRAG; process < PROCESSES; process++) {
        const double tau = relaxation_time(process);
        for (size_t i = 0; i < COUNT(METHODS) * COUNT(STIFFNESSES); i++) {
            const size_t method = i / COUNT(STIFFNESSES);
            const double stiffness = STIFFNESSES[i % COUNT(STIFFNESSES)];
            const Errors errors = errors_of(process, METHODS[method], tau, stiffness);
            check_context("process %d, method %zu, dt / tau = %g", (int)process, method, stiffness);
            CHECK_NEAR(errors.decay, 0, bounds[method].decay);
            CHECK_NEAR(errors.lag, 0, bounds[method].lag);
        }
    }
}

/* ---- A host's coefficients ---- */

typedef struct {
    Process process;
    const bndg_model *model;
    double coefficient, gap, power; /* it has the coefficient at that gap */
} PowerLaw;

static bndg_reply power_law(void *context, int dim, size_t n, const double *primitive,
                            double *coefficient) {
    const PowerLaw *law = context;
    const double *conserved =
        converted(law->model, dim, n, BNDG_PRIMITIVE, primitive, BNDG_CONSERVED);
    const double *states = transposed(7, n, conserved);
    for (size_t i = 0; i < n; i++)
        coefficient[i] =
            law->coefficient *
            pow(fabs(gap_of(law->process, law->model, 1, states + 7 * i) / law->gap), law->power);
    return BNDG_CONTINUE;
}

/* From rest, where the law vanishes, to the gap at which it balances a source. */
static double lag_under_law(Process process, double tau, double stiffness, double power) {
    bndg_model *plain = model_of(process, 1), *model = model_of(process, 1);
    const double *start = disturbed_state(process, plain), *rest = relaxed_for(plain, start, 1e30);
    PowerLaw law = {process, plain, stiffness * tau / DT,
                    gap_of(process, plain, 1, start) / stiffness, power};
    const bndg_relaxation kind = process == DRAG         ? BNDG_RELAXATION_VELOCITY
                                 : process == COMPACTION ? BNDG_RELAXATION_PRESSURE
                                                         : BNDG_RELAXATION_THERMAL;
    CHECK_OK(bndg_model_set_custom_relaxation(model, kind, power_law, &law));
    double forcing[7];
    for (int v = 0; v < 7; v++)
        forcing[v] = (start[v] - rest[v]) / DT;
    const double *end = step_box(model, BNDG_AUTOMATIC, rest, forcing, 6);
    const double lag = gap_of(process, plain, 1, end) / law.gap;
    bndg_model_destroy(plain);
    return lag;
}

/* The guard is that of a constant coefficient. */
TEST(a_law_that_is_a_power_of_its_gap_balances_a_source_at_any_stiffness) {
    static const double stiffnesses[] = {1, 5, 100, 1e6};
    for (Process process = DRAG; process < PHASE_CHANGE; process++)
        for (size_t i = 0; i < 2 * COUNT(stiffnesses); i++) {
            const double power = 1 + (double)(i % 2);
            const double lag =
                lag_under_law(process, relaxation_time(process), stiffnesses[i / 2], power);
            check_context("process %d, dt / tau = %g, power %g", (int)process, stiffnesses[i / 2],
                          power);
            CHECK_NEAR(lag, 1, 2e-3);
            scratch_free();
        }
}

/* ---- Far from equilibrium ---- */

static double entropy_of(const bndg_model *model, const double *conserved) {
    const double *w = converted(model, 1, 1, BNDG_CONSERVED, conserved, BNDG_PRIMITIVE);
    const double *parts = phase_entropies(STIFFENED_GASES, 1, 1, w);
    return -(parts[0] + parts[1]);
}

static bndg_model *random_model(int trial) {
    bndg_model *model = create_model(STIFFENED_GASES, (bndg_closure)(trial % 3));
    const bool heats = trial % 2;
    const double mu = heats ? (trial % 4 == 1 ? 0 : INFINITY) : random_log_uniform(1e-3, 1e3) / DT;
    set_relaxation(model, random_log_uniform(1e-3, 1e3) / DT, mu);
    CHECK_OK(
        bndg_model_set_thermal_relaxation(model, heats ? random_log_uniform(1e-3, 1e3) / DT : 0));
    return model;
}

/* The bounds are round-off. */
TEST(a_step_of_relaxation_conserves_and_gains_entropy_from_any_state) {
    for (int trial = 0; trial < 2000; trial++) {
        bndg_model *plain = create_model(STIFFENED_GASES, BNDG_CHI_ZERO);
        double *w = random_states(1, 1, 1);
        if (trial % 5 == 0)
            w[0] = random_log_uniform(1e-9, 1e-2);
        w[3] *= random_log_uniform(1e-3, 1);
        const double *start = converted(plain, 1, 1, BNDG_PRIMITIVE, w, BNDG_CONSERVED);
        const double *end = step_box(random_model(trial), METHODS[trial / 12 % 4], start, NULL, 1);
        check_context("trial %d", trial);
        const double scale = largest(7, start);
        CHECK_NEAR(end[2] + end[5], start[2] + start[5], 1e-14 * scale);
        CHECK_NEAR(end[3] + end[6], start[3] + start[6], 1e-14 * scale);
        CHECK_AT_MOST(entropy_of(plain, start), entropy_of(plain, end) + 1e-13 * scale);
        bndg_model_destroy(plain);
        scratch_free();
    }
}
