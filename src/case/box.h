/* The [mesh] section: a box of elements. */
#ifndef BNDG_SRC_CASE_BOX_H
#define BNDG_SRC_CASE_BOX_H

#include "case/expression.h"
#include "message/words.h"

#define MAX_NODES 1e12

typedef struct {
    int dim, degree;
    double lower[BNDG_MAX_DIM], upper[BNDG_MAX_DIM];
    size_t elements[BNDG_MAX_DIM];
    bndg_geometry geometry;
    Expression spacing[BNDG_MAX_DIM]; /* the relative width of the elements; a constant if equal */
    Place spacing_places[BNDG_MAX_DIM];
} Box;

/* The box is to be freed even if this fails. Its copies share its expressions. */
bool read_box(const Section *section, Box *box);
void box_free(Box *box);

bool is_stretched(const Box *box);

/* Whether the side y_lower is the axis of an axisymmetric box. */
bool touches_axis(const Box *box);

/* Counts as doubles, which cannot overflow. */
double box_elements(const Box *box);
double box_nodes(const Box *box);

/* "16 x 16 elements of degree 3, 4096 nodes" */
Phrase describe_box(const Box *box);

#endif
