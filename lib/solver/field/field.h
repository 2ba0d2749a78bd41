#ifndef BNDG_LIB_SOLVER_FIELD_FIELD_H
#define BNDG_LIB_SOLVER_FIELD_FIELD_H

#include "bndg/field.h"
#include "solver/scheme/scheme.h"
#include "space/storage/solution.h"

struct bndg_field {
    bndg_scheme *scheme;
    Solution solution;
    bndg_field *next; /* of the scheme's */
    bool filled;
    bool is_register;     /* a stepper's, whose values last only for a step */
    size_t revision;      /* counts the host's changes to the values */
    double adapted_until; /* the time up to which the mesh suits it */
};

static inline void note_change(bndg_field *field) {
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

/* Exchanges the contents of two fields of one scheme. */
void bndgi_field_swap(bndg_field *a, bndg_field *b);

#endif
