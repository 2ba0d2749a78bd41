/* The benchmark: configurations, their flows, and the cost of a step. Any failure is printed and
 * ends the program. */
#ifndef BNDG_TEST_BENCH_BENCH_H
#define BNDG_TEST_BENCH_BENCH_H

#include "plain/plain.h"

#define COUNT(array) (sizeof(array) / sizeof *(array))

typedef enum {
    FLOW_SMOOTH,  /* the paper's waves of density and volume fraction, in a periodic unit box */
    FLOW_BUBBLE,  /* the paper's shock-bubble, with a slab in 1D and a ball in 3D */
    FLOW_MIXTURE, /* the smooth flow in the equilibrium limit */
    FLOW_DROPS    /* drops of water that air carries along, in that limit too */
} Flow;

typedef enum {
    SOLVER_LIBRARY,
    SOLVER_CALLBACK, /* the preset's surface flux, called through a host's function */
    SOLVER_PLAIN     /* the paper's scheme, whatever the preset, on smooth flow */
} Solver;

/* The unstructured ones are twisted, of order 2, and handed over shuffled. */
typedef enum {
    MESH_BOX,
    MESH_CURVED,   /* with the connections of a box */
    MESH_SIMPLICES /* split triangles or tetrahedra, which meet in every orientation */
} MeshKind;

typedef struct {
    int dim, degree;
    MeshKind mesh;
    double nodes; /* the mesh comes as near as it can */
    Flow flow;
    double start; /* the flow's time when the measurement begins */
    Solver solver;
    bndg_preset preset;
    bndg_isa isa;
    bndg_method method;
    int threads;
    int repeats;
    const bndg_communicator *ranks; /* or NULL */
} Config;

/* The names of these enums' values, each list closed by NULL. */
extern const char *const PRESET_NAMES[];
extern const char *const ISA_NAMES[];
extern const char *const METHOD_NAMES[];

/* 2D, degree 3, a million nodes, smooth flow, and the library's defaults. */
Config default_config(void);

/* Applies "key=value". */
void set_option(Config *config, const char *option);
void print_config(const Config *config);

/* ---- Problems ---- */

typedef struct {
    const PlainGas *gases;
    size_t elements[BNDG_MAX_DIM];
    size_t nodes; /* on all ranks */
    bndg_model *model;
    bndg_mesh *mesh;
    bndg_basis *basis;
    bndg_scheme *scheme;
    bndg_flux *inner_flux; /* the one that SOLVER_CALLBACK's function applies */
    bndg_field *field;
    bndg_stepper *stepper;
} Problem;

/* With the initial data set. */
Problem problem_create(const Config *config);
void problem_destroy(Problem *problem);

/* The L1 error of the smooth flow's (rho1 + rho2) / 2, as in the paper's tables. */
double smooth_flow_error(Problem *problem);

void must(bndg_status status);
_Noreturn void give_up(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* ---- Measurements ---- */

typedef struct {
    PlainSolver *(*create)(const PlainProblem *problem);
    double (*step)(PlainSolver *solver, double *u, double dt);
    void (*destroy)(PlainSolver *solver);
} PlainVersion;

extern const PlainVersion plain_native_1d, plain_native_2d, plain_native_3d;

/* Seconds of this process's work, which other processes disturb least, and on the wall. */
double processor_time(void);
double wall_time(void);

typedef struct {
    double ns;      /* a node and stage, in the fastest repeat */
    double bytes;   /* a node, at the library's peak */
    double blended; /* the mean blending factor in the last stage */
    size_t nodes, rejected_steps;
} Cost;

/* Times whole steps: by the processor's time on one core, and by the wall's on several. */
Cost measure(const Config *config);

#endif
