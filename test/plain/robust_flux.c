/* Rusanov's flux and HLLEM, wave by wave. */
#include "plain/robust.h"

#include <math.h>

static const double UPWIND_SHARE = 0.8, UPWIND_WIDTH = 0.01;
static const double RUSANOV_MARGIN = 0.01, HLLEM_MARGIN = 0.25, SAFE_MARGIN = 0.5;

typedef struct {
    double v[BNDG_MAX_VARIABLES];
} Vector;

static Vector moved(const PlainModel *model, const double *from, double s, const double *change) {
    Vector to = {{0}};
    for (int v = 0; v < BNDG_VARIABLES(model->dim); v++)
        to.v[v] = from[v] + s * change[v];
    return to;
}

static double along(int dim, const double *a, const double *b) {
    double sum = 0;
    for (int d = 0; d < dim; d++)
        sum += a[d] * b[d];
    return sum;
}

/* Weighs each thermal energy with its mass. */
static bool keeps(const PlainModel *model, const double *from, const double *to, double fraction) {
    bool kept = to[0] >= fraction * from[0] && 1 - to[0] >= fraction * (1 - from[0]);
    for (int i = 0; i < 2 && kept; i++) {
        const int m = plain_mass_index(model->dim, i);
        kept =
            to[m] >= fraction * from[m] && to[m] / from[m] * plain_thermal_energy(model, to, i) >=
                                               fraction * plain_thermal_energy(model, from, i);
    }
    return kept;
}

/* Each margin may fall to a fraction of the lesser of two states'. */
static bool keeps_either(const PlainModel *model, const double *one, const double *other,
                         const double *to, double fraction) {
    bool kept = to[0] >= fraction * plain_min(one[0], other[0]) &&
                1 - to[0] >= fraction * (1 - plain_max(one[0], other[0]));
    for (int i = 0; i < 2 && kept; i++) {
        const int m = plain_mass_index(model->dim, i);
        kept = to[m] >= fraction * plain_min(one[m], other[m]) &&
               plain_thermal_energy(model, to, i) >=
                   fraction * plain_min(plain_thermal_energy(model, one, i),
                                        plain_thermal_energy(model, other, i));
    }
    return kept;
}

/* The largest s up to 1 for which from + s change does so, by bisection. */
static double reach(const PlainModel *model, const double *from, const double *side,
                    const double *change, double fraction) {
    double good = 0, bad = 2;
    for (int round = 0; round < 100 && good < 1; round++) {
        const double s = (good + bad) / 2;
        const Vector to = moved(model, from, s, change);
        *(keeps_either(model, from, side, to.v, fraction) ? &good : &bad) = s;
    }
    return good;
}

/* The mean of the volumes, masses, momenta and alpha p, and the closure there. */
static PlainNode middle_node(const PlainModel *model, const PlainNode *left,
                             const PlainNode *right) {
    PlainNode node = {0};
    for (int i = 0; i < 2; i++) {
        const PlainPhase *l = &left->phase[i], *r = &right->phase[i];
        const double ml = l->alpha * l->rho, mr = r->alpha * r->rho, volume = l->alpha + r->alpha;
        const PlainGas *gas = &model->gas[i];
        PlainPhase *phase = &node.phase[i];
        phase->alpha = volume / 2;
        phase->rho = (ml + mr) / volume;
        phase->p = (l->alpha * l->p + r->alpha * r->p) / volume;
        phase->theta = (gas->gamma - 1) * gas->cv * phase->rho / (phase->p + gas->p_inf);
        phase->c = sqrt(gas->gamma * (phase->p + gas->p_inf) / phase->rho);
        for (int d = 0; d < model->dim; d++)
            phase->u[d] = (ml * l->u[d] + mr * r->u[d]) / (ml + mr);
    }
    plain_set_closure(model, &node);
    return node;
}

typedef struct {
    const PlainModel *model;
    const PlainNode *left, *right;
    const double *normal;
    PlainNode middle;
    Vector jump, transport;
} Face;

static double upwinding(double speed, double u_I, double c) {
    return (speed + u_I) / (fabs(speed) + fabs(u_I) + UPWIND_WIDTH * c);
}

/* Takes the two sound waves out of one phase's `rest`; what is left moves with the phase. */
static void add_upwinding(const Face *face, int i, const double *rest, double *damping) {
    const int dim = face->model->dim;
    const double *n = face->normal;
    const PlainGas *gas = &face->model->gas[i];
    const PlainPhase *l = &face->left->phase[i], *r = &face->right->phase[i];
    const PlainPhase *m = &face->middle.phase[i];
    const double u_I = along(dim, face->middle.u_interface, n), u = along(dim, m->u, n), c = m->c;
    const double slip_jump =
        r->alpha * (along(dim, r->u, n) - u_I) - l->alpha * (along(dim, l->u, n) - u_I);
    const double of_p = (u - u_I) * m->alpha * (r->p - l->p) + m->rho * c * c * slip_jump;
    const double of_u = along(dim, rest + 1, n) - u * rest[0];
    double left_over[BNDG_MAX_DIM + 2] = {0};
    for (int v = 0; v < dim + 2; v++)
        left_over[v] = rest[v];
    for (int sign = -1; sign <= 1; sign += 2) {
        const double strength = (of_p + sign * c * of_u) / (2 * c * c);
        double wave[BNDG_MAX_DIM + 2] = {1};
        for (int d = 0; d < dim; d++)
            wave[1 + d] = m->u[d] + sign * c * n[d];
        wave[1 + dim] = c * c / (gas->gamma - 1) + along(dim, m->u, m->u) / 2 + sign * c * u;
        for (int v = 0; v < dim + 2; v++) {
            left_over[v] -= strength * wave[v];
            damping[v] += upwinding(u + sign * c, u_I, c) * strength * wave[v];
        }
    }
    for (int v = 0; v < dim + 2; v++)
        damping[v] += upwinding(u, u_I, c) * left_over[v];
}

/* The jump of the conserved variables if alpha alone jumped. */
static Vector contact_jump(const Face *face) {
    const int dim = face->model->dim;
    Vector jump = {{face->jump.v[0]}};
    for (int i = 0; i < 2; i++) {
        const PlainPhase *m = &face->middle.phase[i];
        const PlainGas *gas = &face->model->gas[i];
        const double volume = i == 0 ? jump.v[0] : -jump.v[0];
        double *own = jump.v + plain_mass_index(dim, i);
        own[0] = volume * m->rho;
        for (int d = 0; d < dim; d++)
            own[1 + d] = own[0] * m->u[d];
        own[1 + dim] = volume * (m->p + gas->gamma * gas->p_inf) / (gas->gamma - 1) +
                       own[0] * along(dim, m->u, m->u) / 2;
    }
    return jump;
}

static double spared_speed(const Face *face, double lambda) {
    const int dim = face->model->dim;
    const PlainPhase *one = &face->middle.phase[0], *two = &face->middle.phase[1];
    const double slip = along(dim, one->u, face->normal) - along(dim, two->u, face->normal);
    const double gap = (one->p - two->p) / plain_min(one->rho * one->c, two->rho * two->c);
    const double u_I = along(dim, face->middle.u_interface, face->normal);
    return plain_max(lambda - 4 * fabs(u_I) - 100 * (fabs(slip) + fabs(gap)), 0);
}

static Vector hllem_antidiffusion(const Face *face, double lambda) {
    const int dim = face->model->dim;
    const double u_I = along(dim, face->middle.u_interface, face->normal);
    const Vector zero = {{0}}, rest = moved(face->model, face->transport.v, -u_I, face->jump.v);
    Vector damping = moved(face->model, zero.v, fabs(u_I), face->jump.v);
    for (int i = 0; i < 2; i++)
        add_upwinding(face, i, rest.v + plain_mass_index(dim, i),
                      damping.v + plain_mass_index(dim, i));
    const Vector excess = moved(face->model, damping.v, -lambda, face->jump.v);
    const Vector upwinded = moved(face->model, zero.v, -UPWIND_SHARE, excess.v);
    return moved(face->model, upwinded.v, (1 - UPWIND_SHARE) * spared_speed(face, lambda),
                 contact_jump(face).v);
}

static double fastest(int dim, const PlainNode *node, const double *normal) {
    return plain_max(fabs(along(dim, node->phase[0].u, normal)) + node->phase[0].c,
                     fabs(along(dim, node->phase[1].u, normal)) + node->phase[1].c);
}

static double reach_along(const PlainModel *model, const Vector *from, const double *side,
                          double factor, const Vector *direction, double fraction) {
    const Vector zero = {{0}}, change = moved(model, zero.v, factor, direction->v);
    return reach(model, from->v, side, change.v, fraction);
}

/* Returns the share of `antidiffusion` that may be used. */
static double limit_antidiffusion(const Face *face, const Vector *antidiffusion, double *lambda) {
    const PlainModel *model = face->model;
    const Vector mean = moved(model, face->left->conserved, 0.5, face->jump.v);
    Vector between = moved(model, mean.v, -0.5 / *lambda, face->transport.v);
    const Vector below = moved(model, between.v, -0.5 / *lambda, antidiffusion->v);
    const Vector above = moved(model, between.v, 0.5 / *lambda, antidiffusion->v);
    if (keeps(model, mean.v, below.v, SAFE_MARGIN) && keeps(model, mean.v, above.v, SAFE_MARGIN))
        return 1;
    *lambda /= reach_along(model, &mean, mean.v, -0.5 / *lambda, &face->transport, RUSANOV_MARGIN);
    between = moved(model, mean.v, -0.5 / *lambda, face->transport.v);
    return plain_min(reach_along(model, &between, face->left->conserved, -0.5 / *lambda,
                                 antidiffusion, HLLEM_MARGIN),
                     reach_along(model, &between, face->right->conserved, 0.5 / *lambda,
                                 antidiffusion, HLLEM_MARGIN));
}

double plain_robust_fluctuations(const PlainModel *model, bndg_flux_kind kind,
                                 const PlainNode *left, const PlainNode *right,
                                 const double *normal, double *minus, double *plus) {
    Vector f_left = {{0}}, f_right = {{0}}, antidiffusion = {{0}};
    plain_physical_flux(model->dim, left, normal, f_left.v);
    plain_physical_flux(model->dim, right, normal, f_right.v);
    Face face = {model,
                 left,
                 right,
                 normal,
                 middle_node(model, left, right),
                 moved(model, right->conserved, -1, left->conserved),
                 moved(model, f_right.v, -1, f_left.v)};
    plain_add_nonconservative(model, &face.middle, normal, face.jump.v[0], face.transport.v);
    double lambda =
        plain_max(fastest(model->dim, left, normal), fastest(model->dim, right, normal));
    if (kind == BNDG_FLUX_HLLEM)
        antidiffusion = hllem_antidiffusion(&face, lambda);
    const double share = limit_antidiffusion(&face, &antidiffusion, &lambda);
    for (int v = 0; v < BNDG_VARIABLES(model->dim); v++) {
        const double dissipation = lambda * face.jump.v[v] - share * antidiffusion.v[v];
        minus[v] = (face.transport.v[v] - dissipation) / 2;
        plus[v] = (face.transport.v[v] + dissipation) / 2;
    }
    return lambda;
}
