#include "solver/sources.h"

#include "case/sources.h"
#include "process/ranks.h"

#include <math.h>
#include <string.h>

/* Some points of the arrays that a source term gets, in which a variable has `stride` values. */
typedef struct {
    int dim;
    size_t n, stride;
    const double *x, *conserved;
    double *rate;
} Span;

static double state_at(const Span *span, int variable, size_t i) {
    return span->conserved[(size_t)variable * span->stride + i];
}

static double mass_at(const Span *span, int phase, size_t i) {
    return state_at(span, BNDG_INDEX_MASS(span->dim, phase), i);
}

static double *rate_at(const Span *span, int variable, size_t i) {
    return &span->rate[(size_t)variable * span->stride + i];
}

/* With the work that it does. */
static void accelerate(const Span *span, int phase, int axis, size_t i, double acceleration) {
    const int momentum = BNDG_INDEX_MOMENTUM(span->dim, phase, axis);
    *rate_at(span, momentum, i) += acceleration * mass_at(span, phase, i);
    *rate_at(span, BNDG_INDEX_ENERGY(span->dim, phase), i) +=
        acceleration * state_at(span, momentum, i);
}

/* ---- The rotating frame ---- */

static double cross(const double *a, const double *b, int axis) {
    return a[(axis + 1) % 3] * b[(axis + 2) % 3] - a[(axis + 2) % 3] * b[(axis + 1) % 3];
}

/* The Coriolis and centrifugal accelerations are (2 u + omega x r) x omega together. */
static void add_rotation(const Span *span, const double *omega, int phase, size_t i) {
    const double per_mass = 1 / mass_at(span, phase, i);
    double r[BNDG_MAX_DIM] = {0}, velocity[BNDG_MAX_DIM] = {0};
    for (int a = 0; a < span->dim; a++)
        r[a] = span->x[(size_t)a * span->stride + i];
    for (int a = 0; a < span->dim; a++)
        velocity[a] = 2 * per_mass * state_at(span, BNDG_INDEX_MOMENTUM(span->dim, phase, a), i) +
                      cross(omega, r, a);
    for (int a = 0; a < span->dim; a++)
        accelerate(span, phase, a, i, cross(velocity, omega, a));
}

/* ---- Heat and force ---- */

/* Both phases warm at one rate. By volume, a trace of gas in a liquid would grow without bound. */
static void add_heat(const Span *span, const Gas *gases, const double *heat) {
    for (size_t i = 0; i < span->n; i++) {
        const double one = gases[0].cv * mass_at(span, 1, i),
                     two = gases[1].cv * mass_at(span, 2, i);
        const double warming = heat[i] / (one + two);
        *rate_at(span, BNDG_INDEX_ENERGY(span->dim, 1), i) += one * warming;
        *rate_at(span, BNDG_INDEX_ENERGY(span->dim, 2), i) += two * warming;
    }
}

static void add_force(const Span *span, int axis, const double *force) {
    for (size_t i = 0; i < span->n; i++) {
        const double acceleration = force[i] / (mass_at(span, 1, i) + mass_at(span, 2, i));
        accelerate(span, 1, axis, i, acceleration);
        accelerate(span, 2, axis, i, acceleration);
    }
}

static bool note_fault(Sources *sources, const Source *source, const Points *points, size_t i,
                       const char *key) {
    if (atomic_exchange(&sources->faulty, true))
        return false;
    double x[BNDG_MAX_DIM] = {0};
    for (int a = 0; a < sources->c->domain.dim; a++)
        x[a] = points->variables[VARIABLE_X + a][i];
    sources->fault_place = source->place;
    append(&sources->fault, "%s of [source %s] is not finite%s", key, source->name,
           format_position(sources->c->domain.dim, x, points->time).text);
    return false;
}

/* 0 outside the region. Returns the first point at which the value is not finite, or n. */
static size_t evaluate_within(const Expression *expression, const Points *points,
                              const double *where, double *values) {
    expression_evaluate_all(expression, points, values);
    for (size_t i = 0; i < points->n; i++) {
        values[i] = where[i] != 0 ? values[i] : 0;
        if (!isfinite(values[i]))
            return i;
    }
    return points->n;
}

static bool is_zero(const Expression *expression) {
    return expression->code == NULL && expression->constant == 0;
}

static bool add_source(Sources *sources, const Source *source, const Points *points,
                       const Span *span) {
    double where[BLOCK], values[BLOCK];
    expression_evaluate_all(&source->where, points, where);
    bool acts = false;
    for (size_t i = 0; i < points->n; i++) {
        if (isnan(where[i]))
            return note_fault(sources, source, points, i, "where");
        acts = acts || where[i] != 0;
    }
    for (int a = -1; a < span->dim && acts; a++) {
        const Expression *expression = a < 0 ? &source->heat : &source->force[a];
        if (is_zero(expression))
            continue;
        const size_t i = evaluate_within(expression, points, where, values);
        if (i < points->n)
            return note_fault(sources, source, points, i, a < 0 ? "heat" : "force");
        if (a < 0)
            add_heat(span, sources->c->physics.gases, values);
        else
            add_force(span, a, values);
    }
    return true;
}

/* ---- The whole ---- */

typedef struct {
    double x[BNDG_MAX_DIM * BLOCK], primitive[BNDG_MAX_VARIABLES * BLOCK], T[2 * BLOCK],
        c[2 * BLOCK];
} Room;

static void gather(const Span *span, const double *array, int variables, double *compact) {
    for (size_t v = 0; v < (size_t)variables; v++)
        memcpy(compact + v * span->n, array + v * span->stride, span->n * sizeof *compact);
}

static bool evaluate_eos(const Fluids *fluids, int dim, size_t n, int phase, Room *room) {
    const double *rho = room->primitive + (size_t)BNDG_INDEX_DENSITY(dim, phase) * n;
    const double *p = room->primitive + (size_t)BNDG_INDEX_PRESSURE(dim, phase) * n;
    const size_t first = (size_t)(phase - 1) * n;
    const bndg_eos *eos = fluids->eos[phase - 1];
    double e[BLOCK];
    return bndg_eos_energy(eos, n, rho, p, e) == BNDG_OK &&
           bndg_eos_evaluate(eos, n, rho, e, NULL, room->c + first, room->T + first) == BNDG_OK;
}

static bool find_state(const Sources *sources, const Span *span, Room *room) {
    const Fluids *fluids = &sources->fluids;
    gather(span, span->x, span->dim, room->x);
    if (!needs_state(sources->reads))
        return true;
    gather(span, span->conserved, BNDG_VARIABLES(span->dim), room->primitive);
    if (bndg_model_convert(fluids->model, span->dim, span->n, BNDG_CONSERVED, room->primitive,
                           BNDG_PRIMITIVE, room->primitive) != BNDG_OK)
        return false;
    return !needs_eos(sources->reads) || (evaluate_eos(fluids, span->dim, span->n, 1, room) &&
                                          evaluate_eos(fluids, span->dim, span->n, 2, room));
}

static bndg_reply add_sources(Sources *sources, const Span *span, double time) {
    Room room;
    Block block;
    if (!find_state(sources, span, &room))
        return BNDG_RETRY;
    const Arrays arrays = {.dim = span->dim,
                           .n = span->n,
                           .time = time,
                           .x = room.x,
                           .primitive = room.primitive,
                           .T = room.T,
                           .c = room.c};
    take_block(&block, &arrays, 0, sources->reads, sources->fluids.equilibrium);
    for (size_t s = 0; s < sources->c->source_count; s++)
        if (!add_source(sources, &sources->c->sources[s], &block.points, span))
            return BNDG_FAIL;
    return BNDG_CONTINUE;
}

static bndg_reply source_term(void *context, int dim, size_t n, double time, const double *x,
                              const double *conserved, double *rate) {
    Sources *sources = context;
    const Case *c = sources->c;
    bndg_reply reply = BNDG_CONTINUE;
    for (size_t first = 0; first < n && reply == BNDG_CONTINUE; first += BLOCK) {
        Span span = {dim, n - first < BLOCK ? n - first : BLOCK, n, x + first, conserved + first,
                     NULL};
        span.rate = rate + first;
        for (int phase = 1; phase <= 2 && rotates(c); phase++)
            for (size_t i = 0; i < span.n; i++)
                add_rotation(&span, c->physics.rotation, phase, i);
        if (c->source_count > 0)
            reply = add_sources(sources, &span, time);
    }
    return reply;
}

bool set_sources(Sources *sources, const Case *c, Fluids fluids, bndg_scheme *scheme) {
    *sources = (Sources){.c = c, .fluids = fluids};
    for (const Source *source = c->sources; source < c->sources + c->source_count; source++) {
        sources->reads |= source->where.reads | source->heat.reads;
        for (int a = 0; a < c->domain.dim; a++)
            sources->reads |= source->force[a].reads;
    }
    return !has_sources(c) || succeeds(bndg_scheme_set_source(scheme, source_term, sources));
}

bool sources_held(const Sources *sources) {
    return all_agree(!sources->faulty || REFUSE(sources->fault_place, "%s", sources->fault.text));
}
