/* The diffusive part of du/dt. */
#include "kernels/diffusion/transport.h"

#include <string.h>

static const Transport TRANSPORT = {{0.3, 0.7}, {0.5, 0.2}};

/* ---- Against finite differences of the equations in Cartesian 3D ---- */

/* The mesh's coordinates of a point in space. Those from `radius` on are turned about the rest. */
typedef struct {
    int dim, radius, end;
    int phase;
} Embedding;

static Embedding embedding_of(const Setup *setup, int phase) {
    const int turns = setup->geometry == BNDG_SPHERICAL
                          ? 2
                          : setup->geometry == BNDG_CYLINDRICAL || setup->axisymmetric;
    return (Embedding){setup->dim, turns > 0 ? setup->dim - 1 : 3, setup->dim + turns, phase};
}

/* A smooth field with the mesh's symmetry. */
static double wave(Embedding space, const double *x, int number) {
    double angle = number + space.phase;
    for (int a = 0; a < space.end && a < 3; a++)
        angle += a < space.radius ? (1.3 - 0.3 * number + 0.4 * a) * x[a] : 0.9 * x[a] * x[a];
    return sin(angle);
}

static double alpha1_at(Embedding space, const double *x) {
    space.phase = 0;
    return 0.5 + 0.2 * wave(space, x, 3);
}

/* The velocity along an axis, or for axis 3 the temperature. */
static double potential(Embedding space, const double *x, int axis) {
    if (axis == 3)
        return 3 + 0.5 * wave(space, x, 4);
    if (axis >= space.end)
        return 0;
    return axis < space.radius ? wave(space, x, axis) : x[axis] * wave(space, x, 1);
}

static const double STEP = 1e-3;

static double slope(Embedding space, const double *x, int of, int along) {
    double ahead[3] = {x[0], x[1], x[2]}, behind[3] = {x[0], x[1], x[2]};
    ahead[along] += STEP;
    behind[along] -= STEP;
    return (potential(space, ahead, of) - potential(space, behind, of)) / (2 * STEP);
}

static double stress(Embedding space, const double *x, int a, int b) {
    double strain = slope(space, x, a, b) + slope(space, x, b, a);
    for (int c = 0; c < 3 && a == b; c++)
        strain -= 2. / 3 * slope(space, x, c, c);
    return TRANSPORT.viscosity[space.phase] * strain;
}

/* Of a component of momentum, or for 3 of energy. */
static double flux(Embedding space, const double *x, int of, int along) {
    const double alpha = fabs(space.phase - alpha1_at(space, x));
    if (of < 3)
        return alpha * stress(space, x, of, along);
    double power = TRANSPORT.conductivity[space.phase] * slope(space, x, 3, along);
    for (int a = 0; a < 3; a++)
        power += potential(space, x, a) * stress(space, x, a, along);
    return alpha * power;
}

static double divergence(Embedding space, const double *x, int of) {
    double sum = 0;
    for (int a = 0; a < 3; a++)
        for (int sign = -1; sign <= 1; sign += 2) {
            double beside[3] = {x[0], x[1], x[2]};
            beside[a] += sign * STEP;
            sum += sign * flux(space, beside, of, a) / (2 * STEP);
        }
    return sum;
}

static void get_position(const Rig *rig, size_t node, double x[3]) {
    for (int a = 0; a < 3; a++)
        x[a] = a < rig->dim ? variable(rig->x, rig->nodes, a)[node] : 0;
}

static void set_waves(const Rig *rig) {
    double *states = resting_states(rig, 0.5), x[3];
    for (int phase = 0; phase < 2; phase++)
        for (size_t i = 0; i < rig->nodes; i++) {
            const Embedding space = embedding_of(&rig->setup, phase);
            const Gas *gas = &rig->setup.gases[phase];
            get_position(rig, i, x);
            states[i] = alpha1_at(space, x);
            for (int a = 0; a < rig->dim; a++)
                velocities(rig, states, phase + 1, a)[i] = potential(space, x, a);
            variable(states, rig->nodes, BNDG_INDEX_DENSITY(rig->dim, phase + 1))[i] =
                gas_temperature(gas, 1, 1) / potential(space, x, 3);
        }
    rig_set_primitive(rig, states);
}

/* Boundaries have conditions of their own, and the nodes beside an axis share their volumes. */
static bool is_inside(const Rig *rig, size_t node) {
    const Embedding space = embedding_of(&rig->setup, 0);
    double x[3];
    get_position(rig, node, x);
    bool inside = true;
    for (int a = 0; a < rig->dim && a < 3; a++)
        inside = inside && x[a] > (a < space.radius ? 1e-9 : 0.55) && x[a] < 1 - 1e-9;
    return inside;
}

/* The bound is a guard on the error of interpolation at degree 8. A missing term would be of
 * order 1. */
TEST(diffusion_is_that_of_navier_and_stokes_in_every_geometry) {
    Setup setup = {.degree = 8};
    for (int k = 0; each_geometry(k, &setup); k++) {
        Rig rig = rig_create(&setup);
        set_waves(&rig);
        const double *rate = diffusive_rate(&rig, TRANSPORT);
        double worst = 0, x[3];
        for (size_t i = 0; i < rig.nodes; i += rig.dim == 3 ? 23 : 1)
            for (int phase = 0; phase < 2 && is_inside(&rig, i); phase++)
                for (int v = 0; v <= rig.dim; v++) {
                    get_position(&rig, i, x);
                    const double exact =
                        divergence(embedding_of(&setup, phase), x, v < rig.dim ? v : 3);
                    worst = larger(worst, fabs(velocities(&rig, rate, phase + 1, v)[i] - exact));
                }
        CHECK(worst > 0);
        CHECK_AT_MOST(worst, 1e-3);
        rig_destroy(&rig);
    }
}

/* In 3D it has no stress at all. A cylinder's is uniform, which tries the hoop stress on the axis.
 */
TEST(a_uniform_expansion_feels_no_viscous_force_even_on_the_axis) {
    for (Setup setup = {.degree = 2}; setup.degree <= 4; setup.degree++)
        for (int k = 0; each_geometry(k, &setup) && k < 5; k++) {
            Rig rig = rig_create(&setup);
            double *states = resting_states(&rig, 0.4);
            memcpy(velocities(&rig, states, 1, rig.dim - 1),
                   variable(rig.x, rig.nodes, rig.dim - 1), rig.nodes * sizeof *states);
            rig_set_primitive(&rig, states);
            const double *rate = diffusive_rate(&rig, TRANSPORT);
            for (size_t i = 0; i < rig.nodes; i++) {
                const double r = variable(rig.x, rig.nodes, rig.dim - 1)[i];
                if (r < 1 && (r > 0 || embedding_of(&setup, 0).radius < 3))
                    CHECK_NEAR(velocities(&rig, rate, 1, rig.dim - 1)[i], 0, 1e-10);
            }
            rig_destroy(&rig);
        }
}

/* ---- Balances ---- */

static double imbalance_of(const Rig *rig, const double *rate, int first_variable) {
    Balance balance = {0};
    for (int phase = 0; phase < 2; phase++)
        for (size_t i = 0; i < rig->nodes; i++)
            add_term(&balance,
                     rig->weights[i] *
                         variable(rate, rig->nodes, first_variable + phase * (rig->dim + 2))[i]);
    return imbalance(balance);
}

/* With one velocity, the states are relaxed first. */
static void set_states(const Rig *rig, const double *primitive) {
    double *conserved =
        converted(rig->model, rig->dim, rig->nodes, BNDG_PRIMITIVE, primitive, BNDG_CONSERVED);
    CHECK_OK(bndg_model_relax(rig->model, rig->dim, rig->nodes, 0, conserved));
    CHECK_OK(bndg_field_set_values(rig->field, BNDG_CONSERVED, conserved));
}

/* Open boundaries bear no stress, and walls at rest do no work. */
TEST(diffusion_conserves_momentum_and_energy_for_any_states) {
    Setup setup = {.degree = 3};
    for (int k = 0; each_geometry(k, &setup); k++)
        for (Coupling coupling = SEVEN_EQUATIONS; coupling <= ONE_VELOCITY; coupling++) {
            Rig rig = rig_create(&setup);
            set_coupling(rig.model, coupling);
            set_states(&rig, random_states(rig.dim, rig.nodes, 1));
            const double *rate = diffusive_rate(&rig, TRANSPORT);
            const int energy = BNDG_INDEX_ENERGY(rig.dim, 1);
            for (int a = 0; a < rig.dim && a < embedding_of(&setup, 0).radius; a++)
                CHECK_NEAR(imbalance_of(&rig, rate, BNDG_INDEX_MOMENTUM(rig.dim, 1, a)), 0, 1e-14);
            CHECK_NEAR(imbalance_of(&rig, rate, energy), 0, 1e-14);
            rig_set_walls(&rig);
            CHECK_OK(bndg_scheme_set_no_slip(rig.scheme, "x_upper", NULL, NULL));
            CHECK_NEAR(imbalance_of(&rig, rig_rate(&rig), energy), 0, 1e-14);
            rig_destroy(&rig);
        }
}

/* Conduction makes entropy only in the sum, but viscosity at every node, however rough the flow. */
TEST(diffusion_does_not_lower_the_physical_entropy) {
    Setup setup = {.degree = 3};
    for (int k = 0; each_geometry(k, &setup); k++)
        for (Coupling coupling = SEVEN_EQUATIONS; coupling <= ONE_VELOCITY; coupling++) {
            Rig rig = rig_create(&setup);
            set_coupling(rig.model, coupling);
            rig_set_walls(&rig);
            set_states(&rig, random_states(rig.dim, rig.nodes, 1));
            const double *rate = diffusive_rate(&rig, (Transport){.viscosity = {0.3, 0.7}});
            const double *entropic = rig_values(&rig, BNDG_ENTROPIC);
            for (size_t i = 0; i < rig.nodes; i++) {
                Balance lost = {0};
                for (size_t v = i; v < rig.size; v += rig.nodes)
                    add_term(&lost, entropic[v] * rate[v]);
                CHECK_AT_MOST(imbalance(lost), 1e-12);
            }
            set_states(&rig, rig_smooth_states(&rig));
            rate = diffusive_rate(&rig, (Transport){.conductivity = {0.5, 0.2}});
            entropic = rig_values(&rig, BNDG_ENTROPIC);
            Balance lost = {0};
            for (size_t i = 0; i < rig.nodes; i++)
                for (size_t v = i; v < rig.size; v += rig.nodes)
                    add_term(&lost, rig.weights[i] * entropic[v] * rate[v]);
            CHECK_AT_MOST(imbalance(lost), -1e-3);
            rig_destroy(&rig);
        }
}

/* ---- The time step ---- */

/* By power iteration on some primitive variables of phase 1, whose conserved ones are `inertia`
 * times as large. The coefficients leave sound no say. */
static double fastest_decay(const Rig *rig, int first, int variables, double inertia) {
    const size_t n = rig->nodes, values = (size_t)variables * n;
    double *mode = scratch_array(values), decay = 0;
    for (size_t i = 0; i < values; i++)
        mode[i] = random_uniform(-1, 1);
    for (int round = 0; round < 30; round++) {
        double *states = resting_states(rig, 0.4), lost = 0, held = 0;
        const double scale = 1e-3 / largest(values, mode);
        for (size_t i = 0; i < values; i++)
            variable(states, n, first)[i] += mode[i] *= scale;
        rig_set_primitive(rig, states);
        const double *rate = variable(rig_rate(rig), n, first);
        for (size_t i = 0; i < values; i++) {
            lost -= rig->weights[i % n] * mode[i] * rate[i];
            held += rig->weights[i % n] * mode[i] * mode[i] * inertia;
            mode[i] = rate[i];
        }
        decay = lost / held;
    }
    return decay;
}

/* The bound is loosest for heat beside an axis. */
static void check_step(const Rig *rig, double decay) {
    const double product = decay * rig_time_step(rig);
    CHECK_AT_MOST(product, 2);
    CHECK_AT_MOST(embedding_of(&rig->setup, 0).radius < 3 ? 0.1 : 0.5, product);
}

TEST(the_time_step_is_stable_for_diffusion_and_not_far_too_short) {
    static const int degrees[] = {1, 2, 3, 6};
    for (size_t d = 0; d < COUNT(degrees); d++) {
        Setup setup = {.degree = degrees[d]};
        for (int k = 0; each_geometry(k, &setup) && (setup.dim < 3 || d < 3); k++) {
            Rig rig = rig_create(&setup);
            rig_remove_safeguards(&rig);
            CHECK_OK(bndg_scheme_set_no_slip(rig.scheme, NULL, NULL, NULL));
            set_transport(rig.model, (Transport){.viscosity = {1e6}});
            check_step(&rig, fastest_decay(&rig, BNDG_INDEX_VELOCITY(rig.dim, 1, 0), rig.dim, 0.4));
            set_transport(rig.model, (Transport){.conductivity = {1e6}});
            check_step(&rig, fastest_decay(&rig, BNDG_INDEX_PRESSURE(rig.dim, 1), 1,
                                           0.4 / (STIFFENED_GASES[0].gamma - 1)));
            rig_destroy(&rig);
        }
    }
}
