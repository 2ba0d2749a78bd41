#include "solver/field/voxel.h"

/* The cube, or one of its faces, edges or corners: what `corner` spans along the set `axes`. */
typedef struct {
    int corner, axes;
} Face;

static Face whole(const Voxel *voxel) {
    return (Face){0, (1 << voxel->dim) - 1};
}

static Face side_of(Face face, int axis, int upper) {
    return (Face){face.corner | upper << axis, face.axes & ~(1 << axis)};
}

/* False if the face has no crossing. */
static bool find_apex(const Voxel *voxel, Face face, Point *apex) {
    Point sum = {0};
    int count = 0;
    for (const Crossing *c = voxel->crossings; c < voxel->crossings + voxel->count; c++)
        if (face.axes >> c->axis & 1 && (c->corner & ~face.axes) == face.corner) {
            sum = point_along(sum, 1, c->at);
            count++;
        }
    *apex = point_scaled(count > 0 ? 1. / count : 0, sum);
    return count > 0;
}

static Moments face_moments(const Voxel *voxel, int region, Face face);

/* NOLINTNEXTLINE(misc-no-recursion): once for each dimension. */
static Moments pyramids(const Voxel *voxel, int region, Face face, Point apex) {
    const int dim = __builtin_popcount((unsigned)face.axes);
    Moments sum = {0};
    for (int axis = 0; axis < voxel->dim; axis++)
        for (int upper = 0; upper < 2 && face.axes >> axis & 1; upper++) {
            const Moments base = face_moments(voxel, region, side_of(face, axis, upper));
            const double height = upper ? 1 - apex.x[axis] : apex.x[axis];
            sum.volume += base.volume * height / dim;
            sum.moment = point_along(sum.moment, height / (dim + 1),
                                     point_along(base.moment, base.volume / dim, apex));
        }
    return sum;
}

/* NOLINTNEXTLINE(misc-no-recursion): once for each dimension. */
static Moments face_moments(const Voxel *voxel, int region, Face face) {
    Point apex;
    if (face.axes != 0 && find_apex(voxel, face, &apex))
        return pyramids(voxel, region, face, apex);
    if (voxel->regions[face.corner] != region)
        return (Moments){0};
    return (Moments){1, point_along(unit_corner(face.corner), 0.5, unit_corner(face.axes))};
}

Point bndgi_voxel_apex(const Voxel *voxel) {
    Point apex;
    find_apex(voxel, whole(voxel), &apex);
    return apex;
}

Moments bndgi_voxel_moments(const Voxel *voxel, int region, Point apex) {
    return pyramids(voxel, region, whole(voxel), apex);
}

/* The areas of a closed surface add up to nothing. */
Point bndgi_voxel_area(const Voxel *voxel, int region) {
    Point area = {0};
    for (int a = 0; a < voxel->dim; a++)
        area.x[a] = face_moments(voxel, region, side_of(whole(voxel), a, 0)).volume -
                    face_moments(voxel, region, side_of(whole(voxel), a, 1)).volume;
    return area;
}
