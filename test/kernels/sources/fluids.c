#include "kernels/sources/fluids.h"

#include <string.h>

const Gas AIR_AND_WATER[2] = {{1.4, 0, 717.5, 0, 0}, {4.4, 6e8, 1000, 0, 0}};
const Gas WATER_AND_AIR[2] = {{4.4, 6e8, 1000, 0, 0}, {1.4, 0, 717.5, 0, 0}};
const Gas AIR_AND_NOBLE_ABEL_WATER[2] = {{1.4, 0, 717.5, 0, 0},
                                         {1.19, 7.028e8, 3610, 6.61e-4, -1177788}};

void set_relaxation(bndg_model *model, double lambda, double mu) {
    CHECK_OK(bndg_model_set_velocity_relaxation(model, lambda));
    CHECK_OK(bndg_model_set_pressure_relaxation(model, mu));
}

/* ---- The ODE of relaxation ---- */

enum {
    ODE_VARIABLES = BNDG_VARIABLES(1),
    ODE_STEPS = 1000
};

static void close_interface(const RelaxationOde *ode, const double *w, double *u_I, double *p_I) {
    if (ode->closure != NULL) {
        ode->closure(NULL, 1, 1, w, u_I, p_I);
        return;
    }
    double T[2];
    for (int k = 0; k < 2; k++) {
        const Gas *gas = &ode->gases[k];
        T[k] = (w[3 + 3 * k] + gas->p_inf) * (1 / w[1 + 3 * k] - gas->b) /
               ((gas->gamma - 1) * gas->cv);
    }
    const double first = ode->chi * w[0] * w[1];
    const double beta = first / (first + (1 - ode->chi) * (1 - w[0]) * w[4]);
    const double weight = (1 - beta) * T[1] / (beta * T[0] + (1 - beta) * T[1]);
    *u_I = beta * w[2] + (1 - beta) * w[5];
    *p_I = weight * w[3] + (1 - weight) * w[6];
}

static void ode_rate(const RelaxationOde *ode, const double *w, double *rate) {
    double u_I = 0, p_I = 0;
    close_interface(ode, w, &u_I, &p_I);
    rate[0] = ode->mu * (w[3] - w[6]);
    for (int k = 0; k < 2; k++) {
        const Gas *gas = &ode->gases[k];
        const double rho = w[1 + 3 * k], u = w[2 + 3 * k], P = w[3 + 3 * k] + gas->p_inf;
        const double alpha = k == 0 ? w[0] : 1 - w[0], growth = k == 0 ? rate[0] : -rate[0];
        const double force = ode->lambda * (w[5 - 3 * k] - u);
        const double heating = force * (u_I - u) - (p_I + gas->p_inf) * growth;
        rate[1 + 3 * k] = -rho * growth / alpha;
        rate[2 + 3 * k] = force / (alpha * rho);
        rate[3 + 3 * k] = ((gas->gamma - 1) * heating - P * growth) / (alpha * (1 - gas->b * rho));
    }
}

double *solve_ode(const RelaxationOde *ode, const double *primitive, double time) {
    static const double advances[] = {0, 0.5, 0.5, 1}, weights[] = {1, 2, 2, 1};
    const double dt = time / ODE_STEPS;
    double *w = memcpy(scratch_array(ODE_VARIABLES), primitive, ODE_VARIABLES * sizeof *w);
    for (int step = 0; step < ODE_STEPS; step++) {
        double rate[ODE_VARIABLES] = {0}, sum[ODE_VARIABLES] = {0}, stage[ODE_VARIABLES];
        for (int k = 0; k < 4; k++) {
            for (int v = 0; v < ODE_VARIABLES; v++)
                stage[v] = w[v] + advances[k] * dt * rate[v];
            ode_rate(ode, stage, rate);
            for (int v = 0; v < ODE_VARIABLES; v++)
                sum[v] += weights[k] * rate[v];
        }
        for (int v = 0; v < ODE_VARIABLES; v++)
            w[v] += dt * sum[v] / 6;
    }
    return w;
}

/* ---- The host's gases ---- */

typedef struct {
    double R, B, cv, a;
} Virial;

static const Virial VIRIAL_GASES[2] = {{0.4, 0.3, 1, 0.2}, {0.9, 2, 0.7, 0.05}};

static double virial_temperature(const Virial *gas, double e) {
    return 2 * e / (gas->cv + sqrt(gas->cv * gas->cv + 2 * gas->a * e));
}

static bndg_reply virial_evaluate(void *context, size_t n, const double *rho, const double *e,
                                  double *p, double *c, double *T) {
    const Virial *gas = context;
    for (size_t i = 0; i < n; i++) {
        const double crowded_R = gas->R * (1 + gas->B * rho[i]);
        T[i] = virial_temperature(gas, e[i]);
        p[i] = rho[i] * crowded_R * T[i];
        c[i] = sqrt(T[i] *
                    (2 * crowded_R - gas->R + crowded_R * crowded_R / (gas->cv + gas->a * T[i])));
    }
    return BNDG_CONTINUE;
}

static bndg_reply virial_energy(void *context, size_t n, const double *rho, const double *p,
                                double *e) {
    const Virial *gas = context;
    for (size_t i = 0; i < n; i++) {
        const double T = p[i] / (rho[i] * gas->R * (1 + gas->B * rho[i]));
        e[i] = T * (gas->cv + gas->a * T / 2);
    }
    return BNDG_CONTINUE;
}

static bndg_reply virial_entropy(void *context, size_t n, const double *rho, const double *e,
                                 double *s) {
    const Virial *gas = context;
    for (size_t i = 0; i < n; i++) {
        const double T = virial_temperature(gas, e[i]);
        s[i] = gas->cv * log(T) + gas->a * T - gas->R * (log(rho[i]) + gas->B * rho[i]);
    }
    return BNDG_CONTINUE;
}

double *virial_entropies(size_t n, const double *primitive) {
    double *sum = scratch_array(n), *e = scratch_array(n), *s = scratch_array(n);
    for (int phase = 1; phase <= 2; phase++) {
        void *gas = (void *)&VIRIAL_GASES[phase - 1];
        const double *rho = variable(primitive, n, BNDG_INDEX_DENSITY(1, phase));
        virial_energy(gas, n, rho, variable(primitive, n, BNDG_INDEX_PRESSURE(1, phase)), e);
        virial_entropy(gas, n, rho, e, s);
        for (size_t i = 0; i < n; i++)
            sum[i] += (phase == 1 ? primitive[i] : 1 - primitive[i]) * rho[i] * s[i];
    }
    return sum;
}

bndg_model *create_virial_model(void) {
    const bndg_eos_callbacks table = {sizeof table, virial_evaluate, virial_energy, virial_entropy};
    bndg_eos *eos[2] = {NULL, NULL};
    for (int i = 0; i < 2; i++)
        CHECK_OK(bndg_eos_create_custom(&eos[i], &table, (void *)&VIRIAL_GASES[i], 0, 0, 0));
    bndg_model *model = NULL;
    CHECK_OK(bndg_model_create(&model, eos[0], eos[1]));
    bndg_eos_destroy(eos[0]);
    bndg_eos_destroy(eos[1]);
    return model;
}

static bndg_reply relay_evaluate(void *context, size_t n, const double *rho, const double *e,
                                 double *p, double *c, double *T) {
    return bndg_eos_evaluate(context, n, rho, e, p, c, T) == BNDG_OK ? BNDG_CONTINUE : BNDG_FAIL;
}

static bndg_reply relay_energy(void *context, size_t n, const double *rho, const double *p,
                               double *e) {
    return bndg_eos_energy(context, n, rho, p, e) == BNDG_OK ? BNDG_CONTINUE : BNDG_FAIL;
}

bndg_eos *create_relayed_eos(bndg_eos *built_in, const Gas *gas) {
    const bndg_eos_callbacks table = {sizeof table, relay_evaluate, relay_energy, NULL};
    bndg_eos *eos = NULL;
    CHECK_OK(bndg_eos_create_custom(&eos, &table, built_in, gas->p_inf, gas->b, gas->q));
    return eos;
}
