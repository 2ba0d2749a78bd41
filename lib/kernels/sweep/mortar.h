/* Hanging faces. They are solved before the elements, a batch of faces at a time, and each leaves
 * outer states, fluxes and jumps for its coarse side and its fine ones.
 *
 * A smooth face is a mortar (Kopriva 1996): the coarse side is interpolated to the fine nodes, and
 * the coarse element takes the L2 projection of the fluxes there. Elsewhere nothing is
 * interpolated: each pair of subcells that overlap has its own Riemann problem, which is of first
 * order and keeps the states admissible. */
#ifndef BNDG_LIB_KERNELS_SWEEP_MORTAR_H
#define BNDG_LIB_KERNELS_SWEEP_MORTAR_H

#include "kernels/batch/halving.h"
#include "kernels/sweep/faces.h"

/* A face is smooth if no margin of admissibility varies on it by more than this factor. */
static const double smooth_ratio = 2;

/* Areas that differ by less than this share differ by round-off. */
static const double least_mismatch = 1e-13;

/* Riemann problems that wait to be solved together, between nodes of the batch's mortar. Each of
 * the two nodes then gets a share of the flux that it feels. */
typedef struct {
    int count;
    int inner[CHUNK], outer[CHUNK];
    vec area[CHUNK][DIM], shares[CHUNK][2];
} NodePairs;

typedef struct {
    const Batch *batch;
    const Mortar *faces;      /* of each lane */
    const MortarTerms *terms; /* NULL on a Cartesian box, where fluxes run along the side's axis */
    int side;                 /* of the coarse elements */
    mask smooth;
    Transverse along;
    NodePairs pairs;
} MortarBatch;

/* Where the nodes of side m start in the scratch arrays, and where the outer ones that face them.
 */
FORMULA int own_nodes(const Batch *batch, int m) {
    return m * batch->face_count;
}

FORMULA int ghost_nodes(const Batch *batch, int m) {
    return (HANGING_SIDES + m) * batch->face_count;
}

/* ---- States ---- */

FORMULA void gather_sides(const MortarBatch *mortar) {
    const Batch *batch = mortar->batch;
    for (int m = 0; m < HANGING_SIDES; m++) {
        SideView views[LANES];
        FOR_EACH_LANE (lane)
            views[lane] = neighbour_view(batch, mortar->faces[lane].sides[m], 0);
        copy_views(batch, views, batch->mortar_states + own_nodes(batch, m));
    }
}

/* The heat comes times the mass, and so may vary by the square. */
ROUTINE mask is_smooth(const Batch *batch) {
    mask smooth = everywhere();
    FOR_EACH_PHASE (i) {
        Margins least = margins(&batch->physics, batch->mortar_states, i), most = least;
        for (int j = 1; j < 2 * HANGING_SIDES * batch->face_count; j++) {
            const Margins at = margins(&batch->physics, &batch->mortar_states[j], i);
            least = (Margins){vmin(least.volume, at.volume), vmin(least.mass, at.mass),
                              vmin(least.mass_heat, at.mass_heat)};
            most = (Margins){vmax(most.volume, at.volume), vmax(most.mass, at.mass),
                             vmax(most.mass_heat, at.mass_heat)};
        }
        smooth &= (most.volume < smooth_ratio * least.volume) &
                  (most.mass < smooth_ratio * least.mass) &
                  (most.mass_heat < smooth_ratio * smooth_ratio * least.mass_heat);
    }
    return smooth;
}

ROUTINE void project_states(const Batch *batch, const Halving *halving, const State *base,
                            State *outer) {
    project_sides(batch, halving, VARIABLES, base->v, (const vec *)batch->mortar_states,
                  (vec *)outer);
}

/* Returns where the face is smooth. A uniform state is, and keeps its bits as differences from one
 * node. Those would drown a trace where it is not. */
FORMULA mask find_ghosts(const Batch *batch) {
    const Halves *halves = &batch->layout->mortars.halves;
    State *ghosts = batch->mortar_states + ghost_nodes(batch, 0), *means = batch->mortar_means;
    project_states(batch, &halves->polynomial, batch->mortar_states, ghosts);
    const mask smooth = is_smooth(batch);
    if (all(smooth))
        return smooth;
    project_states(batch, &halves->subcell, &(State){0}, means);
    for (int j = 0; j < HANGING_SIDES * batch->face_count; j++)
        replace_where(~smooth, &ghosts[j], &means[j]);
    return smooth;
}

/* ---- Pairs of nodes ---- */

/* A pair without area takes any frame. */
FORMULA void turn_pairs(const Batch *batch, const NodePairs *pairs, NodeList *inner,
                        NodeList *outer) {
    for (int i = 0; i < pairs->count; i++) {
        const vec length = length_of(pairs->area[i]);
        set_frame(&batch->frames[i], pairs->area[i], choose(length > 0, length, splat(1)), 0);
        batch->frames[i].length = length;
    }
    turn_nodes(pairs->count, batch->frames, *inner, batch->turned_nodes);
    turn_nodes(pairs->count, batch->frames, *outer, batch->layer_nodes);
    *inner = node_array(batch, batch->turned_nodes);
    *outer = node_array(batch, batch->layer_nodes);
}

ROUTINE void solve_pairs(MortarBatch *mortar) {
    const Batch *batch = mortar->batch;
    NodePairs *pairs = &mortar->pairs;
    NodeList nodes[2] = {{batch->mortar_nodes, pairs->inner}, {batch->mortar_nodes, pairs->outer}};
    Unknowns *const *felt = batch->layer_fluxes;
    if (mortar->terms != NULL)
        turn_pairs(batch, pairs, &nodes[0], &nodes[1]);
    const int left = mortar->terms == NULL && mortar->side % 2 == 0, right = 1 - left;
    surface_fluxes(batch, mortar->terms != NULL ? 0 : mortar->side / 2, pairs->count,
                   &(FaceSide){nodes[left], nodes[left]}, &(FaceSide){nodes[right], nodes[right]},
                   (FaceContext){NULL, &mortar->along, 0}, (FaceFlux){felt[left], felt[right]});
    for (int end = 0; end < 2 && mortar->terms != NULL; end++)
        turn_fluxes_back(pairs->count, batch->frames, felt[end]);
    for (int i = 0; i < pairs->count; i++) {
        add_scaled(&batch->mortar_fluxes[pairs->inner[i]], pairs->shares[i][0], &felt[0][i]);
        add_scaled(&batch->mortar_fluxes[pairs->outer[i]], pairs->shares[i][1], &felt[1][i]);
    }
    pairs->count = 0;
}

/* `area` points from the inner node to the outer, or is NULL for that of the outer node. */
FORMULA void add_node_pair(MortarBatch *mortar, int inner, int outer, const vec *area,
                           vec inner_share, vec outer_share) {
    NodePairs *pairs = &mortar->pairs;
    const int i = pairs->count++;
    pairs->inner[i] = inner;
    pairs->outer[i] = outer;
    pairs->shares[i][0] = inner_share;
    pairs->shares[i][1] = outer_share;
    for (int a = 0; a < DIM && mortar->terms != NULL; a++)
        pairs->area[i][a] = area != NULL ? area[a] : mortar->terms[outer].area[a];
    if (pairs->count == CHUNK || pairs->count == mortar->batch->face_count)
        solve_pairs(mortar);
}

FORMULA void finish_pairs(MortarBatch *mortar) {
    if (mortar->pairs.count > 0)
        solve_pairs(mortar);
}

/* ---- Rough faces ---- */

ROUTINE void solve_overlaps(MortarBatch *mortar, int fine) {
    const Batch *batch = mortar->batch;
    const Halves *halves = &batch->layout->mortars.halves;
    const Halving *means = &halves->subcell;
    const vec rough = choose(mortar->smooth, splat(0), splat(1));
    const int first = fine % 2, second = fine / 2, n = batch->points;
    const Overlaps *along = &halves->overlaps[first], *across = &halves->overlaps[second];
    /* In 2D only the first row is taken, which pairs the first nodes. */
    for (int row = 0; row < (DIM == 3 ? across->count : 1); row++) {
        const int l = across->whole[row], i = across->half[row];
        const vec of_coarse = DIM == 3 ? rough * means->restriction[second].entry[l][i] : rough;
        const vec of_fine = DIM == 3 ? rough * means->prolongation[second].entry[i][l] : rough;
        for (int pair = 0; pair < along->count; pair++) {
            const int k = along->whole[pair], j = along->half[pair];
            add_node_pair(mortar, k + n * l, own_nodes(batch, 1 + fine) + j + n * i, NULL,
                          of_coarse * means->restriction[first].entry[k][j],
                          of_fine * means->prolongation[first].entry[j][k]);
        }
    }
    finish_pairs(mortar);
}

/* ---- Smooth faces ---- */

/* The areas of the fine nodes, restricted to the coarse ones. */
ROUTINE void restrict_areas(const MortarBatch *mortar, const Halving *halving,
                            MortarTerms *restricted) {
    const Batch *batch = mortar->batch;
    memset(restricted, 0, (size_t)batch->face_count * sizeof *restricted);
    for (int fine = 0; fine < FINE_SIDES; fine++)
        add_halved(batch, halving->restriction, fine, DIM + 1,
                   (const vec *)(mortar->terms + own_nodes(batch, 1 + fine)), (vec *)restricted);
}

/* The dilatation at the mortar is shared out as at the coarse nodes, not as at the interpolated
 * ones. Otherwise a smooth alpha would disturb a uniform velocity and pressure. */
ROUTINE void share_dilatation(const MortarBatch *mortar) {
    const Batch *batch = mortar->batch;
    const int count = batch->face_count;
    vec *outflow = (vec *)batch->layer_states[0], *restricted = (vec *)batch->layer_states[1];
    memset(restricted, 0, (size_t)count * sizeof *restricted);
    for (int fine = 0; fine < FINE_SIDES; fine++) {
        for (int j = 0; j < count; j++) {
            const int ghost = ghost_nodes(batch, 1 + fine) + j;
            const Node *node = &batch->mortar_nodes[ghost];
            const vec u = mortar->terms != NULL
                              ? dot(mortar->terms[own_nodes(batch, 1 + fine) + j].area, node->u_I)
                              : node->u_I[mortar->side / 2];
            outflow[j] = choose(mortar->smooth, u, splat(0));
            add_dilatation(&batch->mortar_fluxes[ghost], node, outflow[j]);
        }
        add_halved(batch, batch->layout->mortars.halves.polynomial.restriction, fine, 1, outflow,
                   restricted);
    }
    for (int k = 0; k < count; k++)
        add_dilatation(&batch->mortar_fluxes[k], &batch->mortar_nodes[k], -restricted[k]);
}

/* The same need for products with grad alpha: alpha times a varying area projects with an error. */
ROUTINE void correct_products(const MortarBatch *mortar) {
    const Batch *batch = mortar->batch;
    const Halving *halving = &batch->layout->mortars.halves.polynomial;
    const Node *nodes = batch->mortar_nodes;
    MortarTerms *products = (MortarTerms *)batch->layer_states[0],
                *errors = (MortarTerms *)batch->layer_states[1];
    restrict_areas(mortar, halving, errors);
    for (int k = 0; k < batch->face_count; k++)
        FOR_EACH_AXIS (a)
            errors[k].area[a] *= alpha_jump(&nodes[k], nodes);
    for (int fine = 0; fine < FINE_SIDES; fine++) {
        for (int j = 0; j < batch->face_count; j++) {
            products[j] = mortar->terms[own_nodes(batch, 1 + fine) + j];
            FOR_EACH_AXIS (a)
                products[j].area[a] *= alpha_jump(nodes, &nodes[ghost_nodes(batch, 1 + fine) + j]);
        }
        add_halved(batch, halving->restriction, fine, DIM + 1, (vec *)products, (vec *)errors);
    }
    for (int k = 0; k < batch->face_count; k++)
        add_fraction_product(&batch->mortar_fluxes[k], &nodes[k], on_vector(errors[k].area),
                             choose(mortar->smooth, splat(1), splat(0)));
}

ROUTINE void solve_interpolated(MortarBatch *mortar) {
    const Batch *batch = mortar->batch;
    const vec smooth = choose(mortar->smooth, splat(1), splat(0));
    for (int j = 0; j < FINE_SIDES * batch->face_count; j++)
        add_node_pair(mortar, ghost_nodes(batch, 1) + j, own_nodes(batch, 1) + j, NULL, smooth,
                      smooth);
    finish_pairs(mortar);
    if (HAS_DILATATION_PRODUCTS)
        share_dilatation(mortar);
    if (HAS_FRACTION_PRODUCTS && mortar->terms != NULL)
        correct_products(mortar);
    for (int fine = 0; fine < FINE_SIDES; fine++)
        add_halved(batch, batch->layout->mortars.halves.polynomial.restriction, fine, UNKNOWNS,
                   (const vec *)(batch->mortar_fluxes + ghost_nodes(batch, 1 + fine)),
                   (vec *)batch->mortar_fluxes);
}

/* ---- Curved faces ---- */

/* What the coarse nodes have of area beyond the fine ones'. It sums to 0. Returns where it is more
 * than round-off. */
FORMULA mask find_mismatch(const MortarBatch *mortar, MortarTerms *excess) {
    const Halves *halves = &mortar->batch->layout->mortars.halves;
    MortarTerms *means = (MortarTerms *)mortar->batch->layer_states[0];
    restrict_areas(mortar, &halves->polynomial, excess);
    restrict_areas(mortar, &halves->subcell, means);
    vec mismatch = splat(0), size = splat(0);
    for (int k = 0; k < mortar->batch->face_count; k++) {
        const vec *area = mortar->terms[k].area;
        FOR_EACH_AXIS (a)
            excess[k].area[a] =
                area[a] - choose(mortar->smooth, excess[k].area[a], means[k].area[a]);
        mismatch += dot(excess[k].area, excess[k].area);
        size += dot(area, area);
    }
    return mismatch > least_mismatch * least_mismatch * size;
}

/* Hands the excess on from node to node of a line, and leaves each with the line's mean. */
FORMULA void pass_along(MortarBatch *mortar, MortarTerms *excess, int first, int stride,
                        vec share) {
    const int n = mortar->batch->points;
    const double *w = mortar->batch->basis->weights;
    vec average[DIM] = {0}, passed[DIM] = {0};
    for (int k = 0; k < n; k++)
        FOR_EACH_AXIS (a)
            average[a] += 0.5 * w[k] * excess[first + k * stride].area[a];
    for (int k = 0, node = first; k < n; k++, node += stride) {
        FOR_EACH_AXIS (a) {
            passed[a] += w[k] * (excess[node].area[a] - average[a]);
            excess[node].area[a] = average[a];
        }
        if (k + 1 < n)
            add_node_pair(mortar, node, node + stride, passed, share / w[k], -share / w[k + 1]);
    }
}

/* The coarse element closes only with its own areas. So its nodes meet each other through what the
 * fine sides leave of those, which conserves and keeps a uniform flow. */
ROUTINE void close_coarse_side(MortarBatch *mortar) {
    const int n = mortar->batch->points;
    MortarTerms *excess = (MortarTerms *)mortar->batch->side_ghosts[1];
    const mask mismatched = find_mismatch(mortar, excess);
    for (int axis = 0; axis < DIM - 1 && any(mismatched); axis++)
        for (int line = 0; line < mortar->batch->face_count / n; line++)
            pass_along(mortar, excess, axis == 0 ? line * n : line, axis == 0 ? 1 : n,
                       choose(mismatched, splat(1), splat(0)));
    finish_pairs(mortar);
}

/* ---- A batch of faces ---- */

ROUTINE void store_side(const MortarBatch *mortar, int m, size_t index) {
    const Batch *batch = mortar->batch;
    const int own = own_nodes(batch, m), ghost = ghost_nodes(batch, m);
    Unknowns *fluxes = hanging_fluxes(batch, index);
    State *ghosts = hanging_ghosts(batch, index);
    for (int j = 0; j < batch->face_count; j++) {
        const vec factor = mortar->terms != NULL ? mortar->terms[own + j].factor : splat(1);
        FOR_EACH_VALUE (v, UNKNOWNS)
            fluxes[j].v[v] = factor * batch->mortar_fluxes[own + j].v[v];
        copy_values(&ghosts[j], &batch->mortar_states[ghost + j]);
    }
    find_jumps(batch, node_array(batch, batch->mortar_nodes + own),
               node_array(batch, batch->mortar_nodes + ghost), hanging_jumps(batch, index));
}

ROUTINE void solve_mortars(const Batch *batch, size_t index) {
    const Mortars *mortars = &batch->layout->mortars;
    const size_t nodes = HANGING_SIDES * (size_t)batch->face_count;
    MortarBatch mortar; /* too large to be cleared */
    mortar.batch = batch;
    mortar.faces = mortars->faces + index * LANES;
    mortar.terms = mortar_terms(batch, index);
    mortar.side = mortar.faces->sides[0].side;
    mortar.pairs.count = 0;
    gather_sides(&mortar);
    mortar.smooth = ((mask *)mortars->smooth)[index] = find_ghosts(batch);
    for (int first = 0; first < 2 * (int)nodes; first += batch->face_count)
        evaluate_nodes(&batch->physics, batch->face_count,
                       state_array(batch, batch->mortar_states + first),
                       batch->mortar_nodes + first);
    mortar.along = (Transverse){0};
    for (int m = 0; m < HANGING_SIDES; m++)
        survey_side(batch, node_array(batch, batch->mortar_nodes + own_nodes(batch, m)),
                    &mortar.along);
    memset(batch->mortar_fluxes, 0, 2 * nodes * sizeof(Unknowns));
    if (any(mortar.smooth))
        solve_interpolated(&mortar);
    for (int fine = 0; fine < FINE_SIDES && !all(mortar.smooth); fine++)
        solve_overlaps(&mortar, fine);
    if (mortar.terms != NULL)
        close_coarse_side(&mortar);
    for (int m = 0; m < HANGING_SIDES; m++)
        store_side(&mortar, m, index * HANGING_SIDES + (size_t)m);
}

#endif
