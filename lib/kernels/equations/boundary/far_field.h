/* The wave that enters through a non-reflecting boundary. */
#ifndef BNDG_LIB_KERNELS_EQUATIONS_BOUNDARY_FAR_FIELD_H
#define BNDG_LIB_KERNELS_EQUATIONS_BOUNDARY_FAR_FIELD_H

#include "bndg/scheme.h"
#include "kernels/equations/boundary/waves.h"
#include "kernels/equations/common/interface.h"

/* A plane wave that runs along a boundary raises the pressure by its impedance times the change of
 * the tangential velocity. This many times either is put down to such waves, and left alone. */
static const double grazing_allowance = 1.5;

/* In radians: waves that meet the boundary at less all count as running along it. Round-off in
 * the normal velocity can be amplified by the inverse of its square. */
static const double flattest_angle = 1e-2;

/* The far field stops speaking for a phase whose volume fraction is this many times its own, or
 * this many times less. */
static const double displaced_ratio = 2;

/* What is known at one node of an open boundary. */
typedef struct {
    const Node *inner;
    const Node *mean; /* of the element, along the normal */
    const Node *far;  /* the condition's state, from which fluid enters */
    int axis;
    double outward;
    bndg_boundary kind;
    bool named;        /* by the user, so it is obeyed whatever passes the boundary */
    const vec *gained; /* by each phase of the far field, in speed */
} Opening;

FORMULA vec outflow_at(const Opening *at, Medium medium, const Node *node) {
    return at->outward * medium_velocity(medium, node)[at->axis];
}

FORMULA vec within(vec x, vec centre, vec reach) {
    return vmin(vmax(x, centre - reach), centre + reach);
}

/* The change of the inner pressure by the wave that comes in from `other`, whose own wave has the
 * impedance `z_other`. */
FORMULA vec incoming_from(const Opening *at, Medium medium, const Node *other, vec z_inner,
                          vec z_other) {
    const vec gap = medium_pressure(medium, other) - medium_pressure(medium, at->inner);
    const vec parting = outflow_at(at, medium, other) - outflow_at(at, medium, at->inner);
    return z_inner / (z_inner + z_other) * (gap - z_other * parting);
}

/* A plane wave changes the velocity by more than its normal part n: by up to t^2 / (2 n), where t
 * is the tangential part. That bound is kept as n vanishes, since a flow that is plane along the
 * boundary is right whatever waves it holds. */
FORMULA vec grazing_speed(const Opening *at, Medium medium) {
    const vec *u = medium_velocity(medium, at->inner), *far = medium_velocity(medium, at->far);
    vec square = splat(0);
    FOR_EACH_AXIS (a)
        square += a == at->axis ? splat(0) : (u[a] - far[a]) * (u[a] - far[a]);
    const vec normal = vabs(u[at->axis] - far[at->axis]) + flattest_angle * vsqrt(square);
    return choose(square > 0, grazing_allowance * square / (2 * normal), splat(0));
}

/* The part of the entering wave that may belong to waves along the boundary. It is no more than
 * their pressure, and a flow that has set the far field in motion holds none. */
FORMULA vec grazing_pressure(const Opening *at, Medium medium, vec z_far) {
    const vec gap = vabs(medium_pressure(medium, at->inner) - medium_pressure(medium, at->far));
    const vec most = grazing_allowance * vmax(gap - z_far * at->gained[medium.first], splat(0));
    return vmin(z_far * grazing_speed(at, medium), most);
}

/* From 0 to 1, as another fluid takes the place of the far field's. */
FORMULA vec displacement(Medium medium, const Node *inner, const Node *far) {
    vec least = splat(INFINITY);
    for (int i = medium.first; i <= medium.last; i++) {
        const vec own = inner->phase[i].alpha, other = far->phase[i].alpha;
        least = vmin(least, vmax(own, other) / vmin(own, other));
    }
    return choose(is_interface(inner, far, displaced_ratio), clamp(least - displaced_ratio, 0, 1),
                  splat(0));
}

/* The far field decides the incoming wave as far as it can know it. What it cannot, because waves
 * run along the boundary or another fluid has arrived, comes from the element's mean, as the zero
 * gradient of a finite-volume code does. The inner node alone would be unstable. */
FORMULA vec incoming_wave(const Opening *at, Medium medium, vec z_inner, vec z_far) {
    const vec from_far = incoming_from(at, medium, at->far, z_inner, z_far);
    if (at->named)
        return from_far;
    const vec from_mean = incoming_from(at, medium, at->mean, z_inner, z_inner);
    const vec allowed = z_inner / (z_inner + z_far) * grazing_pressure(at, medium, z_far);
    return mix(within(from_mean, from_far, allowed), from_mean,
               displacement(medium, at->inner, at->far));
}

#endif
