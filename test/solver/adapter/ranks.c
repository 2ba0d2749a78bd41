#include "solver/adapter/ranks.h"

#include "io/flow.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    PROBLEMS = 4,
    PATH_BYTES = 4096
};

static const double HALF_TIME = 0.01, END_TIME = 0.02;

/* A small ball, so that the mesh is fine in a corner of the first rank's part. */
static bndg_reply small_blast(void *context, int dim, size_t n, const double *x,
                              double *primitive) {
    ramp_state(context, dim, n, x, primitive);
    for (size_t i = 0; i < n; i++) {
        double distance = 0;
        for (int a = 0; a < dim; a++)
            distance = hypot(distance, x[(size_t)a * n + i] - 0.15);
        for (int phase = 1; phase <= 2 && distance < 0.13; phase++)
            primitive[(size_t)BNDG_INDEX_PRESSURE(dim, phase) * n + i] = 5;
    }
    return BNDG_CONTINUE;
}

static Flow start(int problem, const bndg_communicator *communicator) {
    static const CellPlan cells = {2, 2, {2, 1}, true, 0.2, 0, 0};
    FlowPlan plan = flow_plan(problem < 3 ? problem + 1 : 2);
    plan.elements[0] = problem == 2 ? 6 : 4;
    plan.elements[2] = 1;
    plan.upper[0] = 1;
    plan.upper[1] = 0.5;
    plan.upper[2] = 0.25;
    plan.cells = problem == 3 ? &cells : NULL;
    plan.geometry = problem == 3 ? BNDG_AXISYMMETRIC : BNDG_CARTESIAN;
    plan.degree = plan.dim == 3 ? 2 : 3;
    plan.communicator = communicator;
    Flow flow;
    bndg_adapter *adapter = NULL;
    CHECK_OK(flow_create(&flow, &plan));
    CHECK_OK(bndg_adapter_create(&adapter, flow.scheme, plan.dim == 1 ? 5 : plan.dim == 2 ? 2 : 1));
    CHECK_OK(bndg_adapter_set_primitive(adapter, flow.field, small_blast, NULL));
    CHECK_OK(bndg_stepper_set_adapter(flow.stepper, adapter));
    bndg_adapter_destroy(adapter);
    return flow;
}

/* Compares this rank's elements with those of a run on one rank. */
static void check_end(int problem, const Flow *part) {
    Flow whole = start(problem, NULL);
    const size_t initial = bndg_scheme_nodes(whole.scheme);
    CHECK_OK(bndg_stepper_advance(whole.stepper, whole.field, HALF_TIME));
    CHECK_OK(bndg_stepper_advance(whole.stepper, whole.field, END_TIME));
    check_that(bndg_scheme_nodes(whole.scheme) != initial, __FILE__, __LINE__,
               "the mesh of problem %d stays at %zu nodes", problem, initial);
    const bndg_mesh *mesh = bndg_scheme_mesh(part->scheme);
    const size_t elements = bndg_mesh_elements(mesh),
                 size = BNDG_MAX_VARIABLES * bndg_scheme_nodes(part->scheme);
    size_t first = 0;
    CHECK_OK(bndg_mesh_get_global_ids(mesh, 0, 1, &first));
    double *own = calloc(2 * size, sizeof *own);
    CHECK(bndg_mesh_global_elements(mesh) == bndg_mesh_elements(bndg_scheme_mesh(whole.scheme)));
    CHECK_OK(bndg_field_get_values(part->field, BNDG_CONSERVED, 0, elements, own));
    CHECK_OK(bndg_field_get_values(whole.field, BNDG_CONSERVED, first, elements, own + size));
    CHECK(memcmp((void *)own, (void *)(own + size), size * sizeof *own) == 0);
    free(own);
    flow_destroy(&whole);
}

/* An element on its subcells counts for three, so no rank is off the mean by more than that. */
static void check_shares(const Flow *flow, const bndg_communicator *communicator) {
    const bndg_mesh *mesh = bndg_scheme_mesh(flow->scheme);
    const double mean = (double)bndg_mesh_global_elements(mesh) / communicator->ranks;
    CHECK_AT_MOST(fabs(log((double)bndg_mesh_elements(mesh) / mean)), log(3));
}

static const char *checkpoint_path(char path[PATH_BYTES], const char *folder, int problem) {
    snprintf(path, PATH_BYTES, "%s/adapted_%d.bndg", folder, problem);
    return path;
}

void check_ranks_adapt_as_one(const bndg_communicator *communicator, const char *folder) {
    for (int problem = 0; problem < PROBLEMS; problem++) {
        char path[PATH_BYTES];
        Flow flow = start(problem, communicator);
        CHECK_OK(bndg_stepper_advance(flow.stepper, flow.field, HALF_TIME));
        CHECK_OK(bndg_checkpoint_write(checkpoint_path(path, folder, problem), flow.field,
                                       flow.stepper, NULL));
        CHECK_OK(bndg_stepper_advance(flow.stepper, flow.field, END_TIME));
        check_shares(&flow, communicator);
        check_end(problem, &flow);
        flow_destroy(&flow);
    }
}

void check_ranks_restart_adapting(const bndg_communicator *communicator, const char *folder) {
    for (int problem = 0; problem < PROBLEMS; problem++) {
        char path[PATH_BYTES];
        Flow flow = start(problem, communicator);
        CHECK_OK(
            bndg_checkpoint_read(checkpoint_path(path, folder, problem), flow.field, flow.stepper));
        CHECK_OK(bndg_stepper_advance(flow.stepper, flow.field, END_TIME));
        check_end(problem, &flow);
        flow_destroy(&flow);
    }
}
