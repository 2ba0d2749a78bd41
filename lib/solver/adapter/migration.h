/* The old elements from which this rank's new ones descend, brought from the ranks that had them.
 * Each travels as a record of doubles. */
#ifndef BNDG_LIB_SOLVER_ADAPTER_MIGRATION_H
#define BNDG_LIB_SOLVER_ADAPTER_MIGRATION_H

#include "solver/adapter/succession.h"
#include "space/storage/solution.h"

/* A record holds an element's states as an array, its blending factor, and room for the far fields
 * of each side. */
static inline size_t record_values(const Space *space) {
    return element_values(space) + 1 + 2 * FAR_FIELDS * (size_t)space->dim * face_values(space);
}

static inline size_t blending_place(const Space *space) {
    return element_values(space);
}

static inline size_t far_field_place(const Space *space, FarField which, int side) {
    return element_values(space) + 1 +
           (size_t)(side * FAR_FIELDS + (int)which) * face_values(space);
}

void bndgi_record_store(Solution *solution, size_t element, const double *record);

typedef struct {
    const Succession *succession;
    const Space *space;       /* the old one */
    const Solution *solution; /* whose records have come */
    int peers, *ranks;
    size_t *sizes;
    size_t *starts, *next; /* [rank]: the first of its records, and one that is counted on */
    size_t first, *places; /* of the records that have come, by old id from the first needed */
    double *sent, *received, *own;
} Migration;

/* A migration that was zeroed can be released, even if this fails. */
bndg_status bndgi_migration_plan(Migration *migration, const Succession *succession,
                                 const Space *space);
void bndgi_migration_release(Migration *migration);

/* Brings the records of one old solution. Collective. */
bndg_status bndgi_migrate(Migration *migration, const Solution *solution);

/* That of an old element that this rank needs. It lasts until the next call. */
const double *bndgi_migration_record(const Migration *migration, size_t id);

#endif
