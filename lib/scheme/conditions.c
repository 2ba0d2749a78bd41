/* The choice of boundary conditions. */
#include "mesh/sides.h"
#include "physics/trace.h"
#include "scheme/scheme.h"

#include <string.h>

/* The axis of an axisymmetric mesh stays a mirror. */
static bndg_status assign(bndg_scheme *scheme, const char *name, const Condition *condition) {
    int first = 0, last = bndg_mesh_boundaries(scheme->mesh) - 1;
    if (name != NULL && name[0] != '\0') {
        TRY(bndgi_mesh_find_boundary(scheme->mesh, name, &first));
        last = first;
    }
    for (int boundary = first; boundary <= last; boundary++)
        if (!bndgi_mesh_is_axis(scheme->mesh, boundary))
            scheme->conditions[boundary] = *condition;
    return BNDG_OK;
}

bndg_status bndg_scheme_set_boundary(bndg_scheme *scheme, const char *name, bndg_boundary condition,
                                     const double *primitive) {
    REQUIRE_POINTER(scheme);
    REQUIRE_ENUM(condition, BNDG_BOUNDARY_STATE);
    REQUIRE(primitive != NULL || condition != BNDG_BOUNDARY_STATE,
            "a fixed boundary needs a state, but `primitive` is NULL");
    REQUIRE(primitive == NULL || condition == BNDG_BOUNDARY_STATE ||
                condition == BNDG_BOUNDARY_NONREFLECTING,
            "a wall or an extrapolated boundary takes no state, so `primitive` must be NULL");
    Condition chosen = {.kind = condition, .has_state = primitive != NULL};
    if (chosen.has_state) {
        const bndg_model *model = scheme->model;
        const char *what = "boundary state";
        memcpy(chosen.state, primitive,
               (size_t)BNDG_VARIABLES(scheme->space.dim) * sizeof *primitive);
        TRY(bndgi_add_traces(model, scheme->space.dim, 1, chosen.state));
        TRY(bndgi_check_states(model, scheme->space.dim, 1, BNDG_PRIMITIVE, chosen.state, what));
        TRY(point_kernels(model, scheme->space.dim)
                ->convert(&model->plain, 1, BNDG_PRIMITIVE, chosen.state, chosen.state));
        TRY(bndgi_check_states(model, scheme->space.dim, 1, BNDG_CONSERVED, chosen.state, what));
    }
    return assign(scheme, name, &chosen);
}

bndg_status bndg_scheme_set_custom_boundary(bndg_scheme *scheme, const char *name,
                                            bndg_boundary_fn condition, void *context) {
    REQUIRE_POINTER(scheme);
    REQUIRE_POINTER(condition);
    return assign(scheme, name, &(Condition){.host = condition, .context = context});
}
