/* Flows in which a term once lost its answer or set the step: stiff drag, traces, cavities and
 * moving interfaces. */
#include "command/command.h"

#include <complex.h>
#include <stdio.h>

#define AIR "gamma = 1.4\ncv = 717.5\n"
#define WATER "gamma = 4.4\np_inf = 6e8\ncv = 602\n"
#define LINE "[output]\nformats = csv\n[mesh]\nlower = 0\nupper = 1\n"
#define CONDUCTING " --set phase1.conductivity=0.026 --set phase2.conductivity=0.6"
#define VISCOUS " --set phase1.viscosity=1.8e-5 --set phase2.viscosity=1e-3"

static Csv run(const char *options, const char *more) {
    check_context("%s %s", options, more);
    CHECK_DONE(run_bndg("run case.ini --out out --overwrite --threads 1 %s %s", options, more));
    return read_csv("out/final.csv");
}

static double steps_of(const char *options, const char *more) {
    run(options, more);
    return summary_number("out", "steps");
}

/* Over a column, as a share of what is expected. */
static double departure(Csv csv, const char *name, double expected) {
    double most = 0;
    for (size_t i = 0; i < csv.rows; i++)
        most = larger(most, fabs(csv_column(csv, name)[i] / expected - 1));
    return most;
}

/* ---- Gas seeps through a bed that is too heavy to move, under 1 kPa/m ---- */

static void write_bed(void) {
    write_text("case.ini",
               LINE "elements = 10\n[phase1]\n" AIR "[phase2]\ngamma = 3\np_inf = 4e13\ncv = 1000\n"
                    "[boundary]\nall = state bed\n[time]\nend = 0.01\n[state bed]\n"
                    "alpha1 = 0.4\nrho1 = 1.2\nrho2 = 1e9\np = 1e5 - 1e3 * x\n");
}

/* The slip is alpha1 |dp/dx| / lambda. The gas expands by 1% on its way, and 2% are asked. */
TEST(gas_seeps_by_the_law_of_darcy_at_any_drag) {
    static const char *const methods[] = {"", "--set time.method=ssprk33"};
    write_bed();
    for (int i = 0; i < 14; i++) {
        const double lambda = pow(10, 3 + i % 7);
        char options[128];
        snprintf(options, sizeof options,
                 "--set model.velocity_relaxation=%g --set state.bed.u1=%g", lambda, 400 / lambda);
        CHECK_AT_MOST(departure(run(options, methods[i / 7]), "u1", 400 / lambda), 0.02);
    }
}

/* Ergun's law is a quadratic equation for the slip. */
TEST(gas_seeps_by_the_law_of_ergun_through_any_grains) {
    write_bed();
    for (int i = 0; i < 3; i++) {
        const double d = 1e-3 / pow(10, i);
        const double b = 150 * 0.36 * 1.8e-5 / (0.4 * d * d), a = 1.75 * 0.6 * 1.2 / d;
        const double slip = 800 / (b + sqrt(b * b + 1600 * a));
        char options[128];
        snprintf(options, sizeof options, "--set model.particle_diameter=%g --set state.bed.u1=%g",
                 d, slip);
        const Csv end =
            run(options, "--set model.velocity_relaxation=particles --set phase1.viscosity=1.8e-5");
        CHECK_AT_MOST(departure(end, "u1", slip), 0.02);
    }
}

/* ---- No trace sets the step ---- */

/* The air in the water has a sound speed of 37 km/s. Three times the steps are asked. */
TEST(a_hot_trace_does_not_shrink_the_step_at_a_finite_compaction_rate) {
    static const char *const held[] = {"--set 'boundary.x_lower=state water'",
                                       "--set 'boundary.x_upper=state water'"};
    static const char *const formats[] = {
        "[phase1]\n" AIR "[phase2]\n" WATER "[state water]\nalpha1 = 1e-6\nrho1 = 1\nrho2 = 1000\n"
        "p = 1e9\n[state air]\nwhere = x > 0.7\nalpha1 = 1 - 1e-6\nrho1 = 1\nrho2 = 1000\n",
        "[phase2]\n" AIR "[phase1]\n" WATER "[state water]\nalpha1 = 1 - 1e-6\nrho2 = 1\n"
        "rho1 = 1000\np = 1e9\n[state air]\nwhere = x < 0.3\nalpha1 = 1e-6\nrho2 = 1\nrho1 = "
        "1000\n"};
    for (size_t i = 0; i < COUNT(formats); i++) {
        write_text("case.ini",
                   LINE "elements = 100\n[time]\nend = 241e-6\n[model]\n"
                        "velocity_relaxation = instant\npressure_relaxation = instant\n%sp = 1e5\n",
                   formats[i]);
        const double instant = steps_of("", "");
        CHECK_AT_MOST(steps_of("--set model.pressure_relaxation=1e-2", ""), 3 * instant);
        CHECK_AT_MOST(steps_of("--set model.pressure_relaxation=1e-2", held[i]), 3 * instant);
    }
}

/* Water is pulled apart. On this scale the true coefficients change nothing, and twice the steps
 * are asked. */
TEST(diffusion_does_not_shrink_the_step_in_a_cavity) {
    static const char *const models[] = {
        "", "--set model.thermal_relaxation=instant",
        ("--set model.velocity_relaxation=1e9 --set model.pressure_relaxation=instant "
         "--set state.water.alpha1=1e-6 --set state.water.rho1=1")};
    write_text("case.ini", LINE "elements = 40\n[phase1]\n" AIR "[phase2]\n" WATER
                                "[time]\nend = 5e-4\n[state water]\nalpha1 = 0\nrho2 = 1000\n"
                                "u = if(x < 0.5, -100, 100)\np = 1e5\n");
    for (size_t i = 0; i < COUNT(models); i++) {
        const double without = steps_of(models[i], "");
        CHECK_AT_MOST(steps_of(models[i], CONDUCTING), 2 * without);
        CHECK_AT_MOST(steps_of(models[i], VISCOUS), 2 * without);
    }
}

/* ---- Heat at an interface ---- */

static void write_hot_air(void) {
    write_text("case.ini",
               LINE "elements = 20\n[phase1]\n" AIR "[phase2]\n" WATER
                    "[model]\nthermal_relaxation = instant\n[boundary]\nall = periodic\n"
                    "[state water]\nalpha1 = 0\nT = 293\nu = 100\np = 1e5\n[state air]\n"
                    "where = 0.25 < x < 0.75\nalpha1 = 1\nT = 600\nu = 100\np = 1e5\n"
                    "[time]\nend = 0.01\n");
}

/* Nothing mixes, and conduction takes 0.2% of the air's heat. 2% are asked. */
TEST(hot_air_that_drifts_with_cold_water_keeps_its_pressure) {
    static const char *const options[] = {
        "", "--set model.thermal_relaxation=1e6", CONDUCTING,
        "--set state.air.u=-200 --set state.water.u=-200 --set time.end=5e-3",
        "--set state.air.T=293 --set state.water.T=600"};
    write_hot_air();
    for (size_t i = 0; i < COUNT(options); i++)
        CHECK_AT_MOST(departure(run(options[i], ""), "p1", 1e5), 0.02);
}

/* To round-off, from a row on. */
static void check_one_temperature(Csv end, size_t first) {
    const double *p = csv_column(end, "p1");
    for (size_t i = first; i < end.rows; i++)
        CHECK_NEAR(p[i] / (0.4 * 717.5 * csv_column(end, "rho1")[i]),
                   (p[i] + 6e8) / (3.4 * 602 * csv_column(end, "rho2")[i]), 1e-6);
}

/* The mist reaches up to the interface, so each of its nodes has one temperature. */
TEST(a_true_mixture_beside_an_interface_exchanges_heat) {
    write_text("case.ini", LINE "elements = 20\n[phase1]\n" AIR "[phase2]\n" WATER
                                "[model]\nthermal_relaxation = instant\n[boundary]\nall = wall\n"
                                "[state water]\nalpha1 = 0\nT = 293\np = 1e5\n[state mist]\n"
                                "where = x > 0.5\nalpha1 = 0.999\nT1 = 300\nT2 = 293\np = 1e5\n"
                                "[time]\nend = 1e-4\n");
    const Csv end = run("", "");
    check_one_temperature(end, end.rows / 2);
}

/* The air's volume falls a hundredfold in the shock, which is still no interface: each node of it
 * has one temperature. */
TEST(a_shock_in_bubbly_water_exchanges_heat) {
    write_text("case.ini", LINE "elements = 20\n[phase1]\n" AIR "[phase2]\n" WATER
                                "[model]\nvelocity_relaxation = instant\n"
                                "pressure_relaxation = instant\nthermal_relaxation = instant\n"
                                "[state foam]\nalpha1 = 0.04\nT = 293\np = 1e5\n"
                                "u = if(x < 0.5, 40, -40)\n[time]\nend = 4e-4\n");
    check_one_temperature(run("", ""), 0);
}

/* ---- Sound in dusty gas ---- */

/* Gas and dust of density 1, with a sound speed of 1, start with one velocity of wave number k. Its
 * Laplace transform has the poles s^3 + 2 lambda s^2 + k^2 s + lambda k^2 = 0. The real one has
 * faded by t = 5. */
static double dusty_amplitude(double lambda) {
    const double k2 = 4 * M_PI * M_PI;
    double complex s = 5 * I, slope = 1;
    for (int i = 0; i < 30; i++) {
        slope = (3 * s + 4 * lambda) * s + k2;
        s -= (((s + 2 * lambda) * s + k2) * s + lambda * k2) / slope;
    }
    return 2 * creal(s * (s + 2 * lambda) / slope * cexp(5 * s));
}

/* A step is 1.5 to 150,000 relaxation times, and the dust is far colder than the gas. The bound,
 * of the first amplitude, is a guard. */
TEST(sound_in_dusty_gas_follows_linear_theory_at_any_drag) {
    static const double lambdas[] = {10, 100, 1e3, 1e6};
    write_text("case.ini",
               LINE "elements = 8\n[phase1]\ngamma = 1.4\n[phase2]\ngamma = 3\np_inf = 3e4\n"
                    "[model]\npressure_relaxation = instant\n[boundary]\nall = periodic\n"
                    "[state wave]\nalpha1 = 1 - 1e-5\nrho1 = 1\nrho2 = 1e5\np = 1 / 1.4\n"
                    "u = 1e-4 * sin(2 * pi * x)\n[time]\nend = 5\n");
    for (size_t i = 0; i < COUNT(lambdas); i++) {
        char options[64];
        snprintf(options, sizeof options, "--set model.velocity_relaxation=%g", lambdas[i]);
        const Csv end = run(options, "");
        double amplitude = 0;
        for (size_t row = 0; row < end.rows; row++)
            amplitude += 2e4 * csv_column(end, "weight")[row] * csv_column(end, "u1")[row] *
                         sin(2 * M_PI * csv_column(end, "x")[row]);
        CHECK_NEAR(amplitude, dusty_amplitude(lambdas[i]), 1.5e-3);
    }
}
