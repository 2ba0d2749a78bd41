#include "kernels/equilibrium/gas_liquid.h"

#include <string.h>

Tube gas_liquid_tube(const Gas gases[2], Side liquid, Side gas, double trace) {
    return (Tube){.name = "gas and liquid",
                  .gases = {gases[0], gases[1]},
                  .left = {trace, gas.rho, liquid.u, liquid.p, liquid.rho, liquid.u, liquid.p},
                  .right = {1 - trace, gas.rho, gas.u, gas.p, liquid.rho, gas.u, gas.p},
                  .x0 = 0.5};
}

Tube exchanged(Tube tube) {
    return posed_for(BNDG_CHI_ONE, tube);
}

Tube mirrored(Tube tube) {
    Tube image = tube;
    memcpy(image.left, tube.right, sizeof image.left);
    memcpy(image.right, tube.left, sizeof image.right);
    for (int phase = 1; phase <= 2; phase++) {
        image.left[BNDG_INDEX_VELOCITY(1, phase, 0)] *= -1;
        image.right[BNDG_INDEX_VELOCITY(1, phase, 0)] *= -1;
    }
    image.x0 = 1 - tube.x0;
    return image;
}

Rig in_equilibrium(Rig rig) {
    CHECK_OK(bndg_model_set_velocity_relaxation(rig.model, INFINITY));
    CHECK_OK(bndg_model_set_pressure_relaxation(rig.model, INFINITY));
    return rig;
}

/* Of the mixture at point i of a batch, with the velocity along the last axis. */
static Side mixture_at(int dim, size_t n, const double *primitive, size_t i) {
    Side sum = {0, 0, 0};
    for (int phase = 1; phase <= 2; phase++) {
        const double alpha = phase == 1 ? primitive[i] : 1 - primitive[i];
        const double mass = alpha * variable(primitive, n, BNDG_INDEX_DENSITY(dim, phase))[i];
        sum.rho += mass;
        sum.u += mass * variable(primitive, n, BNDG_INDEX_VELOCITY(dim, phase, dim - 1))[i];
        sum.p += alpha * variable(primitive, n, BNDG_INDEX_PRESSURE(dim, phase))[i];
    }
    return (Side){sum.rho, sum.u / sum.rho, sum.p};
}

/* Where node i lies along the tube. The nodes on a face are moved into their own elements. */
static double place_of(const Rig *rig, size_t i) {
    const double *x = variable(rig->x, rig->nodes, rig->dim - 1);
    const size_t first = i - i % rig->element_nodes;
    return x[i] + 1e-7 * (0.5 * (x[first] + x[first + rig->element_nodes - 1]) - x[i]);
}

MixtureErrors measure_gas_liquid(const Tube *tube, Setup setup, bndg_method method) {
    Rig rig = in_equilibrium(tube_rig(tube, setup));
    bndg_riemann *exact;
    CHECK_OK(bndg_riemann_create(&exact, rig.model, tube->left, tube->right));
    MixtureErrors errors = {.run = run_rig(&rig, method, tube->end_time, 1000000)};
    CHECK_OK(errors.run.status);
    const double *primitive = rig_values(&rig, BNDG_PRIMITIVE);
    const double least_p = 0.01 * smaller(tube->left[3], tube->right[3]);
    double lowest = INFINITY, highest = -INFINITY;
    for (size_t i = 0; i < rig.nodes; i++) {
        const double speed = (place_of(&rig, i) - tube->x0) / tube->end_time;
        double state[TUBE_VARIABLES];
        CHECK_OK(bndg_riemann_sample(exact, 1, &speed, state));
        const Side right = mixture_at(1, 1, state, 0);
        const Side ours = mixture_at(rig.dim, rig.nodes, primitive, i);
        errors.u += rig.weights[i] * fabs(ours.u - right.u);
        errors.log_p += rig.weights[i] * fabs(log(larger(ours.p, least_p) / right.p));
        errors.log_rho += rig.weights[i] * fabs(log(ours.rho / right.rho));
        errors.mixed += primitive[i] > 0.01 && primitive[i] < 0.99;
        lowest = smaller(lowest, right.u);
        highest = larger(highest, right.u);
    }
    errors.u /= highest - lowest > 1e-6 * fabs(highest) + 1e-6 ? highest - lowest : 1;
    errors.mixed /= rig.element_nodes / (size_t)(setup.degree + 1);
    bndg_riemann_destroy(exact);
    rig_destroy(&rig);
    return errors;
}

/* ---- Random problems ---- */

static bool half_the_time(void) {
    return random_uniform(0, 1) < 0.5;
}

static double sound_speed_of(const Gas *gas, Side side) {
    return sqrt(gas->gamma * (side.p + gas->p_inf) / side.rho);
}

/* The speeds of the edges of the waves; false if a vacuum opens. */
static bool find_waves(const Tube *tube, double edges[2 * BNDG_RIEMANN_WAVES]) {
    const Rig rig = in_equilibrium((Rig){.model = create_model(tube->gases, BNDG_CHI_ZERO)});
    bndg_riemann *exact;
    const bool solved = bndg_riemann_create(&exact, rig.model, tube->left, tube->right) == BNDG_OK;
    if (solved)
        CHECK_OK(bndg_riemann_get_waves(exact, edges, edges + BNDG_RIEMANN_WAVES));
    bndg_riemann_destroy(exact);
    bndg_model_destroy(rig.model);
    return solved;
}

/* Waves in the two fluids can differ a hundredfold in speed. The faster may then leave, so that the
 * slower gets a few elements away from the interface. */
static double long_enough(const Tube *tube, double crossing) {
    double edges[2 * BNDG_RIEMANN_WAVES];
    if (!find_waves(tube, edges))
        return crossing;
    const double u = edges[0], slower = smaller(u - edges[1], edges[BNDG_RIEMANN_WAVES + 3] - u);
    return smaller(smaller(larger(crossing, 0.1 / slower), 0.35 / fabs(u)), 30 * crossing);
}

Tube random_gas_liquid_tube(void) {
    const Gas gases[2] = {{random_uniform(1.1, 1.67), 0, 700, 0, 0},
                          {random_uniform(2, 7), random_log_uniform(1e8, 2e9), 1000, 0, 0}};
    Side liquid = {random_log_uniform(500, 13600), 0, random_log_uniform(1e4, 1e6)};
    Side gas = {liquid.rho / random_log_uniform(2, 1e4), 0, liquid.p};
    (half_the_time() ? &liquid : &gas)->p *= random_log_uniform(1, 1e5);
    const double c_liquid = sound_speed_of(&gases[1], liquid),
                 c_gas = sound_speed_of(&gases[0], gas);
    liquid.u = half_the_time() ? 0 : random_uniform(-0.2, 0.2) * c_liquid;
    gas.u = half_the_time() ? liquid.u : liquid.u + random_uniform(-3, 3) * c_gas;
    Tube tube = gas_liquid_tube(gases, liquid, gas, random_log_uniform(1e-10, 1e-6));
    tube.x0 = half_the_time() ? 0.5 : 0.51;
    tube.end_time =
        long_enough(&tube, 0.35 / larger(fabs(liquid.u) + c_liquid, fabs(gas.u) + c_gas));
    tube = half_the_time() ? exchanged(tube) : tube;
    return half_the_time() ? mirrored(tube) : tube;
}

/* The interface's velocity is that of the last node that the liquid fills by more than half. */
static void measure_interface(const Tube *tube, const Rig *rig, Trial *trial) {
    double edges[2 * BNDG_RIEMANN_WAVES];
    if (!find_waves(tube, edges))
        return;
    const bool liquid_first = tube->gases[0].p_inf > 0;
    const bool from_left = (tube->left[0] > 0.5) == liquid_first;
    const double *primitive = rig_values(rig, BNDG_PRIMITIVE);
    size_t last = 0;
    for (size_t k = 0; k < rig->nodes; k++) {
        const size_t i = from_left ? k : rig->nodes - 1 - k;
        last = (primitive[i] > 0.5) == liquid_first ? i : last;
    }
    const int u = BNDG_INDEX_VELOCITY(1, 1, 0);
    const double liquid = (from_left ? tube->left : tube->right)[u],
                 gas = (from_left ? tube->right : tube->left)[u];
    const double error = fabs(mixture_at(1, rig->nodes, primitive, last).u - edges[0]);
    trial->measured = true;
    trial->error = error / larger(fabs(edges[0]), fabs(edges[0] - liquid));
    trial->error_of_range =
        error / (larger(larger(liquid, gas), edges[0]) - smaller(smaller(liquid, gas), edges[0]));
}

Trial try_gas_liquid(const Tube *tube, int index, bndg_method method) {
    const bool usual = index % 4 != 3;
    Rig rig =
        in_equilibrium(usual ? tube_rig(tube, tube_setup(1, 50)) : violent_rig(tube, index / 4));
    Trial trial = {.expected_steps = ceil(tube->end_time / rig_time_step(&rig))};
    trial.run = run_rig(&rig, method, tube->end_time, 100 * (size_t)trial.expected_steps);
    converted(rig.model, rig.dim, rig.nodes, BNDG_CONSERVED, rig_values(&rig, BNDG_CONSERVED),
              BNDG_PRIMITIVE);
    if (usual && trial.run.status == BNDG_OK)
        measure_interface(tube, &rig, &trial);
    rig_destroy(&rig);
    return trial;
}
