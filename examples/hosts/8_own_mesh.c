/* A host that brings its own curved mesh, and names its boundaries.
 *
 * Air enters a bend of 90 degrees at up to Mach 2.25. The steady flow is the supersonic vortex:
 * isentropic, along circles, and with a speed that falls as 1 / r. */
#include <bndg.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    ORDER = 3,
    RINGS = 3,    /* cells across the bend */
    SECTORS = 12, /* and along it */
    CELLS = RINGS * SECTORS,
    ACROSS = RINGS * ORDER + 1, /* points */
    ALONG = SECTORS * ORDER + 1,
    POINTS = ACROSS * ALONG
};

static const double inner = 1, outer = 1.384, mach = 2.25, adiabatic = 1.4;

static void check(bndg_status status) {
    if (status != BNDG_OK) {
        fprintf(stderr, "%s\n", bndg_last_error());
        exit(1);
    }
}

/* ---- The mesh ---- */

static size_t point(int across, int along) {
    return (size_t)along * ACROSS + (size_t)across;
}

/* An array: all the x, then all the y. */
static void place_points(double *positions) {
    for (int along = 0; along < ALONG; along++)
        for (int across = 0; across < ACROSS; across++) {
            const double r = inner + (outer - inner) * across / (ACROSS - 1);
            const double angle = acos(0) * along / (ALONG - 1);
            positions[point(across, along)] = r * cos(angle);
            positions[POINTS + point(across, along)] = r * sin(angle);
        }
}

/* A cell lists its points row by row, and not round its edge. */
static void list_cells(size_t *cell_points) {
    for (int cell = 0; cell < CELLS; cell++)
        for (int j = 0; j <= ORDER; j++)
            for (int i = 0; i <= ORDER; i++)
                *cell_points++ = point(cell % RINGS * ORDER + i, cell / RINGS * ORDER + j);
}

/* A face is given by its two ends. */
static void name_opening(bndg_mesh *mesh, const char *name, int along) {
    size_t corners[2 * RINGS];
    for (int ring = 0; ring < RINGS; ring++) {
        corners[2 * ring] = point(ring * ORDER, along);
        corners[2 * ring + 1] = point((ring + 1) * ORDER, along);
    }
    check(bndg_mesh_name_boundary(mesh, name, 0, RINGS, corners));
}

static bndg_mesh *create_bend(void) {
    double positions[2 * POINTS];
    size_t cell_points[CELLS * (ORDER + 1) * (ORDER + 1)];
    place_points(positions);
    list_cells(cell_points);
    bndg_mesh *mesh;
    check(bndg_mesh_create_unstructured(&mesh, 2, ORDER, POINTS, positions, CELLS, cell_points,
                                        NULL));
    name_opening(mesh, "inlet", 0);
    name_opening(mesh, "outlet", ALONG - 1);
    return mesh;
}

/* ---- The vortex, whose density and sound speed are 1 at the inner wall ---- */

static double vortex_density(double r) {
    const double slowing = 1 - inner * inner / (r * r);
    return pow(1 + 0.5 * (adiabatic - 1) * mach * mach * slowing, 1 / (adiabatic - 1));
}

/* Both phases are the same air, and have the vortex's state but for a factor in rho and p. */
static void set_vortex(double factor, size_t n, const double *x, double *primitive) {
    for (size_t i = 0; i < n; i++) {
        const double r = hypot(x[i], x[n + i]), rho = vortex_density(r);
        const double turning = mach * inner / (r * r);
        const double phase[4] = {factor * rho, -turning * x[n + i], turning * x[i],
                                 factor * pow(rho, adiabatic) / adiabatic};
        primitive[i] = 0.5;
        for (size_t v = 1; v < BNDG_VARIABLES(2); v++)
            primitive[v * n + i] = phase[(v - 1) % 4];
    }
}

/* The bend starts with half the air, so that the inlet has to establish the flow. */
static bndg_reply initial(void *context, int dim, size_t n, const double *x, double *primitive) {
    (void)context, (void)dim;
    set_vortex(0.5, n, x, primitive);
    return BNDG_CONTINUE;
}

static bndg_reply inflow(void *context, int dim, size_t n, double time, const double *x,
                         double *primitive) {
    (void)context, (void)dim, (void)time;
    set_vortex(1, n, x, primitive);
    return BNDG_CONTINUE;
}

static bndg_reply density_error(void *context, int dim, size_t n, const double *x,
                                const double *primitive, double *errors) {
    (void)context;
    const double *rho = primitive + (size_t)BNDG_INDEX_DENSITY(dim, 1) * n;
    for (size_t i = 0; i < n; i++)
        errors[i] = rho[i] / vortex_density(hypot(x[i], x[n + i])) - 1;
    return BNDG_CONTINUE;
}

int main(void) {
    bndg_eos *air;
    bndg_model *model;
    bndg_mesh *mesh = create_bend();
    bndg_basis *basis;
    bndg_scheme *scheme;
    check(bndg_eos_create_stiffened(&air, adiabatic, 0, 1));
    check(bndg_model_create(&model, air, air));
    check(bndg_basis_create_lobatto(&basis, ORDER));
    check(bndg_scheme_create(&scheme, model, mesh, basis));
    check(bndg_scheme_set_varying_boundary(scheme, "inlet", BNDG_BOUNDARY_INFLOW, inflow, NULL));
    check(bndg_scheme_set_boundary(scheme, "outlet", BNDG_BOUNDARY_EXTRAPOLATE, NULL));
    check(bndg_scheme_set_boundary(scheme, "untagged", BNDG_BOUNDARY_WALL, NULL));

    bndg_field *field;
    bndg_stepper *stepper;
    double error;
    check(bndg_field_create(&field, scheme));
    check(bndg_field_set_primitive(field, initial, NULL));
    check(bndg_stepper_create(&stepper, scheme, BNDG_AUTOMATIC));
    check(bndg_stepper_advance(stepper, field, 10));
    check(bndg_field_get_norms(field, density_error, NULL, NULL, NULL, &error));
    printf("The density in the bend is within %.1e of the vortex's.\n", error);

    bndg_stepper_destroy(stepper);
    bndg_field_destroy(field);
    bndg_scheme_destroy(scheme);
    bndg_basis_destroy(basis);
    bndg_mesh_destroy(mesh);
    bndg_model_destroy(model);
    bndg_eos_destroy(air);
    return error < 1e-3 ? 0 : 1;
}
