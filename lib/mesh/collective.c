#include "mesh/collective.h"

#include <stdio.h>

static _Thread_local bool barred;

bool bndgi_bar_collectives(bool bar) {
    const bool before = barred;
    barred = bar;
    return before;
}

static bndg_status check_allowed(void) {
    if (barred)
        return FAIL(BNDG_ERROR_UNSUPPORTED,
                    "a collective call cannot be made from a callback that a scheme is evaluating, "
                    "since the ranks do not call it together; make it from a hook");
    return BNDG_OK;
}

static bool is_alone(const bndg_mesh *mesh) {
    return mesh->communicator.ranks == 1;
}

static bndg_status reply_status(const bndg_mesh *mesh, bndg_reply reply, const char *operation) {
    if (reply == BNDG_CONTINUE)
        return BNDG_OK;
    return FAIL(BNDG_ERROR_COMMUNICATION, "the communicator's %s returned %d on rank %d", operation,
                (int)reply, mesh->communicator.rank);
}

bndg_status bndgi_reduce(const bndg_mesh *mesh, bndg_reduction reduction, size_t n,
                         double *values) {
    if (is_alone(mesh))
        return BNDG_OK;
    TRY(check_allowed());
    const bndg_communicator *all = &mesh->communicator;
    return reply_status(mesh, all->reduce(all->context, reduction, n, values), "reduce");
}

static void negate(size_t n, double *values) {
    for (size_t i = 0; i < n; i++)
        values[i] = -values[i];
}

/* A communicator has no maximum. */
bndg_status bndgi_reduce_highest(const bndg_mesh *mesh, size_t n, double *values) {
    negate(n, values);
    const bndg_status status = bndgi_reduce(mesh, BNDG_REDUCE_MIN, n, values);
    negate(n, values);
    return status;
}

bndg_status bndgi_reduce_extremes(const bndg_mesh *mesh, size_t n, double *lowest,
                                  double *highest) {
    TRY(bndgi_reduce(mesh, BNDG_REDUCE_MIN, n, lowest));
    return bndgi_reduce_highest(mesh, n, highest);
}

bndg_status bndgi_broadcast(const bndg_mesh *mesh, int root, size_t size, void *bytes) {
    if (is_alone(mesh))
        return BNDG_OK;
    TRY(check_allowed());
    const bndg_communicator *all = &mesh->communicator;
    return reply_status(mesh, all->broadcast(all->context, root, size, bytes), "broadcast");
}

static bndg_status broadcast_failure(const bndg_mesh *mesh, int root, bndg_status status) {
    struct {
        bndg_status status;
        char message[MESSAGE_SIZE];
    } failure = {status, ""};
    snprintf(failure.message, sizeof failure.message, "%s", bndg_last_error());
    TRY(bndgi_broadcast(mesh, root, sizeof failure, &failure));
    return FAIL(failure.status, "%s", failure.message);
}

bndg_status bndgi_first_failure(const bndg_mesh *mesh, bndg_status status) {
    if (is_alone(mesh))
        return status;
    const int ranks = mesh->communicator.ranks;
    double first_failed = status == BNDG_OK ? ranks : mesh->communicator.rank;
    TRY(bndgi_reduce(mesh, BNDG_REDUCE_MIN, 1, &first_failed));
    return first_failed < ranks ? broadcast_failure(mesh, (int)first_failed, status) : status;
}

bndg_status bndgi_exchange(const bndg_mesh *mesh, int n, const int *peers, const size_t *counts,
                           const double *send, double *receive) {
    if (is_alone(mesh))
        return BNDG_OK;
    const bndg_communicator *all = &mesh->communicator;
    const bndg_reply reply = all->exchange(all->context, n, peers, counts, send, receive);
    return reply_status(mesh, reply, "exchange");
}

bndg_status bndgi_wait(const bndg_mesh *mesh) {
    if (is_alone(mesh))
        return BNDG_OK;
    return reply_status(mesh, mesh->communicator.wait(mesh->communicator.context), "wait");
}
