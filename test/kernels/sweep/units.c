/* The library holds no dimensional constant. Powers of two change units without rounding. */
#include "support/rig.h"

typedef struct {
    double density, speed;
} Units;

static void change_units(const Rig *rig, double *primitive, Units units) {
    const size_t n = rig->nodes;
    for (int phase = 1; phase <= 2; phase++) {
        double *rho = variable(primitive, n, BNDG_INDEX_DENSITY(rig->dim, phase));
        for (size_t k = 0; k < n; k++) {
            rho[k] *= units.density;
            for (int axis = 0; axis < rig->dim; axis++)
                variable(rho, n, 1 + axis)[k] *= units.speed;
            variable(rho, n, 1 + rig->dim)[k] *= units.density * units.speed * units.speed;
        }
    }
}

/* A blast that is run in other units, and converted back. */
static const double *run_in(Setup setup, Units units, size_t *size) {
    const double energy = units.speed * units.speed;
    Gas gases[2] = {NOBLE_ABEL_GASES[0], NOBLE_ABEL_GASES[1]};
    for (int i = 0; i < 2; i++) {
        gases[i].p_inf *= units.density * energy;
        gases[i].b /= units.density;
        gases[i].q *= energy;
    }
    setup.gases = gases;
    random_seed(11);
    Rig rig = rig_create(&setup);
    double *states = rig_blast_states(&rig);
    change_units(&rig, states, units);
    rig_set_primitive(&rig, states);
    rig_advance(&rig, 8 * rig_time_step(&rig));
    states = rig_values(&rig, BNDG_PRIMITIVE);
    change_units(&rig, states, (Units){1 / units.density, 1 / units.speed});
    *size = rig.size;
    rig_destroy(&rig);
    return states;
}

TEST(a_run_does_not_depend_on_its_units) {
    const Units units[] = {{0x1p-80, 0x1p20}, {0x1p40, 0x1p-30}};
    Setup setup = {.bounded = true};
    for (int i = 0; short_sweep(i, &setup); i++) {
        size_t size = 0;
        setup.preset = (bndg_preset)(i % 2);
        const double *expected = run_in(setup, (Units){1, 1}, &size);
        const double *found = run_in(setup, units[i / 2 % 2], &size);
        CHECK_AT_MOST(relative_difference(size, found, expected), 1e-12);
    }
}
