/* Splitting a box into one block a rank: by the process grid of least surface or, if no grid
 * shares the elements out evenly, by recursive bisection. Either way, a block and the owner of an
 * element follow from a few integers, so no rank keeps a table. An unstructured mesh is one row,
 * and so is cut into ranges of its space-filling curve, as refined.c cuts a refined one. */
#include "mesh/partition.h"

#include "base/table.h"

#include <string.h>

/* The most that a process grid's largest block may exceed the mean by, as a ratio. */
static const double LARGEST_IMBALANCE = 1.25;

/* Elements, and the consecutive ranks that share them. */
typedef struct {
    size_t first[BNDG_MAX_DIM], count[BNDG_MAX_DIM];
    size_t rank, ranks;
} Block;

static size_t clamp(size_t value, size_t lowest, size_t highest) {
    return value < lowest ? lowest : value > highest ? highest : value;
}

/* The whole number nearest to total * part / whole, whose numerator may overflow an integer. */
static size_t share(size_t total, size_t part, size_t whole) {
    return (size_t)round((double)total * (double)part / (double)whole);
}

/* ---- Process grids. The first elements % parts blocks of an axis have one element more. ---- */

static size_t part_start(const BoxAxis *axis, size_t part) {
    return part * (axis->elements / axis->parts) + clamp(part, 0, axis->elements % axis->parts);
}

static size_t part_holding(const BoxAxis *axis, size_t index) {
    const size_t smaller = axis->elements / axis->parts,
                 larger_parts = axis->elements % axis->parts;
    if (index < larger_parts * (smaller + 1))
        return index / (smaller + 1);
    return (index - larger_parts) / smaller;
}

/* The number of element faces that a grid cuts, or infinity if it is not fit for use. */
static double cut_faces(const bndg_mesh *mesh, const size_t parts[BNDG_MAX_DIM]) {
    const size_t total = bndg_mesh_global_elements(mesh);
    double faces = 0, imbalance = 1;
    for (int a = 0; a < BNDG_MAX_DIM; a++) {
        const size_t n = mesh->axes[a].elements;
        if (parts[a] > n)
            return INFINITY;
        const size_t largest = (n + parts[a] - 1) / parts[a], section = total / n;
        faces += (double)((parts[a] - 1) * section);
        imbalance *= (double)(largest * parts[a]) / (double)n;
    }
    return imbalance <= LARGEST_IMBALANCE ? faces : INFINITY;
}

/* Among equals it cuts x least, since long rows of elements fill the vectors best. */
static void choose_grid(bndg_mesh *mesh, size_t ranks) {
    size_t best[BNDG_MAX_DIM] = {0};
    double fewest = INFINITY;
    for (size_t x = 1; x <= clamp(ranks, 1, mesh->axes[0].elements); x++) {
        if (ranks % x != 0)
            continue;
        for (size_t y = 1; y <= clamp(ranks / x, 1, mesh->axes[1].elements); y++) {
            const size_t parts[BNDG_MAX_DIM] = {x, y, ranks / x / y};
            const double faces = x * y * parts[2] == ranks ? cut_faces(mesh, parts) : INFINITY;
            if (faces < fewest) {
                fewest = faces;
                memcpy(best, parts, sizeof best);
            }
        }
    }
    for (int a = 0; a < BNDG_MAX_DIM; a++)
        mesh->axes[a].parts = best[a];
}

static Block grid_block(const bndg_mesh *mesh) {
    Block block = {.rank = (size_t)mesh->communicator.rank, .ranks = 1};
    size_t rest = block.rank;
    for (int a = 0; a < BNDG_MAX_DIM; a++) {
        const BoxAxis *axis = &mesh->axes[a];
        const size_t part = rest % axis->parts;
        rest /= axis->parts;
        block.first[a] = part_start(axis, part);
        block.count[a] = part_start(axis, part + 1) - block.first[a];
    }
    return block;
}

static size_t grid_owner(const bndg_mesh *mesh, const size_t index[BNDG_MAX_DIM]) {
    size_t rank = 0;
    for (int a = BNDG_MAX_DIM - 1; a >= 0; a--)
        rank = rank * mesh->axes[a].parts + part_holding(&mesh->axes[a], index[a]);
    return rank;
}

/* ---- Recursive bisection ---- */

static Block whole_box(const bndg_mesh *mesh) {
    Block block = {.ranks = (size_t)mesh->communicator.ranks};
    for (int a = 0; a < BNDG_MAX_DIM; a++)
        block.count[a] = mesh->axes[a].elements;
    return block;
}

/* Cuts a block of several ranks across its longest axis, which it returns. Each half gets ranks in
 * proportion to its elements: at least one, and no more than it has elements. */
static int bisect(const Block *block, Block *lower, Block *upper) {
    int a = 0;
    for (int other = 1; other < BNDG_MAX_DIM; other++)
        if (block->count[other] >= block->count[a])
            a = other;
    const size_t length = block->count[a], ranks = block->ranks;
    const size_t section = block->count[(a + 1) % 3] * block->count[(a + 2) % 3];
    const size_t cut = clamp(share(length, ranks / 2, ranks), 1, length - 1);
    const size_t most_below = clamp(cut * section, 1, ranks - 1);
    const size_t most_above = clamp((length - cut) * section, 1, ranks - 1);
    *lower = *upper = *block;
    lower->count[a] = cut;
    lower->ranks = clamp(share(ranks, cut, length), ranks - most_above, most_below);
    upper->first[a] += cut;
    upper->count[a] -= cut;
    upper->rank += lower->ranks;
    upper->ranks -= lower->ranks;
    return a;
}

static Block bisected_block(const bndg_mesh *mesh) {
    Block block = whole_box(mesh), lower, upper;
    while (block.ranks > 1) {
        bisect(&block, &lower, &upper);
        block = (size_t)mesh->communicator.rank < upper.rank ? lower : upper;
    }
    return block;
}

static size_t bisected_owner(const bndg_mesh *mesh, const size_t index[BNDG_MAX_DIM]) {
    Block block = whole_box(mesh), lower, upper;
    while (block.ranks > 1) {
        const int a = bisect(&block, &lower, &upper);
        block = index[a] < upper.first[a] ? lower : upper;
    }
    return block.rank;
}

/* ---- Either ---- */

static bool has_grid(const bndg_mesh *mesh) {
    return mesh->axes[0].parts > 0;
}

static int leaf_owner(const bndg_mesh *mesh, size_t leaf) {
    int low = 0;
    for (int high = mesh->communicator.ranks - 1; low < high;) {
        const int middle = high - (high - low) / 2;
        if (mesh->first_leaves[middle] <= leaf)
            low = middle;
        else
            high = middle - 1;
    }
    return low;
}

int bndgi_mesh_owner(const bndg_mesh *mesh, size_t id) {
    if (is_refined(mesh))
        return leaf_owner(mesh, id);
    size_t index[BNDG_MAX_DIM];
    get_root_indices(mesh, id, index);
    return (int)(has_grid(mesh) ? grid_owner(mesh, index) : bisected_owner(mesh, index));
}

static bndg_status check_communicator(const bndg_communicator *communicator) {
    REQUIRE(communicator->rank >= 0 && communicator->rank < communicator->ranks,
            "there is no rank %d among %d ranks", communicator->rank, communicator->ranks);
    REQUIRE(communicator->exchange != NULL && communicator->wait != NULL &&
                communicator->reduce != NULL && communicator->broadcast != NULL,
            "one of the communicator's four functions is NULL");
    return BNDG_OK;
}

bndg_status bndg_mesh_partition(bndg_mesh *mesh, const bndg_communicator *communicator) {
    TRY(bndgi_mesh_check_unfrozen(mesh));
    REQUIRE_POINTER(communicator);
    bndg_communicator all;
    TRY(COPY_TABLE(bndg_communicator, broadcast, &all, communicator));
    TRY(check_communicator(&all));
    if (mesh->communicator.ranks > 1)
        return FAIL(BNDG_ERROR_UNSUPPORTED, "the mesh is already partitioned");
    const size_t ranks = (size_t)all.ranks, elements = bndg_mesh_global_elements(mesh);
    REQUIRE(ranks <= elements, "%zu ranks cannot share %zu elements: each needs one", ranks,
            elements);

    mesh->communicator = all;
    choose_grid(mesh, ranks);
    const Block block = has_grid(mesh) ? grid_block(mesh) : bisected_block(mesh);
    for (int a = 0; a < BNDG_MAX_DIM; a++) {
        mesh->axes[a].first = block.first[a];
        mesh->axes[a].count = block.count[a];
    }
    return BNDG_OK;
}
