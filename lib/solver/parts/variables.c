/* Conversions between primitive, conserved and entropic variables. */
#include "physics/density.h"
#include "solver/parts/trace.h"

#include <string.h>

/* One phase of one point in an array: its variable v is at[v * stride]. */
typedef struct {
    double *at;
    size_t stride;
    int dim;
} PhaseView;

static PhaseView view(double *array, int dim, size_t n, size_t point, int phase) {
    return (PhaseView){array + (size_t)BNDG_INDEX_DENSITY(dim, phase + 1) * n + point, n, dim};
}

static double *variable(PhaseView phase, int v) {
    return &phase.at[(size_t)v * phase.stride];
}

/* Multiplies the vector of a phase by `factor`, and returns its former squared length. */
static double scale_vector(PhaseView phase, double factor) {
    double square = 0;
    for (int a = 1; a <= phase.dim; a++) {
        square += *variable(phase, a) * *variable(phase, a);
        *variable(phase, a) *= factor;
    }
    return square;
}

/* (rho, u, p) becomes (theta (h - |u|^2 / 2) - s, theta u, -theta). */
static bndg_status phase_to_entropic(const bndg_eos *eos, PhaseView phase, double *p_theta) {
    const double rho = *variable(phase, 0), p = *variable(phase, phase.dim + 1);
    double e = 0, T = 0, s = 0;
    TRY(bndg_eos_energy(eos, 1, &rho, &p, &e));
    TRY(bndg_eos_evaluate(eos, 1, &rho, &e, NULL, NULL, &T));
    TRY(bndg_eos_entropy(eos, 1, &rho, &e, &s));
    *variable(phase, 0) = (e + p / rho - 0.5 * scale_vector(phase, 1 / T)) / T - s;
    *variable(phase, phase.dim + 1) = -1 / T;
    *p_theta = p / T;
    return BNDG_OK;
}

static bndg_status primitive_to_entropic(const bndg_model *model, int dim, size_t n,
                                         double *array) {
    for (size_t point = 0; point < n; point++) {
        double p_theta[2];
        for (int i = 0; i < 2; i++)
            TRY(phase_to_entropic(model->eos[i], view(array, dim, n, point, i), &p_theta[i]));
        array[point] = p_theta[1] - p_theta[0];
    }
    return BNDG_OK;
}

/* The r for which ln r + b r = target. In ln r the left side is convex and increasing, so Newton's
 * method descends on the root from any point above it. */
static double free_volume_density(double b, double target) {
    if (b == 0)
        return exp(target);
    double log_r = fmin(target, log(fmax(target + log(b), 1) / b));
    for (int iteration = 0; iteration < 50; iteration++) {
        const double b_r = b * exp(log_r), next = log_r - (log_r + b_r - target) / (1 + b_r);
        if (!(next < log_r))
            break;
        log_r = next;
    }
    return exp(log_r);
}

static void phase_from_entropic(const Eos *eos, PhaseView phase) {
    const Gas *gas = &eos->gas;
    const double theta = -*variable(phase, phase.dim + 1);
    const double gibbs = *variable(phase, 0) + 0.5 * scale_vector(phase, 1 / theta) / theta;
    const double thermal =
        gas->cv * (gas->gamma + log(theta)) + gas->cold_energy * theta - entropy_offset(eos);
    const double r = free_volume_density(gas->b, (gibbs - thermal) / gas->constant);
    *variable(phase, 0) = from_free_density(gas, r);
    *variable(phase, phase.dim + 1) = gas->constant * r / theta - gas->p_inf;
}

/* Keeps the alpha1 of `out`. */
static bndg_status entropic_to_primitive(const bndg_model *model, int dim, size_t n,
                                         const double *in, double *out) {
    if (has_custom_eos(&model->description))
        return FAIL(BNDG_ERROR_UNSUPPORTED,
                    "entropic variables of a custom EOS cannot be inverted");
    memmove(out + n, in + n, (size_t)(BNDG_VARIABLES(dim) - 1) * n * sizeof *out);
    for (size_t point = 0; point < n; point++)
        for (int i = 0; i < 2; i++)
            phase_from_entropic(&model->description.eos[i], view(out, dim, n, point, i));
    return BNDG_OK;
}

static void copy_states(int dim, size_t n, const double *in, double *out) {
    memmove(out, in, (size_t)BNDG_VARIABLES(dim) * n * sizeof *out);
}

/* Between primitive and conserved variables. */
static bndg_status convert(const bndg_model *model, int dim, size_t n, bndg_variables from,
                           const double *in, bndg_variables to, double *out) {
    TRY(bndgi_check_states(model, dim, n, from, in, "point"));
    if (from != to)
        return point_kernels(model, dim)->convert(&model->description, n, from, in, out);
    copy_states(dim, n, in, out);
    return BNDG_OK;
}

bndg_status bndg_model_convert(const bndg_model *model, int dim, size_t n, bndg_variables from,
                               const double *in, bndg_variables to, double *out) {
    TRY(bndgi_check_array(model, dim, n, in));
    REQUIRE_POINTER(out);
    REQUIRE_ENUM(from, BNDG_ENTROPIC);
    REQUIRE_ENUM(to, BNDG_ENTROPIC);
    if (from == BNDG_ENTROPIC) {
        TRY(entropic_to_primitive(model, dim, n, in, out));
        from = BNDG_PRIMITIVE;
        in = out;
    } else if (from == BNDG_PRIMITIVE && bndgi_has_pure_state(n, in)) {
        copy_states(dim, n, in, out);
        TRY(bndgi_add_traces(model, dim, n, out));
        in = out;
    }
    if (to != BNDG_ENTROPIC)
        return convert(model, dim, n, from, in, to, out);
    TRY(convert(model, dim, n, from, in, BNDG_PRIMITIVE, out));
    return primitive_to_entropic(model, dim, n, out);
}
