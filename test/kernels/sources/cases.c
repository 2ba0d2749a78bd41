/* The cases of examples/cases that have source terms, on small meshes. */
#include "kernels/sources/fluids.h"
#include "support/examples.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* ---- Shock tubes ---- */

typedef struct {
    double p, u;
} Star;

/* Between a rarefaction in pure water at 1 GPa and a shock in pure air at 1 bar, by bisection. */
static Star pure_star(const Gas *water, double air_density) {
    const double g = water->gamma, P = 1e9 + water->p_inf;
    const double escape = 2 * sqrt(g * P * (1e-3 - water->b)) / (g - 1);
    double low = 1e5, high = 1e9;
    Star star = {0, 0};
    for (int i = 0; i < 60; i++) {
        star.p = (low + high) / 2;
        star.u = escape * (1 - pow((star.p + water->p_inf) / P, (g - 1) / (2 * g)));
        const double u_air = (star.p - 1e5) / sqrt(air_density * (1.2 * star.p + 0.2e5));
        *(u_air < star.u ? &low : &high) = star.p;
    }
    return star;
}

TEST(water_air_reaches_the_star_state_of_pure_fluids) {
    const Star star = pure_star(&AIR_AND_WATER[1], 50);
    CHECK_NEAR(star.p, 1.419048e7, 10);
    const Csv final = run_case("water_air", "--set mesh.elements=200");
    CHECK_NEAR(mean_between(final, "p2", 0.6, 0.78) / star.p, 1, 0.02);
    CHECK_NEAR(mean_between(final, "u2", 0.6, 0.78) / star.u, 1, 0.005);
}

TEST(water_drives_light_air_at_the_speed_of_pure_fluids) {
    const Csv stiffened = run_case("water_light_air", "--set mesh.elements=40");
    CHECK_NEAR(mean_between(stiffened, "u2", 0.6, 0.78) / pure_star(&AIR_AND_WATER[1], 1).u, 1,
               0.01);
    const Csv noble_abel = run_case("water_air_noble_abel", "--set mesh.elements=60");
    CHECK_NEAR(mean_between(noble_abel, "u2", 0.6, 0.78) /
                   pure_star(&AIR_AND_NOBLE_ABEL_WATER[1], 1).u,
               1, 0.01);
}

TEST(cavitation_opens_a_symmetric_pocket_of_air) {
    const Csv final = run_case("cavitation", "--set mesh.elements=40");
    const double *alpha1 = csv_column(final, "alpha1"), *u = csv_column(final, "u2");
    const double *p = csv_column(final, "p1");
    for (size_t i = 0, mirror = final.rows - 1; i < final.rows; i++, mirror--) {
        CHECK(alpha1[i] > 0 && alpha1[i] < 1 && p[i] > 0);
        CHECK_NEAR(alpha1[i], alpha1[mirror], 1e-9);
        CHECK_NEAR(u[i], -u[mirror], 1e-7);
    }
    /* The air takes the place of the water that leaves by the ends. */
    CHECK_NEAR(mean_between(final, "alpha1", -1, 1), 0.01 + 0.99 * 200 * 1.85e-3, 1e-3);
}

/* ---- Relaxation ---- */

/* A relaxing mixture has the bulk viscosity alpha2^2 / mu if phase 2 is incompressible, and that
 * spreads a Gaussian pulse as diffusion does. */
static void check_pulse(const char *mu, const char *method) {
    const double rho = 0.1 * 1.2 + 0.9 * 1000, time = 0.01;
    const double speed = 1 / sqrt(rho * (0.1 / (1.4 * 1e5) + 0.9 / (4.4 * (1e5 + 6e8))));
    const double diffusivity =
        strcmp(mu, "instant") != 0 ? 0.9 * 0.9 / strtod(mu, NULL) / (2 * rho) : 0;
    char options[128];
    snprintf(options, sizeof options,
             "--set mesh.elements=20 --set model.pressure_relaxation=%s --set time.method=%s", mu,
             method);
    const Csv final = run_case("wood", options);
    const double *x = csv_column(final, "x"), *weight = csv_column(final, "weight");
    const double *p = csv_column(final, "p1");
    double moment = 0, energy = 0, peak = 0;
    for (size_t i = 0; i < final.rows; i++) {
        const double excess = p[i] - 1e5;
        moment += weight[i] * excess * excess * x[i];
        energy += weight[i] * excess * excess;
        peak = larger(peak, excess);
    }
    CHECK_NEAR((moment / energy - 0.3) / time / speed, 1, 0.02);
    CHECK_NEAR(peak, 100 / sqrt(1 + 4 * diffusivity * time / (0.08 * 0.08)), 2);
}

TEST(a_pulse_in_bubbly_water_travels_at_woods_speed) {
    check_pulse("instant", "ssprk33");
}

/* An Euler step is about 70 relaxation times long. */
TEST(a_stiff_rate_damps_the_pulse_by_its_own_viscosity) {
    check_pulse("1e-2", "ssprk43");
    check_pulse("1e-2", "ssprk104");
}

TEST(the_relaxation_box_follows_its_ode) {
    static const char *const names[] = {"alpha1", "rho1", "u1", "p1", "rho2", "u2", "p2"};
    static const double initial[] = {0.2, 50, 100, 5e6, 1000, 0, 1e5};
    const RelaxationOde ode = {AIR_AND_WATER, 0, NULL, 1e5, 3e-6};
    const double *exact = solve_ode(&ode, initial, 1e-4);
    const Csv final = run_case("relaxation_box", "");
    for (size_t v = 0; v < COUNT(names); v++)
        CHECK_NEAR(mean_between(final, names[v], -1, 1), exact[v],
                   1e-4 * fabs(exact[v] - initial[v]));
}

/* ---- Gravity ---- */

static double faucet_error(const char *options) {
    const Csv final = run_case("faucet", options);
    const double *x = csv_column(final, "x"), *weight = csv_column(final, "weight");
    const double *alpha1 = csv_column(final, "alpha1");
    const double g = 9.81, t = summary_number("faucet", "time"), front = 10 * t + g * t * t / 2;
    double error = 0;
    for (size_t i = 0; i < final.rows; i++) {
        const double exact = x[i] < front ? 1 - 8 / sqrt(100 + 2 * g * x[i]) : 0.2;
        error += weight[i] * fabs(alpha1[i] - exact) / 12;
    }
    return error;
}

/* A smeared front converges at an order of 1/2 to 1, and a factor of 0.8 is one of 1/3. The last
 * bound is a guard. */
TEST(the_faucet_converges_to_ransoms_void_fraction) {
    const double coarse = faucet_error("--set mesh.elements=12");
    const double fine = faucet_error("--set mesh.elements=24");
    CHECK_AT_MOST(fine, 0.8 * coarse);
    CHECK_AT_MOST(fine, 0.01);
}

/* ---- Two and three dimensions ---- */

/* The plane z = 0 has the nodes of the axisymmetric mesh, in the same order. */
static double plane_difference(Csv turned, Csv solid, const char *name, double ambient) {
    const double *z = csv_column(solid, "z"), *weight = csv_column(turned, "weight");
    const double *a = csv_column(turned, name), *b = csv_column(solid, name);
    double difference = 0, size = 0;
    for (size_t i = 0, k = 0; i < solid.rows; i++)
        if (z[i] == 0) {
            difference += weight[k] * fabs(a[k] - b[i]);
            size += weight[k++] * fabs(b[i] - ambient);
        }
    return difference / size;
}

/* Guards, at twice the figures of docs/sources.md. */
TEST(the_axisymmetric_blast_agrees_with_the_3d_one) {
    const Csv turned = run_case("blast_axisymmetric", "--set 'mesh.elements=6 6'");
    const Csv solid = run_case("blast_3d", "--set 'mesh.elements=6 6 6'");
    CHECK_AT_MOST(plane_difference(turned, solid, "p1", 1), 0.05);
    CHECK_AT_MOST(plane_difference(turned, solid, "v2", 0), 0.05);
    CHECK_AT_MOST(plane_difference(turned, solid, "alpha1", 0.3), 0.05);
}

static double area_of_water(Csv csv) {
    const double *weight = csv_column(csv, "weight"), *alpha1 = csv_column(csv, "alpha1");
    double area = 0;
    for (size_t i = 0; i < csv.rows; i++)
        area += weight[i] * (1 - alpha1[i]);
    return area;
}

#define COARSE_WATER "--set adapt.levels=1 --set model.surface_tension=0.072 --set time.end="

/* The shock raises the pressure to 2.4 bar, and its reflection from a wall would to 5.1 bar. The
 * column's sharp edge falls between the nodes, so its area is held to that at the start. */
TEST(a_water_column_reflects_a_shock_and_hardly_moves) {
    const double first_area = area_of_water(run_case("shocked_drop", COARSE_WATER "0"));
    const Csv final = run_case("shocked_drop", COARSE_WATER "1.55e-6");
    const double *weight = csv_column(final, "weight"), *alpha1 = csv_column(final, "alpha1");
    const double *u = csv_column(final, "u2"), *p = csv_column(final, "p1");
    const double area = area_of_water(final);
    double motion = 0, peak = 0;
    for (size_t i = 0; i < final.rows; i++) {
        motion += weight[i] * (1 - alpha1[i]) * u[i];
        peak = alpha1[i] > 0.5 ? larger(peak, p[i]) : peak;
    }
    CHECK_NEAR(area / first_area, 1, 1e-3);
    CHECK(motion > 0 && motion / area < 1);
    CHECK(peak > 3e5 && peak < 5.2e5);
    CHECK(file_exists("shocked_drop/final_schlieren.png"));
}
