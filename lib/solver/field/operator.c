/* The scheme as an operator on a field, for a host with its own integrator. */
#include "solver/field/field.h"
#include "solver/scheme/foresight.h"

bndg_status bndg_scheme_get_rate(bndg_scheme *scheme, const bndg_field *field, double *rate) {
    TRY(bndgi_check_operands(scheme, field));
    REQUIRE_POINTER(rate);
    return bndgi_rate(scheme, &field->solution, rate);
}

bndg_status bndg_scheme_get_time_step(bndg_scheme *scheme, const bndg_field *field, double *dt) {
    TRY(bndgi_check_operands(scheme, field));
    REQUIRE_POINTER(dt);
    const Solution *solution = &field->solution;
    TRY(bndgi_euler_step(scheme, solution, (CourantLimits){0}, 0, dt));
    return bndgi_foresee_step(scheme, solution, (CourantLimits){0}, solution->time, dt);
}
