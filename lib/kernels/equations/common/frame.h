/* Directions other than the axes. A symmetric flux takes one as it is. For a Riemann solver, the
 * nodes are turned so that the normal becomes the first axis, and the flux is turned back. */
#ifndef BNDG_LIB_KERNELS_EQUATIONS_COMMON_FRAME_H
#define BNDG_LIB_KERNELS_EQUATIONS_COMMON_FRAME_H

#include "kernels/equations/common/node.h"

/* A vector of any length or, if that is NULL, the unit vector of an axis. */
typedef struct {
    int axis;
    const vec *vector;
} Direction;

FORMULA Direction on_axis(int axis) {
    return (Direction){axis, NULL};
}

FORMULA Direction on_vector(const vec vector[DIM]) {
    return (Direction){0, vector};
}

FORMULA vec component(Direction direction, const vec u[DIM]) {
    return direction.vector != NULL ? dot(direction.vector, u) : u[direction.axis];
}

FORMULA void add_along(Direction direction, vec factor, vec amount, vec sum[DIM]) {
    FOR_EACH_AXIS (a)
        if (direction.vector != NULL)
            sum[a] += factor * amount * direction.vector[a];
        else if (a == direction.axis)
            sum[a] += factor * amount;
}

FORMULA vec length_of(const vec x[DIM]) {
    return vsqrt(dot(x, x));
}

/* An orthogonal map that swaps a direction with an axis, and so is its own inverse:
 * x -> sign (mirror (mirror . x) scale - x). The sign keeps it well conditioned. */
typedef struct {
    vec mirror[DIM], scale, sign;
    vec length; /* of the vector that it was made from */
} Frame;

FORMULA void set_frame(Frame *frame, const vec vector[DIM], vec length, int axis) {
    const vec sign = choose(vector[axis] < 0, splat(-1), splat(1));
    vec mirror[DIM];
    FOR_EACH_AXIS (a)
        frame->mirror[a] = mirror[a] = a == axis ? vector[a] + sign * length : vector[a];
    frame->scale = 2 / dot(mirror, mirror);
    frame->sign = sign;
    frame->length = length;
}

FORMULA void turn(const Frame *frame, vec x[DIM]) {
    const vec along = frame->scale * dot(frame->mirror, x);
    FOR_EACH_AXIS (a)
        x[a] = frame->sign * (along * frame->mirror[a] - x[a]);
}

FORMULA void turn_node(const Frame *frame, Node *node) {
    turn(frame, node->u_I);
    FOR_EACH_PHASE (i)
        turn(frame, node->phase[i].u);
}

/* Of the two phases, conserved or primitive. */
FORMULA void turn_state(const Frame *frame, State *state) {
    FOR_EACH_PHASE (i)
        turn(frame, state->phase[i].momentum);
}

/* ---- Frames whose other axes matter ---- */

/* Limiters work by component. For them the second axis in 3D also follows a direction of the
 * element, so that the result does not depend on how the mesh lies in space. */
typedef struct {
    Frame first, second;
} Triad;

/* `across` is needed only in 3D, and must not be parallel to `along`. */
FORMULA void set_triad(Triad *triad, const vec along[DIM], const vec across[DIM]) {
    set_frame(&triad->first, along, length_of(along), 0);
    if (DIM < 3)
        return;
    vec rest[DIM];
    FOR_EACH_AXIS (a)
        rest[a] = across[a];
    turn(&triad->first, rest);
    rest[0] = splat(0);
    set_frame(&triad->second, rest, length_of(rest), 1 % DIM);
}

FORMULA void turn_about_first_axis(const Triad *triad, vec x[DIM]) {
    const vec first = x[0];
    if (DIM == 3)
        turn(&triad->second, x);
    x[0] = first;
}

FORMULA void into_triad(const Triad *triad, vec x[DIM]) {
    turn(&triad->first, x);
    turn_about_first_axis(triad, x);
}

FORMULA void out_of_triad(const Triad *triad, vec x[DIM]) {
    turn_about_first_axis(triad, x);
    turn(&triad->first, x);
}

/* ---- Rows of faces, each with its own frame ---- */

/* `to` may be where the nodes are. */
ROUTINE void turn_nodes(int count, const Frame *frames, NodeList from, Node *to) {
    for (int j = 0; j < count; j++) {
        const Frame frame = frames[j];
        if (node_at(from, j) != &to[j])
            copy_node(&to[j], node_at(from, j));
        turn_node(&frame, &to[j]);
    }
}

#endif
