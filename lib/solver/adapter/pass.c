/* Each rank judges its own elements. All then learn all the verdicts and work out the same new
 * forest, which so does not depend on the ranks. */
#include "solver/adapter/pass.h"

#include "mesh/collective.h"
#include "mesh/forest/balance.h"
#include "mesh/refined.h"
#include "solver/adapter/criterion.h"
#include "solver/adapter/transfer.h"
#include "solver/scheme/foresight.h"

enum {
    WIDEST_BUFFER = 8,
    SUBCELL_WORK = 3 /* of an element on its subcells, over a smooth one's */
};

typedef struct {
    const bndg_adapter *adapter;
    bndg_field *field;
    bndg_scheme *scheme;
    Request request;
    Result result;
    int buffer; /* in elements */

    /* Of this rank's elements. */
    Survey *surveys;
    int *own;

    /* Of all the present ones. */
    const Forest *forest;
    Forest *planted; /* that forest, if the mesh has none */
    double *shared;
    uint8_t *needs, *work, *levels;

    /* Of all the new ones. */
    size_t count, *origins;
    uint8_t *new_levels, *new_work;
    Remesh remesh;
    int *changes; /* of this rank's */
} Pass;

static bndg_status allocate(Pass *pass) {
    const bndg_mesh *mesh = pass->scheme->mesh;
    const size_t own = bndg_mesh_elements(mesh), all = bndg_mesh_global_elements(mesh);
    if (!is_refined(mesh))
        TRY(bndgi_forest_create(&pass->planted, roots_of(mesh), all, NULL));
    pass->forest = is_refined(mesh) ? mesh->forest : pass->planted;
    TRY(ALLOCATE(pass->surveys, own));
    TRY(ALLOCATE(pass->own, own));
    TRY(ALLOCATE(pass->shared, all));
    TRY(ALLOCATE(pass->needs, 3 * all));
    pass->work = pass->needs + all;
    pass->levels = pass->work + all;
    return BNDG_OK;
}

static void release(Pass *pass) {
    bndgi_remesh_release(&pass->remesh);
    bndgi_forest_destroy(pass->planted);
    free(pass->surveys);
    free(pass->own);
    free(pass->shared);
    free(pass->needs);
    free(pass->origins);
    free(pass->new_levels);
    free(pass->changes);
}

/* From the small numbers in `own`, those of all elements. */
static bndg_status gather(const Pass *pass, uint8_t *all) {
    const bndg_mesh *mesh = pass->scheme->mesh;
    for (size_t id = 0; id < pass->forest->count; id++)
        pass->shared[id] = 0;
    for (size_t element = 0; element < pass->scheme->space.elements; element++)
        pass->shared[bndgi_mesh_global_id(mesh, element)] = pass->own[element];
    TRY(bndgi_reduce(mesh, BNDG_REDUCE_SUM, pass->forest->count, pass->shared));
    for (size_t id = 0; id < pass->forest->count; id++)
        all[id] = (uint8_t)pass->shared[id];
    return BNDG_OK;
}

/* ---- The levels ---- */

/* How often the fastest signal crosses an element in a unit of time: now, or at the new levels. */
static bndg_status find_crossings(const Pass *pass, bool adapted, double *crossings) {
    const bndg_mesh *mesh = pass->scheme->mesh;
    double least = 0;
    for (size_t element = 0; element < pass->scheme->space.elements; element++) {
        const size_t id = bndgi_mesh_global_id(mesh, element);
        const bool halved = adapted && pass->levels[id] > pass->forest->leaves[id].level;
        const double own = -pass->surveys[element].crossings * (halved ? 2 : 1);
        least = own < least ? own : least;
    }
    TRY(bndgi_reduce(mesh, BNDG_REDUCE_MIN, 1, &least));
    *crossings = -least;
    return BNDG_OK;
}

/* For as long as the buffers last, and as finely as the finest elements would resolve it. */
static bndg_status foresee_boundaries(const Pass *pass, double crossings) {
    const Solution *solution = &pass->field->solution;
    const Space *space = &pass->scheme->space;
    double least = 0;
    for (size_t element = 0; element < space->elements; element++) {
        const int halvings = pass->adapter->levels - element_level(space->mesh, element);
        least = fmin(least, -ldexp(pass->surveys[element].crossings, halvings));
    }
    TRY(bndgi_reduce(space->mesh, BNDG_REDUCE_MIN, 1, &least));
    return bndgi_foresee_detail(
        pass->scheme, solution,
        fmin(solution->time + pass->buffer / crossings, pass->request.horizon),
        -1 / (least * space->basis->points), pass->surveys);
}

static bndg_status judge_elements(Pass *pass) {
    const Space *space = &pass->scheme->space;
    const Sweep sweep = {
        .kind = SWEEP_SURVEY, .in = &pass->field->solution, .surveys = pass->surveys};
    TRY(without_retry(bndgi_sweep(pass->scheme, sweep, NULL)));
    Ranges ranges;
    double crossings = 0;
    TRY(find_crossings(pass, false, &crossings));
    pass->buffer = (int)fmin(fmax(ceil(pass->request.duration * crossings), 1), WIDEST_BUFFER);
    if (bndgi_boundaries_vary(pass->scheme))
        TRY(foresee_boundaries(pass, crossings));
    TRY(bndgi_find_ranges(space, pass->surveys, &ranges));
    for (size_t element = 0; element < space->elements; element++)
        pass->own[element] = (int)bndgi_judge(&pass->surveys[element], &ranges);
    return gather(pass, pass->needs);
}

static int within(int value, int lowest, int highest) {
    return value > highest ? highest : value < lowest ? lowest : value;
}

static void wish_for_levels(const Pass *pass) {
    const Forest *forest = pass->forest;
    const int finest = pass->adapter->levels;
    for (size_t id = 0; id < forest->count; id++) {
        const Need need = pass->needs[id];
        const int level =
            need == NEEDS_THE_MOST ? finest : forest->leaves[id].level + (int)need - NEEDS_THE_SAME;
        pass->levels[id] = (uint8_t)within(level, 0, finest);
    }
    for (size_t id = 0; id < forest->count; id++)
        if (pass->needs[id] >= NEEDS_MORE && forest->leaves[id].level <= finest)
            bndgi_forest_surround(forest, id, pass->buffer, pass->levels);
}

static bndg_status call_criterion(const Pass *pass) {
    const bndg_adapter *adapter = pass->adapter;
    const bndg_mesh *mesh = pass->scheme->mesh;
    const size_t elements = pass->scheme->space.elements;
    for (size_t element = 0; element < elements; element++)
        pass->own[element] = pass->levels[bndgi_mesh_global_id(mesh, element)];
    TRY(bndgi_reply_status(
        adapter->criterion(adapter->criterion_context, pass->field, elements, pass->own),
        "criterion"));
    for (size_t element = 0; element < elements; element++)
        if (pass->own[element] < 0 || pass->own[element] > adapter->levels)
            return FAIL(
                BNDG_ERROR_CALLBACK,
                "the host's criterion gave element %zu the level %d; it must be from 0 to %d",
                bndgi_mesh_global_id(mesh, element), pass->own[element], adapter->levels);
    return BNDG_OK;
}

static void settle_levels(Pass *pass) {
    const Forest *forest = pass->forest;
    for (size_t id = 0; id < forest->count; id++) {
        const int level = forest->leaves[id].level, wish = pass->levels[id];
        const int least = pass->request.merges || level < pass->request.least_level
                              ? pass->request.least_level
                              : level;
        pass->result.unfinished |= wish > level + (pass->needs[id] != NEEDS_THE_MOST);
        pass->levels[id] = (uint8_t)within(wish, least, BNDG_MAX_LEVELS);
    }
    bndgi_forest_balance(forest, pass->levels);
    for (size_t id = 0; id < forest->count; id++)
        pass->result.changed |= pass->levels[id] != forest->leaves[id].level;
}

static bndg_status choose_levels(Pass *pass) {
    TRY(judge_elements(pass));
    wish_for_levels(pass);
    if (pass->adapter->criterion != NULL) {
        TRY(bndgi_agree(pass->scheme->mesh, call_criterion(pass)));
        TRY(gather(pass, pass->levels));
    }
    settle_levels(pass);
    double crossings = 0;
    TRY(find_crossings(pass, true, &crossings));
    pass->result.duration = pass->buffer / crossings;
    return BNDG_OK;
}

/* ---- The new mesh ---- */

/* Counts the new elements, and lists them once there is room. */
static void list_successors(Pass *pass) {
    const Forest *forest = pass->forest;
    pass->count = 0;
    for (size_t id = 0; id < forest->count; id++) {
        const int change = pass->levels[id] - forest->leaves[id].level;
        for (int part = 0; part < (change > 0 ? forest->children : 1); part++, pass->count++)
            if (pass->origins != NULL) {
                pass->origins[pass->count] = id;
                pass->new_levels[pass->count] = pass->levels[id];
                pass->new_work[pass->count] = pass->work[id];
            }
        id += change < 0 ? (size_t)forest->children - 1 : 0;
    }
}

static bndg_status prepare_mesh(Pass *pass) {
    list_successors(pass);
    if (pass->count > pass->adapter->limit && pass->count > pass->forest->count)
        return FAIL(BNDG_ERROR_MEMORY,
                    "at time %g the mesh would grow to %zu elements, past the limit of %zu",
                    pass->field->solution.time, pass->count, pass->adapter->limit);
    TRY(ALLOCATE(pass->origins, pass->count));
    TRY(ALLOCATE(pass->new_levels, 2 * pass->count));
    pass->new_work = pass->new_levels + pass->count;
    list_successors(pass);
    bndg_mesh *mesh;
    TRY(bndgi_mesh_create_refined(&mesh, pass->scheme->mesh, pass->count, pass->new_levels,
                                  pass->new_work));
    TRY(bndgi_remesh_prepare(&pass->remesh, pass->scheme, mesh));
    return ALLOCATE(pass->changes, bndg_mesh_elements(mesh));
}

static bndg_status call_moved_hook(const Pass *pass, const Succession *succession) {
    const bndg_adapter *adapter = pass->adapter;
    const size_t elements = pass->scheme->space.elements,
                 first = bndgi_mesh_global_id(succession->mesh, 0);
    for (size_t element = 0; element < elements; element++)
        pass->changes[element] = change_of(succession, first + element);
    return bndgi_reply_status(
        adapter->moved(adapter->moved_context, elements, pass->origins + first, pass->changes),
        "moved hook");
}

static bndg_status change_mesh(Pass *pass) {
    const bndg_mesh *old = pass->scheme->mesh;
    for (size_t element = 0; element < pass->scheme->space.elements; element++)
        pass->own[element] =
            *bndgi_solution_blending(&pass->field->solution, element) > 0 ? SUBCELL_WORK : 1;
    TRY(gather(pass, pass->work));
    TRY(bndgi_agree(old, prepare_mesh(pass)));
    const Succession succession = {old, pass->remesh.mesh, pass->origins};
    TRY(bndgi_transfer_fields(&pass->remesh, &succession));
    bndgi_remesh_swap(&pass->remesh);
    return pass->adapter->moved != NULL ? bndgi_agree(old, call_moved_hook(pass, &succession))
                                        : BNDG_OK;
}

static bndg_status run(Pass *pass) {
    TRY(bndgi_agree(pass->scheme->mesh, allocate(pass)));
    TRY(choose_levels(pass));
    /* Even an unchanged mesh gets a forest, with which a checkpoint stores when to adapt next. */
    return pass->result.changed || pass->planted != NULL ? change_mesh(pass) : BNDG_OK;
}

bndg_status bndgi_adapt_once(const bndg_adapter *adapter, bndg_field *field, Request request,
                             Result *result) {
    Pass pass = {.adapter = adapter, .field = field, .scheme = adapter->scheme, .request = request};
    pass.scheme->pins++;
    const bndg_status status = run(&pass);
    pass.scheme->pins--;
    *result = pass.result;
    release(&pass);
    return status;
}
