#include "mesh/gmsh/pattern.h"

#include <math.h>

enum {
    /* On a face, a share is a multiple of 1 / (6 order^2) or of 1 / (4 order^2). */
    WHOLE_SHARE = 12 * 60 * 60
};

/* ---- Shape functions ---- */

/* Silvester's (1969) product form of the Lagrange polynomial of a node. */
static double lagrange(const LatticePoint *node, int order, const Barycentric *at) {
    double value = 1;
    for (int m = 0; m < MAX_BARYCENTRIC; m++)
        for (int k = 0; k < node->steps[m]; k++)
            value *= (order * at->coordinate[m] - k) / (k + 1);
    return value;
}

/* For a node inside an edge, the function that vanishes on the other edges and their faces (Szabo
 * and Babuska 1991). On a face it does not depend on the cell, or on how that is turned. */
static double edge_function(const LatticePoint *node, int order, const Barycentric *at) {
    double value = 1, along = order / 2.0, sign = 1;
    int place = 0;
    for (int m = 0; m < MAX_BARYCENTRIC; m++) {
        const int steps = node->steps[m];
        if (steps > 0)
            value *= order * at->coordinate[m] / steps;
        if (steps > 0 && steps < order) {
            sign = -sign;
            along += sign * order * at->coordinate[m] / 2;
            place = steps;
        }
    }
    for (int k = 1; k < order; k++)
        if (k != place)
            value *= (along - k) / (place - k);
    return value;
}

static Barycentric position_of(const LatticePoint *node, int order) {
    Barycentric at;
    for (int m = 0; m < MAX_BARYCENTRIC; m++)
        at.coordinate[m] = (double)node->steps[m] / order;
    return at;
}

/* The straight cell, plus what each node of an edge departs from it. */
static void serendipity_weights(const ElementType *type, const LatticePoint *nodes,
                                const Barycentric *at, double *weights) {
    const Shape *shape = type->shape;
    for (int c = 0; c < shape->corners; c++)
        weights[c] = lagrange(&shape->corner[c], 1, at);
    for (int n = shape->corners; n < type->nodes; n++) {
        const Barycentric node = position_of(&nodes[n], type->order);
        weights[n] = edge_function(&nodes[n], type->order, at);
        for (int c = 0; c < shape->corners; c++)
            weights[c] -= weights[n] * lagrange(&shape->corner[c], 1, &node);
    }
}

static bool coincide(const Barycentric *a, const Barycentric *b) {
    for (int m = 0; m < MAX_BARYCENTRIC; m++)
        if (fabs(a->coordinate[m] - b->coordinate[m]) > 1e-9)
            return false;
    return true;
}

static void relate_to_nodes(const ElementType *type, const LatticePoint *nodes, PatternPoint *point,
                            double *weights) {
    for (int n = 0; n < type->nodes; n++) {
        const Barycentric node = position_of(&nodes[n], type->order);
        if (coincide(&node, &point->at))
            point->node = n;
    }
    if (point->node >= 0)
        weights[point->node] = 1;
    else if (type->serendipity)
        serendipity_weights(type, nodes, &point->at, weights);
    else
        for (int n = 0; n < type->nodes; n++)
            weights[n] = lagrange(&nodes[n], type->order, &point->at);
}

/* ---- Elements ---- */

/* The centre of the smallest edge, face or cell that holds a corner and some of the edges from it:
 * its edge number a if bit a of `edges` is set. */
static Barycentric centre_of(const Shape *shape, int corner, int edges) {
    LatticePoint used = shape->corner[corner];
    for (int e = 0, a = 0; e < shape->edges; e++)
        for (int end = 0; end < 2; end++)
            if (shape->edge[e][end] == corner && (edges >> a++ & 1))
                for (int m = 0; m < MAX_BARYCENTRIC; m++)
                    used.steps[m] |= shape->corner[shape->edge[e][1 - end]].steps[m];
    int counts[BNDG_MAX_DIM] = {0};
    for (int m = 0; m < MAX_BARYCENTRIC; m++)
        counts[shape->factor[m]] += used.steps[m];
    Barycentric centre;
    for (int m = 0; m < MAX_BARYCENTRIC; m++)
        centre.coordinate[m] = (double)used.steps[m] / counts[shape->factor[m]];
    return centre;
}

/* Point `index` of the element with these corners, both with the first coordinate fastest. */
static Barycentric element_point(const Barycentric *corners, int dim, int order, int index) {
    Barycentric at = {{0}};
    for (int c = 0; c < 1 << dim; c++) {
        double weight = 1;
        for (int a = 0, rest = index; a < dim; a++, rest /= order + 1)
            weight *=
                (double)(c >> a & 1 ? rest % (order + 1) : order - rest % (order + 1)) / order;
        for (int m = 0; m < MAX_BARYCENTRIC; m++)
            at.coordinate[m] += weight * corners[c].coordinate[m];
    }
    return at;
}

static PatternPoint locate(const Shape *shape, const Barycentric *at) {
    PatternPoint point = {.at = *at, .node = -1};
    for (int c = 0; c < shape->corners; c++) {
        const double share = lagrange(&shape->corner[c], 1, at);
        if (share > 0) {
            point.corner[point.corners] = (uint8_t)c;
            point.share[point.corners++] = (uint16_t)lround(WHOLE_SHARE * share);
        }
    }
    return point;
}

static bndg_status add_point(Pattern *pattern, const Barycentric *at) {
    size_t p = 0;
    while (p < pattern->points.count && !coincide(&pattern->points.items[p].at, at))
        p++;
    if (p == pattern->points.count)
        TRY(APPEND(pattern->points, locate(pattern->type->shape, at)));
    return APPEND(pattern->element_points, p);
}

static bndg_status add_element(Pattern *pattern, int element, int order, bool split) {
    static const int tensor_order[MAX_CORNERS] = {0, 1, 3, 2, 4, 5, 7, 6};
    const Shape *shape = pattern->type->shape;
    Barycentric corners[MAX_CORNERS];
    for (int c = 0; c < 1 << shape->dim; c++)
        corners[c] =
            split ? centre_of(shape, element, c) : position_of(&shape->corner[tensor_order[c]], 1);
    int points = 1;
    for (int a = 0; a < shape->dim; a++)
        points *= order + 1;
    for (int index = 0; index < points; index++) {
        const Barycentric at = element_point(corners, shape->dim, order, index);
        TRY(add_point(pattern, &at));
    }
    return BNDG_OK;
}

bndg_status bndgi_pattern_make(Pattern *pattern, const ElementType *type, int order, bool split) {
    *pattern = (Pattern){.type = type, .elements = split ? type->shape->corners : 1};
    for (int element = 0; element < pattern->elements; element++)
        TRY(add_element(pattern, element, order, split));
    const size_t count = (size_t)type->nodes;
    TRY(ALLOCATE(pattern->weights, pattern->points.count * count));
    LatticePoint nodes[MAX_TYPE_NODES];
    bndgi_list_nodes(type, nodes);
    for (size_t p = 0; p < pattern->points.count; p++)
        relate_to_nodes(type, nodes, &pattern->points.items[p], pattern->weights + p * count);
    return BNDG_OK;
}

void bndgi_pattern_free(Pattern *pattern) {
    free(pattern->points.items);
    free(pattern->element_points.items);
    free(pattern->weights);
}
