/* How the fluid beyond a non-reflecting boundary moves.
 *
 * Only in a plane wave does the pressure rise by the impedance times the outflow. The rest of the
 * outflow is no sound: it is that of a far field which has itself been set in motion, along the
 * normal. This is its acceleration. In sound it follows Bayliss and Turkel (1980), with the
 * curvature of the wave in place of the boundary's. In slower flow it also has the transverse terms
 * of Yoo and Im (2007). Both vanish in a plane flow, at any angle. */
#ifndef BNDG_LIB_KERNELS_EQUATIONS_BOUNDARY_FAR_MOTION_H
#define BNDG_LIB_KERNELS_EQUATIONS_BOUNDARY_FAR_MOTION_H

#include "kernels/equations/boundary/far_field.h"
#include "kernels/equations/common/diffusion.h"

/* Of |p| / (Z |u|), which is 1 in sound and about the Mach number in a vortex: up to the first
 * ratio a disturbance counts as no sound at all, and from the second as nothing else. */
static const double silent_ratio = 0.3, acoustic_ratio = 0.6;

/* A disturbance of a lower Mach number is round-off, and has no direction. */
static const double faintest_mach = 1e-11;

/* How one medium departs from its initial state, at a node of the boundary. */
typedef struct {
    vec p, u[DIM];
    vec far_outflow;    /* that the far field has gained */
    vec stream[DIM];    /* the initial velocity */
    vec rho, impedance; /* of the far field, the latter for the wave to the present pressure */
    vec heeded;         /* from 1 to 0, as the far field stops deciding what enters */
} Disturbance;

/* The shape of the disturbance's velocity there. */
typedef struct {
    vec normal[DIM];
    Vector gradient[DIM]; /* of each component */
    vec divergence;
    vec upwinded; /* the rate of the outflow by its jumps at the faces upstream, along the boundary
                   */
} Strain;

/* What the nodes of one side of an element share. */
typedef struct {
    vec silence;   /* from 0 in sound to 1 in incompressible flow */
    vec square;    /* the mean of the velocity's */
    bool spreads;  /* sound can, so the pressure returns to the far field's */
    bool in_plane; /* the flow has two dimensions, counting those in which the mesh is turned */
} Outskirts;

/* From the sums of the squares of p / Z and of u. */
FORMULA vec silence_of(vec sound, vec motion) {
    return clamp((acoustic_ratio - vsqrt(sound / motion)) / (acoustic_ratio - silent_ratio), 0, 1);
}

/* (direction . grad) u */
FORMULA Vector change_along(const Strain *strain, const vec direction[DIM]) {
    Vector change;
    FOR_EACH_AXIS (a)
        change.along[a] = dot(strain->gradient[a].along, direction);
    return change;
}

/* cos(angle to the normal) / distance, for a point source; it is half the divergence of the
 * velocity's direction, times that cosine. A line source has half of that in short waves only. In
 * long ones the factor follows z (K1(z) / K0(z) - 1), within 3% for z from 0.001. */
FORMULA vec spreading(const Disturbance *at, const Strain *strain, const Outskirts *around) {
    const vec square = dot(at->u, at->u);
    const vec stretching = dot(change_along(strain, at->u).along, at->u) / square;
    vec factor = splat(2);
    if (around->in_plane) {
        const vec ratio = clamp(vabs(at->p) / (at->impedance * vsqrt(square)), 1e-9, 1);
        FOR_EACH_LANE (lane)
            factor[lane] -= log(ratio[lane]);
    }
    return vmax(dot(at->u, strain->normal) * (strain->divergence - stretching) / (factor * square),
                splat(0));
}

/* 0 where a velocity enters, unless it is within a tenth of `speed` of running along the boundary.
 */
FORMULA vec leaving_share(vec outflow, vec speed) {
    return clamp(1 + 10 * outflow / speed, 0, 1);
}

/* 1 / the size of an eddy that leaves. What enters has only the vorticity that it was given here.
 */
FORMULA vec turning(const Disturbance *at, const Strain *strain, const Outskirts *around) {
    const vec square = mean(dot(at->u, at->u), around->square);
    vec sum = splat(0);
    FOR_EACH_AXIS (a)
        for (int b = 0; b < a; b++) {
            const vec vorticity = strain->gradient[a].along[b] - strain->gradient[b].along[a];
            sum += vorticity * vorticity;
        }
    const vec outflow = dot(at->stream, strain->normal) + dot(at->u, strain->normal);
    return (1 - leaving_share(-outflow, vsqrt(square))) * vsqrt(sum / square);
}

/* Of an incompressible pattern that the stream carries along, as it is. */
FORMULA vec carried_acceleration(const Disturbance *at, const Strain *strain) {
    return strain->upwinded + dot(at->stream, strain->normal) * strain->divergence -
           dot(change_along(strain, at->stream).along, strain->normal);
}

/* The excess pressure that pushes the far field: that between it and the inner fluid, and the
 * dynamic one that entering fluid has paid. */
FORMULA vec driving_pressure(const Disturbance *at, const vec normal[DIM]) {
    const vec outflow = dot(at->u, normal), stream = dot(at->stream, normal);
    const vec inflow = vmin(stream + outflow, splat(0)), initial = vmin(stream, splat(0));
    const vec sideways =
        (1 - leaving_share(inflow, length_of(at->u))) * (dot(at->u, at->u) - outflow * outflow);
    return mean(at->p, at->impedance * (outflow - at->far_outflow)) +
           0.5 * at->rho * (inflow * inflow - initial * initial + sideways);
}

/* An eddy that a stream carries needs the pressure only to keep the far field from drifting. One
 * that moves of itself, as a jet does, needs it in full. */
FORMULA vec own_share(const Disturbance *at, const Outskirts *around) {
    const double least = 0.02;
    const vec share = around->square / (around->square + dot(at->stream, at->stream));
    return vmax(share * share, splat(least));
}

/* Along the normal. The pressure pushes a layer of fluid as deep as the disturbance reaches, and
 * `steepest` bounds the inverse of that depth. */
ROUTINE vec far_acceleration(const Disturbance *at, const Strain *strain, const Outskirts *around,
                             vec steepest) {
    /* No eddy leaves where the stream enters, and there its speed must be held. */
    const vec eddying = around->silence * leaving_share(dot(at->stream, strain->normal),
                                                        length_of(at->stream) + length_of(at->u));
    const vec spread =
        (around->spreads ? splat(1) : around->silence) * spreading(at, strain, around);
    const vec per_depth =
        vmin(vmax(spread, eddying * own_share(at, around) * turning(at, strain, around)), steepest);
    return at->heeded * (per_depth * driving_pressure(at, strain->normal) / at->rho +
                         eddying * carried_acceleration(at, strain));
}

/* Once an eddy has gone, the stream washes out the motion that it left, over this many layers. */
FORMULA vec far_decay(const Disturbance *at, const Outskirts *around, vec steepest) {
    const double layers = 50;
    return (1 - around->silence) * length_of(at->stream) * steepest / layers * at->far_outflow;
}

#endif
