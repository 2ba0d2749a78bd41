#include "solver/adaptation.h"

#include "process/ranks.h"
#include "solver/memory.h"

#include <math.h>
#include <stdlib.h>

/* `x` has room for the positions of the element's nodes. */
static bool reaches_region(const Adaptation *adaptation, size_t element, double *x, bool *reaches) {
    const Case *c = adaptation->c;
    const size_t nodes = bndg_scheme_element_nodes(adaptation->scheme);
    bndg_scheme_get_nodes(adaptation->scheme, element, 1, x, NULL);
    for (size_t i = 0; i < nodes && !*reaches; i++) {
        double position[BNDG_MAX_DIM] = {0};
        for (int a = 0; a < c->domain.dim; a++)
            position[a] = x[(size_t)a * nodes + i];
        const double where = expression_evaluate(&c->finest_region, position, 0);
        if (isnan(where))
            return REFUSE(c->places[SECTION_ADAPT], "the 'where' of [adapt] is not a number%s",
                          format_position(c->domain.dim, position, 0).text);
        *reaches = where != 0;
    }
    return true;
}

static bndg_reply hold_region(void *context, const bndg_field *field, size_t elements,
                              int *levels) {
    (void)field;
    const Adaptation *adaptation = context;
    const Domain *domain = &adaptation->c->domain;
    double *x =
        allocate(bndg_scheme_element_nodes(adaptation->scheme), (size_t)domain->dim * sizeof *x);
    bool ok = x != NULL;
    for (size_t element = 0; ok && element < elements; element++) {
        bool finest = levels[element] == domain->levels;
        ok = finest || reaches_region(adaptation, element, x, &finest);
        levels[element] = finest ? domain->levels : levels[element];
    }
    free(x);
    return ok ? BNDG_CONTINUE : BNDG_FAIL;
}

bool adaptation_create(Adaptation *adaptation, const Case *c, bndg_scheme *scheme) {
    *adaptation = (Adaptation){c, scheme, NULL};
    if (c->domain.levels == 0)
        return true;
    const size_t limit = most_elements(c);
    const bool has_region = c->finest_region.code != NULL || c->finest_region.constant != 0;
    bndg_adapter **adapter = &adaptation->adapter;
    return all_agree(
        accepts(c->places[SECTION_ADAPT], bndg_adapter_create(adapter, scheme, c->domain.levels)) &&
        succeeds(bndg_adapter_set_limit(*adapter, limit)) &&
        succeeds(
            bndg_adapter_set_criterion(*adapter, has_region ? hold_region : NULL, adaptation)));
}

void advise_on_levels(const Adaptation *adaptation, bndg_status status) {
    if (adaptation->adapter != NULL && status == BNDG_ERROR_MEMORY)
        record_failure(STATUS_FAILED, NOWHERE,
                       "the memory holds no finer mesh; lower the levels of [adapt]");
}

bndg_status set_adapted(const Adaptation *adaptation, bndg_field *field, bndg_state_fn state,
                        void *context) {
    return adaptation->adapter != NULL
               ? bndg_adapter_set_primitive(adaptation->adapter, field, state, context)
               : bndg_field_set_primitive(field, state, context);
}
