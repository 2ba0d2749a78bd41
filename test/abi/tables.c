/* Tables of callbacks from programs that were compiled for another release. */
#include "base/table.h"
#include "mesh/world.h"
#include "support/hosts.h"

/* The tables as 1.0 declared them. These never change. */
typedef struct {
    size_t size;
    bndg_eos_evaluate_fn evaluate;
    bndg_eos_energy_fn energy;
    bndg_eos_entropy_fn entropy;
} FirstEos;

typedef struct {
    size_t size;
    int rank, ranks;
    void *context;
    bndg_exchange_fn exchange;
    bndg_wait_fn wait;
    bndg_reduce_fn reduce;
    bndg_broadcast_fn broadcast;
} FirstCommunicator;

TEST(the_tables_of_the_first_release_are_taken_and_shorter_ones_refused) {
    const bndg_communicator all = world_unreachable(0, 2);
    FirstCommunicator ranks = {sizeof ranks - 1, 0,        2,          NULL,
                               all.exchange,     all.wait, all.reduce, all.broadcast};
    FirstEos table = {sizeof table - 1, HOST_EOS.evaluate, HOST_EOS.energy, HOST_EOS.entropy};
    Host host = {.part = &(Gas){1.4, 0, 1, 0, 0}};
    bndg_eos *eos = NULL;
    bndg_mesh *mesh = NULL;
    CHECK_OK(bndg_mesh_create_box(&mesh, 1, (double[]){0}, (double[]){1}, (size_t[]){4}));
    CHECK_REFUSED(bndg_eos_create_custom(&eos, (void *)&table, &host, 0, 0, 0),
                  "sizeof(bndg_eos_callbacks)");
    CHECK_REFUSED(bndg_mesh_partition(mesh, (void *)&ranks), "sizeof(bndg_communicator)");
    table.size++;
    ranks.size++;
    CHECK_OK(bndg_eos_create_custom(&eos, (void *)&table, &host, 0, 0, 0));
    CHECK_OK(bndg_mesh_partition(mesh, (void *)&ranks));
    double s = 0; /* cv ln(e / cv) at rho = 1, by the table's last function */
    CHECK_OK(bndg_eos_entropy(eos, 1, (double[]){1}, (double[]){M_E}, &s));
    CHECK_NEAR(s, 1, 1e-15);
    CHECK(bndg_mesh_elements(mesh) == 2);
    bndg_mesh_destroy(mesh);
    bndg_eos_destroy(eos);
}

TEST(a_table_can_grow_without_refusing_older_or_newer_hosts) {
    typedef struct {
        size_t size, first, added;
    } Grown;
    for (size_t members = 2; members <= 4; members++) {
        const size_t host[] = {members * sizeof(size_t), 11, 12, 13};
        Grown copies[2] = {{1, 1, 1}, {1, 1, 1}};
        CHECK_OK(COPY_TABLE(Grown, first, copies, host));
        CHECK(copies[0].first == 11 && copies[0].added == (members > 2 ? 12 : 0));
        CHECK(copies[0].size == sizeof(Grown) && copies[1].size == 1);
    }
}
