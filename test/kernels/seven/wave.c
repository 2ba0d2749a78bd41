#include "kernels/seven/wave.h"

#include "kernels/seven/tube.h"

static double angle_at(int dim, size_t n, const double *x, size_t k, double time) {
    double angle = 0;
    for (int a = 0; a < dim; a++)
        angle += 2 * M_PI * (variable(x, n, a)[k] - time);
    return angle;
}

double wave_error(Setup setup, bndg_method method, size_t elements, double end_time) {
    static const Gas gases[2] = {{1.4, 10, 1, 0, 0}, {1.4, 10, 1, 0, 0}};
    setup.gases = gases;
    setup.isa = widest_isa();
    for (int a = 0; a < setup.dim; a++)
        setup.elements[a] = elements;
    Rig rig = rig_create(&setup);
    if (setup.preset == BNDG_PRESET_PAPER)
        rig_remove_safeguards(&rig);
    const size_t n = rig.nodes;
    const int rho1 = BNDG_INDEX_DENSITY(rig.dim, 1), rho2 = BNDG_INDEX_DENSITY(rig.dim, 2);
    double *states = scratch_array(rig.size);
    for (int v = 1; v < (int)rig.variables; v++)
        fill_variable(states, n, v, 1);
    for (size_t k = 0; k < n; k++) {
        const double angle = angle_at(rig.dim, n, rig.x, k, 0);
        states[k] = 0.5 + 0.25 * sin(2 * angle);
        variable(states, n, rho1)[k] = variable(states, n, rho2)[k] = 1 + 0.5 * sin(angle);
    }
    rig_set_primitive(&rig, states);
    CHECK_OK(run_rig(&rig, method, end_time, SIZE_MAX).status);
    states = rig_values(&rig, BNDG_PRIMITIVE);
    double error = 0;
    for (size_t k = 0; k < n; k++) {
        const double rho = (variable(states, n, rho1)[k] + variable(states, n, rho2)[k]) / 2;
        const double exact = 1 + 0.5 * sin(angle_at(rig.dim, n, rig.x, k, end_time));
        error += rig.weights[k] * fabs(rho - exact);
    }
    rig_destroy(&rig);
    return error;
}
