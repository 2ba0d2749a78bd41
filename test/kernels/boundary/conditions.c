/* Outlets, inflows and tanks at the lower end of a tube, against the relations of gas dynamics. */
#include "kernels/equilibrium/gas_liquid.h"
#include "kernels/sources/fluids.h"

enum {
    AIR = 1,
    WATER = 0
};

static const double GAMMA = 1.4, RHO = 1.2, P = 1e5;

static const double *state_of(double alpha1, double rho_air, double u, double p) {
    return uniform_states(1, 1, (double[]){alpha1, rho_air, u, p, 1000, u, p});
}

static Rig tube_of(const double *state, bool equilibrium) {
    Setup setup = tube_setup(1, 20);
    setup.gases = AIR_AND_WATER;
    const Rig rig = equilibrium ? in_equilibrium(rig_create(&setup)) : rig_create(&setup);
    rig_set_primitive(&rig, uniform_states(1, rig.nodes, state));
    return rig;
}

static double sample(const Rig *rig, bndg_quantity quantity, double x) {
    double value = NAN;
    CHECK_OK(bndg_field_sample(rig->field, quantity, 1, &x, &value));
    return value;
}

typedef struct {
    double rho, u, p;
} Flow;

/* Of the phase that fills the tube near that end, once the waves have left it. */
static Flow flow_after(const double *inside, bool equilibrium, bndg_boundary kind,
                       const double *outside, double time) {
    Rig rig = tube_of(inside, equilibrium);
    CHECK_OK(bndg_scheme_set_boundary(rig.scheme, "x_lower", kind, outside));
    CHECK_OK(run_rig(&rig, BNDG_AUTOMATIC, time, 100000).status);
    const double x = 0.02;
    const Flow flow = {sample(&rig, BNDG_DENSITY, x),
                       sample(&rig, sample(&rig, BNDG_ALPHA1, x) > 0.5 ? BNDG_U1 : BNDG_U2, x),
                       sample(&rig, BNDG_PRESSURE, x)};
    rig_destroy(&rig);
    return flow;
}

/* The velocity that a wave to the pressure p adds to air at 1 bar. */
static double push(double p) {
    const double c = sqrt(GAMMA * P / RHO);
    return p > P ? (p - P) / sqrt(RHO * (1.2 * p + 0.2 * P)) : 5 * c * (pow(p / P, 1 / 7.) - 1);
}

TEST(an_outlet_holds_its_pressure_and_a_backflow_has_it_as_the_total_one) {
    const double pressures[] = {0.6e5, 2e5};
    for (size_t i = 0; i < 2 * COUNT(pressures); i++) {
        const double p = pressures[i / 2];
        const Flow flow = flow_after(state_of(AIR, RHO, 0, P), i % 2, BNDG_BOUNDARY_PRESSURE,
                                     state_of(AIR, 3, 0, p), 2e-3);
        const double heating = p > P ? 1 + flow.rho * flow.u * flow.u / (7 * flow.p) : 1;
        CHECK_NEAR(flow.p * pow(heating, 3.5) / p, 1, 2e-3);
        CHECK_NEAR(flow.u / push(flow.p), 1, 5e-3);
        CHECK_NEAR(flow.rho / (p > P ? 3 * pow(heating, -2.5) : RHO * pow(p / P, 1 / GAMMA)), 1,
                   0.01);
    }
}

TEST(a_supersonic_outflow_feels_only_a_pressure_that_drives_a_shock_upstream) {
    const double *stream = state_of(AIR, RHO, -500, P);
    CHECK_NEAR(
        flow_after(stream, true, BNDG_BOUNDARY_PRESSURE, state_of(AIR, RHO, 0, 0.3e5), 2e-3).p / P,
        1, 1e-9);
    CHECK_NEAR(
        flow_after(stream, true, BNDG_BOUNDARY_PRESSURE, state_of(AIR, RHO, 0, 2e5), 2e-3).p / P, 1,
        1e-9);
    const Flow shocked =
        flow_after(stream, true, BNDG_BOUNDARY_PRESSURE, state_of(AIR, RHO, 0, 4e5), 4e-3);
    CHECK_NEAR((shocked.u + 500) / push(4e5), 1, 0.01);
}

TEST(an_interface_passes_an_outlet) {
    const Tube tube =
        mirrored(gas_liquid_tube(AIR_AND_WATER, (Side){1000, 100, P}, (Side){RHO, 100, P}, 1e-9));
    Rig rig = in_equilibrium(tube_rig(&tube, tube_setup(1, 10)));
    CHECK_OK(bndg_scheme_set_boundary(rig.scheme, "x_lower", BNDG_BOUNDARY_PRESSURE,
                                      state_of(AIR, RHO, 0, P)));
    CHECK_OK(run_rig(&rig, BNDG_AUTOMATIC, 7e-3, 100000).status);
    CHECK_AT_MOST(sample(&rig, BNDG_ALPHA1, 0), 1e-5);
    CHECK_NEAR(sample(&rig, BNDG_PRESSURE, 0.5) / P, 1, 1e-6);
    rig_destroy(&rig);
}

TEST(an_inflow_holds_velocity_and_density_and_acts_as_a_piston) {
    for (int equilibrium = 0; equilibrium < 2; equilibrium++) {
        const double u = push(1.5e5);
        const Flow flow = flow_after(state_of(AIR, RHO, 0, P), equilibrium, BNDG_BOUNDARY_INFLOW,
                                     state_of(AIR, 2, u, P), 2e-3);
        CHECK_NEAR(flow.u / u, 1, 2e-3);
        CHECK_NEAR(flow.rho, 2, 0.01);
        CHECK_NEAR(flow.p / 1.5e5, 1, 2e-3);
    }
    const Flow jet = flow_after(state_of(AIR, RHO, 0, P), true, BNDG_BOUNDARY_INFLOW,
                                state_of(WATER, RHO, push(1.2e5), P), 4e-3);
    CHECK_NEAR(jet.u / push(1.2e5), 1, 0.01);
    CHECK_NEAR(jet.rho, 1000, 1);
    const Flow supersonic = flow_after(state_of(AIR, RHO, 0, P), true, BNDG_BOUNDARY_INFLOW,
                                       state_of(AIR, 2, 900, 3e5), 2e-3);
    CHECK_NEAR(supersonic.p / 3e5, 1, 1e-3);
}

TEST(air_leaves_a_tank_on_its_isentrope_and_chokes) {
    for (int equilibrium = 0; equilibrium < 2; equilibrium++) {
        const double *still = state_of(AIR, RHO, 0, P);
        const Flow flow =
            flow_after(still, equilibrium, BNDG_BOUNDARY_TANK, state_of(AIR, 2, 77, 2e5), 2e-3);
        CHECK_NEAR(flow.rho / (2 * pow(flow.p / 2e5, 1 / GAMMA)), 1, 5e-3);
        CHECK_NEAR((3.5 * flow.p / flow.rho + flow.u * flow.u / 2) / (3.5 * 2e5 / 2), 1, 5e-3);
        CHECK_NEAR(flow.u / push(flow.p), 1, 5e-3);
        const Flow choked =
            flow_after(still, equilibrium, BNDG_BOUNDARY_TANK, state_of(AIR, 100, 0, 1e7), 0.01);
        CHECK_NEAR(choked.rho * choked.u / (sqrt(GAMMA * 1e7 * 100) / pow(1.2, 3)), 1, 2e-3);
    }
}

TEST(water_leaves_a_tank_by_bernoulli_and_flows_back_at_its_pressure) {
    const Flow out = flow_after(state_of(WATER, RHO, 20, P), true, BNDG_BOUNDARY_TANK,
                                state_of(WATER, RHO, 0, 4e5), 4e-4);
    CHECK_NEAR((out.p + 500 * out.u * out.u) / 4e5, 1, 2e-3);
    const Flow back = flow_after(state_of(WATER, RHO, -20, P), true, BNDG_BOUNDARY_TANK,
                                 state_of(WATER, RHO, 0, 4e5), 4e-4);
    CHECK_NEAR(back.p / 4e5, 1, 2e-3);
}

/* ---- States that vary ---- */

static double excess_at(double time) {
    return time > 0 ? 10 * pow(sin(1000 * time), 4) : 0;
}

static bndg_reply hum(void *context, int dim, size_t n, double time, const double *x,
                      double *primitive) {
    const double *offset = context;
    for (size_t i = 0; i < n; i++) {
        CHECK(x[i] == 0);
        CHECK_NEAR(variable(primitive, n, BNDG_INDEX_DENSITY(dim, 1))[i], RHO, 1e-12);
        for (int phase = 1; phase <= 2; phase++)
            variable(primitive, n, BNDG_INDEX_PRESSURE(dim, phase))[i] = *offset + excess_at(time);
    }
    return BNDG_CONTINUE;
}

TEST(a_pressure_that_varies_in_time_sends_in_its_sound) {
    double offset = P;
    Rig rig = tube_of(state_of(AIR, RHO, 0, P), true);
    CHECK_OK(bndg_scheme_set_varying_boundary(rig.scheme, "x_lower", BNDG_BOUNDARY_PRESSURE, hum,
                                              &offset));
    CHECK_OK(run_rig(&rig, BNDG_AUTOMATIC, 2.5e-3, 100000).status);
    for (int i = 0; i < 10; i++)
        CHECK_NEAR(sample(&rig, BNDG_PRESSURE, 0.1 * i) - P,
                   excess_at(2.5e-3 - 0.1 * i / sqrt(GAMMA * P / RHO)), 0.05);
    offset = -P;
    CHECK_ERROR(run_rig(&rig, BNDG_AUTOMATIC, 3e-3, 100).status, BNDG_ERROR_STEP,
                "boundary condition gave an inadmissible state");
    rig_destroy(&rig);
}

TEST(conditions_without_their_state_are_refused) {
    Rig rig = tube_of(state_of(AIR, RHO, 0, P), true);
    for (bndg_boundary kind = BNDG_BOUNDARY_PRESSURE; kind <= BNDG_BOUNDARY_TANK; kind++)
        CHECK_REFUSED(bndg_scheme_set_boundary(rig.scheme, NULL, kind, NULL), "needs a state");
    CHECK_REFUSED(bndg_scheme_set_varying_boundary(rig.scheme, NULL, BNDG_BOUNDARY_WALL, hum, NULL),
                  "takes no state");
    CHECK_REFUSED(
        bndg_scheme_set_varying_boundary(rig.scheme, NULL, BNDG_BOUNDARY_TANK, NULL, NULL),
        "state is NULL");
    CHECK_REFUSED(
        bndg_scheme_set_varying_boundary(rig.scheme, "top", BNDG_BOUNDARY_TANK, hum, NULL),
        "no boundary");
    CHECK_REFUSED(bndg_scheme_set_sharpening(rig.scheme, (bndg_sharpening)3), "sharpening");
    rig_destroy(&rig);
}
