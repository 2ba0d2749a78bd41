/* The examples that have right answers, at small sizes. */
#include "command/command.h"

#include <stdio.h>

#define GAMMA 1.4

/* The root of f(x) = target, where f rises or falls throughout. */
static double solve(double (*f)(double), double target, double lower, double upper) {
    const bool rises = f(upper) > f(lower);
    for (int i = 0; i < 60; i++) {
        const double middle = (lower + upper) / 2;
        *((f(middle) < target) == rises ? &lower : &upper) = middle;
    }
    return lower;
}

/* ---- The oblique shock ---- */

/* Of a stream at Mach 2, by a shock at this angle. */
static double deflection(double angle) {
    const double normal = 4 * sin(angle) * sin(angle);
    return atan(2 / tan(angle) * (normal - 1) / (4 * (GAMMA + cos(2 * angle)) + 2));
}

static double shock_pressure_ratio(double mach) {
    return 1 + 2 * GAMMA / (GAMMA + 1) * (mach * mach - 1);
}

TEST(theory_of_the_oblique_shock_holds_on_triangles) {
    CHECK_DONE(run_bndg("run " EXAMPLE("wedge") " --set mesh.degree=2 --set output.formats=csv"));
    const double angle = solve(deflection, M_PI / 18, M_PI / 6, M_PI / 3);
    const double behind = shock_pressure_ratio(2 * sin(angle));
    const Csv final = read_csv("wedge.out/final.csv");
    const double *x = csv_column(final, "x"), *y = csv_column(final, "y");
    const double *p = csv_column(final, "p1");
    size_t counts[2] = {0, 0};
    for (size_t i = 0; i < final.rows; i++) {
        const double past_shock = x[i] * sin(angle) - y[i] * cos(angle);
        if (fabs(past_shock) < 0.15)
            continue;
        counts[past_shock > 0]++;
        CHECK_NEAR(p[i] / (past_shock > 0 ? behind : 1), 1, 0.01);
    }
    CHECK(counts[0] > 200 && counts[1] > 200);
}

/* ---- The nozzle ---- */

static double heating(double mach) {
    return 1 + (GAMMA - 1) / 2 * mach * mach;
}

/* Over the sonic one. */
static double area_ratio(double mach) {
    return pow(heating(mach) / heating(1), (GAMMA + 1) / (2 * (GAMMA - 1))) / mach;
}

/* Over the throat's. */
static double nozzle_area(double x) {
    return pow((0.41 - sqrt(0.4 * 0.4 - x * x)) / 0.01, 2);
}

/* Over the tank's, with a shock at x. */
static double exit_pressure(double x) {
    const double ahead = solve(area_ratio, nozzle_area(x), 1, 5);
    const double behind = sqrt(heating(ahead) / (GAMMA * ahead * ahead - (GAMMA - 1) / 2));
    const double loss = area_ratio(behind) / area_ratio(ahead);
    const double leaving = solve(area_ratio, nozzle_area(0.06) * loss, 0.01, 1);
    return loss * pow(heating(leaving), -GAMMA / (GAMMA - 1));
}

/* The momentum of a slice, over its length, is the mass flow through it. */
TEST(theory_of_the_nozzle_gives_its_mass_flow_and_its_shock) {
    CHECK_DONE(run_bndg("run " EXAMPLE("nozzle") " --set mesh.degree=2"));
    CHECK(file_exists("nozzle.out/final_pressure.png"));
    const double gas_constant = (GAMMA - 1) * 717.5;
    const double choked = M_PI * 1e-4 * 10e5 * sqrt(GAMMA / (gas_constant * 300)) *
                          pow(heating(1), -(GAMMA + 1) / (2 * (GAMMA - 1)));
    const Csv final = read_csv("nozzle.out/final.csv");
    const double *x = csv_column(final, "x"), *weight = csv_column(final, "weight");
    const double *rho = csv_column(final, "rho1"), *u = csv_column(final, "u1");
    const double *p = csv_column(final, "p1");
    double momentum = 0, shock = 0;
    for (size_t i = 0; i < final.rows; i++) {
        momentum += weight[i] * rho[i] * u[i];
        if (u[i] * u[i] > GAMMA * p[i] / rho[i])
            shock = larger(shock, x[i]);
    }
    CHECK_NEAR(momentum / 0.12 / choked, 1, 0.01);
    CHECK_NEAR(shock, solve(exit_pressure, 0.7, 0.001, 0.06), 0.005); /* an element's length */
}

/* ---- The collapse ---- */

typedef struct {
    double time, radius;
} Rebound;

/* Keller and Miksis (1980), by the symplectic Euler method. */
static Rebound keller_miksis(void) {
    const double rho = 1000, far = 353e5, c = sqrt(2.35 * (far + 1e9) / rho), dt = 1e-12;
    Rebound bubble = {0, 1e-4};
    double v = 0;
    while (v <= 0) {
        const double r = bubble.radius, p = 1e5 * pow(1e-4 / r, 3 * GAMMA);
        const double drive = ((1 + v / c) * (p - far) - 3 * GAMMA * p * v / c) / rho;
        v += dt * (drive - 1.5 * (1 - v / (3 * c)) * v * v) / ((1 - v / c) * r);
        bubble.radius += dt * v;
        bubble.time += dt;
    }
    return bubble;
}

static double bubble_radius(int frame) {
    char name[64];
    snprintf(name, sizeof name, "collapse.out/frame_%04d.csv", frame);
    const Csv csv = read_csv(name);
    const double *weight = csv_column(csv, "weight"), *alpha1 = csv_column(csv, "alpha1");
    double volume = 0;
    for (size_t i = 0; i < csv.rows; i++)
        volume += weight[i] * alpha1[i];
    return cbrt(3 * volume / (4 * M_PI));
}

TEST(theory_of_keller_and_miksis_gives_the_collapse_of_a_bubble) {
    CHECK_DONE(run_bndg("run " EXAMPLE("collapse") " --set output.formats=csv --set "
                                                   "output.every=2e-9 --set time.end=5.5e-7"));
    Rebound found = {0, INFINITY};
    for (int frame = 240; frame <= 275; frame++) {
        const double radius = bubble_radius(frame);
        if (radius < found.radius)
            found = (Rebound){2e-9 * frame, radius};
    }
    const Rebound expected = keller_miksis();
    CHECK_NEAR(found.time / expected.time, 1, 0.02);
    CHECK_NEAR(found.radius / expected.radius, 1, 0.1);
}
