/* A host with its own integrator: SUNDIALS' ARKODE advances the library's du/dt, with error
 * control. Link with -lsundials_arkode -lsundials_nvecserial too.
 *
 * A smooth wave crosses a periodic line once, and must return to where it started. */
#include <arkode/arkode_erkstep.h>
#include <bndg.h>
#include <math.h>
#include <nvector/nvector_serial.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    ELEMENTS = 32,
    VARIABLES = BNDG_VARIABLES(1)
};

typedef struct {
    bndg_scheme *scheme;
    bndg_field *field;
} Operator;

static void check(bndg_status status) {
    if (status != BNDG_OK) {
        fprintf(stderr, "%s\n", bndg_last_error());
        exit(1);
    }
}

static bndg_reply wave(void *context, int dim, size_t n, const double *x, double *primitive) {
    (void)context, (void)dim;
    for (size_t i = 0; i < n; i++) {
        const double s = sin(2 * 3.141592653589793 * x[i]);
        const double state[VARIABLES] = {0.5 + 0.25 * s, 1 - 0.2 * s, 1, 1, 2 + 0.5 * s, 1, 1};
        for (size_t v = 0; v < VARIABLES; v++)
            primitive[v * n + i] = state[v];
    }
    return BNDG_CONTINUE;
}

/* ARKODE's vector is one array of all nodes, so it passes in and out as it is. */
static int right_hand_side(sunrealtype time, N_Vector y, N_Vector rate, void *data) {
    const Operator *op = data;
    if (bndg_field_set_time(op->field, time) ||
        bndg_field_set_values(op->field, BNDG_CONSERVED, N_VGetArrayPointer(y)) ||
        bndg_scheme_get_rate(op->scheme, op->field, N_VGetArrayPointer(rate))) {
        fprintf(stderr, "%s\n", bndg_last_error());
        return -1;
    }
    return 0;
}

static Operator create_operator(void) {
    bndg_eos *gas;
    bndg_model *model;
    bndg_mesh *mesh;
    bndg_basis *basis;
    Operator op;
    check(bndg_eos_create_stiffened(&gas, 1.4, 0, 1));
    check(bndg_model_create(&model, gas, gas));
    check(bndg_mesh_create_box(&mesh, 1, (double[]){0}, (double[]){1}, (size_t[]){ELEMENTS}));
    check(bndg_mesh_set_periodic(mesh, NULL, NULL));
    check(bndg_basis_create_lobatto(&basis, 4));
    check(bndg_scheme_create(&op.scheme, model, mesh, basis));
    check(bndg_field_create(&op.field, op.scheme));
    check(bndg_field_set_primitive(op.field, wave, NULL));
    /* The scheme keeps these alive. */
    bndg_basis_destroy(basis);
    bndg_mesh_destroy(mesh);
    bndg_model_destroy(model);
    bndg_eos_destroy(gas);
    return op;
}

int main(void) {
    Operator op = create_operator();
    SUNContext sundials;
    if (SUNContext_Create(NULL, &sundials) != 0)
        return 1;
    const sunindextype size = (sunindextype)bndg_scheme_nodes(op.scheme) * VARIABLES;
    N_Vector start = N_VNew_Serial(size, sundials), y = N_VNew_Serial(size, sundials);
    if (start == NULL || y == NULL)
        return 1;
    check(bndg_field_get_values(op.field, BNDG_CONSERVED, 0, ELEMENTS, N_VGetArrayPointer(start)));

    /* The scheme's own step keeps the error control away from the edge of stability. */
    double dt, time;
    check(bndg_scheme_get_time_step(op.scheme, op.field, &dt));
    void *arkode = ERKStepCreate(right_hand_side, 0, start, sundials);
    if (arkode == NULL || ERKStepSetUserData(arkode, &op) ||
        ERKStepSStolerances(arkode, 1e-8, 1e-10) || ERKStepSetInitStep(arkode, dt) ||
        ERKStepSetMaxStep(arkode, 2 * dt) || ERKStepSetMaxNumSteps(arkode, 100000) ||
        ERKStepEvolve(arkode, 1, y, &time, ARK_NORMAL))
        return 1;
    N_VLinearSum(1, y, -1, start, y);
    const double error = N_VMaxNorm(y);
    printf("After one period the wave is back to within %.1e.\n", error);

    ERKStepFree(&arkode);
    N_VDestroy(y);
    N_VDestroy(start);
    SUNContext_Free(&sundials);
    bndg_field_destroy(op.field);
    bndg_scheme_destroy(op.scheme);
    return error < 1e-6 ? 0 : 1;
}
