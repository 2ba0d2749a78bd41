/* Fields on their way to a new mesh. */
#include "solver/adapter/transfer.h"

#include "mesh/collective.h"
#include "solver/adapter/family.h"
#include "solver/adapter/migration.h"
#include "solver/scheme/sweep.h"
#include "space/geometry.h"

#include <string.h>

typedef struct {
    const Succession *succession;
    const Space *old, *space;
    Migration migration;
    Family family;
    Bounds bounds;
    double *records; /* of the family in hand: the parent's, then its children's */
} Mover;

static double *record_of(const Mover *mover, size_t member) {
    return mover->records + member * record_values(mover->space);
}

/* One generation of the family in hand. */
typedef struct {
    const Generation *generation;
    size_t first, count; /* of its records */
} Members;

static Members members_of(const Mover *mover, bool children) {
    return children ? (Members){&mover->family.children, 1, (size_t)1 << mover->space->dim}
                    : (Members){&mover->family.parent, 0, 1};
}

/* ---- States ---- */

static void copy_states(const Mover *mover, Members members, bool into_records) {
    const size_t nodes = mover->space->element_nodes;
    for (size_t m = 0; m < members.count; m++)
        for (size_t v = 0; v < (size_t)mover->space->variables; v++) {
            double *record = record_of(mover, members.first + m) + v * nodes;
            double *states = members.generation->states + v * members.generation->nodes + m * nodes;
            memcpy(into_records ? record : states, into_records ? states : record,
                   nodes * sizeof *record);
        }
}

static void transfer_states(const Mover *mover, bool to_children) {
    const Members from = members_of(mover, !to_children), to = members_of(mover, to_children);
    double blending = 0;
    for (size_t m = from.first; m < from.first + from.count; m++)
        blending = fmax(blending, record_of(mover, m)[blending_place(mover->space)]);
    copy_states(mover, from, false);
    bndgi_family_transfer(&mover->family, to_children, mover->bounds, blending);
    copy_states(mover, to, true);
    for (size_t m = to.first; m < to.first + to.count; m++)
        record_of(mover, m)[blending_place(mover->space)] = blending;
}

/* ---- Far fields. One passes as the states of elements that do not vary along its normal. ---- */

static void copy_far_field(const Mover *mover, Members members, FarField which, int side,
                           bool into_records) {
    const Space *space = mover->space;
    const size_t variables = (size_t)space->variables, bit = (size_t)1 << side / 2;
    const int n = space->basis->points, stride = power_of(n, side / 2);
    for (size_t m = 0; m < members.count; m++) {
        const size_t outer = members.count == 1 ? 0 : side % 2 ? m | bit : m & ~bit;
        double *far_field =
            record_of(mover, members.first + outer) + far_field_place(space, which, side);
        double *states = members.generation->states + m * space->element_nodes;
        for (size_t i = 0; i < face_values(space); i++) {
            double *line = states + i % variables * members.generation->nodes +
                           side_point(n, side & ~1, (int)(i / variables));
            if (into_records && m == outer)
                far_field[i] = line[side % 2 * (n - 1) * stride];
            for (int k = 0; k < n && !into_records; k++)
                line[k * stride] = far_field[i];
        }
    }
}

static void transfer_far_fields(const Mover *mover, Octant parent, bool to_children) {
    const Roots *roots = &mover->succession->mesh->forest->roots;
    for (int side = 0; side < 2 * roots->dim; side++) {
        Octant next = parent;
        if (cross_side(roots, &next, side).cell != NO_CELL)
            continue;
        for (FarField which = 0; which < FAR_FIELDS; which++) {
            copy_far_field(mover, members_of(mover, !to_children), which, side, false);
            bndgi_family_transfer(&mover->family, to_children, (Bounds){0, 1, 0}, 0);
            copy_far_field(mover, members_of(mover, to_children), which, side, true);
        }
    }
}

/* ---- Elements ---- */

static void find_volumes(const Space *space, size_t first_id, Members members) {
    for (size_t m = 0; m < members.count && members.generation->volumes != NULL; m++)
        bndgi_element_weights(space, first_id + m,
                              members.generation->volumes + m * space->element_nodes);
}

/* Fills the records of the family that the new element with this id belongs to. */
static void transfer_family(const Mover *mover, size_t id, bool to_children) {
    const Members from = members_of(mover, !to_children);
    const Octant octant = octant_of(mover->succession->mesh, id);
    const size_t origin = mover->succession->origins[id];
    for (size_t m = 0; m < from.count; m++)
        memcpy(record_of(mover, from.first + m),
               bndgi_migration_record(&mover->migration, origin + m),
               record_values(mover->space) * sizeof(double));
    find_volumes(mover->old, origin, from);
    find_volumes(mover->space, to_children ? id - (size_t)child_number(&octant, octant.level) : id,
                 members_of(mover, to_children));
    transfer_states(mover, to_children);
    transfer_far_fields(mover, to_children ? parent_of(octant) : octant, to_children);
}

static void transfer_elements(const Mover *mover, Solution *solution) {
    const Succession *succession = mover->succession;
    for (size_t element = 0; element < mover->space->elements; element++) {
        const size_t id = bndgi_mesh_global_id(succession->mesh, element);
        const int change = change_of(succession, id);
        const Octant octant = octant_of(succession->mesh, id);
        const size_t child = change > 0 ? (size_t)child_number(&octant, octant.level) : 0;
        if (change != 0 && (child == 0 || element == 0))
            transfer_family(mover, id, change > 0);
        bndgi_record_store(solution, element,
                           change == 0
                               ? bndgi_migration_record(&mover->migration, succession->origins[id])
                               : record_of(mover, change > 0 ? 1 + child : 0));
    }
}

static bndg_status allocate(Mover *mover, const bndg_model *model) {
    TRY(ALLOCATE(mover->records, (1 + MAX_CHILDREN) * record_values(mover->space)));
    TRY(bndgi_family_allocate(&mover->family, model, mover->space));
    return bndgi_migration_plan(&mover->migration, mover->succession, mover->old);
}

static bndg_status transfer_all(Mover *mover, const Remesh *remesh) {
    const bndg_scheme *scheme = remesh->scheme;
    TRY(bndgi_agree(scheme->mesh, allocate(mover, scheme->model)));
    Solution *solution = remesh->solutions;
    for (const bndg_field *field = scheme->fields; field != NULL; field = field->next, solution++) {
        if (!holds_host_values(field))
            continue;
        TRY(bndgi_migrate(&mover->migration, &field->solution));
        mover->bounds = bndgi_alpha_bounds(scheme, &field->solution.initial);
        transfer_elements(mover, solution);
        TRY(bndgi_solution_find_stream(solution));
    }
    return BNDG_OK;
}

bndg_status bndgi_transfer_fields(const Remesh *remesh, const Succession *succession) {
    Mover mover = {succession, &remesh->scheme->space, &remesh->layout->space, .records = NULL};
    const bndg_status status = transfer_all(&mover, remesh);
    bndgi_migration_release(&mover.migration);
    bndgi_family_release(&mover.family);
    free(mover.records);
    return status;
}
