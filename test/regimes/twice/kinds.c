/* Each kind is drawn as narrowly as its cause allows, and goes once that is mended. */
#include "regimes/twice/kinds.h"

#include <string.h>

static bool posed_as(const Finding *f, const char *name) {
    return f->pose != NULL && strcmp(f->pose->name, name) == 0;
}

static bool is_of_steps(const Finding *f) {
    return f->symptom == TOO_MANY_STEPS || f->symptom == OTHER_STEPS;
}

static bool differs_slightly(const Finding *f) {
    return f->symptom == DIFFERS && f->size < 0.01;
}

static bool diffuses(const Flow *flow) {
    const Fluid *fluids = flow->fluids;
    return fluids[0].viscosity + fluids[0].conductivity + fluids[1].viscosity +
               fluids[1].conductivity >
           0;
}

/* Elements this coarse are far from the range in which errors fall at their order. */
static bool is_near_the_estimate(const Finding *f) {
    return f->symptom == DIFFERS && f->pose->errors != NEITHER &&
           f->size <= f->pose->share + 2 * f->error;
}

static bool amplifies_round_off(const Finding *f) {
    return f->symptom == AMPLIFIES && f->size < 0.01;
}

static bool loses_digits_of_alpha2(const Finding *f) {
    return differs_slightly(f) && posed_as(f, "exchanged");
}

static bool tension_follows_the_axes(const Finding *f) {
    return differs_slightly(f) && f->pose->errors == NEITHER && f->flow.surface_tension > 0;
}

static bool is_ill_posed(const Finding *f) {
    return f->flow.rates[DRAG] == 0 && f->flow.rates[COMPACTION] > 0 && !posed_as(f, "faint_term");
}

static bool diffuses_beside_an_axis(const Finding *f) {
    return is_of_steps(f) && diffuses(&f->flow) && f->flow.symmetry != CARTESIAN;
}

static bool seven_equations_shorten_steps(const Finding *f) {
    return is_of_steps(f) && !in_equilibrium_limit(&f->flow);
}

static bool misses_the_stiff_limit(const Finding *f) {
    return f->symptom == DIFFERS && posed_as(f, "stiff_rate");
}

static bool reflects(const Finding *f) {
    return f->symptom == DIFFERS && posed_as(f, "larger");
}

const Kind OPEN_KINDS[] = {{"near the estimated error", is_near_the_estimate},
                           {"round-off grows", amplifies_round_off},
                           {"digits of alpha2", loses_digits_of_alpha2},
                           {"surface tension follows the axes", tension_follows_the_axes},
                           {"compaction without drag", is_ill_posed},
                           {"diffusion beside an axis", diffuses_beside_an_axis},
                           {"steps of the seven equations", seven_equations_shorten_steps},
                           {"stiff rates", misses_the_stiff_limit},
                           {"reflection", reflects}};

const size_t OPEN_KIND_COUNT = COUNT(OPEN_KINDS);

size_t kind_of(const Finding *finding) {
    size_t kind = 0;
    while (kind < OPEN_KIND_COUNT && !OPEN_KINDS[kind].holds(finding))
        kind++;
    return kind;
}
