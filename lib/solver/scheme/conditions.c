/* The choice of boundary conditions. */
#include "mesh/boundaries.h"
#include "solver/parts/trace.h"
#include "solver/scheme/scheme.h"

#include <string.h>

/* The boundaries that a name stands for. */
typedef struct {
    int first, last;
} Boundaries;

static bndg_status find_boundaries(const bndg_scheme *scheme, const char *name, Boundaries *found) {
    *found = (Boundaries){0, bndg_mesh_boundaries(scheme->mesh) - 1};
    if (name != NULL && name[0] != '\0') {
        TRY(bndgi_mesh_find_boundary(scheme->mesh, name, &found->first));
        found->last = found->first;
    }
    return BNDG_OK;
}

static bndg_status assign(bndg_scheme *scheme, const char *name, const Condition *condition) {
    Boundaries found;
    TRY(find_boundaries(scheme, name, &found));
    for (int boundary = found.first; boundary <= found.last; boundary++)
        scheme->conditions[boundary] = *condition;
    return BNDG_OK;
}

static bndg_status check_state(bndg_boundary condition, bool given) {
    const bool takes_none =
        condition == BNDG_BOUNDARY_WALL || condition == BNDG_BOUNDARY_EXTRAPOLATE;
    REQUIRE(
        given || takes_none || condition == BNDG_BOUNDARY_NONREFLECTING,
        "a fixed boundary, an outlet, an inflow or a tank needs a state, but `primitive` is NULL");
    REQUIRE(!given || !takes_none, "a wall or an extrapolated boundary takes no state, so "
                                   "`primitive` must be NULL and it cannot vary");
    return BNDG_OK;
}

bndg_status bndg_scheme_set_boundary(bndg_scheme *scheme, const char *name, bndg_boundary condition,
                                     const double *primitive) {
    REQUIRE_POINTER(scheme);
    REQUIRE_ENUM(condition, BNDG_BOUNDARY_MASS_FLUX);
    TRY(check_state(condition, primitive != NULL));
    Condition chosen = {.kind = condition, .has_state = primitive != NULL};
    if (chosen.has_state) {
        const bndg_model *model = scheme->model;
        const char *what = "boundary state";
        memcpy(chosen.state, primitive,
               (size_t)BNDG_VARIABLES(scheme->space.dim) * sizeof *primitive);
        TRY(bndgi_add_traces(model, scheme->space.dim, 1, chosen.state));
        TRY(bndgi_check_states(model, scheme->space.dim, 1, BNDG_PRIMITIVE, chosen.state, what));
        TRY(point_kernels(model, scheme->space.dim)
                ->convert(&model->description, 1, BNDG_PRIMITIVE, chosen.state, chosen.state));
        TRY(bndgi_check_states(model, scheme->space.dim, 1, BNDG_CONSERVED, chosen.state, what));
    }
    return assign(scheme, name, &chosen);
}

/* A host's function of primitive states, as a condition on conserved ones. The kernel finds and
 * names a state that is inadmissible. */
static bndg_reply vary(void *context, int dim, size_t n, double time, const double *x,
                       const double *normal, const double *initial, double *state) {
    (void)normal;
    const VaryingState *varying = context;
    const bndg_model *model = varying->model;
    const PointKernels *kernels = point_kernels(model, dim);
    if (kernels->convert(&model->description, n, BNDG_CONSERVED, initial, state) != BNDG_OK)
        return BNDG_FAIL;
    const bndg_reply reply = varying->function(varying->context, dim, n, time, x, state);
    if (reply != BNDG_CONTINUE)
        return reply;
    const bool converted =
        bndgi_add_traces(model, dim, n, state) == BNDG_OK &&
        kernels->convert(&model->description, n, BNDG_PRIMITIVE, state, state) == BNDG_OK;
    return converted ? BNDG_CONTINUE : BNDG_FAIL;
}

bndg_status bndg_scheme_set_varying_boundary(bndg_scheme *scheme, const char *name,
                                             bndg_boundary condition, bndg_boundary_state_fn state,
                                             void *context) {
    REQUIRE_POINTER(scheme);
    REQUIRE_POINTER(state);
    REQUIRE_ENUM(condition, BNDG_BOUNDARY_MASS_FLUX);
    TRY(check_state(condition, true));
    Boundaries found;
    TRY(find_boundaries(scheme, name, &found));
    if (scheme->varying == NULL && found.first <= found.last)
        TRY(ALLOCATE(scheme->varying, (size_t)bndg_mesh_boundaries(scheme->mesh)));
    for (int boundary = found.first; boundary <= found.last; boundary++) {
        VaryingState *varying = &scheme->varying[boundary];
        *varying = (VaryingState){scheme->model, state, context};
        scheme->conditions[boundary] =
            (Condition){.kind = condition, .varies = true, .host = vary, .context = varying};
    }
    return BNDG_OK;
}

bndg_status bndg_scheme_set_no_slip(bndg_scheme *scheme, const char *name, bndg_wall_fn wall,
                                    void *context) {
    REQUIRE_POINTER(scheme);
    return assign(
        scheme, name,
        &(Condition){
            .kind = BNDG_BOUNDARY_WALL, .no_slip = true, .wall = wall, .context = context});
}

bndg_status bndg_scheme_set_custom_boundary(bndg_scheme *scheme, const char *name,
                                            bndg_boundary_fn condition, void *context) {
    REQUIRE_POINTER(scheme);
    REQUIRE_POINTER(condition);
    return assign(scheme, name,
                  &(Condition){.kind = BNDG_BOUNDARY_STATE, .host = condition, .context = context});
}
