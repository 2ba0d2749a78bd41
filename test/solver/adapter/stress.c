/* Violent flows, on meshes that follow them and on meshes that are in their way. */
#include "kernels/equilibrium/gas_liquid.h"
#include "solver/adapter/scatter.h"

/* Returns the share of the steps that were retried. */
static double survive(Rig rig, const Tube *tube, bool scattered, size_t most_steps) {
    if (scattered)
        rig_scatter(&rig, 2);
    else
        CHECK_OK(bndg_adapter_create(&rig.adapter, rig.scheme, 2));
    const Run run = run_rig(&rig, BNDG_AUTOMATIC, tube->end_time, most_steps);
    check_that(run.status == BNDG_OK || run.status == BNDG_STOPPED, __FILE__, __LINE__, "%s",
               bndg_last_error());
    rig_measure(&rig);
    rig_values(&rig, BNDG_PRIMITIVE);
    rig_destroy(&rig);
    return (double)run.rejected / (double)run.steps;
}

TEST(a_share_of_the_violent_problems_stays_admissible_while_adapting) {
    for (int i = 0; i < 40; i++) {
        const Tube tube = i % 2 ? violent_tube() : random_gas_liquid_tube();
        const Rig rig = violent_rig(&tube, i);
        survive(i % 2 ? rig : in_equilibrium(rig), &tube, i % 4 < 2, 20);
    }
}

/* The share of retries is a guard. */
TEST(strong_shocks_and_gas_liquid_interfaces_cross_changes_of_level) {
    static const CellPlan cells = {2, 2, {2, 2}, true, 0.2, 0, 0};
    const int count = 24;
    double retried = 0;
    for (int i = 0; i < count; i++) {
        const Tube tube = i % 2 ? violent_tube() : random_gas_liquid_tube();
        Setup setup = {.dim = i % 12 < 10 ? 2 : 3,
                       .degree = 1 + i / 2 % 3,
                       .elements = {3, 3, 1},
                       .bounded = true,
                       .isa = widest_isa()};
        setup.cells = i % 12 < 4 ? &cells : NULL;
        setup.axisymmetric = i % 12 == 4 || i % 12 == 5;
        const Rig rig = oblique_tube_rig(&tube, setup);
        check_context("problem %d", i);
        retried += survive(i % 2 ? rig : in_equilibrium(rig), &tube, true, setup.dim == 2 ? 12 : 3);
    }
    CHECK_AT_MOST(retried / count, 0.1);
}
