/* States and two-point fluxes, as the paper's appendix gives them. */
#include "plain/plain.h"

#include <math.h>

static double dot(int dim, const double *a, const double *b) {
    double sum = 0;
    for (int d = 0; d < dim; d++)
        sum += a[d] * b[d];
    return sum;
}

static double mean(double a, double b) {
    return (a + b) / 2;
}

/* ln(a / b) = 2 artanh f, whose series avoids 0 / 0 and, in smooth flow, the logarithm. */
static double log_mean(double a, double b) {
    const double f = (a - b) / (a + b), f2 = f * f;
    if (f2 < 1e-4)
        return mean(a, b) / (1 + f2 * (1.0 / 3 + f2 * (1.0 / 5 + f2 * (1.0 / 7))));
    return (a - b) / log(a / b);
}

double plain_thermal_energy(const PlainModel *model, const double *conserved, int i) {
    const int dim = plain_dim(model);
    const double *q = conserved + plain_mass_index(dim, i);
    const double alpha = i == 0 ? conserved[0] : 1 - conserved[0];
    return q[1 + dim] - dot(dim, q + 1, q + 1) / (2 * q[0]) - alpha * model->gas[i].p_inf;
}

static bool set_phase(const PlainModel *model, const double *conserved, int i, PlainPhase *phase) {
    const PlainGas *gas = &model->gas[i];
    const double *q = conserved + plain_mass_index(plain_dim(model), i);
    const double thermal = plain_thermal_energy(model, conserved, i);
    const double T = thermal / (q[0] * gas->cv);
    phase->alpha = i == 0 ? conserved[0] : 1 - conserved[0];
    phase->rho = q[0] / phase->alpha;
    for (int d = 0; d < plain_dim(model); d++)
        phase->u[d] = q[1 + d] / q[0];
    phase->p = (gas->gamma - 1) * phase->rho * gas->cv * T - gas->p_inf;
    phase->theta = 1 / T;
    phase->c = sqrt(gas->gamma * (gas->gamma - 1) * gas->cv * T);
    return phase->alpha > 0 && q[0] > 0 && thermal > 0;
}

void plain_set_closure(const PlainModel *model, PlainNode *node) {
    const PlainPhase *one = &node->phase[0], *two = &node->phase[1];
    const double share1 = model->chi * one->alpha * one->rho;
    const double beta = share1 / (share1 + (1 - model->chi) * two->alpha * two->rho);
    const double mu = (1 - beta) * one->theta / (beta * two->theta + (1 - beta) * one->theta);
    for (int d = 0; d < plain_dim(model); d++)
        node->u_interface[d] = beta * one->u[d] + (1 - beta) * two->u[d];
    node->p_interface = mu * one->p + (1 - mu) * two->p;
}

bool plain_set_node(const PlainModel *model, const double *conserved, PlainNode *node) {
    PlainPhase *one = &node->phase[0], *two = &node->phase[1];
    node->conserved = conserved;
    if (!set_phase(model, conserved, 0, one) || !set_phase(model, conserved, 1, two))
        return false;
    plain_set_closure(model, node);
    return true;
}

void plain_physical_flux(int dim, const PlainNode *node, const double *normal, double *f) {
    f[0] = 0;
    for (int i = 0; i < 2; i++) {
        const PlainPhase *phase = &node->phase[i];
        const int m = plain_mass_index(dim, i);
        const double un = dot(dim, phase->u, normal), pressure = phase->alpha * phase->p;
        f[m] = node->conserved[m] * un;
        for (int d = 0; d < dim; d++)
            f[m + 1 + d] = node->conserved[m + 1 + d] * un + pressure * normal[d];
        f[m + 1 + dim] = (node->conserved[m + 1 + dim] + pressure) * un;
    }
}

void plain_add_nonconservative(const PlainModel *model, const PlainNode *node, const double *normal,
                               double alpha1_change, double *sum) {
    const int dim = plain_dim(model);
    const double un = dot(dim, node->u_interface, normal);
    sum[0] += un * alpha1_change;
    for (int i = 0; i < 2; i++) {
        const int m = plain_mass_index(dim, i);
        const double force = node->p_interface * (i == 0 ? alpha1_change : -alpha1_change);
        for (int d = 0; d < dim; d++)
            sum[m + 1 + d] -= force * normal[d];
        sum[m + 1 + dim] -= force * un;
    }
}

/* The larger |u . normal| of the phases. */
static double flow_speed(int dim, const PlainNode *node, const double *normal) {
    return plain_max(fabs(dot(dim, node->phase[0].u, normal)),
                     fabs(dot(dim, node->phase[1].u, normal)));
}

static double spectral_radius(int dim, const PlainNode *node, const double *normal) {
    return plain_max(fabs(dot(dim, node->phase[0].u, normal)) + node->phase[0].c,
                     fabs(dot(dim, node->phase[1].u, normal)) + node->phase[1].c);
}

typedef struct {
    double beta_s, k22;
} FaceSpeeds;

static FaceSpeeds face_speeds(int dim, const PlainFlux *flux, const PlainNode *left,
                              const PlainNode *right, const double *normal) {
    const double lambda =
        plain_max(spectral_radius(dim, left, normal), spectral_radius(dim, right, normal));
    return (FaceSpeeds){
        .beta_s = plain_max(flow_speed(dim, left, normal), flow_speed(dim, right, normal)),
        .k22 = flux->kind == BNDG_FLUX_ENTROPY_STABLE ? flux->epsilon_nu / 2 * lambda : 0};
}

typedef struct {
    double alpha, rho, u[BNDG_MAX_DIM], un, p;
    double energy; /* cv / theta + u- . u+ / 2 */
} Means;

static Means phase_means(int dim, const PlainGas *gas, const PlainPhase *l, const PlainPhase *r,
                         const double *normal) {
    Means means = {.alpha = mean(l->alpha, r->alpha),
                   .rho = log_mean(l->rho, r->rho),
                   .p = (l->p * l->theta + r->p * r->theta) / (l->theta + r->theta),
                   .energy = gas->cv / log_mean(l->theta, r->theta) + dot(dim, l->u, r->u) / 2};
    for (int d = 0; d < dim; d++)
        means.u[d] = mean(l->u[d], r->u[d]);
    means.un = dot(dim, means.u, normal);
    return means;
}

/* One phase's part of h. `upwinding` is beta_s [[alpha]] / 2. */
static void phase_flux(int dim, const PlainGas *gas, const Means *means, const double *normal,
                       double upwinding, double *h) {
    const double volume_flux = means->alpha * means->un - upwinding;
    h[0] = volume_flux * means->rho;
    for (int d = 0; d < dim; d++)
        h[1 + d] = h[0] * means->u[d] + means->alpha * means->p * normal[d];
    h[1 + dim] =
        h[0] * means->energy + volume_flux * gas->p_inf + means->alpha * means->un * means->p;
}

void plain_two_point_flux(const PlainModel *model, const PlainNode *left, const PlainNode *right,
                          const double *normal, double *h) {
    h[0] = 0;
    for (int i = 0; i < 2; i++) {
        const Means means = phase_means(plain_dim(model), &model->gas[i], &left->phase[i],
                                        &right->phase[i], normal);
        phase_flux(plain_dim(model), &model->gas[i], &means, normal, 0,
                   h + plain_mass_index(plain_dim(model), i));
    }
}

/* D_nu of one phase. The energy term follows the paper's proposition: its final form has [[E]] for
 * cv [[T]] + [[|u|^2 / 2]], which differs when p_inf > 0. */
static void subtract_dissipation(int dim, const PlainGas *gas, const PlainPhase *l,
                                 const PlainPhase *r, const Means *means, double k22, double *h) {
    const double thermal_jump = gas->cv * (1 / r->theta - 1 / l->theta);
    const double kinetic_jump = (dot(dim, r->u, r->u) - dot(dim, l->u, l->u)) / 2;
    h[0] -= k22 * (r->rho - l->rho);
    for (int d = 0; d < dim; d++)
        h[1 + d] -= k22 * (r->rho * r->u[d] - l->rho * l->u[d]);
    h[1 + dim] -= k22 * (means->energy * (r->rho - l->rho) +
                         mean(l->rho, r->rho) * (thermal_jump + kinetic_jump));
}

static void entropy_stable_flux(const PlainModel *model, const PlainNode *left,
                                const PlainNode *right, const double *normal, FaceSpeeds speeds,
                                double *h) {
    const int dim = plain_dim(model);
    h[0] = -speeds.beta_s * (right->phase[0].alpha - left->phase[0].alpha) / 2;
    for (int i = 0; i < 2; i++) {
        const PlainPhase *l = &left->phase[i], *r = &right->phase[i];
        const Means means = phase_means(dim, &model->gas[i], l, r, normal);
        double *part = h + plain_mass_index(dim, i);
        phase_flux(dim, &model->gas[i], &means, normal, speeds.beta_s * (r->alpha - l->alpha) / 2,
                   part);
        subtract_dissipation(dim, &model->gas[i], l, r, &means, speeds.k22, part);
    }
}

void plain_fluctuations(const PlainModel *model, const PlainFlux *flux, const PlainNode *left,
                        const PlainNode *right, const double *normal, double *minus, double *plus) {
    const int dim = plain_dim(model), variables = BNDG_VARIABLES(dim);
    const FaceSpeeds speeds = face_speeds(dim, flux, left, right, normal);
    double h[BNDG_MAX_VARIABLES] = {0};
    double f_left[BNDG_MAX_VARIABLES] = {0}, f_right[BNDG_MAX_VARIABLES] = {0};
    plain_physical_flux(dim, left, normal, f_left);
    plain_physical_flux(dim, right, normal, f_right);
    entropy_stable_flux(model, left, right, normal, speeds, h);
    for (int v = 0; v < variables; v++) {
        minus[v] = h[v] - f_left[v];
        plus[v] = f_right[v] - h[v];
    }
    const double half_jump = (right->conserved[0] - left->conserved[0]) / 2;
    plain_add_nonconservative(model, left, normal, half_jump, minus);
    plain_add_nonconservative(model, right, normal, half_jump, plus);
}

/* The paper prints epsilon_nu where its proof gives k22. */
void plain_outflow_speeds(const PlainModel *model, const PlainFlux *flux, const PlainNode *inner,
                          const PlainNode *outer, const double *outward, double *of_alpha,
                          double of_mass[2]) {
    const int dim = plain_dim(model);
    const FaceSpeeds speeds = face_speeds(dim, flux, inner, outer, outward);
    *of_alpha = (speeds.beta_s - dot(dim, inner->u_interface, outward)) / 2;
    for (int i = 0; i < 2; i++) {
        const PlainPhase *in = &inner->phase[i], *out = &outer->phase[i];
        const double un = mean(dot(dim, in->u, outward), dot(dim, out->u, outward));
        of_mass[i] = (speeds.beta_s + un) / 2 * log_mean(in->rho, out->rho) / in->rho +
                     speeds.k22 / in->alpha;
    }
}
