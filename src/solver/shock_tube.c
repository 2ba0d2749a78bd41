#include "solver/shock_tube.h"

#include "case/boundaries.h"
#include "case/sources.h"
#include "case/states.h"

#include <math.h>

#define OBSTRUCT(tube, ...) (append(&(tube)->obstacle, __VA_ARGS__), false)

typedef struct {
    double x;
    double primitive[TUBE_VARIABLES];
} Point;

static Point point_at(const Conditions *conditions, double x) {
    Point point = {x, {NAN}};
    bool holds = false;
    const State *state = initial_state_at(conditions->c, &x, &holds);
    if (holds && !get_primitive(conditions, state, &x, 0, point.primitive))
        point.primitive[BNDG_INDEX_ALPHA1] = NAN;
    return point;
}

static bool same_state(const double *a, const double *b) {
    for (int v = 0; v < TUBE_VARIABLES; v++)
        if (a[v] != b[v])
            return false;
    return true;
}

/* Bisects down to neighbouring doubles and takes the one nearer to 0, so a jump at 0 is at 0. */
static double locate_jump(const Conditions *conditions, Point left, Point right) {
    for (;;) {
        const Point middle = point_at(conditions, left.x + (right.x - left.x) / 2);
        if (middle.x == left.x || middle.x == right.x)
            return fabs(left.x) < fabs(right.x) ? left.x : right.x;
        *(same_state(middle.primitive, left.primitive) ? &left : &right) = middle;
    }
}

/* Goes by the values, more finely than the mesh does, so it matters not how the case is written. */
static bool find_diaphragm(ShockTube *tube, const Conditions *conditions, Point *left,
                           Point *right) {
    const Domain *domain = conditions->domain;
    const size_t points = (size_t)fmin(fmax(4 * domain_nodes(domain), 4096), 1e6);
    const double spacing = (domain->upper[0] - domain->lower[0]) / (double)points;
    *left = *right = point_at(conditions, domain->lower[0] + spacing / 2);
    tube->diaphragm = domain->lower[0];
    bool jumped = false;
    for (size_t i = 1; i < points; i++) {
        const Point point = point_at(conditions, domain->lower[0] + spacing * ((double)i + 0.5));
        if (!same_state(point.primitive, right->primitive)) {
            if (jumped)
                return OBSTRUCT(tube,
                                "the initial data are not two uniform states: they change at "
                                "x = %.4g and again near x = %.4g",
                                tube->diaphragm, point.x);
            tube->diaphragm = locate_jump(conditions, *right, point);
            jumped = true;
        }
        *right = point;
    }
    return jumped || OBSTRUCT(tube, "the initial data are one uniform state, not two");
}

/* A wall or a fixed state sends in waves of its own, unless it agrees with the flow beside it from
 * start to finish. */
static bool check_end(ShockTube *tube, const Conditions *conditions, int s, const double *initial,
                      double time) {
    const Case *c = conditions->c;
    const Condition *side = c->boundaries[s].condition;
    const char *name = c->boundaries[s].name;
    if (side->periodic)
        return OBSTRUCT(tube, "the mesh is periodic, so the two states meet a second time");
    if (side->kind == BNDG_BOUNDARY_NONREFLECTING || side->kind == BNDG_BOUNDARY_EXTRAPOLATE)
        return true;
    if (side->kind != BNDG_BOUNDARY_WALL &&
        (side->kind != BNDG_BOUNDARY_STATE || side->state->timed))
        return OBSTRUCT(tube, "the boundary %s may send in waves of its own", name);
    const double x = s == 0 ? c->domain.lower[0] : c->domain.upper[0];
    double outer[TUBE_VARIABLES], first[TUBE_VARIABLES], last[TUBE_VARIABLES];
    const bool quiet = side->state != NULL ? get_primitive(conditions, side->state, &x, 0, outer) &&
                                                 same_state(outer, initial)
                                           : initial[BNDG_INDEX_VELOCITY(1, 1, 0)] == 0 &&
                                                 initial[BNDG_INDEX_VELOCITY(1, 2, 0)] == 0;
    if (!quiet)
        return OBSTRUCT(tube, "the boundary %s sends in waves of its own", name);
    shock_tube_sample(tube, x, 0, first);
    shock_tube_sample(tube, x, time, last);
    return same_state(last, first) ||
           OBSTRUCT(tube, "a wave reaches the boundary %s before t = %g, and comes back", name,
                    time);
}

bool shock_tube_solve(ShockTube *tube, const Conditions *conditions, double time) {
    *tube = (ShockTube){.riemann = NULL};
    if (conditions->domain->geometry != BNDG_CARTESIAN)
        return OBSTRUCT(tube, "the geometry is not cartesian");
    if (has_patches(conditions->c))
        return OBSTRUCT(tube, "a boundary has a patch");
    if (has_sources(conditions->c))
        return OBSTRUCT(tube, "there is a source, or the frame rotates");
    Point left, right;
    if (!find_diaphragm(tube, conditions, &left, &right))
        return false;
    if (bndg_riemann_create(&tube->riemann, conditions->model, left.primitive, right.primitive) !=
        BNDG_OK)
        return OBSTRUCT(tube, "%s", bndg_last_error());
    return check_end(tube, conditions, 0, left.primitive, time) &&
           check_end(tube, conditions, 1, right.primitive, time);
}

void shock_tube_destroy(ShockTube *tube) {
    bndg_riemann_destroy(tube->riemann);
}

void shock_tube_sample(const ShockTube *tube, double x, double time, double *primitive) {
    const double offset = x - tube->diaphragm;
    const double speed = time > 0 ? offset / time : copysign(INFINITY, offset);
    bndg_riemann_sample(tube->riemann, 1, &speed, primitive); /* fails only for NaN */
}
