#include "kernels/points/kernels.h"

#include "base/memory.h"
#include "base/traps.h"
#include "kernels/equations/common/zhang_shu.h"
#include "kernels/equations/relaxation/relaxation.h"
#include "kernels/equations/seven/face_flux.h"

#include <string.h>

/* Up to CHUNK vectors of an array of n points, from point `first` on. */
typedef struct {
    size_t n, first;
    int vectors;
} Window;

static Window window_at(size_t n, size_t first) {
    const size_t vectors = first < n ? (n - first + LANES - 1) / LANES : 0;
    return (Window){n, first, vectors < CHUNK ? (int)vectors : CHUNK};
}

static Window next_window(Window w) {
    return window_at(w.n, w.first + CHUNK * LANES);
}

/* The last vector of an array may hold `left` < LANES points. Its other lanes repeat the last. */
ROUTINE void load_tail(const double *source, size_t stride, size_t left, int variables,
                       vec *values) {
    for (int v = 0; v < variables; v++, source += stride) {
        vec value = splat(source[left - 1]);
        memcpy(&value, source, left * sizeof(double));
        values[v] = value;
    }
}

ROUTINE void store_tail(double *target, size_t stride, size_t left, int variables,
                        const vec *values) {
    for (int v = 0; v < variables; v++, target += stride)
        memcpy(target, &values[v], left * sizeof(double));
}

FORMULA void load(Window w, int j, const double *array, int variables, vec *values) {
    const size_t first = w.first + (size_t)j * LANES;
    if (RARELY(w.n - first < LANES))
        load_tail(array + first, w.n, w.n - first, variables, values);
    else
        UNROLLED for (int v = 0; v < variables; v++)
            memcpy(&values[v], array + (size_t)v * w.n + first, sizeof(vec));
}

FORMULA void store(Window w, int j, double *array, int variables, const vec *values) {
    const size_t first = w.first + (size_t)j * LANES;
    if (RARELY(w.n - first < LANES))
        store_tail(array + first, w.n, w.n - first, variables, values);
    else
        UNROLLED for (int v = 0; v < variables; v++)
            memcpy(array + (size_t)v * w.n + first, &values[v], sizeof(vec));
}

FORMULA void load_states(Window w, const double *array, State *states) {
    for (int j = 0; j < w.vectors; j++)
        load(w, j, array, VARIABLES, states[j].v);
}

FORMULA void store_state(Window w, int j, double *array, const State *state) {
    store(w, j, array, VARIABLES, state->v);
}

ROUTINE void load_nodes(const Physics *physics, Window w, const double *conserved, Node *nodes) {
    State states[CHUNK];
    load_states(w, conserved, states);
    evaluate_nodes(physics, w.vectors, (StateList){states, in_order}, nodes);
}

/* Nodes with their normal velocities first. */
ROUTINE void load_turned_nodes(const Physics *physics, Window w, const double *normal,
                               const double *conserved, Frame *frames, Node *nodes) {
    load_nodes(physics, w, conserved, nodes);
    for (int j = 0; j < w.vectors; j++) {
        vec unit[DIM];
        load(w, j, normal, DIM, unit);
        set_frame(&frames[j], unit, splat(1), 0);
        turn_node(&frames[j], &nodes[j]);
    }
}

/* What a kernel on points keeps while it runs. */
typedef struct {
    Outcome outcome;
    Physics physics;
    Traps traps;
} Call;

static const Physics *begin(Call *call, const Model *model) {
    suspend_traps(&call->traps);
    call->outcome.status = BNDG_OK;
    call->physics = physics_of(model, &call->outcome);
    return &call->physics;
}

static bndg_status end(const Call *call) {
    resume_traps(&call->traps);
    return without_retry(bndgi_report(&call->outcome));
}

static size_t find_inadmissible(const Model *model, size_t n, bndg_variables variables,
                                const double *array) {
    const Physics physics = physics_of(model, NULL);
    for (Window w = window_at(n, 0); w.vectors > 0; w = next_window(w)) {
        for (int j = 0; j < w.vectors; j++) {
            State state;
            load(w, j, array, VARIABLES, state.v);
            const mask good = variables == BNDG_PRIMITIVE
                                  ? is_admissible_primitive(&physics, &state)
                                  : is_admissible(&physics, &state);
            if (!all(good))
                return w.first + (size_t)(j * LANES + first_lane(~good));
        }
    }
    return n;
}

static size_t find_bad_normal(size_t n, const double *normal) {
    for (Window w = window_at(n, 0); w.vectors > 0; w = next_window(w))
        for (int j = 0; j < w.vectors; j++) {
            vec x[DIM];
            load(w, j, normal, DIM, x);
            const mask good = vabs(dot(x, x) - 1) < 1e-6;
            if (!all(good))
                return w.first + (size_t)(j * LANES + first_lane(~good));
        }
    return n;
}

static bndg_status convert(const Model *model, size_t n, bndg_variables from, const double *in,
                           double *out) {
    /* A conversion has no use for the closure, so the host's is not called. */
    const Model open = {.eos = {model->eos[0], model->eos[1]}};
    Call call;
    const Physics *physics = begin(&call, &open);
    for (Window w = window_at(n, 0); w.vectors > 0; w = next_window(w)) {
        State states[CHUNK];
        Node nodes[CHUNK];
        if (from == BNDG_PRIMITIVE) {
            load_states(w, in, states);
            for (int j = 0; j < w.vectors; j++)
                set_primitive(&nodes[j], &states[j]);
            complete_nodes(physics, w.vectors, nodes);
        } else {
            load_nodes(physics, w, in, nodes);
        }
        if (call.outcome.status != BNDG_OK)
            break;
        for (int j = 0; j < w.vectors; j++) {
            if (from == BNDG_PRIMITIVE)
                conserved_state(&nodes[j], &states[j]);
            else
                primitive_state(&nodes[j], &states[j]);
            store_state(w, j, out, &states[j]);
        }
    }
    return end(&call);
}

static bndg_status wave_speeds(const Model *model, size_t n, const double *normal,
                               const double *conserved, double *speeds) {
    Call call;
    const Physics *physics = begin(&call, model);
    for (Window w = window_at(n, 0); w.vectors > 0; w = next_window(w)) {
        Frame frames[CHUNK];
        Node nodes[CHUNK];
        load_turned_nodes(physics, w, normal, conserved, frames, nodes);
        for (int j = 0; j < w.vectors; j++) {
            const PhaseNode *one = &nodes[j].phase[0], *two = &nodes[j].phase[1];
            const vec u1 = one->u[0], c1 = sound_speed(one), u2 = two->u[0], c2 = sound_speed(two);
            const vec waves[7] = {nodes[j].u_I[0], u1 - c1, u1, u1 + c1, u2 - c2, u2, u2 + c2};
            store(w, j, speeds, 7, waves);
        }
    }
    return end(&call);
}

static bndg_status normal_flux(const Model *model, size_t n, const double *normal,
                               const double *conserved, double *flux) {
    Call call;
    const Physics *physics = begin(&call, model);
    for (Window w = window_at(n, 0); w.vectors > 0; w = next_window(w)) {
        Frame frames[CHUNK];
        Node nodes[CHUNK];
        load_turned_nodes(physics, w, normal, conserved, frames, nodes);
        for (int j = 0; j < w.vectors; j++) {
            State f;
            node_flux(&nodes[j], 0, &f);
            turn_state(&frames[j], &f);
            store_state(w, j, flux, &f);
        }
    }
    return end(&call);
}

static bndg_status fluctuations(const Model *model, const Flux *flux, size_t n,
                                const double *normal, const double *left, const double *right,
                                double *minus, double *plus) {
    Call call;
    const Physics *physics = begin(&call, model);
    for (Window w = window_at(n, 0); w.vectors > 0; w = next_window(w)) {
        Frame frames[CHUNK];
        Node below[CHUNK], above[CHUNK];
        State felt_below[CHUNK], felt_above[CHUNK];
        const FaceFlux fluxes = {felt_below, felt_above};
        load_turned_nodes(physics, w, normal, left, frames, below);
        load_turned_nodes(physics, w, normal, right, frames, above);
        face_fluxes(physics, flux, 0, w.vectors, (NodeList){below, in_order},
                    (NodeList){above, in_order}, fluxes);
        for (int j = 0; j < w.vectors; j++) {
            State minus_j, plus_j;
            node_flux(&below[j], 0, &minus_j);
            node_flux(&above[j], 0, &plus_j);
            FOR_EACH_VARIABLE (v) {
                minus_j.v[v] = felt_below[j].v[v] - minus_j.v[v];
                plus_j.v[v] -= felt_above[j].v[v];
            }
            turn_state(&frames[j], &minus_j);
            turn_state(&frames[j], &plus_j);
            store_state(w, j, minus, &minus_j);
            store_state(w, j, plus, &plus_j);
        }
    }
    return end(&call);
}

static bndg_status relax(const Model *model, size_t n, double dt, double *conserved) {
    Call call;
    const Physics *physics = begin(&call, model);
    for (Window w = window_at(n, 0); w.vectors > 0; w = next_window(w)) {
        State states[CHUNK];
        load_states(w, conserved, states);
        relax_over_time(physics, dt, w.vectors, states);
        if (call.outcome.status != BNDG_OK)
            break;
        for (int j = 0; j < w.vectors; j++)
            store_state(w, j, conserved, &states[j]);
    }
    return end(&call);
}

/* ---- The limiter ---- */

/* Up to LANES of the host's elements; lanes beyond the last repeat it. */
typedef struct {
    const double *weights;
    double *conserved;
    size_t elements, nodes, first;
} HostElements;

static size_t host_point(const HostElements *host, int lane, size_t node) {
    const size_t element = host->first + (size_t)lane;
    return (element < host->elements ? element : host->elements - 1) * host->nodes + node;
}

static void load_host_elements(const HostElements *host, State *states, vec *weights) {
    vec total = splat(0);
    for (size_t i = 0; i < host->nodes; i++) {
        FOR_EACH_LANE (lane) {
            const size_t point = host_point(host, lane, i);
            weights[i][lane] = host->weights[point];
            for (size_t v = 0; v < VARIABLES; v++)
                states[i].v[v][lane] = host->conserved[v * host->elements * host->nodes + point];
        }
        total += weights[i];
    }
    for (size_t i = 0; i < host->nodes; i++)
        weights[i] /= total;
}

static void store_host_elements(const HostElements *host, const State *states) {
    for (size_t i = 0; i < host->nodes; i++)
        FOR_EACH_LANE (lane)
            for (size_t v = 0; v < VARIABLES; v++)
                host->conserved[v * host->elements * host->nodes + host_point(host, lane, i)] =
                    states[i].v[v][lane];
}

static bndg_status limit_groups(const Model *model, Bounds bounds, HostElements *host,
                                vec *scratch) {
    const Physics physics = physics_of(model, NULL);
    const Element element = {(State *)(scratch + host->nodes), scratch, (int)host->nodes};
    for (; host->first < host->elements; host->first += LANES) {
        State mean;
        load_host_elements(host, element.states, scratch);
        if (limit_element(&physics, bounds, element, &mean))
            continue;
        const int lane = first_lane(~is_admissible(&physics, &mean));
        if (lane < LANES) {
            char reason[REASON_SIZE];
            describe_lane(&physics, &mean, lane, reason);
            return FAIL(BNDG_ERROR_INADMISSIBLE, "the mean of element %zu is inadmissible: %s",
                        host->first + (size_t)lane, reason);
        }
        store_host_elements(host, element.states);
    }
    return BNDG_OK;
}

static bndg_status limit(const Model *model, Bounds bounds, size_t elements, size_t nodes,
                         const double *weights, double *conserved) {
    HostElements host = {weights, NULL, elements, nodes, 0};
    host.conserved = conserved;
    vec *scratch;
    TRY(ALLOCATE(scratch, nodes * (1 + VARIABLES)));
    Traps traps;
    suspend_traps(&traps);
    const bndg_status status = limit_groups(model, bounds, &host, scratch);
    resume_traps(&traps);
    free(scratch);
    return status;
}

static double safe_share(const Model *model, Bounds bounds, double fraction, size_t n,
                         const double *safe, const double *target) {
    const Physics physics = physics_of(model, NULL);
    const AlphaRange range = allowed_range((Bounds){bounds.lower, bounds.upper, 0}, splat(0));
    Traps traps;
    suspend_traps(&traps);
    vec shares = splat(1);
    for (Window w = window_at(n, 0); w.vectors > 0; w = next_window(w)) {
        State from[CHUNK], to[CHUNK];
        load_states(w, safe, from);
        load_states(w, target, to);
        for (int j = 0; j < w.vectors; j++)
            shares = vmin(shares, bounded_share(&physics, range, &from[j], &to[j], fraction));
    }
    double share = 1;
    FOR_EACH_LANE (lane)
        share = fmin(share, shares[lane]);
    resume_traps(&traps);
    return share;
}

const PointKernels THIS_TABLE(bndgi_point_kernels) = {
    find_inadmissible, find_bad_normal, convert, wave_speeds, normal_flux,
    fluctuations,      relax,           limit,   safe_share,
};
