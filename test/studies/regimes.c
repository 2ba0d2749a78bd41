/* The rows of the tables in docs/regimes.md. It fails only if a run does. */
#include "check.h"
#include "regimes/map/problems.h"

#include <stdio.h>
#include <unistd.h>

/* Each list of numbers ends with 0. */
#define NUMBERS(...) ((const double[]){__VA_ARGS__, 0})

/* To standard error, which the runner does not hold back. */
static void print_row(const char *name, const double *values, size_t count) {
    fprintf(stderr, "| %s |", name);
    for (size_t i = 0; i < count; i++)
        fprintf(stderr, " %.4g |", values[i]);
    fprintf(stderr, "\n");
}

static size_t print_head(const char *name, const double *numbers) {
    size_t count = 0;
    while (numbers[count] != 0)
        count++;
    alarm(0);
    fprintf(stderr, "\n");
    print_row(name, numbers, count);
    return count;
}

static void sweep(const char *name, double (*problem)(System, double), System last,
                  const double *numbers) {
    const size_t count = print_head(name, numbers);
    double *values = scratch_array(count);
    for (System system = EQUILIBRIUM; system <= last; system++) {
        for (size_t i = 0; i < count; i++)
            values[i] = problem(system, numbers[i]);
        print_row(system == SEVEN ? "Seven equations" : "Equilibrium limit", values, count);
    }
}

static void sweep_drop(const char *name, Drop (*problem)(double), const double *numbers) {
    const size_t count = print_head(name, numbers);
    double *jumps = scratch_array(count), *currents = scratch_array(count);
    for (size_t i = 0; i < count; i++) {
        const Drop drop = problem(numbers[i]);
        jumps[i] = drop.jump;
        currents[i] = drop.current;
    }
    print_row("Jump", jumps, count);
    print_row("Current", currents, count);
}

TEST(smooth_vortices) {
    sweep("Smooth vortex: Mach", smooth_vortex, SEVEN, NUMBERS(1e-4, 1e-3, 1e-2, 0.1, 0.5));
}

TEST(vortices_with_an_interface) {
    sweep("With an interface: Mach", vortex_with_interface, SEVEN, NUMBERS(1e-3, 1e-2, 0.1, 0.5));
}

TEST(shocks) {
    const double *machs = NUMBERS(1.001, 1.1, 2, 5, 20);
    sweep("Shock in air: Mach", shock_in_air, SEVEN, machs);
    sweep("Shock in water: Mach", shock_in_water, SEVEN, machs);
}

TEST(softened_water) {
    const double *stiffnesses = NUMBERS(6e8, 1e7, 1e6, 1e5, 1e4);
    sweep("Slosh: p_inf", slosh_of_stiffness, EQUILIBRIUM, stiffnesses);
    sweep("Dam: p_inf", dam_of_stiffness, EQUILIBRIUM, stiffnesses);
}

TEST(small_waves) {
    sweep("Slosh: amplitude", slosh_of_amplitude, EQUILIBRIUM, NUMBERS(1, 0.3, 0.1, 0.01, 0.001));
}

TEST(density_ratios) {
    sweep("Release: density ratio", release_of_water, SEVEN, NUMBERS(1, 10, 100, 1e3, 1e4));
}

TEST(reynolds_numbers) {
    sweep("Taylor-Green: Re", taylor_green, SEVEN, NUMBERS(0.1, 1, 100, 1e3, 1e4, 1e5, 1e6));
}

TEST(drops) {
    sweep_drop("Resting drop: La", resting_drop, NUMBERS(1, 100, 1e4, 1e6, 1e8));
    sweep_drop("Moving drop: We", moving_drop, NUMBERS(0.1, 1, 10, 100, 1000));
}
