#include "solver/points.h"

#include <math.h>

bool needs_state(VariableSet reads) {
    return reads >= only(OF_POSITION);
}

bool needs_eos(VariableSet reads) {
    return (reads & (only(VARIABLE_T1) | only(VARIABLE_T2) | only(VARIABLE_MACH))) != 0;
}

/* `count` variables from `variable` on lie one after another in the array. */
static void point_at(Points *points, int variable, int count, const double *array, size_t n) {
    for (int i = 0; i < count; i++)
        points->variables[variable + i] = array + (size_t)i * n;
}

static void point_at_state(Points *points, int dim, const double *primitive, size_t n) {
    point_at(points, VARIABLE_ALPHA1, 2 + dim, primitive, n);
    point_at(points, VARIABLE_P1, 2 + dim, primitive + (size_t)BNDG_INDEX_PRESSURE(dim, 1) * n, n);
    point_at(points, VARIABLE_P2, 1, primitive + (size_t)BNDG_INDEX_PRESSURE(dim, 2) * n, n);
}

static void point_at_face(Points *points, int dim, const double *face, size_t n) {
    point_at(points, VARIABLE_NX, dim, face, n);
    point_at(points, VARIABLE_MASS_FLUX, 1 + dim, face + (size_t)dim * n, n);
    point_at(points, VARIABLE_ENERGY_FLUX, 1, face + (size_t)(2 * dim + 1) * n, n);
}

static void set_alpha2(const Points *points, double *restrict alpha2) {
    const double *alpha1 = points->variables[VARIABLE_ALPHA1];
    for (size_t i = 0; i < points->n; i++)
        alpha2[i] = 1 - alpha1[i];
}

static void mix(const Points *points, int first, int second, double *restrict mixed) {
    const double *alpha1 = points->variables[VARIABLE_ALPHA1];
    const double *one = points->variables[first], *two = points->variables[second];
    for (size_t i = 0; i < points->n; i++)
        mixed[i] = alpha1[i] * one[i] + (1 - alpha1[i]) * two[i];
}

static void set_slip(const Points *points, int dim, double *restrict slip) {
    for (int a = 0; a < dim; a++) {
        const double *u1 = points->variables[VARIABLE_U1 + a],
                     *u2 = points->variables[VARIABLE_U2 + a];
        for (size_t i = 0; i < points->n; i++)
            slip[i] = (a > 0 ? slip[i] : 0) + (u2[i] - u1[i]) * (u2[i] - u1[i]);
    }
    for (size_t i = 0; i < points->n; i++)
        slip[i] = sqrt(slip[i]);
}

/* Of the centre of mass. */
static void set_speed(const Points *points, int dim, double *restrict speed) {
    const double *const *v = points->variables;
    const double *alpha1 = v[VARIABLE_ALPHA1], *rho1 = v[VARIABLE_RHO1], *rho2 = v[VARIABLE_RHO2];
    for (int a = 0; a < dim; a++) {
        const double *u1 = v[VARIABLE_U1 + a], *u2 = v[VARIABLE_U2 + a];
        for (size_t i = 0; i < points->n; i++) {
            const double momentum = alpha1[i] * rho1[i] * u1[i] + (1 - alpha1[i]) * rho2[i] * u2[i];
            speed[i] = (a > 0 ? speed[i] : 0) + momentum * momentum;
        }
    }
    const double *density = v[VARIABLE_DENSITY];
    for (size_t i = 0; i < points->n; i++)
        speed[i] = sqrt(speed[i]) / density[i];
}

/* Phases at one pressure add their compliances, which gives Wood's speed of sound. Others add their
 * moduli, which gives the frozen one. */
static void set_mach(const Points *points, const double *c1, const double *c2, bool equilibrium,
                     double *restrict mach) {
    const double *const *v = points->variables;
    const double *alpha1 = v[VARIABLE_ALPHA1], *rho1 = v[VARIABLE_RHO1], *rho2 = v[VARIABLE_RHO2];
    const double *speed = v[VARIABLE_SPEED], *density = v[VARIABLE_DENSITY];
    for (size_t i = 0; i < points->n; i++) {
        const double one = rho1[i] * c1[i] * c1[i], two = rho2[i] * c2[i] * c2[i];
        const double compliance = equilibrium
                                      ? (alpha1[i] * two + (1 - alpha1[i]) * one) / (one * two)
                                      : 1 / (alpha1[i] * one + (1 - alpha1[i]) * two);
        mach[i] = speed[i] * sqrt(density[i] * compliance);
    }
}

static double *room_for(Block *block, int variable) {
    double *room = block->derived[variable - VARIABLE_ALPHA2];
    block->points.variables[variable] = room;
    return room;
}

void take_block(Block *block, const Arrays *arrays, size_t first, VariableSet reads,
                bool equilibrium) {
    const size_t n = arrays->n;
    Points *points = &block->points;
    points->n = n - first < BLOCK ? n - first : BLOCK;
    points->time = arrays->time;
    point_at(points, VARIABLE_X, arrays->dim, arrays->x + first, n);
    if (needs_state(reads))
        point_at_state(points, arrays->dim, arrays->primitive + first, n);
    if (needs_eos(reads))
        point_at(points, VARIABLE_T1, 2, arrays->T + first, n);
    if (arrays->face != NULL)
        point_at_face(points, arrays->dim, arrays->face + first, n);
    if (reads & only(VARIABLE_ALPHA2))
        set_alpha2(points, room_for(block, VARIABLE_ALPHA2));
    if (reads & only(VARIABLE_SLIP))
        set_slip(points, arrays->dim, room_for(block, VARIABLE_SLIP));
    if (reads & only(VARIABLE_PRESSURE))
        mix(points, VARIABLE_P1, VARIABLE_P2, room_for(block, VARIABLE_PRESSURE));
    if (reads & (only(VARIABLE_DENSITY) | only(VARIABLE_SPEED) | only(VARIABLE_MACH)))
        mix(points, VARIABLE_RHO1, VARIABLE_RHO2, room_for(block, VARIABLE_DENSITY));
    if (reads & (only(VARIABLE_SPEED) | only(VARIABLE_MACH)))
        set_speed(points, arrays->dim, room_for(block, VARIABLE_SPEED));
    if (reads & only(VARIABLE_MACH))
        set_mach(points, arrays->c + first, arrays->c + n + first, equilibrium,
                 room_for(block, VARIABLE_MACH));
}
