/* The metric terms of a curved element, node by node.
 *
 * Along a line of nodes, node k exchanges with node l through the mean of their area vectors, times
 * the coefficients that metric.h gives for the reference element, and over its own Jacobian. */
#ifndef BNDG_LIB_SPACE_CURVED_H
#define BNDG_LIB_SPACE_CURVED_H

#include "space/space.h"

/* What only a node of an axisymmetric element has. */
typedef struct {
    /* Added to the mean area vector of this node and the next, along each axis. The subcells take
     * only the part along x. */
    Point extra[2];
    double hoop, subcell_hoop; /* the area that is left unclosed, over the node's volume */
} Revolved;

/* Arrays of an element's nodes. In axisymmetry, areas and Jacobians carry a factor r. */
typedef struct {
    Point origin;
    Mapped *nodes;
    double *weights; /* of the reference element */
    double *jacobians;
    Point *areas[BNDG_MAX_DIM]; /* the contravariant vectors */
    Revolved *revolved;
    Point *scratch[2];
} MetricTerms;

/* Zeroed terms can be released, even if this fails. */
bndg_status bndgi_metric_terms_allocate(MetricTerms *terms, const Space *space);
void bndgi_metric_terms_release(MetricTerms *terms);

/* Of the element with this global id. Refuses one that is tangled at a node. */
bndg_status bndgi_metric_terms_find(MetricTerms *terms, const Space *space, size_t id);

/* One of an element's lines of nodes along the first axis. */
void bndgi_map_nodes(const Space *space, const Shape *shape, size_t row, Mapped *nodes);

void bndgi_node_jacobians(const Space *space, size_t id, double *jacobians);

#endif
