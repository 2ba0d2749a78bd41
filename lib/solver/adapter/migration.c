#include "solver/adapter/migration.h"

#include "mesh/collective.h"
#include "mesh/partition.h"

#include <string.h>

/* ---- Records ---- */

static void load_record(const Solution *solution, size_t element, double *record) {
    const Space *space = &solution->layout->space;
    bndgi_solution_load(solution, element, record, space->element_nodes);
    record[blending_place(space)] = *bndgi_solution_blending(solution, element);
    for (int side = 0; side < 2 * space->dim; side++)
        for (FarField which = 0; which < FAR_FIELDS; which++) {
            const double *far_field = bndgi_solution_far_field(solution, which, element, side);
            if (far_field != NULL)
                memcpy(record + far_field_place(space, which, side), far_field,
                       face_values(space) * sizeof *record);
        }
}

void bndgi_record_store(Solution *solution, size_t element, const double *record) {
    const Space *space = &solution->layout->space;
    bndgi_solution_store(solution, element, record, space->element_nodes);
    bndgi_solution_set_blending(solution, element, record[blending_place(space)]);
    for (int side = 0; side < 2 * space->dim; side++)
        for (FarField which = 0; which < FAR_FIELDS; which++) {
            double *far_field = bndgi_solution_far_field(solution, which, element, side);
            if (far_field != NULL)
                memcpy(far_field, record + far_field_place(space, which, side),
                       face_values(space) * sizeof *record);
        }
}

/* ---- Who needs what ---- */

/* A rank needs the old ids from its first to before its end. Those of the next rank may overlap. */
static size_t first_needed(const Succession *succession, int rank) {
    return succession->origins[succession->mesh->first_leaves[rank]];
}

static size_t end_needed(const Succession *succession, int rank) {
    const size_t last = succession->mesh->first_leaves[rank + 1] - 1;
    const int merged = change_of(succession, last) < 0 ? succession->mesh->forest->children : 1;
    return succession->origins[last] + (size_t)merged;
}

/* Counts on in `next` for each record that leaves, and packs it if there is a solution. */
static void list_departures(Migration *migration, const Solution *solution) {
    const Succession *succession = migration->succession;
    const bndg_communicator *all = &succession->mesh->communicator;
    int first = 0;
    for (size_t element = 0; element < migration->space->elements; element++) {
        const size_t id = bndgi_mesh_global_id(succession->old, element);
        while (end_needed(succession, first) <= id)
            first++;
        for (int rank = first; rank < all->ranks && first_needed(succession, rank) <= id; rank++) {
            if (rank == all->rank)
                continue;
            const size_t place = migration->next[rank]++ * record_values(migration->space);
            if (solution != NULL)
                load_record(solution, element, migration->sent + place);
        }
    }
}

/* Two ranks swap equal amounts, so each pair takes the greater of its two. Returns all records. */
static size_t size_messages(Migration *migration) {
    size_t records = 0;
    for (int rank = 0; rank < migration->succession->mesh->communicator.ranks; rank++) {
        const size_t arriving = migration->starts[rank], leaving = migration->next[rank];
        const size_t count = arriving > leaving ? arriving : leaving;
        migration->starts[rank] = records;
        records += count;
        if (count > 0) {
            migration->ranks[migration->peers] = rank;
            migration->sizes[migration->peers++] = count * record_values(migration->space);
        }
    }
    return records;
}

bndg_status bndgi_migration_plan(Migration *migration, const Succession *succession,
                                 const Space *space) {
    const bndg_communicator *all = &succession->mesh->communicator;
    const size_t ranks = (size_t)all->ranks, first = first_needed(succession, all->rank);
    *migration = (Migration){.succession = succession, .space = space, .first = first};
    TRY(ALLOCATE(migration->own, record_values(space)));
    if (ranks == 1)
        return BNDG_OK;
    const size_t needed = end_needed(succession, all->rank) - first;
    TRY(ALLOCATE(migration->ranks, ranks));
    TRY(ALLOCATE(migration->sizes, ranks));
    TRY(ALLOCATE(migration->starts, ranks));
    TRY(ALLOCATE(migration->next, ranks));
    TRY(ALLOCATE(migration->places, needed));
    for (size_t i = 0; i < needed; i++) {
        const int owner = bndgi_mesh_owner(succession->old, first + i);
        migration->places[i] = owner != all->rank ? migration->starts[owner]++ : 0;
    }
    list_departures(migration, NULL);
    const size_t records = size_messages(migration);
    for (size_t i = 0; i < needed; i++)
        migration->places[i] += migration->starts[bndgi_mesh_owner(succession->old, first + i)];
    TRY(ALLOCATE(migration->sent, records * record_values(space)));
    return ALLOCATE(migration->received, records * record_values(space));
}

void bndgi_migration_release(Migration *migration) {
    free(migration->ranks);
    free(migration->sizes);
    free(migration->starts);
    free(migration->next);
    free(migration->places);
    free(migration->sent);
    free(migration->received);
    free(migration->own);
}

bndg_status bndgi_migrate(Migration *migration, const Solution *solution) {
    const bndg_mesh *mesh = migration->succession->mesh;
    migration->solution = solution;
    if (mesh->communicator.ranks == 1)
        return BNDG_OK;
    memcpy(migration->next, migration->starts, (size_t)mesh->communicator.ranks * sizeof(size_t));
    list_departures(migration, solution);
    TRY(bndgi_exchange(mesh, migration->peers, migration->ranks, migration->sizes, migration->sent,
                       migration->received));
    return bndgi_wait(mesh);
}

const double *bndgi_migration_record(const Migration *migration, size_t id) {
    const size_t element = bndgi_mesh_local_element(migration->succession->old, id);
    if (element == NO_CELL)
        return migration->received +
               migration->places[id - migration->first] * record_values(migration->space);
    load_record(migration->solution, element, migration->own);
    return migration->own;
}
