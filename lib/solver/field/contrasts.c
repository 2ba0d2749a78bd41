#include "solver/field/contrasts.h"

#include "mesh/collective.h"
#include "physics/kinetic_energy.h"

/* Sound in one quantity soon shows in the others, so each is given its contrast, up to this. The
 * densities and alpha1 get it twice over, since the indicator is stricter with their extrema. A
 * contrast near 1 is no sound but a blast, whose ripples must stay in view. */
static const double loudest_sound = 0.05;

/* The quantities whose extremes are sought, after those that the indicator watches. */
enum {
    VELOCITY = SENSORS, /* of the mixture, along each axis */
    IMPEDANCE = VELOCITY + BNDG_MAX_DIM,
    QUANTITIES
};

/* Of a state whose variables lie `stride` apart. The thermal energy stands for p + p_inf and for
 * rho c^2, and takes no call to an EOS. */
static void sense(const bndg_scheme *scheme, const double *state, size_t stride,
                  double sensed[QUANTITIES]) {
    const int dim = scheme->space.dim;
    double rho = 0, heat = 0, momentum[BNDG_MAX_DIM] = {0};
    sensed[SENSOR_ALPHA] = state[0];
    for (int i = 0; i < 2; i++) {
        const Gas *gas = &scheme->model->description.eos[i].gas;
        const double *own = state + (size_t)BNDG_INDEX_MASS(dim, i + 1) * stride;
        const double alpha = i == 0 ? state[0] : 1 - state[0];
        const double energy = own[(size_t)(dim + 1) * stride] - gas->cold_energy * own[0] -
                              kinetic_energy(dim, own, stride);
        sensed[SENSOR_DENSITY + i] = own[0] / alpha;
        sensed[SENSOR_PRESSURE + i] = energy / alpha - gas->p_inf;
        rho += own[0];
        heat += alpha * sensed[SENSOR_PRESSURE + i];
        for (int a = 0; a < dim; a++)
            momentum[a] += own[(size_t)(1 + a) * stride];
    }
    for (int a = 0; a < BNDG_MAX_DIM; a++)
        sensed[VELOCITY + a] = momentum[a] / rho;
    sensed[IMPEDANCE] = sqrt(rho * fabs(heat));
}

typedef struct {
    double lowest[QUANTITIES], highest[QUANTITIES];
} Extremes;

static bndg_status find_extremes(const bndg_field *field, Extremes *extremes) {
    const bndg_scheme *scheme = field->scheme;
    const size_t lanes = scheme->layout->lanes, values = (size_t)scheme->space.variables * lanes;
    for (int s = 0; s < QUANTITIES; s++) {
        extremes->lowest[s] = INFINITY;
        extremes->highest[s] = -INFINITY;
    }
    for (size_t node = 0; node < scheme->layout->batches * scheme->space.element_nodes; node++)
        for (size_t lane = 0; lane < lanes; lane++) {
            double sensed[QUANTITIES];
            sense(scheme, field->solution.values + node * values + lane, lanes, sensed);
            for (int s = 0; s < QUANTITIES; s++) {
                extremes->lowest[s] = fmin(extremes->lowest[s], sensed[s]);
                extremes->highest[s] = fmax(extremes->highest[s], sensed[s]);
            }
        }
    return bndgi_reduce_extremes(scheme->mesh, QUANTITIES, extremes->lowest, extremes->highest);
}

static double contrast(double lowest, double highest) {
    return lowest > 0 ? (highest - lowest) / (highest + lowest) : 1;
}

static void spread_sound(const Extremes *extremes, double contrasts[SENSORS]) {
    double square = 0, sound = 0;
    for (int s = VELOCITY; s < IMPEDANCE; s++)
        square += pow(extremes->highest[s] - extremes->lowest[s], 2);
    for (int s = SENSOR_PRESSURE; s < SENSORS; s++) {
        const double of_motion =
            0.5 * extremes->lowest[IMPEDANCE] * sqrt(square) / extremes->highest[s];
        contrasts[s] = fmax(contrasts[s], fmin(of_motion, loudest_sound));
        sound = fmax(sound, fmin(contrasts[s], loudest_sound * (1 - contrasts[s])));
    }
    for (int s = 0; s < SENSOR_PRESSURE; s++)
        contrasts[s] = fmax(contrasts[s], 2 * sound);
}

bndg_status bndgi_field_remember_contrasts(bndg_field *field) {
    Extremes extremes;
    TRY(find_extremes(field, &extremes));
    InitialData *initial = &field->solution.initial;
    initial->alpha_min = extremes.lowest[SENSOR_ALPHA];
    initial->alpha_max = extremes.highest[SENSOR_ALPHA];
    for (int s = 0; s < SENSORS; s++)
        initial->contrasts[s] = contrast(extremes.lowest[s], extremes.highest[s]);
    initial->contrasts[SENSOR_ALPHA] = fmax(
        initial->contrasts[SENSOR_ALPHA], contrast(1 - initial->alpha_max, 1 - initial->alpha_min));
    spread_sound(&extremes, initial->contrasts);
    return BNDG_OK;
}
