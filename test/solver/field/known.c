#include "solver/field/known.h"

/* Each quantity that is a primitive variable has slopes of its own. */
static double primitive_variable(int dim, int quantity, const double *x) {
    double product = 0.1;
    for (int a = 0; a < dim; a++)
        product *= 1 + x[a] * (0.5 + 0.1 * ((quantity + 2 * a) % 5));
    return 0.1 + 0.2 * quantity + product;
}

static double mixture(int dim, int in_phase1, const double *x) {
    const double alpha1 = primitive_variable(dim, BNDG_ALPHA1, x);
    return alpha1 * primitive_variable(dim, in_phase1, x) +
           (1 - alpha1) * primitive_variable(dim, in_phase1 + BNDG_RHO2 - BNDG_RHO1, x);
}

/* A central difference is exact, since the density is quadratic along each axis. */
static double density_gradient(int dim, const double *x) {
    double length = 0;
    for (int a = 0; a < dim; a++) {
        double moved[BNDG_MAX_DIM] = {0};
        for (int b = 0; b < dim; b++)
            moved[b] = x[b] + (a == b ? 0.5 : 0);
        const double above = mixture(dim, BNDG_RHO1, moved);
        moved[a] -= 1;
        length = hypot(length, above - mixture(dim, BNDG_RHO1, moved));
    }
    return length;
}

static double temperature(int dim, int phase, const double *x) {
    const double rho = primitive_variable(dim, phase == 0 ? BNDG_RHO1 : BNDG_RHO2, x);
    const double p = primitive_variable(dim, phase == 0 ? BNDG_P1 : BNDG_P2, x);
    return (p + KNOWN_P_INF[phase]) / ((KNOWN_GAMMA[phase] - 1) * KNOWN_CV[phase] * rho);
}

static bool is_absent(int dim, int quantity) {
    return (dim < 2 && (quantity == BNDG_V1 || quantity == BNDG_V2)) ||
           (dim < 3 && (quantity == BNDG_W1 || quantity == BNDG_W2));
}

double known_quantity(int dim, bndg_quantity quantity, const double *x) {
    switch (quantity) {
    case BNDG_T1:
    case BNDG_T2:
        return temperature(dim, quantity == BNDG_T2, x);
    case BNDG_DENSITY:
        return mixture(dim, BNDG_RHO1, x);
    case BNDG_PRESSURE:
        return mixture(dim, BNDG_P1, x);
    case BNDG_DENSITY_GRADIENT:
        return density_gradient(dim, x);
    case BNDG_BLENDING:
        return 0;
    default:
        return is_absent(dim, (int)quantity) ? 0 : primitive_variable(dim, (int)quantity, x);
    }
}

static bndg_reply known_state(void *context, int dim, size_t n, const double *x,
                              double *primitive) {
    (void)context;
    for (int quantity = BNDG_ALPHA1; quantity <= BNDG_P2; quantity++) {
        if (quantity == BNDG_T1 || is_absent(dim, quantity))
            continue;
        for (size_t i = 0; i < n; i++) {
            double position[BNDG_MAX_DIM] = {0};
            for (int a = 0; a < dim; a++)
                position[a] = x[(size_t)a * n + i];
            *primitive++ = primitive_variable(dim, quantity, position);
        }
    }
    return BNDG_CONTINUE;
}

Known known_create_on(bndg_mesh *mesh, int degree) {
    bndg_eos *eos[2] = {NULL, NULL};
    bndg_model *model = NULL;
    bndg_basis *basis = NULL;
    Known known = {0};
    for (int i = 0; i < 2; i++)
        CHECK_OK(bndg_eos_create_stiffened(&eos[i], KNOWN_GAMMA[i], KNOWN_P_INF[i], KNOWN_CV[i]));
    CHECK_OK(bndg_model_create(&model, eos[0], eos[1]));
    CHECK_OK(bndg_basis_create_lobatto(&basis, degree));
    CHECK_OK(bndg_scheme_create(&known.scheme, model, mesh, basis));
    CHECK_OK(bndg_field_create(&known.field, known.scheme));
    bndg_basis_destroy(basis);
    bndg_mesh_destroy(mesh);
    known.model = model;
    bndg_model_destroy(model);
    bndg_eos_destroy(eos[0]);
    bndg_eos_destroy(eos[1]);
    return known;
}

Known known_create(int dim, int degree, bndg_geometry geometry,
                   const bndg_communicator *communicator) {
    static const size_t elements[] = {7, 3, 2};
    static const double edges[] = {0, 0.2, 0.5, 0.7, 1, 1.3, 1.8, 2, 0, 0.25, 0.7, 1, 0, 0.2, 0.5};
    bndg_mesh *mesh = NULL;
    CHECK_OK(bndg_mesh_create_stretched_box(&mesh, dim, edges, elements));
    CHECK_OK(bndg_mesh_set_geometry(mesh, geometry));
    if (communicator != NULL)
        CHECK_OK(bndg_mesh_partition(mesh, communicator));
    const Known known = known_create_on(mesh, degree);
    CHECK_OK(bndg_field_set_primitive(known.field, known_state, NULL));
    return known;
}

void known_destroy(Known known) {
    bndg_field_destroy(known.field);
    bndg_scheme_destroy(known.scheme);
}
