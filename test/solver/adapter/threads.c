/* Hanging faces on several threads. */
#include "kernels/diffusion/transport.h"
#include "solver/adapter/scatter.h"

/* Enough elements for three workers. */
static double *run_on(int threads, size_t *size) {
    random_seed(7);
    Rig rig =
        rig_create(&(Setup){.dim = 2, .degree = 3, .elements = {14, 14}, .isa = widest_isa()});
    set_transport(rig.model, (Transport){{1e-3, 2e-3}, {0, 0}});
    CHECK_OK(bndg_scheme_set_threads(rig.scheme, threads));
    rig_set_primitive(&rig, rig_blast_states(&rig));
    rig_scatter(&rig, 1);
    for (int round = 0; round < 2; round++) {
        rig_adapt(&rig);
        rig_advance_fixed(&rig, rig_time_step(&rig));
    }
    double *values = rig_values(&rig, BNDG_CONSERVED);
    *size = rig.size;
    rig_destroy(&rig);
    return values;
}

TEST(threads_give_the_bits_of_one_on_an_adaptive_mesh) {
    size_t sizes[2];
    const double *one = run_on(1, &sizes[0]), *three = run_on(3, &sizes[1]);
    CHECK(sizes[0] == sizes[1] && largest_difference(sizes[0], one, three) == 0);
}
