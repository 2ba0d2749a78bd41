#include "support/states.h"

const Gas STIFFENED_GASES[2] = {{.gamma = 1.4, .p_inf = 0.1, .cv = 1.3},
                                {.gamma = 3, .p_inf = 2.5, .cv = 0.7}};
const Gas NOBLE_ABEL_GASES[2] = {{.gamma = 1.4, .p_inf = 0.1, .cv = 1.3, .b = 0.11, .q = 0.6},
                                 {.gamma = 3, .p_inf = 2.5, .cv = 0.7, .b = 0.04, .q = -1.7}};

bndg_eos *create_eos(const Gas *gas) {
    bndg_eos *eos = NULL;
    if (gas->b == 0 && gas->q == 0)
        CHECK_OK(bndg_eos_create_stiffened(&eos, gas->gamma, gas->p_inf, gas->cv));
    else
        CHECK_OK(bndg_eos_create_noble_abel(&eos, gas->gamma, gas->p_inf, gas->cv, gas->b, gas->q));
    return eos;
}

double gas_temperature(const Gas *gas, double rho, double p) {
    return (p + gas->p_inf) * (1 / rho - gas->b) / ((gas->gamma - 1) * gas->cv);
}

bndg_model *join_phases(bndg_eos *phase1, bndg_eos *phase2, bndg_closure closure) {
    bndg_model *model = NULL;
    CHECK_OK(bndg_model_create(&model, phase1, phase2));
    CHECK_OK(bndg_model_set_closure(model, closure));
    bndg_eos_destroy(phase1);
    bndg_eos_destroy(phase2);
    return model;
}

bndg_model *create_model(const Gas gases[2], bndg_closure closure) {
    return join_phases(create_eos(&gases[0]), create_eos(&gases[1]), closure);
}

bndg_flux *create_flux(bndg_model *model, bndg_flux_kind kind) {
    bndg_flux *flux = NULL;
    CHECK_OK(bndg_flux_create(&flux, model, kind));
    return flux;
}

PlainModel plain_model(const Gas gases[2], bndg_closure closure, int dim) {
    static const double chi[] = {[BNDG_CHI_ZERO] = 0, [BNDG_CHI_HALF] = 0.5, [BNDG_CHI_ONE] = 1};
    PlainModel model = {.dim = dim, .chi = chi[closure]};
    for (int i = 0; i < 2; i++)
        model.gas[i] = (PlainGas){gases[i].gamma, gases[i].p_inf, gases[i].cv};
    return model;
}

void fill_variable(double *batch, size_t n, int v, double value) {
    for (size_t i = 0; i < n; i++)
        variable(batch, n, v)[i] = value;
}

double *uniform_states(int dim, size_t n, const double *state) {
    double *states = scratch_array(n * (size_t)BNDG_VARIABLES(dim));
    for (int v = 0; v < BNDG_VARIABLES(dim); v++)
        fill_variable(states, n, v, state[v]);
    return states;
}

double *random_states(int dim, size_t n, double spread) {
    double *states = scratch_array(n * (size_t)BNDG_VARIABLES(dim));
    for (size_t i = 0; i < n; i++) {
        states[i] = 0.4 + spread * random_uniform(-0.38, 0.58);
        for (int phase = 1; phase <= 2; phase++) {
            variable(states, n, BNDG_INDEX_DENSITY(dim, phase))[i] =
                0.9 * phase * exp(spread * random_uniform(-1.5, 1.5));
            for (int axis = 0; axis < dim; axis++)
                variable(states, n, BNDG_INDEX_VELOCITY(dim, phase, axis))[i] =
                    0.7 - 0.3 * phase - 0.25 * axis + spread * random_uniform(-2, 2);
            variable(states, n, BNDG_INDEX_PRESSURE(dim, phase))[i] =
                (0.8 + 0.3 * phase) * exp(spread * random_uniform(-2, 2));
        }
    }
    return states;
}

double *random_normals(int dim, size_t n) {
    double *normals = scratch_array(n * (size_t)dim);
    for (size_t i = 0; i < n; i++) {
        double length = 0;
        for (int axis = 0; axis < dim; axis++) {
            variable(normals, n, axis)[i] = random_uniform(-1, 1);
            length = hypot(length, variable(normals, n, axis)[i]);
        }
        for (int axis = 0; axis < dim; axis++)
            variable(normals, n, axis)[i] /= length;
    }
    return normals;
}

double *converted(const bndg_model *model, int dim, size_t n, bndg_variables from, const double *in,
                  bndg_variables to) {
    double *out = scratch_array(n * (size_t)BNDG_VARIABLES(dim));
    CHECK_OK(bndg_model_convert(model, dim, n, from, in, to, out));
    return out;
}

double *transposed(size_t rows, size_t columns, const double *matrix) {
    double *result = scratch_array(rows * columns);
    for (size_t i = 0; i < rows; i++)
        for (size_t j = 0; j < columns; j++)
            result[j * rows + i] = matrix[i * columns + j];
    return result;
}

double largest(size_t n, const double *values) {
    double result = 0;
    for (size_t i = 0; i < n; i++)
        result = larger(result, fabs(values[i]));
    return result;
}

double largest_difference(size_t n, const double *a, const double *b) {
    double result = 0;
    for (size_t i = 0; i < n; i++)
        result = larger(result, fabs(a[i] - b[i]));
    return result;
}

double relative_difference(size_t n, const double *values, const double *expected) {
    return largest_difference(n, values, expected) / largest(n, expected);
}

bool sweep_physics(int index, Physics *physics) {
    const int closures = BNDG_CHI_ONE + 1;
    bndg_model_destroy(index > 0 ? physics->model : NULL);
    if (index == 2 * closures * BNDG_MAX_DIM)
        return false;
    physics->dim = 1 + index % BNDG_MAX_DIM;
    physics->variables = BNDG_VARIABLES(physics->dim);
    physics->closure = (bndg_closure)(index / BNDG_MAX_DIM % closures);
    physics->gases = index < closures * BNDG_MAX_DIM ? STIFFENED_GASES : NOBLE_ABEL_GASES;
    physics->model = create_model(physics->gases, physics->closure);
    check_context("%dD, closure %d%s", physics->dim, (int)physics->closure,
                  physics->gases == NOBLE_ABEL_GASES ? ", Noble-Abel" : "");
    return true;
}

double *random_conserved(const Physics *physics, size_t n, double spread) {
    return converted(physics->model, physics->dim, n, BNDG_PRIMITIVE,
                     random_states(physics->dim, n, spread), BNDG_CONSERVED);
}

double *phase_entropies(const Gas gases[2], int dim, size_t n, const double *primitive) {
    double *entropies = scratch_array(2 * n);
    for (int phase = 1; phase <= 2; phase++) {
        const Gas *gas = &gases[phase - 1];
        for (size_t i = 0; i < n; i++) {
            const double alpha = phase == 1 ? primitive[i] : 1 - primitive[i];
            const double rho = variable(primitive, n, BNDG_INDEX_DENSITY(dim, phase))[i];
            const double p = variable(primitive, n, BNDG_INDEX_PRESSURE(dim, phase))[i];
            const double v = 1 / rho - gas->b, T = gas_temperature(gas, rho, p);
            variable(entropies, n, phase - 1)[i] =
                -alpha * rho * gas->cv * (log(T) + (gas->gamma - 1) * log(v));
        }
    }
    return entropies;
}

double normal_velocity(int dim, size_t n, const double *primitive, const double *normal, int phase,
                       size_t i) {
    double un = 0;
    for (int axis = 0; axis < dim; axis++)
        un += variable(primitive, n, BNDG_INDEX_VELOCITY(dim, phase, axis))[i] *
              variable(normal, n, axis)[i];
    return un;
}
