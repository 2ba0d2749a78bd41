/* How closely the nodes of an element lie, which bounds the steps of waves and of diffusion. */
#ifndef BNDG_LIB_KERNELS_DIFFUSION_SPACING_H
#define BNDG_LIB_KERNELS_DIFFUSION_SPACING_H

#include "kernels/diffusion/gradient.h"

/* The narrowest subcells around a node: along each axis, their normal and 1 / their width. */
typedef struct {
    vec normal[DIM][DIM]; /* unless the element is a box's */
    vec courant[DIM];
    vec directed; /* the most of them that a unit of length crosses, or in 3D a bound on it */
} Spacing;

FORMULA void find_spacing(const Batch *batch, bool curved, int node, Spacing *spacing) {
    vec squares = splat(0);
    FOR_EACH_AXIS (a) {
        spacing->courant[a] = batch->metric[a].courant;
        if (curved) {
            const vec *area = batch->terms[node].area[a];
            const vec length = length_of(area),
                      per_length = choose(length > 0, 1 / length, splat(0));
            spacing->courant[a] *= length * batch->terms[node].per_jacobian;
            FOR_EACH_AXIS (d)
                spacing->normal[a][d] = area[d] * per_length;
            for (int b = 0; b < a; b++)
                squares += 2 * spacing->courant[a] * spacing->courant[b] *
                           vabs(dot(spacing->normal[a], spacing->normal[b]));
        }
        squares += spacing->courant[a] * spacing->courant[a];
    }
    spacing->directed = vsqrt(squares);
}

/* The fastest decay at a node, for a diffusivity of 1. The factors bound the eigenvalues that were
 * found at every degree. */
FORMULA vec fastest_decay(const Batch *batch, int node) {
    Spacing spacing;
    find_spacing(batch, is_curved(batch), node, &spacing);
    const vec hoop = turns_of(batch) > 0 ? hoop_at(batch, node) : splat(0);
    const double of_degree = 0.55 + 0.65 / (batch->points - 1);
    const double of_axis = batch->points == 2 && turns_of(batch) > 0 ? 2 : 1;
    return of_axis * (of_degree * spacing.directed * spacing.directed + hoop * hoop);
}

#endif
