/* The force of surface tension on the faces of the subcells, from their corners.
 *
 * Let t be the rate at which the area vector of a face would grow if its corners moved along N. The
 * face bears the force -sigma t times its jump in alpha1. About a ball t is the curvature times the
 * area, so this is the sharp force of Laplace. The t of a closed cell add up to nothing, as its
 * areas do, so the forces of a mesh do too. This is the integral form of Abu-Al-Saud, Popinet and
 * Tchelepi (2018), for an interface that is captured. */
#ifndef BNDG_LIB_KERNELS_CAPILLARY_FACETS_H
#define BNDG_LIB_KERNELS_CAPILLARY_FACETS_H

#include "kernels/capillary/normals.h"

/* ---- The corners of the subcells ---- */

FORMULA int corner_stride(const Batch *batch, int axis) {
    const int n = batch->points + 1;
    return axis == 0 ? 1 : axis == 1 ? n : n * n;
}

/* The lowest corner of the subcell of a node. */
FORMULA int corner_below(const Batch *batch, int node) {
    int corner = 0;
    FOR_EACH_AXIS (a)
        corner += layer_of(batch, node, a) * corner_stride(batch, a);
    return corner;
}

/* Along the radius of a box, the subcells' areas and their volumes do not belong to the same
 * corners. The axial force is conserved, so the corners are moved to fit the volumes. The radial
 * force is not, and is scaled to fit the areas. */
FORMULA bool has_moved_corners(const Batch *batch, int axis) {
    return DIM == 2 && axis == 1 && turns_of(batch) > 0 && !is_curved(batch);
}

/* The share of the way from node k of a line down to the next, at which their subcells meet. */
FORMULA vec corner_share(const Batch *batch, int axis, int k) {
    const Stencil *stencil = &batch->stencils[k];
    if (!has_moved_corners(batch, axis))
        return splat(stencil->below / (stencil->below + stencil->beyond_below));
    const Metric *metric = &batch->metric[axis];
    vec squared = metric->extent.lower * metric->extent.lower;
    for (int l = 0; l < k; l++)
        squared += 2 * metric->volume[l];
    const vec upper = position_at(metric->extent, batch->basis->nodes[k]);
    return (upper - vsqrt(squared)) /
           (upper - position_at(metric->extent, batch->basis->nodes[k - 1]));
}

/* Turns the values of a line's nodes into those between them and at its ends. */
FORMULA void shift_to_corners(int points, const vec *shares, Corner *line, int stride) {
    line[points * stride] = line[(points - 1) * stride];
    for (int k = points - 1; k > 0; k--) {
        Corner *corner = &line[k * stride];
        const Corner *lower = corner - stride;
        FOR_EACH_AXIS (d) {
            corner->x.along[d] = mix(corner->x.along[d], lower->x.along[d], shares[k]);
            corner->normal.along[d] =
                mix(corner->normal.along[d], lower->normal.along[d], shares[k]);
        }
    }
}

ROUTINE void find_corners(const Batch *batch) {
    Corner *corners = batch->capillary.corners;
    const int n = batch->points + 1, all = corner_stride(batch, DIM - 1) * n;
    memset(corners, 0, (size_t)all * sizeof *corners);
    for (int i = 0; i < batch->count; i++) {
        Corner *corner = &corners[corner_below(batch, i)];
        FOR_EACH_AXIS (d) {
            corner->x.along[d] = node_position(batch, i, d);
            corner->normal.along[d] = joined_normal(batch, i, d);
        }
    }
    FOR_EACH_AXIS (a) {
        const int stride = corner_stride(batch, a);
        vec shares[MAX_POINTS];
        for (int k = 1; k < batch->points; k++)
            shares[k] = corner_share(batch, a, k);
        for (int slab = 0; slab < all; slab += stride * n)
            for (int first = slab; first < slab + stride; first++)
                shift_to_corners(batch->points, shares, corners + first, stride);
    }
}

/* ---- Their faces ---- */

/* The middle of a face, and its mean edges along the other axes: of x, and of N. */
typedef struct {
    vec radius, radial_normal;
    Vector edges[DIM], turns[DIM];
} Facet;

FORMULA void find_facet(const Batch *batch, int axis, const Corner *lowest, Facet *facet) {
    *facet = (Facet){0};
    UNROLLED for (int m = 0; m < FINE_SIDES; m++) {
        const Corner *corner = lowest;
        UNROLLED for (int b = 1; b < DIM; b++) corner +=
            (m >> (b - 1) & 1) * corner_stride(batch, (axis + b) % DIM);
        facet->radius += corner->x.along[DIM - 1] * (1.0 / FINE_SIDES);
        facet->radial_normal += corner->normal.along[DIM - 1] * (1.0 / FINE_SIDES);
        UNROLLED for (int b = 1; b < DIM; b++) {
            const double share = (m >> (b - 1) & 1 ? 2.0 : -2.0) / FINE_SIDES;
            FOR_EACH_AXIS (d) {
                facet->edges[(axis + b) % DIM].along[d] +=
                    share * (corner->x.along[d] - lowest->x.along[d]);
                facet->turns[(axis + b) % DIM].along[d] += share * corner->normal.along[d];
            }
        }
    }
}

/* Sets -sigma t of a face, and returns the part of it that is a pressure. */
FORMULA vec find_face_force(const Batch *batch, int axis, const Corner *lowest, vec force[DIM]) {
    Facet facet;
    vec area[DIM], growth[DIM] = {0}, more[DIM] = {0};
    find_facet(batch, axis, lowest, &facet);
    area_between(axis, facet.edges, facet.edges, area);
    if (DIM > 1)
        area_between(axis, facet.turns, facet.edges, growth);
    if (DIM > 2)
        area_between(axis, facet.edges, facet.turns, more);
    for (int turn = 0; turn < turns_of(batch); turn++)
        FOR_EACH_AXIS (d) {
            growth[d] = facet.radius * growth[d] + facet.radial_normal * area[d];
            area[d] *= facet.radius;
        }
    FOR_EACH_AXIS (d)
        force[d] = -batch->physics.model->surface_tension * (growth[d] + more[d]);
    const vec squared = dot(area, area);
    return choose(squared > 0, dot(force, area) / squared, splat(0));
}

FORMULA bool has_normals(const Batch *batch) {
    mask found = ~everywhere();
    for (int i = 0; i < batch->count; i++)
        FOR_EACH_AXIS (d)
            found |= joined_normal(batch, i, d) != 0;
    return any(found);
}

ROUTINE void find_face_forces(const Batch *batch) {
    const CapillaryScratch *work = &batch->capillary;
    find_corners(batch);
    FOR_EACH_AXIS (axis)
        for (int j = 0; j < batch->face_count; j++) {
            const Corner *line =
                work->corners + corner_below(batch, side_nodes(batch, 2 * axis)[j]);
            for (int k = 0; k <= batch->points; k++) {
                const int face = subcell_face(batch, axis, k, j);
                work->laplace[face] = find_face_force(
                    batch, axis, line + k * corner_stride(batch, axis), work->forces[face].along);
                if (has_moved_corners(batch, axis) && k > 0)
                    work->forces[face].along[axis] *=
                        batch->metric[axis].subcell_area[k] /
                        line[k * corner_stride(batch, axis)].x.along[axis];
            }
        }
}

ROUTINE void store_curvature(const Batch *batch) {
    const size_t size = (size_t)batch->face_count * sizeof(vec);
    const bool stressed = has_normals(batch);
    if (stressed)
        find_face_forces(batch);
    for (int side = 0; side < SIDES; side++) {
        vec *stored = auxiliary_side(batch, &capillary_of(batch)->curvature, batch->index, side);
        if (stressed)
            memcpy(stored, batch->capillary.laplace + side_face(batch, side, 0), size);
        else
            memset(stored, 0, size);
    }
}

#endif
