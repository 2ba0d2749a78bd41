/* An adapter's life and settings, and the passes that its calls take. */
#include "mesh/refined.h"
#include "solver/adapter/pass.h"
#include "solver/scheme/foresight.h"

/* Nodes: the default limit for each rank, and the most on which initial data are first sought. */
static const size_t MOST_NODES = (size_t)1 << 24, SEARCHED_NODES = (size_t)1 << 20;

bndg_status bndg_adapter_create(bndg_adapter **adapter, bndg_scheme *scheme, int levels) {
    REQUIRE_POINTER(adapter);
    *adapter = NULL;
    REQUIRE_POINTER(scheme);
    REQUIRE(levels >= 0 && levels <= BNDG_MAX_LEVELS, "levels is %d; it must be from 0 to %d",
            levels, BNDG_MAX_LEVELS);
    TRY(bndgi_mesh_check_level(scheme->mesh, levels));
    TRY(ALLOCATE(*adapter, 1));
    add_owner(&scheme->owners);
    (*adapter)->scheme = scheme;
    (*adapter)->levels = levels;
    (*adapter)->limit =
        MOST_NODES / scheme->space.element_nodes * (size_t)scheme->mesh->communicator.ranks;
    return BNDG_OK;
}

void bndg_adapter_destroy(bndg_adapter *adapter) {
    if (adapter == NULL || !remove_owner(&adapter->owners))
        return;
    bndg_scheme_destroy(adapter->scheme);
    free(adapter);
}

bndg_status bndg_adapter_set_limit(bndg_adapter *adapter, size_t elements) {
    REQUIRE_POINTER(adapter);
    REQUIRE(elements > 0, "the limit is 0 elements");
    adapter->limit = elements;
    return BNDG_OK;
}

bndg_status bndg_adapter_set_criterion(bndg_adapter *adapter, bndg_criterion_fn criterion,
                                       void *context) {
    REQUIRE_POINTER(adapter);
    adapter->criterion = criterion;
    adapter->criterion_context = context;
    return BNDG_OK;
}

bndg_status bndg_adapter_set_moved_hook(bndg_adapter *adapter, bndg_moved_fn hook, void *context) {
    REQUIRE_POINTER(adapter);
    adapter->moved = hook;
    adapter->moved_context = context;
    return BNDG_OK;
}

static bndg_status check_field(const bndg_adapter *adapter, const bndg_field *field) {
    REQUIRE(adapter != NULL && field != NULL, "the adapter or the field is NULL");
    if (field->scheme != adapter->scheme)
        return FAIL(BNDG_ERROR_UNSUPPORTED, "the field belongs to another scheme");
    return check_unpinned(adapter->scheme);
}

bndg_status bndgi_adapt(bndg_adapter *adapter, bndg_field *field, double duration, double horizon) {
    TRY(check_field(adapter, field));
    TRY(bndgi_field_check(field));
    REQUIRE(duration >= 0, "the duration is %g; it must be >= 0", duration);
    Result result = {.unfinished = true};
    for (int pass = 0; pass <= adapter->levels && result.unfinished; pass++) {
        TRY(bndgi_adapt_once(adapter, field, (Request){duration, horizon, 0, pass == 0}, &result));
        duration = fmin(duration, result.duration);
    }
    field->adapted_until = field->solution.time + result.duration;
    if (bndgi_boundaries_vary(adapter->scheme))
        field->adapted_until = fmin(field->adapted_until, horizon);
    return BNDG_OK;
}

bndg_status bndg_adapter_adapt(bndg_adapter *adapter, bndg_field *field, double duration) {
    return bndgi_adapt(adapter, field, duration,
                       field != NULL ? field->solution.time + duration : 0);
}

/* The finest uniform level that is cheap, and leaves the limit room for one more. */
static int search_level(const bndg_adapter *adapter) {
    const Space *space = &adapter->scheme->space;
    const size_t cheap = SEARCHED_NODES / space->element_nodes,
                 allowed = adapter->limit >> space->dim;
    size_t elements = bndg_mesh_global_elements(unrefined_mesh(adapter->scheme->mesh));
    int level = 0;
    for (; level < adapter->levels &&
           (elements <<= space->dim) <= (cheap < allowed ? cheap : allowed);)
        level++;
    return level;
}

bndg_status bndg_adapter_set_primitive(bndg_adapter *adapter, bndg_field *field,
                                       bndg_state_fn state, void *context) {
    TRY(check_field(adapter, field));
    TRY(bndg_field_set_primitive(field, state, context));
    const int searched = search_level(adapter);
    Result result = {.changed = true};
    /* Down to that level, back up, and down to the finest; what then still changes only flickers.
     */
    for (int pass = 0; pass < 3 * adapter->levels && (result.changed || pass <= searched); pass++) {
        const Request request = {.horizon = field->solution.time,
                                 .least_level = pass < searched ? searched : 0,
                                 .merges = true};
        TRY(bndgi_adapt_once(adapter, field, request, &result));
        if (result.changed)
            TRY(bndg_field_set_primitive(field, state, context));
    }
    return BNDG_OK;
}
