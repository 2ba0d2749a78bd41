/* Where the nodes of an element lie, and what they weigh. */
#ifndef BNDG_LIB_SPACE_GEOMETRY_H
#define BNDG_LIB_SPACE_GEOMETRY_H

#include "space/space.h"

typedef enum {
    NODES_EXACT,
    NODES_INSIDE /* those on the surface moved a few ulp inwards, to their own side of a jump */
} NodePlacement;

/* How far NODES_INSIDE moves a node along one axis of its element. */
double bndgi_inward_distance(const Space *space, int axis);

/* Of the nodes of the elements first, ..., first + count - 1, as one array. */
void bndgi_node_positions(const Space *space, size_t first, size_t count, NodePlacement placement,
                          double *x);
void bndgi_node_weights(const Space *space, size_t first, size_t count, double *weights);

/* The measure of the directions that the mesh leaves out, at radius 1. */
double bndgi_full_angle(const Space *space);

/* Of the element with this global id, on whichever rank. */
void bndgi_element_weights(const Space *space, size_t id, double *weights);

/* The length of the gradient of an element's nodal values, at each node. */
void bndgi_gradient_lengths(const Space *space, size_t element, const double *nodal,
                            double *lengths);

/* The lesser of an element's widths along its first two axes. */
double bndgi_element_width(const Space *space, size_t element);

enum {
    PLACE_SIZE = 128
};

/* Names a node for a message, as "element 12 at x = 0.5, y = 0.25". */
void bndgi_describe_node(const Space *space, size_t element, size_t node, char text[PLACE_SIZE]);

#endif
