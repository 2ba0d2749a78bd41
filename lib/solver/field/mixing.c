#include "solver/field/mixing.h"

/* States count as in equilibrium if the root mean square of their velocities about the mean is
 * below this Mach number, and that of their pressures below its square times rho c^2. To keep their
 * pressure then costs under 0.2% of the subcell's energy, for a gas. */
static const double gentle_mach = 0.07;

/* Beside a fluid, one with less than this share of its impedance yields like a gas. */
static const double gas_impedance = 0.1;

enum {
    BISECTIONS = 56 /* of ln alpha, down to round-off */
};

typedef struct {
    const bndg_model *model;
    int dim, count;
    Portion *portions;
} Mixture;

/* NOLINTBEGIN(bugprone-macro-parentheses): the argument is a name being declared. */
#define FOR_EACH_PORTION(p, mixture)                                                               \
    for (Portion *p = (mixture)->portions; p < (mixture)->portions + (mixture)->count; p++)
/* NOLINTEND(bugprone-macro-parentheses) */

static double fraction_of(const Sample *sample, int phase) {
    return phase == 1 ? sample->v[BNDG_INDEX_ALPHA1] : 1 - sample->v[BNDG_INDEX_ALPHA1];
}

/* The mixture's density or pressure, given the place of that of phase 1. */
static double of_both(const Mixture *mixture, const Sample *sample, int index) {
    return fraction_of(sample, 1) * sample->v[index] +
           fraction_of(sample, 2) * sample->v[index + mixture->dim + 2];
}

static double density_of(const Mixture *mixture, const Sample *sample) {
    return of_both(mixture, sample, BNDG_INDEX_DENSITY(mixture->dim, 1));
}

static double pressure_gap(const Mixture *mixture, const Sample *sample) {
    return sample->v[BNDG_INDEX_PRESSURE(mixture->dim, 1)] -
           sample->v[BNDG_INDEX_PRESSURE(mixture->dim, 2)];
}

/* Does nothing if a phase could not bear its new pressure. */
static void add_pressures(const Mixture *mixture, Sample *sample, const double changes[2]) {
    Sample changed = *sample;
    for (int phase = 1; phase <= 2; phase++) {
        double *p = &changed.v[BNDG_INDEX_PRESSURE(mixture->dim, phase)];
        *p += changes[phase - 1];
        if (!(*p + mixture->model->description.eos[phase - 1].gas.p_inf > 0))
            return;
    }
    *sample = changed;
}

/* ---- Gravity and surface tension ---- */

/* Per unit of density, what hydrostatic pressure gains from one position to another. */
static double head(const Mixture *mixture, Point from, Point to) {
    const double *g = mixture->model->description.gravity;
    return point_dot((Point){{g[0], g[1], g[2]}}, point_difference(to, from));
}

/* The share of their weight that the pressure bears, by least squares: 0 in free fall. */
static double borne_weight(const Mixture *mixture) {
    const int pressure = BNDG_INDEX_PRESSURE(mixture->dim, 1);
    double product = 0, square = 0;
    FOR_EACH_PORTION (p, mixture) {
        const double at_rest = density_of(mixture, &p->near) * head(mixture, p->near.x, p->deep.x);
        product +=
            at_rest * (of_both(mixture, &p->deep, pressure) - of_both(mixture, &p->near, pressure));
        square += at_rest * at_rest;
    }
    return square > 0 ? fmin(fmax(product / square, 0), 1) : 0;
}

/* The scheme sees a subcell as one fluid of the mean density. Layers at rest are given the pressure
 * that this fluid has at the node, if it has their pressures at the top and the bottom. */
static void balance_gravity(const Mixture *mixture, Point node) {
    const double borne = borne_weight(mixture);
    double mean = 0;
    Point centre = {0};
    FOR_EACH_PORTION (p, mixture) {
        mean += p->share * density_of(mixture, &p->near);
        centre = point_along(centre, p->share, p->centroid);
    }
    FOR_EACH_PORTION (p, mixture) {
        const double own = density_of(mixture, &p->near),
                     others = (mean - p->share * own) / (1 - p->share);
        const double change = borne * (own * head(mixture, p->near.x, p->centroid) +
                                       others * head(mixture, p->centroid, centre) +
                                       mean * head(mixture, centre, node));
        add_pressures(mixture, &p->near, (double[]){change, change});
    }
}

/* The force of tension follows the steps of alpha1, so Laplace's jump must do so too, at one
 * pressure for both phases. No drop that the mesh can hold has more than `most` of a jump. */
static void balance_tension(const Mixture *mixture, double spacing, Sample *node) {
    const double most = 2 * mixture->model->description.surface_tension / spacing;
    const double held = fmin(fmax(pressure_gap(mixture, node), -most), most);
    add_pressures(mixture, node,
                  (double[]){-held * fraction_of(node, 2), held * fraction_of(node, 1)});
}

/* ---- Means of one phase ---- */

static double volume_in(const Portion *portion, int phase) {
    return portion->share * fraction_of(&portion->near, phase);
}

static double mass_in(const Mixture *mixture, const Portion *portion, int phase) {
    return volume_in(portion, phase) * portion->near.v[BNDG_INDEX_DENSITY(mixture->dim, phase)];
}

/* Sets a variable of the node to its mean by mass or by volume, and returns its variance. What is
 * uniform stays so to the last bit. */
static double average(const Mixture *mixture, int phase, int index, bool by_mass, Sample *node) {
    const double first = mixture->portions->near.v[index];
    double total = 0, sum = 0, squares = 0;
    FOR_EACH_PORTION (p, mixture) {
        const double weight = by_mass ? mass_in(mixture, p, phase) : volume_in(p, phase);
        const double offset = p->near.v[index] - first;
        total += weight;
        sum += weight * offset;
        squares += weight * offset * offset;
    }
    node->v[index] = first + sum / total;
    return fmax(squares - sum * sum / total, 0) / total;
}

/* A phase of a state. */
typedef struct {
    const bndg_eos *eos;
    double rho, p, e, c;
} Thermal;

static bndg_status thermal_of(const Mixture *mixture, const Sample *sample, int phase,
                              Thermal *thermal) {
    *thermal = (Thermal){.eos = mixture->model->eos[phase - 1],
                         .rho = sample->v[BNDG_INDEX_DENSITY(mixture->dim, phase)],
                         .p = sample->v[BNDG_INDEX_PRESSURE(mixture->dim, phase)]};
    TRY(bndg_eos_energy(thermal->eos, 1, &thermal->rho, &thermal->p, &thermal->e));
    return bndg_eos_evaluate(thermal->eos, 1, &thermal->rho, &thermal->e, NULL, &thermal->c, NULL);
}

static bndg_status mean_internal_energy(const Mixture *mixture, int phase, double *mean) {
    double mass = 0, energy = 0;
    FOR_EACH_PORTION (p, mixture) {
        Thermal thermal;
        TRY(thermal_of(mixture, &p->near, phase, &thermal));
        mass += mass_in(mixture, p, phase);
        energy += mass_in(mixture, p, phase) * thermal.e;
    }
    *mean = energy / mass;
    return BNDG_OK;
}

/* The mean pressure has the mean energy only if rho e is linear in rho and p, and nothing slips.
 * Else one of the two must give way: the energy in an equilibrium, and otherwise the pressure. */
static bndg_status mix_phase(const Mixture *mixture, int phase, Sample *node) {
    const int dim = mixture->dim, pressure = BNDG_INDEX_PRESSURE(dim, phase);
    average(mixture, phase, BNDG_INDEX_DENSITY(dim, phase), false, node);
    const double spread = sqrt(average(mixture, phase, pressure, false, node));
    double slip = 0;
    for (int a = 0; a < dim; a++)
        slip += average(mixture, phase, BNDG_INDEX_VELOCITY(dim, phase, a), true, node);
    Thermal mean;
    TRY(thermal_of(mixture, node, phase, &mean));
    if (fmax(slip, spread / mean.rho) < pow(gentle_mach * mean.c, 2))
        return BNDG_OK;
    TRY(mean_internal_energy(mixture, phase, &mean.e));
    mean.e += slip / 2;
    return bndg_eos_evaluate(mean.eos, 1, &mean.rho, &mean.e, &node->v[pressure], NULL, NULL);
}

/* ---- A liquid that is released into a gas ---- */

static bool has_one_pressure(const Mixture *mixture) {
    FOR_EACH_PORTION (p, mixture)
        if (pressure_gap(mixture, &p->near) != 0)
            return false;
    return true;
}

/* The node with another volume for one phase, but the same masses and energies. */
static bndg_status resize(const Mixture *mixture, const Sample *node, const Thermal thermal[2],
                          int phase, double fraction, Sample *resized) {
    *resized = *node;
    resized->v[BNDG_INDEX_ALPHA1] = phase == 1 ? fraction : 1 - fraction;
    for (int k = 1; k <= 2; k++) {
        double *rho = &resized->v[BNDG_INDEX_DENSITY(mixture->dim, k)];
        *rho *= fraction_of(node, k) / fraction_of(resized, k);
        TRY(bndg_eos_evaluate(thermal[k - 1].eos, 1, rho, &thermal[k - 1].e,
                              &resized->v[BNDG_INDEX_PRESSURE(mixture->dim, k)], NULL, NULL));
    }
    return BNDG_OK;
}

/* A liquid at a high pressure spends its energy on its own motion, and hardly any on a gas in its
 * way. But relaxation within a subcell would turn that gas into a hot spot that drives the flow.
 * So the liquid expands here, without work, until the pressures meet. */
static bndg_status release_liquid(const Mixture *mixture, Sample *node) {
    const double gap = pressure_gap(mixture, node);
    const int gas = gap < 0 ? 1 : 2;
    Thermal thermal[2];
    for (int phase = 1; phase <= 2; phase++)
        TRY(thermal_of(mixture, node, phase, &thermal[phase - 1]));
    const Thermal *low = &thermal[gas - 1], *high = &thermal[2 - gas];
    if (gap == 0 || low->rho * low->c > gas_impedance * high->rho * high->c)
        return BNDG_OK;
    const Sample start = *node;
    double least = trace_fraction, most = fraction_of(&start, gas);
    for (int step = 0; step < BISECTIONS && least < most; step++) {
        const double fraction = sqrt(least * most);
        Sample trial;
        const bndg_status status = resize(mixture, &start, thermal, gas, fraction, &trial);
        if (status != BNDG_OK && status != BNDG_ERROR_INADMISSIBLE)
            return status;
        if (status == BNDG_OK && pressure_gap(mixture, &trial) * gap > 0) {
            most = fraction;
            *node = trial;
        } else
            least = fraction;
    }
    return BNDG_OK;
}

bndg_status bndgi_mix(const bndg_model *model, int dim, double spacing, int count,
                      Portion *portions, Sample *node) {
    const Mixture mixture = {model, dim, count, portions};
    const bool one_pressure = has_one_pressure(&mixture);
    balance_gravity(&mixture, node->x);
    const double first = fraction_of(&portions->near, 1);
    node->v[BNDG_INDEX_ALPHA1] = first;
    FOR_EACH_PORTION (p, &mixture)
        node->v[BNDG_INDEX_ALPHA1] += p->share * (fraction_of(&p->near, 1) - first);
    TRY(mix_phase(&mixture, 1, node));
    TRY(mix_phase(&mixture, 2, node));
    balance_tension(&mixture, spacing, node);
    return one_pressure ? release_liquid(&mixture, node) : BNDG_OK;
}
