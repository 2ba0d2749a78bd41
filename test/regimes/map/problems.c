#include "regimes/map/problems.h"

#include "support/examples.h"

#include <stdio.h>

static const char *const SYSTEMS[] = {
    [EQUILIBRIUM] =
        "--set model.velocity_relaxation=instant --set model.pressure_relaxation=instant",
    [SEVEN] = UNRELAXED};

/* `problem` is a case with its options, and the number goes to `key`. The command's name is also
 * that of the folder. */
static Csv solve(const char *command, const char *problem, System system, const char *key,
                 double number) {
    check_context("%s = %g, system %d", key, number, system);
    CHECK_DONE(run_bndg("%s %s --out %s --overwrite --threads 1 --set output.formats=csv %s "
                        "--set %s=%.17g",
                        command, problem, command, SYSTEMS[system], key, number));
    char path[32];
    snprintf(path, sizeof path, "%s/final.csv", command);
    return read_csv(path);
}

static double energy_left(const char *problem, System system, const char *key, double number) {
    solve("run", problem, system, key, number);
    const Csv history = read_csv("run/history.csv");
    const double *energy = csv_column(history, "kinetic_energy");
    return energy[history.rows - 1] / energy[0];
}

double smooth_vortex(System system, double mach) {
    return energy_left(MAP_CASE("vortex"), system, "parameters.mach_number", mach);
}

double vortex_with_interface(System system, double mach) {
    return energy_left(MAP_CASE("vortex") " --set parameters.core=1", system,
                       "parameters.mach_number", mach);
}

#define SLOSH EXAMPLE("slosh") " --set 'mesh.elements=4 4'"

double slosh_of_stiffness(System system, double p_inf) {
    return energy_left(SLOSH, system, "phase2.p_inf", p_inf);
}

double slosh_of_amplitude(System system, double share) {
    return energy_left(SLOSH " --set phase2.p_inf=1e7", system, "parameters.amplitude",
                       0.15 * share);
}

static double tube_error(const char *problem, System system, const char *key, double number) {
    const double *exact = mixture_column(solve("exact", problem, EQUILIBRIUM, key, number), "u");
    const Csv final = solve("run", problem, system, key, number);
    const double *u = mixture_column(final, "u"), *weight = csv_column(final, "weight");
    double error = 0, range = 0;
    for (size_t i = 0; i < final.rows; i++) {
        error += weight[i] * fabs(u[i] - exact[i]);
        range = larger(range, fabs(exact[i]));
    }
    return error / range;
}

double shock_in_air(System system, double mach) {
    return tube_error(MAP_CASE("shock"), system, "parameters.mach_number", mach);
}

double shock_in_water(System system, double mach) {
    return tube_error(MAP_CASE("shock") " --set parameters.gamma=4.4 --set parameters.p_inf=6e8 "
                                        "--set parameters.rho=1000",
                      system, "parameters.mach_number", mach);
}

double release_of_water(System system, double density_ratio) {
    return tube_error(MAP_CASE("release"), system, "parameters.ratio", density_ratio);
}

double taylor_green(System system, double reynolds) {
    const double left =
        energy_left(MAP_CASE("taylor_green"), system, "parameters.reynolds", reynolds);
    return -log(left) * reynolds / (4 * M_PI * M_PI * summary_number("run", "time"));
}

double dam_of_stiffness(System system, double p_inf) {
    solve("run", EXAMPLE("dam") " --set 'mesh.elements=8 5'", system, "phase2.p_inf", p_inf);
    const Csv history = read_csv("run/history.csv");
    return csv_column(history, "kinetic_energy")[history.rows - 1];
}

static Drop measure_drop(Csv final, double speed) {
    const double *alpha1 = csv_column(final, "alpha1"), *weight = csv_column(final, "weight");
    const double *p = csv_column(final, "p1");
    const double *u = csv_column(final, "u1"), *v = csv_column(final, "v1");
    double sums[2] = {0}, volumes[2] = {0}, current = 0;
    for (size_t i = 0; i < final.rows; i++) {
        const bool inside = alpha1[i] < 0.5, pure = alpha1[i] * (1 - alpha1[i]) < 1e-3;
        sums[inside] += pure * weight[i] * p[i];
        volumes[inside] += pure * weight[i];
        current = larger(current, hypot(u[i] - speed, v[i]));
    }
    return (Drop){(sums[1] / volumes[1] - sums[0] / volumes[0]) / 2, current};
}

Drop resting_drop(double laplace) {
    const char *quarter = MAP_CASE(
        "drop") " --set 'mesh.lower=0 0' --set 'mesh.elements=5 5' --set boundary.all=wall";
    return measure_drop(solve("run", quarter, EQUILIBRIUM, "parameters.laplace", laplace), 0);
}

Drop moving_drop(double weber) {
    const char *half = MAP_CASE("drop") " --set 'mesh.lower=-0.75 0' --set 'mesh.elements=10 5' "
                                        "--set boundary.y_lower=wall --set boundary.y_upper=wall";
    return measure_drop(solve("run", half, EQUILIBRIUM, "parameters.weber", weber), sqrt(weber));
}
