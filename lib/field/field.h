#ifndef BNDG_LIB_FIELD_FIELD_H
#define BNDG_LIB_FIELD_FIELD_H

#include "bndg/field.h"
#include "scheme/scheme.h"

/* The quantities that the indicator watches. */
enum {
    SENSOR_ALPHA,
    SENSOR_DENSITY,                       /* of either phase */
    SENSOR_PRESSURE = SENSOR_DENSITY + 2, /* p + p_inf of either phase */
    SENSORS = SENSOR_PRESSURE + 2
};

/* What a field remembers of its initial data. */
typedef struct {
    double alpha_min, alpha_max;
    double contrasts[SENSORS]; /* (highest - lowest) / (highest + lowest) */
    double *far_field;         /* conserved states of the boundary faces: [face][node][variable] */
} Origin;

struct bndg_field {
    bndg_scheme *scheme;
    double time;
    bool filled;
    size_t revision;  /* counts the host's changes to the values */
    double *values;   /* [batch][node][variable][lane] */
    double *blending; /* [batch][lane] */
    Origin origin;
};

/* Refuses a NULL or empty field. */
bndg_status bndgi_field_check(const bndg_field *field);

/* Copies the conserved states of one element: variable v of node i is conserved[v * stride + i].
 * Storing checks nothing. */
void bndgi_field_load(const bndg_field *field, size_t element, double *conserved, size_t stride);
void bndgi_field_store(bndg_field *field, size_t element, const double *conserved, size_t stride);

/* The conserved states on one side of an element, as [node][variable]. */
void bndgi_field_load_side(const bndg_field *field, size_t element, int side, double *conserved);

/* The blending factor of one element. */
double *bndgi_field_blending(const bndg_field *field, size_t element);

/* The far field of one side of an element, [node][variable]; NULL if it is not on a boundary. */
double *bndgi_field_far_field(const bndg_field *field, size_t element, int side);

/* Between two fields of one scheme: exchanges everything, or the values alone, or copies the
 * origin. */
void bndgi_field_swap(bndg_field *a, bndg_field *b);
void bndgi_field_swap_values(bndg_field *a, bndg_field *b);
void bndgi_field_copy_origin(bndg_field *to, const bndg_field *from);

#endif
