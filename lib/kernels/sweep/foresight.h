/* What the boundaries will send in. The solution is held as it is, and the conditions are asked
 * about the times to come. */
#ifndef BNDG_LIB_KERNELS_SWEEP_FORESIGHT_H
#define BNDG_LIB_KERNELS_SWEEP_FORESIGHT_H

#include "kernels/sweep/survey.h"

/* A smaller relative difference at a boundary lies within the margin of the time step. */
static const double least_jump = 0.05;

/* The boundary of each lane of a side if it drives the flow, or else -1. */
FORMULA mask driving_boundaries(const Batch *batch, int side) {
    mask boundaries = boundaries_at(batch, side);
    FOR_EACH_LANE (lane)
        if (boundaries[lane] >= 0 && !drives(&batch->method.conditions[boundaries[lane]]))
            boundaries[lane] = -1;
    return boundaries;
}

/* The outer nodes of a side once a share of the time ahead has passed, in layer_nodes. The lanes
 * that are on none of the `boundaries` get their inner nodes. */
ROUTINE const Node *foresee_side(const Batch *batch, int side, mask boundaries, double share) {
    const LaneLink *lane_links = lane_links_at(batch, side);
    SideView views[LANES];
    FOR_EACH_LANE (lane)
        views[lane] = boundaries[lane] >= 0 ? boundary_view(batch, lane_links[lane], side, lane)
                                            : own_view(batch, side, lane);
    State *ghosts = batch->layer_states[0];
    copy_views(batch, views, ghosts);
    apply_conditions(batch, side, boundaries,
                     batch->sweep->in->time + share * batch->sweep->outlook.duration, ghosts,
                     batch->layer_nodes);
    evaluate_nodes(&batch->physics, batch->face_count, state_array(batch, ghosts),
                   batch->layer_nodes);
    return batch->layer_nodes;
}

/* Of the time ahead, at one of the samples. The first is the present. */
FORMULA double share_at(const Batch *batch, int sample) {
    return sample == 0 ? 0 : (double)sample / batch->sweep->outlook.intervals;
}

/* ---- For the time step ---- */

FORMULA mask differs(vec inner, vec outer, vec scale) {
    return vabs(outer - inner) > least_jump * scale;
}

FORMULA mask jumps_between(const Node *inner, const Node *outer) {
    mask jumps = differs(inner->phase[0].alpha, outer->phase[0].alpha, splat(1));
    FOR_EACH_PHASE (i)
        jumps |= differs(inner->phase[i].rho, outer->phase[i].rho, inner->phase[i].rho);
    FOR_EACH_VALUE (k, SIGNALS) {
        const vec c = signal_speed(inner, k);
        jumps |= differs(c, signal_speed(outer, k), c);
        FOR_EACH_AXIS (a)
            jumps |= differs(signal_velocity(inner, k)[a], signal_velocity(outer, k)[a], c);
    }
    return jumps;
}

/* A jump at a boundary asks for the step that one in the initial data does. */
ROUTINE vec inverse_jump_dt(const Batch *batch, int node, const Node *outer) {
    const CourantLimits limits = batch->sweep->limits;
    const Node *inner = &batch->nodes[node];
    Crossings most = {splat(0), splat(0), splat(0)};
    const bool curved = is_curved(batch);
    Spacing spacing = {0};
    find_spacing(batch, curved, node, &spacing);
    count_node_crossings(batch, &spacing, curved, inner, &most);
    count_node_crossings(batch, &spacing, curved, outer, &most);
    const vec inverse = limits.waves == 0
                            ? most.summed
                            : vmax(most.summed / limits.jump, most.directed / limits.waves);
    return choose(jumps_between(inner, outer), inverse, splat(0));
}

FORMULA vec fraction_asked(const Batch *batch, vec alpha1) {
    return batch->sweep->outlook.question == HIGHEST_ALPHA1 ? alpha1 : 1 - alpha1;
}

ROUTINE vec highest_outside(const Batch *batch, int side, mask boundaries) {
    const Outlook outlook = batch->sweep->outlook;
    vec highest = splat(0);
    for (int sample = 0; sample <= outlook.intervals && !has_failed(batch); sample++) {
        const Node *outer = foresee_side(batch, side, boundaries, share_at(batch, sample));
        for (int j = 0; j < batch->face_count; j++)
            highest =
                vmax(highest, outlook.question == INVERSE_DT
                                  ? inverse_jump_dt(batch, side_nodes(batch, side)[j], &outer[j])
                                  : fraction_asked(batch, outer[j].phase[0].alpha));
    }
    return highest;
}

/* ---- For adaptation ---- */

typedef struct {
    Watched lowest, highest, detail;
} Findings;

/* `course` holds the outer states at the Lobatto points of the time ahead, as [time][node]. */
ROUTINE Watched interpolate_course(const Batch *batch, const Watched *course, int j,
                                   const double *polynomials) {
    Watched value = {0};
    for (int k = 0; k < batch->points; k++)
        FOR_EACH_WATCHED (q)
            value.v[q] += polynomials[k] * course[k * batch->face_count + j].v[q];
    return value;
}

/* What is sent in becomes a profile in space. Its detail is what no polynomial in time follows. */
ROUTINE void survey_course(const Batch *batch, int side, mask boundaries, Findings *found) {
    Watched *course = (Watched *)batch->host;
    for (int k = 0; k < batch->points; k++) {
        const Node *outer =
            foresee_side(batch, side, boundaries, 0.5 * (1 + batch->basis->nodes[k]));
        for (int j = 0; j < batch->face_count; j++)
            course[k * batch->face_count + j] = watched_at(&outer[j]);
    }
    for (int sample = 0; sample <= batch->sweep->outlook.intervals && !has_failed(batch);
         sample++) {
        double polynomials[MAX_POINTS];
        bndgi_basis_evaluate(batch->basis, 2 * share_at(batch, sample) - 1, polynomials);
        const Node *outer = foresee_side(batch, side, boundaries, share_at(batch, sample));
        for (int j = 0; j < batch->face_count; j++) {
            const Watched seen = watched_at(&outer[j]);
            const Watched followed = interpolate_course(batch, course, j, polynomials);
            FOR_EACH_WATCHED (q) {
                const vec miss = choose(boundaries >= 0, seen.v[q] - followed.v[q], splat(0));
                found->lowest.v[q] = vmin(found->lowest.v[q], seen.v[q]);
                found->highest.v[q] = vmax(found->highest.v[q], seen.v[q]);
                found->detail.v[q] = vmax(found->detail.v[q], miss * miss);
            }
        }
    }
}

/* Merging doubles the time that an element must follow. */
ROUTINE void add_to_surveys(const Batch *batch, int side, mask boundaries) {
    Findings found = {watched_at(batch->nodes), watched_at(batch->nodes), {{splat(0)}}};
    survey_course(batch, side, boundaries, &found);
    for (size_t lane = 0; lane < LANES && !is_padding(batch->layout, batch->index, lane); lane++) {
        Survey *survey = &batch->sweep->surveys[element_in(batch->layout, batch->index, lane)];
        for (int q = 0; q < WATCHED_HERE && boundaries[lane] >= 0; q++) {
            survey->lowest[q] = fmin(survey->lowest[q], found.lowest.v[q][lane]);
            survey->highest[q] = fmax(survey->highest[q], found.highest.v[q][lane]);
            survey->detail[q] += found.detail.v[q][lane];
            survey->merged[q] += (double)(1 << 2 * (batch->points - 1)) * found.detail.v[q][lane];
        }
    }
}

/* Returns the highest of what the outlook asks for. */
ROUTINE vec foresee_batch(const Batch *batch) {
    const Question question = batch->sweep->outlook.question;
    vec highest = splat(0);
    if (question == HIGHEST_ALPHA1 || question == HIGHEST_ALPHA2)
        for (int i = 0; i < batch->count; i++)
            highest = vmax(highest, fraction_asked(batch, batch->states[i].alpha));
    bool evaluated = false;
    for (int side = 0; side < SIDES; side++) {
        const mask boundaries = driving_boundaries(batch, side);
        if (!any(boundaries >= 0))
            continue;
        if (!evaluated)
            evaluate_nodes(&batch->physics, batch->count, state_array(batch, batch->states),
                           batch->nodes);
        evaluated = true;
        if (question == DETAIL)
            add_to_surveys(batch, side, boundaries);
        else
            highest = vmax(highest, highest_outside(batch, side, boundaries));
    }
    return highest;
}

#endif
