/* A host with its own arrays and its own first-order finite-volume loop. It takes only the
 * equations of state and a flux from the library.
 *
 * With a uniform volume fraction the phases ignore each other, and each solves Sod's problem. */
#include <bndg.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    CELLS = 400,
    FACES = CELLS - 1,
    VARIABLES = BNDG_VARIABLES(1)
};

/* The library's arrays have this shape: one variable after another. */
static double u[VARIABLES][CELLS];
static double left[VARIABLES][FACES], right[VARIABLES][FACES], normal[FACES];
static double minus[VARIABLES][FACES], plus[VARIABLES][FACES];

static void check(bndg_status status) {
    if (status != BNDG_OK) {
        fprintf(stderr, "%s\n", bndg_last_error());
        exit(1);
    }
}

static void set_sod(const bndg_eos *gas) {
    for (int i = 0; i < CELLS; i++) {
        const double rho = i < CELLS / 2 ? 1 : 0.125, p = i < CELLS / 2 ? 1 : 0.1;
        double e;
        check(bndg_eos_energy(gas, 1, &rho, &p, &e));
        u[BNDG_INDEX_ALPHA1][i] = 0.5;
        for (int phase = 1; phase <= 2; phase++) {
            u[BNDG_INDEX_MASS(1, phase)][i] = 0.5 * rho;
            u[BNDG_INDEX_ENERGY(1, phase)][i] = 0.5 * rho * e;
        }
    }
}

/* No wave reaches the ends, so they need no flux. */
static void step(const bndg_flux *flux, double dt_over_dx) {
    for (int f = 0; f < FACES; f++) {
        normal[f] = 1;
        for (int v = 0; v < VARIABLES; v++) {
            left[v][f] = u[v][f];
            right[v][f] = u[v][f + 1];
        }
    }
    check(bndg_flux_apply(flux, 1, FACES, normal, *left, *right, *minus, *plus));
    for (int v = 0; v < VARIABLES; v++)
        for (int f = 0; f < FACES; f++) {
            u[v][f] -= dt_over_dx * minus[v][f];
            u[v][f + 1] -= dt_over_dx * plus[v][f];
        }
}

static double pressure(const bndg_eos *gas, int i) {
    const double mass = u[BNDG_INDEX_MASS(1, 1)][i];
    const double velocity = u[BNDG_INDEX_MOMENTUM(1, 1, 0)][i] / mass;
    const double rho = mass / u[BNDG_INDEX_ALPHA1][i];
    const double e = u[BNDG_INDEX_ENERGY(1, 1)][i] / mass - 0.5 * velocity * velocity;
    double p;
    check(bndg_eos_evaluate(gas, 1, &rho, &e, &p, NULL, NULL));
    return p;
}

int main(void) {
    bndg_eos *gas;
    bndg_model *model;
    bndg_flux *flux;
    check(bndg_eos_create_stiffened(&gas, 1.4, 0, 1));
    check(bndg_model_create(&model, gas, gas));
    check(bndg_flux_create(&flux, model, BNDG_FLUX_HLLEM));

    set_sod(gas);
    for (int n = 0; n < CELLS / 2; n++) /* to t = 0.2 on a unit tube */
        step(flux, 0.4);
    const double p = pressure(gas, 6 * CELLS / 10), exact = 0.30313;
    printf("The pressure between the waves is %.4f; exactly, it is %.4f.\n", p, exact);

    bndg_flux_destroy(flux);
    bndg_model_destroy(model);
    bndg_eos_destroy(gas);
    return fabs(p - exact) < 0.003 ? 0 : 1;
}
