/* What adaptation asks of each element: how much of the flow it fails to resolve, and how fast
 * signals cross it. The phases are watched as one mixture, so that a mere trace refines nothing. */
#ifndef BNDG_LIB_KERNELS_SWEEP_SURVEY_H
#define BNDG_LIB_KERNELS_SWEEP_SURVEY_H

#include "kernels/sweep/interfaces.h"
#include "kernels/sweep/time_step.h"

enum {
    WATCHED_HERE = WATCHED_VELOCITY + DIM
};

/* A step within an element leaves about this share of its height in the highest mode, so one on a
 * face counts for as much. */
static const double step_in_mode = 0.15;

typedef struct {
    vec v[WATCHED_HERE];
} Watched;

/* NOLINTNEXTLINE(bugprone-macro-parentheses): the argument is a name being declared. */
#define FOR_EACH_WATCHED(q) UNROLLED for (int q = 0; q < WATCHED_HERE; q++)

FORMULA Watched watched_at(const Node *node) {
    const PhaseNode *one = &node->phase[0], *two = &node->phase[1];
    const vec rho = one->alpha * one->rho + two->alpha * two->rho;
    const vec by_mass = one->alpha * one->rho / rho;
    Watched watched = {{one->alpha, rho, one->alpha * one->p + two->alpha * two->p}};
    FOR_EACH_AXIS (a)
        watched.v[WATCHED_VELOCITY + a] = mix(two->u[a], one->u[a], by_mass);
    return watched;
}

/* Adds the squares of one Legendre mode of each line of nodes. */
ROUTINE void add_modes(const Batch *batch, const Watched *nodes, int degree, Watched *sum) {
    const double *row = batch->basis->modes + degree * batch->points;
    for (int axis = 0; axis < DIM; axis++)
        for (int j = 0; j < batch->face_count; j++) {
            const Watched *line = nodes + side_nodes(batch, 2 * axis)[j];
            Watched mode = {0};
            for (int k = 0; k < batch->points; k++)
                FOR_EACH_WATCHED (q)
                    mode.v[q] += row[k] * line[k * batch->stride[axis]].v[q];
            FOR_EACH_WATCHED (q)
                sum->v[q] += mode.v[q] * mode.v[q];
        }
}

/* Merging multiplies the highest mode of a smooth flow by 2^degree. Ripples, which fill the next
 * mode no more than that one, hardly grow. */
FORMULA Watched merged_detail(const Batch *batch, const Watched *nodes, Watched detail) {
    const int degree = batch->points - 1;
    Watched merged = detail;
    add_modes(batch, nodes, degree - 1, &merged);
    FOR_EACH_WATCHED (q)
        merged.v[q] = vmin((double)(1 << 2 * degree) * detail.v[q], 4 * merged.v[q]);
    return merged;
}

/* Returns where the side is an interface. */
FORMULA mask add_side_detail(const Batch *batch, const Watched *nodes, int side, Watched *detail) {
    Node *outer = batch->layer_nodes;
    evaluate_nodes(&batch->physics, batch->face_count,
                   outer_states(batch, side, batch->layer_states[0], outer), outer);
    for (int j = 0; j < batch->face_count; j++) {
        const Watched other = watched_at(&outer[j]);
        FOR_EACH_WATCHED (q) {
            const vec jump = step_in_mode * (other.v[q] - nodes[side_nodes(batch, side)[j]].v[q]);
            detail->v[q] += jump * jump;
        }
    }
    return side_has_interface(batch, inner_nodes(batch, side), node_array(batch, outer));
}

/* Along the axis on which that is soonest done. */
FORMULA vec element_crossings(const Batch *batch) {
    vec most = splat(0);
    Spacing spacing;
    for (int i = 0; i < batch->count; i++) {
        const Node *node = &batch->nodes[i];
        if (is_curved(batch) || i == 0)
            find_spacing(batch, is_curved(batch), i, &spacing);
        FOR_EACH_VALUE (k, SIGNALS)
            FOR_EACH_AXIS (a)
                most = vmax(most, spacing.courant[a] * (signal_speed(node, k) +
                                                        speed_across(&spacing, is_curved(batch),
                                                                     signal_velocity(node, k), a)));
    }
    return 0.5 * batch->basis->weights[0] * most;
}

ROUTINE void survey_batch(Batch *batch) {
    Watched *nodes = (Watched *)batch->host;
    evaluate_nodes(&batch->physics, batch->count, state_array(batch, batch->states), batch->nodes);
    Watched lowest = watched_at(batch->nodes), highest = lowest, detail = {0};
    vec modulus = splat(0);
    for (int i = 0; i < batch->count; i++) {
        nodes[i] = watched_at(&batch->nodes[i]);
        FOR_EACH_WATCHED (q) {
            lowest.v[q] = vmin(lowest.v[q], nodes[i].v[q]);
            highest.v[q] = vmax(highest.v[q], nodes[i].v[q]);
        }
        FOR_EACH_PHASE (k) {
            const PhaseNode *phase = &batch->nodes[i].phase[k];
            modulus += batch->weights[i] * phase->alpha * bulk_modulus(phase);
        }
    }
    add_modes(batch, nodes, batch->points - 1, &detail);
    for (int side = 0; side < SIDES; side++)
        batch->faces[side].jumps.interface = add_side_detail(batch, nodes, side, &detail);
    const Watched merged = merged_detail(batch, nodes, detail);
    const mask interface = find_interfaces(batch, alpha_extremes(batch), everywhere());
    const vec crossings = element_crossings(batch);
    for (size_t lane = 0; lane < LANES && !is_padding(batch->layout, batch->index, lane); lane++) {
        Survey *survey = &batch->sweep->surveys[element_in(batch->layout, batch->index, lane)];
        *survey = (Survey){
            .modulus = modulus[lane], .crossings = crossings[lane], .interface = interface[lane]};
        FOR_EACH_WATCHED (q) {
            survey->lowest[q] = lowest.v[q][lane];
            survey->highest[q] = highest.v[q][lane];
            survey->detail[q] = detail.v[q][lane] / batch->face_count;
            survey->merged[q] = merged.v[q][lane] / batch->face_count;
        }
    }
}

#endif
