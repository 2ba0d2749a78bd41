/* The stack that whole steps take on the calling thread, which may be a small one of the host's. */
#include "support/hosts.h"
#include "support/rig.h"

#include <pthread.h>
#include <stdlib.h>
#include <string.h>

#ifndef __has_feature
#define __has_feature(name) 0 /* NOLINT(bugprone-reserved-identifier) */
#endif

enum {
    STACK_SIZE = 1 << 20,
    PAINT = 0xa5
};

typedef struct {
    bndg_stepper *stepper;
    bndg_field *field;
    bndg_status status;
    const unsigned char *top;
} Job;

static void *take_step(void *data) {
    Job *job = data;
    job->top = __builtin_frame_address(0);
    job->status = bndg_stepper_advance(job->stepper, job->field, 1e-6);
    return NULL;
}

/* From the lowest byte that has lost its paint. */
static size_t stack_of_a_step(const Rig *rig) {
    unsigned char *stack = aligned_alloc(1 << 16, STACK_SIZE), *lowest = stack;
    Job job = {.stepper = rig_stepper(rig, BNDG_FORWARD_EULER), .field = rig->field};
    pthread_attr_t attributes;
    pthread_t thread;
    memset(stack, PAINT, STACK_SIZE);
    CHECK(pthread_attr_init(&attributes) == 0 &&
          pthread_attr_setstack(&attributes, stack, STACK_SIZE) == 0 &&
          pthread_create(&thread, &attributes, take_step, &job) == 0 &&
          pthread_join(thread, NULL) == 0);
    CHECK_OK(job.status);
    while (*lowest == PAINT)
        lowest++;
    const size_t used = (size_t)(job.top - lowest);
    pthread_attr_destroy(&attributes);
    bndg_stepper_destroy(job.stepper);
    free(stack);
    return used;
}

/* Half of the 128 KiB that musl gives a thread. The flows are curved, viscous and adaptive, with a
 * host's EOS and either kind of relaxation. */
TEST(a_step_in_3d_takes_under_64_kib_of_stack) {
#if !defined(__OPTIMIZE__) || defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__) ||     \
    __has_feature(address_sanitizer) || __has_feature(thread_sanitizer)
    check_skip("this build has larger frames");
#endif
    static const CellPlan cells = {3, 2, {2, 1, 1}, false, 0.05, 0.05, 0.1};
    for (int i = 0; i < 4; i++) {
        Host hosts[2] = {{.part = &STIFFENED_GASES[0]}, {.part = &STIFFENED_GASES[1]}};
        bndg_model *model = create_host_model(&hosts[0], &hosts[1], BNDG_CHI_ZERO);
        CHECK_OK(bndg_model_set_velocity_relaxation(model, i % 2 ? INFINITY : 1));
        CHECK_OK(bndg_model_set_pressure_relaxation(model, i % 2 ? INFINITY : 1));
        CHECK_OK(bndg_model_set_viscosity(model, 1, 1e-3));
        const Setup setup = {
            .dim = 3, .degree = 2 + i / 2, .cells = &cells, .bounded = true, .isa = widest_isa()};
        Rig rig = rig_create_on(&setup, model);
        rig_set_primitive(&rig, rig_blast_states(&rig));
        CHECK_OK(bndg_adapter_create(&rig.adapter, rig.scheme, 1));
        CHECK_AT_MOST((double)stack_of_a_step(&rig), 64 * 1024);
        rig_destroy(&rig);
    }
}
