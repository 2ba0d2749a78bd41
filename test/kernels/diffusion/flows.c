/* Viscous and conducting flows whose solutions are known. */
#include "command/command.h"
#include "kernels/diffusion/transport.h"

static const Gas IDEAL_GASES[2] = {{.gamma = 1.4, .cv = 1.3}, {.gamma = 1.6, .cv = 0.7}};

static const double *coordinate(const Rig *rig, int axis) {
    return variable(rig->x, rig->nodes, axis);
}

/* ---- Waves ---- */

/* The error of a shear wave across the diagonal, in each phase or in both as one. */
static double shear_error(const Setup *setup, Coupling coupling) {
    const double amplitude = 1e-7, alpha[2] = {0.4, 0.6}, mu[2] = {0.01, 0.03}, time = 0.1;
    Rig rig = rig_create(setup);
    CHECK_OK(bndg_scheme_set_indicator(rig.scheme, BNDG_INDICATOR_NONE));
    set_coupling(rig.model, coupling);
    set_transport(rig.model, (Transport){.viscosity = {mu[0], mu[1]}});
    double *start = resting_states(&rig, alpha[0]), squares = 0;
    for (int v = 0; v < 4; v++)
        for (size_t i = 0; i < rig.nodes; i++)
            velocities(&rig, start, 1 + v / 2, v % 2)[i] =
                (v % 2 ? -amplitude : amplitude) *
                sin(2 * M_PI * (coordinate(&rig, 0)[i] + coordinate(&rig, 1)[i]));
    rig_set_primitive(&rig, start);
    advance_automatically(&rig, time);
    const double *end = rig_values(&rig, BNDG_PRIMITIVE);
    for (int phase = 1; phase <= 2; phase++) {
        const double nu = coupling == SEVEN_EQUATIONS
                              ? mu[phase - 1] / phase
                              : (alpha[0] * mu[0] + alpha[1] * mu[1]) / (alpha[0] + 2 * alpha[1]);
        for (size_t i = 0; i < rig.nodes; i++) {
            const double exact =
                exp(-8 * M_PI * M_PI * nu * time) * velocities(&rig, start, phase, 0)[i];
            squares += rig.weights[i] * pow(velocities(&rig, end, phase, 0)[i] - exact, 2);
        }
    }
    rig_destroy(&rig);
    return sqrt(squares) / amplitude;
}

TEST(a_shear_wave_decays_at_the_order_of_the_scheme) {
    for (int degree = 1; degree <= 4; degree++) {
        const size_t n = degree == 1 ? 16 : 6;
        const Coupling coupling = (Coupling)(degree % 3);
        Setup setup = {.dim = 2, .degree = degree, .elements = {n, n}, .isa = widest_isa()};
        const double coarse = shear_error(&setup, coupling);
        setup.elements[0] = setup.elements[1] = 2 * n;
        CHECK_AT_MOST(degree + 0.7, log2(coarse / shear_error(&setup, coupling)));
    }
}

TEST(a_shear_wave_decays_at_the_order_of_the_scheme_on_curved_elements) {
    CellPlan plan = {2, 3, {5, 5}, false, 0.2, 0.1, 0};
    const Setup setup = {.dim = 2, .degree = 3, .cells = &plan, .isa = widest_isa()};
    const double coarse = shear_error(&setup, ONE_PRESSURE);
    plan.blocks[0] = plan.blocks[1] = 10;
    CHECK_AT_MOST(3.7, log2(coarse / shear_error(&setup, ONE_PRESSURE)));
}

/* The wave has lost a third of its height, so the bound is 0.25% of the viscosity. */
TEST(the_example_of_a_shear_wave_meets_its_decay) {
    CHECK_DONE(run_bndg("run " EXAMPLE("shear_decay")));
    const Csv final = read_csv("shear_decay.out/final.csv");
    const double *x = csv_column(final, "x"), *v = csv_column(final, "v1");
    const double amplitude = 1e-3 * exp(-0.01 * 4 * M_PI * M_PI);
    double worst = 0;
    for (size_t i = 0; i < final.rows; i++)
        worst = larger(worst, fabs(v[i] / amplitude - sin(2 * M_PI * x[i])));
    CHECK_AT_MOST(worst, 1e-3);
}

/* Of the wave that runs to the right in phase 1, over the one that it starts with. */
static double sound_left(Coupling coupling, Transport transport, double time) {
    const double gamma = IDEAL_GASES[0].gamma, c = sqrt(gamma), height = 1e-6;
    const Setup setup = {.dim = 1, .degree = 3, .elements = {12}, .gases = IDEAL_GASES};
    Rig rig = rig_create(&setup);
    set_coupling(rig.model, coupling);
    set_transport(rig.model, transport);
    const size_t n = rig.nodes;
    double *w = resting_states(&rig, 1), sine = 0, cosine = 0;
    fill_variable(w, n, BNDG_INDEX_DENSITY(1, 2), 0);
    for (size_t i = 0; i < n; i++) {
        const double rise = height * sin(2 * M_PI * rig.x[i]);
        w[n + i] += rise / gamma;
        w[2 * n + i] = rise / c;
        w[3 * n + i] += rise;
    }
    rig_set_primitive(&rig, w);
    advance_automatically(&rig, time);
    w = rig_values(&rig, BNDG_PRIMITIVE);
    for (size_t i = 0; i < n; i++) {
        const double running = rig.weights[i] * (w[3 * n + i] - 1 + c * w[2 * n + i]);
        sine += running * sin(2 * M_PI * rig.x[i]);
        cosine += running * cos(2 * M_PI * rig.x[i]);
    }
    rig_destroy(&rig);
    return hypot(sine, cosine) / height;
}

/* The law of Stokes and Kirchhoff. The trace's coefficients must play no part. */
TEST(sound_is_damped_by_viscosity_and_conduction_as_in_theory) {
    const double gamma = IDEAL_GASES[0].gamma, cp = gamma * IDEAL_GASES[0].cv, time = 4;
    const Transport transports[] = {{{2e-3, 1e-3}, {0, 0}}, {{0, 0}, {5e-3, 1e-3}}};
    for (Coupling coupling = SEVEN_EQUATIONS; coupling <= ONE_TEMPERATURE; coupling++)
        for (size_t k = 0; k < COUNT(transports); k++) {
            const Transport t = transports[k];
            const double damping =
                2 * M_PI * M_PI * (4. / 3 * t.viscosity[0] + (gamma - 1) * t.conductivity[0] / cp);
            CHECK_NEAR(-log(sound_left(coupling, t, time)) / (damping * time), 1, 2e-3);
        }
}

/* ---- Walls ---- */

static double couette_error(const char *options) {
    CHECK_DONE(run_bndg("run " EXAMPLE("couette") " --overwrite %s", options));
    const Csv final = read_csv("couette.out/final.csv");
    const double *y = csv_column(final, "y"), *u = csv_column(final, "u1");
    const double interface = 0.5, stress = 1 / (interface / 0.5 + (1 - interface) / 0.01);
    double worst = 0;
    for (size_t i = 0; i < final.rows; i++) {
        const double exact =
            stress * (smaller(y[i], interface) / 0.5 + larger(y[i] - interface, 0) / 0.01);
        worst = larger(worst, fabs(u[i] / 0.01 - exact));
    }
    return worst;
}

/* An element that holds the kink cannot follow it. It errs by less than half of the 0.15 that the
 * velocity gains between the two nodes beside the interface. */
TEST(two_layers_with_viscosities_50_times_apart_take_one_shear_stress) {
    CHECK_AT_MOST(couette_error("--set 'mesh.elements=1 2'"), 1e-4);
    CHECK_AT_MOST(couette_error("--set 'mesh.elements=1 3'"), 0.075);
}

/* A lid at y = 1 slides at the speed 1 over an adiabatic wall, and takes away the heat of friction
 * at T = 2. The whole is turned as the mesh is. */
static const CellPlan TURNED_CHANNEL = {2, 2, {2, 3}, false, 0.1, 0, 0.5};
static const Transport LUBRICANT = {{0.4, 0.8}, {1, 2}};

static bndg_reply lid(void *context, int dim, size_t n, double time, const double *x,
                      double *velocity, double *temperature) {
    (void)context, (void)dim, (void)time, (void)x;
    for (size_t i = 0; i < n; i++) {
        velocity[i] = 1;
        velocity[n + i] = 3; /* which a wall cannot follow */
        rotate_as_planned(&TURNED_CHANNEL, &velocity[i], n);
        temperature[i] = 2;
    }
    return BNDG_CONTINUE;
}

static bndg_reply heated_couette(void *context, int dim, size_t n, double time, const double *x,
                                 double *primitive) {
    (void)context, (void)time;
    const double angle = TURNED_CHANNEL.angle;
    for (size_t i = 0; i < n; i++) {
        const double y = x[n + i] * cos(angle) - x[i] * sin(angle);
        const double T = 2 + LUBRICANT.viscosity[0] / (2 * LUBRICANT.conductivity[0]) * (1 - y * y);
        primitive[i] = 0.4;
        for (int phase = 1; phase <= 2; phase++) {
            double *own = &variable(primitive, n, BNDG_INDEX_DENSITY(dim, phase))[i];
            own[0] = gas_temperature(&IDEAL_GASES[phase - 1], 1, 1) / T;
            own[n] = y * cos(angle);
            own[2 * n] = y * sin(angle);
            own[3 * n] = 1;
        }
    }
    return BNDG_CONTINUE;
}

TEST(couette_flow_with_the_heat_of_friction_is_steady_on_curved_elements) {
    const Setup setup = {
        .dim = 2, .degree = 6, .cells = &TURNED_CHANNEL, .bounded = true, .gases = IDEAL_GASES};
    for (Coupling coupling = SEVEN_EQUATIONS; coupling <= ONE_TEMPERATURE; coupling++) {
        Rig rig = rig_create(&setup);
        set_coupling(rig.model, coupling);
        set_transport(rig.model, LUBRICANT);
        CHECK_OK(bndg_scheme_set_varying_boundary(rig.scheme, NULL, BNDG_BOUNDARY_STATE,
                                                  heated_couette, NULL));
        CHECK_OK(bndg_scheme_set_no_slip(rig.scheme, "y_lower", NULL, NULL));
        CHECK_OK(bndg_scheme_set_no_slip(rig.scheme, "y_upper", lid, NULL));
        double *steady = scratch_array(rig.size);
        heated_couette(NULL, 2, rig.nodes, 0, rig.x, steady);
        rig_set_primitive(&rig, steady);
        advance_automatically(&rig, 2e-3);
        CHECK_AT_MOST(largest_difference(rig.size, rig_values(&rig, BNDG_PRIMITIVE), steady), 1e-7);
        rig_destroy(&rig);
    }
}

TEST(gravity_drives_the_flow_of_poiseuille_through_a_pipe) {
    const double gravity[2] = {1e-3, 0}, nu[2] = {0.5, 0.4};
    const Setup setup = {
        .dim = 2, .degree = 3, .elements = {1, 3}, .axisymmetric = true, .isa = widest_isa()};
    Rig rig = rig_create(&setup);
    set_transport(rig.model, (Transport){.viscosity = {nu[0], 2 * nu[1]}});
    CHECK_OK(bndg_model_set_gravity(rig.model, 2, gravity));
    CHECK_OK(bndg_scheme_set_no_slip(rig.scheme, "y_upper", NULL, NULL));
    rig_set_primitive(&rig, resting_states(&rig, 0.4));
    advance_automatically(&rig, 3);
    const double *w = rig_values(&rig, BNDG_PRIMITIVE), *r = coordinate(&rig, 1);

    for (int phase = 1; phase <= 2; phase++)
        for (size_t i = 0; i < rig.nodes; i++)
            CHECK_NEAR(velocities(&rig, w, phase, 0)[i] * 4 * nu[phase - 1] / gravity[0],
                       1 - r[i] * r[i], 5e-3);
    rig_destroy(&rig);
}

/* Each shell passes the same heat, so T falls by 1 / (k r^2). */
TEST(heat_crosses_an_interface_between_two_spherical_walls) {
    write_text("shells.ini",
               "[mesh]\n lower = 1\n upper = 2\n elements = 4\n geometry = spherical\n"
               "[phase1]\n gamma = 1.4\n cv = 2\n conductivity = 1\n"
               "[phase2]\n gamma = 2\n p_inf = 10\n cv = 1\n conductivity = 5\n"
               "[model]\n thermal_relaxation = instant\n"
               "[boundary]\n x_lower = no_slip hot\n x_upper = no_slip cold\n"
               "[wall hot]\n T = 1 + 0.001 * min(t, 1)\n [wall cold]\n T = 1\n"
               "[state gas]\n alpha1 = 1\n p = 1\n T = 1\n"
               "[state liquid]\n where = x > 1.5\n alpha1 = 0\n p = 1\n T = 1\n"
               "[time]\n end = 6\n [output]\n formats = csv\n");
    CHECK_DONE(run_bndg("run shells.ini"));
    const Csv final = read_csv("shells.out/final.csv");
    const double *r = csv_column(final, "x");
    const double *p = csv_column(final, "p1"), *rho = csv_column(final, "rho1");
    const double whole = (1 - 1 / 1.5) + (1 / 1.5 - 0.5) / 5;
    for (size_t i = 0; i < final.rows; i++) {
        const double passed = (1 - 1 / smaller(r[i], 1.5)) + (1 / 1.5 - 1 / larger(r[i], 1.5)) / 5;
        CHECK_NEAR((p[i] / (0.8 * rho[i]) - 1) / 0.001, 1 - passed / whole, 2e-3);
    }
}

/* ---- Jumps ---- */

/* A hot gas shears past a cold liquid, and each is only a trace in the other. */
TEST(diffusion_does_not_swamp_a_trace_or_a_cold_node) {
    for (int k = 0; k < 8; k++) {
        const Setup setup = {.dim = 2, .degree = 3, .elements = {5, 1}, .isa = widest_isa()};
        Rig rig = rig_create(&setup);
        check_context("coupling %d, variant %d", k % 4, k / 4);
        set_coupling(rig.model, (Coupling)(k % 4));
        set_transport(rig.model, (Transport){{1e-3, 1e-2}, {1e-3, 1e-2}});
        double *w = resting_states(&rig, 1e-9);
        for (size_t i = 0; i < rig.nodes; i++) {
            const bool gas = fabs(rig.x[i] - 0.5) < 0.25;
            w[i] = gas || k >= 4 ? 1 - 1e-9 : 1e-9;
            variable(w, rig.nodes, BNDG_INDEX_DENSITY(2, 1))[i] = gas ? 0.1 : 100;
            velocities(&rig, w, 1, 1)[i] = velocities(&rig, w, 2, 1)[i] = gas ? 0.1 : 0;
        }
        rig_set_primitive(&rig, w);
        advance_automatically(&rig, 0.3);
        w = rig_values(&rig, BNDG_PRIMITIVE);
        for (int phase = 1; phase <= 2; phase++)
            for (size_t i = 0; i < rig.nodes; i++)
                CHECK_NEAR(velocities(&rig, w, phase, 1)[i], 0.05, 0.075);
        rig_destroy(&rig);
    }
}
