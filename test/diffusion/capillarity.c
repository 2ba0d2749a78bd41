/* Surface tension. */
#include "command/command.h"
#include "diffusion/transport.h"

#include <stdio.h>

static const double SIGMA = 0.03, RADIUS = 0.6;

/* ---- Rates ---- */

static double *capillary_rate(const Rig *rig) {
    set_coupling(rig->model, ONE_PRESSURE);
    const double *without = rig_rate(rig);
    CHECK_OK(bndg_model_set_surface_tension(rig->model, SIGMA));
    double *rate = rig_rate(rig);
    for (size_t i = 0; i < rig->size; i++)
        rate[i] -= without[i];
    return rate;
}

/* Of both phases, along an axis; or for axis = dim, the power. */
static double mixture_rate(const Rig *rig, const double *rate, int axis, size_t node) {
    return velocities(rig, rate, 1, axis)[node] + velocities(rig, rate, 2, axis)[node];
}

/* A ball of one phase about the origin, in a flow u = x / 100. Returns its volume. */
static double set_swelling_ball(const Rig *rig, bool of_first) {
    double *states = resting_states(rig, 0.5), volume = 0;
    for (size_t i = 0; i < rig->nodes; i++) {
        double distance = 0;
        for (int a = 0; a < rig->dim; a++) {
            const double x = variable(rig->x, rig->nodes, a)[i];
            velocities(rig, states, 1, a)[i] = velocities(rig, states, 2, a)[i] = x / 100;
            distance = hypot(distance, x);
        }
        states[i] = (distance < RADIUS) == of_first;
        volume += distance < RADIUS ? rig->weights[i] : 0;
    }
    rig_set_primitive(rig, states);
    return volume;
}

/* The surface of a ball in d dimensions is d V / R, and grows by d - 1 times the strain. The force
 * is that of Laplace, but for its errors, which add to its size. */
static void check_ball(const Setup *setup, int d, bool of_first) {
    Rig rig = rig_create(setup);
    const double surface = d * set_swelling_ball(&rig, of_first) / RADIUS;
    const double *rate = capillary_rate(&rig);
    double power = 0, pull = 0, size = 0;
    for (size_t i = 0; i < rig.nodes; i++) {
        double force = 0;
        for (int a = 0; a < rig.dim; a++) {
            pull -=
                rig.weights[i] * mixture_rate(&rig, rate, a, i) * variable(rig.x, rig.nodes, a)[i];
            force = hypot(force, mixture_rate(&rig, rate, a, i));
        }
        power += rig.weights[i] * mixture_rate(&rig, rate, rig.dim, i);
        size += rig.weights[i] * force;
    }
    const double laplace = SIGMA * (d - 1) * surface;
    const double tolerance = setup->degree == 1 ? 0.05 : 0.02;
    CHECK_NEAR(pull / laplace, 1, tolerance);
    CHECK_NEAR(-100 * power / laplace, 1, tolerance);
    CHECK_AT_MOST(size * RADIUS / laplace, 2);
    rig_destroy(&rig);
}

TEST(a_swelling_ball_feels_the_pull_of_laplace_and_pays_for_its_surface) {
    static const struct {
        Setup setup;
        int d;
    } balls[] = {{{.dim = 1, .degree = 3, .elements = {20}, .geometry = BNDG_CYLINDRICAL}, 2},
                 {{.dim = 1, .degree = 4, .elements = {15}, .geometry = BNDG_SPHERICAL}, 3},
                 {{.dim = 2, .degree = 1, .elements = {20, 20}}, 2},
                 {{.dim = 2, .degree = 2, .elements = {12, 16}, .stretched = true}, 2},
                 {{.dim = 2, .degree = 7, .elements = {5, 5}}, 2},
                 {{.dim = 2, .degree = 15, .elements = {3, 3}}, 2},
                 {{.dim = 2, .degree = 3, .elements = {10, 10}, .axisymmetric = true}, 3},
                 {{.dim = 3, .degree = 3, .elements = {7, 7, 7}}, 3},
                 {{.dim = 3, .degree = 6, .elements = {4, 4, 4}}, 3}};
    for (size_t k = 0; k < COUNT(balls); k++) {
        Setup setup = balls[k].setup;
        setup.bounded = true;
        setup.isa = (bndg_isa)(k % ((size_t)widest_isa() + 1));
        check_ball(&setup, balls[k].d, k % 2);
    }
}

TEST(surface_tension_conserves_momentum_for_any_states) {
    for (int dim = 2; dim <= 3; dim++) {
        const Setup setup = {.dim = dim, .degree = 3, .elements = {4, 3, 2}, .stretched = true};
        Rig rig = rig_create(&setup);
        rig_set_primitive(&rig, random_states(rig.dim, rig.nodes, 0.5));
        const double *rate = capillary_rate(&rig);
        for (int a = 0; a < rig.dim; a++) {
            Balance momentum = {0};
            for (size_t i = 0; i < rig.nodes; i++)
                add_term(&momentum, rig.weights[i] * mixture_rate(&rig, rate, a, i));
            CHECK(momentum.size > SIGMA);
            CHECK_NEAR(imbalance(momentum), 0, 1e-12);
        }
        rig_destroy(&rig);
    }
}

TEST(a_flat_interface_is_at_rest_between_any_boundaries) {
    Rig rig = rig_create(&(Setup){.dim = 2, .degree = 3, .elements = {3, 5}, .bounded = true});
    double *states = resting_states(&rig, 0);
    for (size_t i = 0; i < rig.nodes; i++)
        states[i] = variable(rig.x, rig.nodes, 1)[i] > 0.5;
    rig_set_primitive(&rig, states);
    set_transport(rig.model, (Transport){.viscosity = {0.01}});
    CHECK_OK(bndg_scheme_set_no_slip(rig.scheme, "x_lower", NULL, NULL));
    for (int open = 0; open < 2; open++) {
        CHECK_OK(bndg_model_set_surface_tension(rig.model, 0));
        CHECK_OK(bndg_scheme_set_boundary(
            rig.scheme, "x_upper", open ? BNDG_BOUNDARY_NONREFLECTING : BNDG_BOUNDARY_WALL, NULL));
        CHECK_AT_MOST(largest(rig.size, capillary_rate(&rig)), 1e-10);
    }
    rig_destroy(&rig);
}

/* ---- Drops ---- */

static Csv read_frame(int number) {
    char path[32];
    snprintf(path, sizeof path, "drop/frame_%04d.csv", number);
    return read_csv(path);
}

/* Of r^n cos(n theta) over the liquid, as a share of its mean r^n. */
static double moment(Csv csv, int n) {
    const double *x = csv_column(csv, "x"), *y = csv_column(csv, "y");
    const double *alpha1 = csv_column(csv, "alpha1"), *weight = csv_column(csv, "weight");
    double sum = 0, size = 0;
    for (size_t i = 0; i < csv.rows; i++) {
        const double term = weight[i] * (1 - alpha1[i]) * pow(hypot(x[i], y[i]), n);
        sum += term * cos(n * atan2(y[i], x[i]));
        size += term;
    }
    return sum / size;
}

/* The edge falls between the nodes, so a quarter of a drop has not quite the radius of its case. */
static double radius_of(Csv csv) {
    double area = 0;
    for (size_t i = 0; i < csv.rows; i++)
        area += csv_column(csv, "weight")[i] * (1 - csv_column(csv, "alpha1")[i]);
    return sqrt(4 * area / M_PI);
}

static double fastest_current(Csv csv) {
    double fastest = 0;
    for (size_t i = 0; i < csv.rows; i++)
        fastest = fmax(fastest, hypot(csv_column(csv, "u1")[i], csv_column(csv, "v1")[i]));
    return fastest;
}

TEST(a_drop_at_rest_holds_the_jump_of_laplace_and_its_currents_fall) {
    CHECK_DONE(run_bndg("run " EXAMPLE(
        "laplace") " --out drop --set 'mesh.lower=0 0'"
                   " --set 'mesh.elements=8 8' --set time.end=0.4 --set output.every=0.1"));
    const Csv final = read_frame(4);
    const double *p = csv_column(final, "p1"), *weight = csv_column(final, "weight");
    double sums[2] = {0, 0}, areas[2] = {0, 0};
    for (size_t i = 0; i < final.rows; i++) {
        const double r = hypot(csv_column(final, "x")[i], csv_column(final, "y")[i]);
        sums[r < 0.25] += fabs(r - 0.25) > 0.1 ? weight[i] * p[i] : 0;
        areas[r < 0.25] += fabs(r - 0.25) > 0.1 ? weight[i] : 0;
    }
    CHECK_NEAR(sums[1] / areas[1] - sums[0] / areas[0], 4, 0.12);
    CHECK_AT_MOST(fastest_current(final), 0.75 * fastest_current(read_frame(1)));
    CHECK_AT_MOST(0.1 * fastest_current(final), 5e-3);
}

TEST(a_drop_swings_at_the_frequency_of_rayleigh) {
    enum {
        FRAMES = 14
    };
    const double every = 0.2;
    CHECK_DONE(run_bndg(
        "run " EXAMPLE("oscillating_drop") " --out drop --set output.formats=csv"
                                           " --set 'state gas.p=20' --set 'state drop.p=24'"
                                           " --set time.end=%g --set output.every=%g",
        FRAMES * every, every));
    const double period = 2 * M_PI * sqrt(101 * pow(radius_of(read_frame(0)), 3) / 6);
    double half_period = 0, before = moment(read_frame(0), 2);
    for (int frame = 1; frame <= FRAMES; frame++) {
        const double now = moment(read_frame(frame), 2);
        if (before * now < 0)
            half_period += copysign(every * (frame - now / (now - before)), now);
        before = now;
    }
    CHECK_NEAR(2 * half_period / period, 1, 0.05);
}

/* A square has a moment of -3/7. */
TEST(a_square_drop_a_thousand_times_as_dense_as_its_gas_becomes_round) {
    CHECK_DONE(
        run_bndg("run " EXAMPLE("square_drop") " --out drop --set output.formats=csv"
                                               " --set 'mesh.elements=4 4' --set 'state air.p=5e3' "
                                               "--set 'state water.p=5e3'"
                                               " --set phase2.p_inf=1e6 --set phase2.viscosity=0"));
    CHECK_NEAR(moment(read_csv("drop/final.csv"), 4), 0, 0.04);
}

TEST(surface_tension_is_refused_outside_the_equilibrium_limit_and_on_a_mesh_file) {
    CHECK_EXIT(run_bndg("check " EXAMPLE("jet") " --set model.surface_tension=0.07"), 2,
               "needs a box");
    CHECK_EXIT(run_bndg("check " EXAMPLE("laplace") " --set model.velocity_relaxation=instant"), 2,
               "surface tension needs");
    CHECK_EXIT(run_bndg("check " EXAMPLE("laplace") " --set scheme.preset=paper"), 2,
               "surface tension needs");
    CHECK_EXIT(run_bndg("check " EXAMPLE("laplace") " --set model.surface_tension=-1"), 2,
               "surface_tension");
}
