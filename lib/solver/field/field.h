#ifndef BNDG_LIB_SOLVER_FIELD_FIELD_H
#define BNDG_LIB_SOLVER_FIELD_FIELD_H

#include "bndg/field.h"
#include "solver/field/pieces.h"
#include "solver/scheme/scheme.h"
#include "space/storage/solution.h"

/* Where a field's values come from. */
typedef enum {
    FROM_INITIAL_DATA,
    FROM_THE_HOST, /* in the course of a run */
    FROM_A_STEP    /* whose blending factors tell which elements need their subcells */
} Provenance;

struct bndg_field {
    bndg_scheme *scheme;
    Solution solution;
    bndg_field *next; /* of the scheme's */
    bool filled;
    Provenance provenance;
    bool is_register;     /* a stepper's, whose values last only for a step */
    size_t revision;      /* counts the host's changes to the values */
    double adapted_until; /* the time up to which the mesh suits it */
    Regions regions;      /* of its initial data */
};

static inline void note_change(bndg_field *field, Provenance provenance) {
    field->provenance = provenance;
    field->revision++;
    field->adapted_until = -INFINITY;
}

static inline bool holds_host_values(const bndg_field *field) {
    return field->filled && !field->is_register;
}

/* Refuses a NULL or empty field. */
bndg_status bndgi_field_check(const bndg_field *field);

/* Also refuses a NULL scheme, and the field of another scheme. */
bndg_status bndgi_check_operands(const bndg_scheme *scheme, const bndg_field *field);

/* Takes the contents of another field of its scheme, which is left to be destroyed. */
void bndgi_field_adopt(bndg_field *field, bndg_field *other, Provenance provenance);

#endif
