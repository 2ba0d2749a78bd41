#include "mesh/collective.h"
#include "mesh/elements.h"
#include "mesh/world.h"

enum {
    MOST_ELEMENTS = 64
};

typedef enum {
    UNIFORM_WITH_BOUNDARIES,
    STRETCHED_AND_PERIODIC
} Kind;

static bndg_mesh *create_part(int dim, const size_t *elements, Kind kind, int rank, int ranks) {
    bndg_mesh *mesh = NULL;
    if (kind == UNIFORM_WITH_BOUNDARIES) {
        CHECK_OK(bndg_mesh_create_box(&mesh, dim, (double[]){-1, 0, 0.1}, (double[]){1, 0.7, 3},
                                      elements));
    } else {
        double edges[MOST_ELEMENTS + 2 * BNDG_MAX_DIM], *next = edges;
        for (int a = 0; a < dim; a++)
            for (size_t i = 0; i <= elements[a]; i++)
                *next++ = sqrt((double)i + a);
        CHECK_OK(bndg_mesh_create_stretched_box(&mesh, dim, edges, elements));
        CHECK_OK(bndg_mesh_set_periodic(mesh, NULL, NULL));
    }
    const bndg_communicator communicator = world_unreachable(rank, ranks);
    CHECK_OK(bndg_mesh_partition(mesh, &communicator));
    return mesh;
}

static void check_element(const bndg_mesh *part, size_t element, const bndg_mesh *whole,
                          const int *owners) {
    const size_t id = bndgi_mesh_global_id(part, element);
    const Cell cell = bndgi_mesh_cell(part, element), expected = bndgi_mesh_cell(whole, id);
    for (int a = 0; a < BNDG_MAX_DIM; a++)
        CHECK(cell.lower[a] == expected.lower[a] && cell.upper[a] == expected.upper[a] &&
              cell.size[a] == expected.size[a]);
    for (int side = 0; side < 2 * part->dim; side++) {
        const Neighbour seen = bndgi_mesh_neighbour(part, element, side);
        const Neighbour known = bndgi_mesh_neighbour(whole, id, side);
        if (known.kind == NEIGHBOUR_BOUNDARY)
            CHECK(seen.kind == NEIGHBOUR_BOUNDARY && seen.index == known.index);
        else if (owners[known.index] == owners[id])
            CHECK(seen.kind == NEIGHBOUR_LOCAL &&
                  bndgi_mesh_global_id(part, seen.index) == known.index);
        else
            CHECK(seen.kind == NEIGHBOUR_REMOTE && seen.index == known.index &&
                  seen.rank == owners[known.index]);
    }
}

/* Each corner of each element is found by the one rank that holds it. */
static void check_corners(const bndg_mesh *part, const bndg_mesh *whole, const int *owners) {
    for (size_t corner = 0; corner < 2 * bndg_mesh_elements(whole); corner++) {
        const Cell cell = bndgi_mesh_cell(whole, corner / 2);
        const double *x = corner % 2 == 0 ? cell.lower : cell.upper;
        size_t id = 0, element = 0;
        double reference[BNDG_MAX_DIM];
        CHECK(bndgi_mesh_locate(whole, x, &id, reference) == LOCATION_HERE);
        const Location location = bndgi_mesh_locate(part, x, &element, reference);
        if (owners[id] == part->communicator.rank)
            CHECK(location == LOCATION_HERE && bndgi_mesh_global_id(part, element) == id);
        else
            CHECK(location == LOCATION_OTHER_RANK);
    }
}

static void check_partition(int dim, const size_t *elements, Kind kind, int ranks) {
    bndg_mesh *whole = create_part(dim, elements, kind, 0, 1), *parts[MOST_ELEMENTS];
    int owners[MOST_ELEMENTS] = {0}, claims[MOST_ELEMENTS] = {0};
    for (int r = 0; r < ranks; r++) {
        parts[r] = create_part(dim, elements, kind, r, ranks);
        const size_t count = bndg_mesh_elements(parts[r]);
        size_t ids[MOST_ELEMENTS];
        CHECK(count > 0 && bndg_mesh_global_elements(parts[r]) == bndg_mesh_elements(whole));
        CHECK_OK(bndg_mesh_get_global_ids(parts[r], 0, count, ids));
        for (size_t e = 0; e < count; e++) {
            CHECK(e == 0 || ids[e] > ids[e - 1]);
            owners[ids[e]] = r;
            claims[ids[e]]++;
        }
    }
    for (size_t id = 0; id < bndg_mesh_elements(whole); id++)
        CHECK(claims[id] == 1);
    for (int r = 0; r < ranks; r++) {
        for (size_t e = 0; e < bndg_mesh_elements(parts[r]); e++)
            check_element(parts[r], e, whole, owners);
        check_corners(parts[r], whole, owners);
        bndg_mesh_destroy(parts[r]);
    }
    bndg_mesh_destroy(whole);
}

TEST(any_rank_count_tiles_the_mesh_and_knows_its_neighbours) {
    const size_t shapes[][3] = {{13, 1, 1}, {2, 2, 1}, {7, 5, 1}, {1, 9, 1}, {3, 3, 3}, {5, 2, 4}};
    for (size_t s = 0; s < COUNT(shapes); s++) {
        const size_t *n = shapes[s];
        const int dim = n[2] > 1 ? 3 : n[1] > 1 ? 2 : 1;
        for (int ranks = 1; ranks <= (int)(n[0] * n[1] * n[2]); ranks++) {
            check_context("%zu x %zu x %zu on %d ranks", n[0], n[1], n[2], ranks);
            check_partition(dim, n, UNIFORM_WITH_BOUNDARIES, ranks);
            check_partition(dim, n, STRETCHED_AND_PERIODIC, ranks);
        }
    }
}

TEST(partition_cuts_the_least_surface) {
    const struct {
        size_t elements[3];
        int ranks;
        size_t block[3];
    } cases[] = {{{100, 100, 1}, 4, {50, 50, 1}},
                 {{400, 20, 1}, 4, {100, 20, 1}},
                 {{64, 64, 1}, 2, {64, 32, 1}},
                 {{30, 30, 30}, 27, {10, 10, 10}},
                 {{2048, 1024, 1024}, 65536 * 4, {32, 16, 16}}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        check_context("%d ranks", cases[i].ranks);
        bndg_mesh *mesh = create_part(3, cases[i].elements, UNIFORM_WITH_BOUNDARIES,
                                      cases[i].ranks - 1, cases[i].ranks);
        for (int a = 0; a < 3; a++)
            CHECK(mesh->axes[a].count == cases[i].block[a]);
        bndg_mesh_destroy(mesh);
    }
}

TEST(partition_is_even_for_awkward_rank_counts) {
    const size_t elements[] = {100, 100};
    for (int ranks = 1; ranks <= 130; ranks++)
        for (int rank = 0; rank < ranks; rank++) {
            check_context("rank %d of %d", rank, ranks);
            bndg_mesh *mesh = create_part(2, elements, UNIFORM_WITH_BOUNDARIES, rank, ranks);
            CHECK_AT_MOST((double)bndg_mesh_elements(mesh), 1.25 * 10000 / ranks);
            bndg_mesh_destroy(mesh);
        }
}

TEST(partition_refuses_a_communicator_that_cannot_work) {
    const size_t elements = 4;
    bndg_mesh *mesh = create_part(1, &elements, UNIFORM_WITH_BOUNDARIES, 0, 1);
    bndg_communicator table = world_unreachable(0, 5);
    CHECK_ERROR(bndg_mesh_partition(mesh, &table), BNDG_ERROR_ARGUMENT, "5 ranks cannot share 4");
    table = world_unreachable(2, 2);
    CHECK_ERROR(bndg_mesh_partition(mesh, &table), BNDG_ERROR_ARGUMENT, "no rank 2");
    table = world_unreachable(1, 2);
    table.wait = NULL;
    CHECK_ERROR(bndg_mesh_partition(mesh, &table), BNDG_ERROR_ARGUMENT, "NULL");
    table.size = 0;
    CHECK_ERROR(bndg_mesh_partition(mesh, &table), BNDG_ERROR_ARGUMENT, "size is 0");
    CHECK_ERROR(bndg_mesh_partition(mesh, NULL), BNDG_ERROR_ARGUMENT, "NULL");
    CHECK(bndg_mesh_elements(mesh) == 4);
    table = world_unreachable(1, 2);
    CHECK_OK(bndg_mesh_partition(mesh, &table));
    CHECK_ERROR(bndg_mesh_partition(mesh, &table), BNDG_ERROR_UNSUPPORTED, "already");
    bndg_mesh_destroy(mesh);
}

TEST(a_failing_communicator_is_named) {
    const size_t elements = 4;
    bndg_mesh *mesh = create_part(1, &elements, UNIFORM_WITH_BOUNDARIES, 1, 2);
    CHECK_ERROR(bndgi_agree(mesh, BNDG_OK), BNDG_ERROR_COMMUNICATION,
                "reduce returned -1 on rank 1");
    CHECK_ERROR(bndgi_exchange(mesh, 0, NULL, NULL, NULL, NULL), BNDG_ERROR_COMMUNICATION,
                "exchange");
    CHECK_ERROR(bndgi_wait(mesh), BNDG_ERROR_COMMUNICATION, "wait");
    bndg_mesh_destroy(mesh);
}

static void agree_on_failures(const bndg_communicator *communicator) {
    const size_t elements = 4;
    const int rank = communicator->rank;
    bndg_mesh *mesh = create_part(1, &elements, UNIFORM_WITH_BOUNDARIES, 0, 1);
    CHECK_OK(bndg_mesh_partition(mesh, communicator));
    CHECK_OK(bndgi_agree(mesh, BNDG_OK));
    const bndg_status own[] = {BNDG_OK, BNDG_ERROR_IO, BNDG_OK, BNDG_ERROR_STEP};
    CHECK_ERROR(bndgi_agree(mesh, FAIL(own[rank], "from rank %d", rank)), BNDG_ERROR_IO,
                "from rank 1");
    bndg_mesh_destroy(mesh);
}

TEST(ranks_agree_on_the_first_failure_and_its_message) {
    world_run(4, agree_on_failures);
}
