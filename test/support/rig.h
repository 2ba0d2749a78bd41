/* A scheme with its parts and a field, made in one call. Arrays that these functions return are
 * scratch arrays, and a failed call ends the test. */
#ifndef BNDG_TEST_SUPPORT_RIG_H
#define BNDG_TEST_SUPPORT_RIG_H

#include "support/cells.h"
#include "support/states.h"

/* The box is [0, 1]^dim. Members left at zero give the robust preset for STIFFENED_GASES with
 * chi = 0, on equal elements, periodic, with the baseline instruction set. */
typedef struct {
    int dim, degree;
    size_t elements[BNDG_MAX_DIM];
    bool stretched;         /* at random */
    bool bounded;           /* not periodic; the boundaries are left non-reflecting */
    bool axisymmetric;      /* periodic at most along x */
    bndg_geometry geometry; /* of a 1D mesh */
    const CellPlan *cells;  /* instead of the box */
    bndg_region_fn patch;   /* cuts "patch" from "y_lower" */
    const Gas *gases;
    bndg_closure closure;
    bndg_preset preset;
    bndg_isa isa;
} Setup;

typedef struct {
    Setup setup;
    bndg_model *model;
    bndg_mesh *mesh;
    bndg_basis *basis;
    bndg_scheme *scheme;
    bndg_field *field;     /* empty at first */
    bndg_adapter *adapter; /* or NULL; the rig's steppers use it */
    int dim, levels;
    size_t elements, element_nodes, nodes, variables;
    size_t size; /* nodes * variables */
    const double *edges, *x, *weights;
} Rig;

/* The instruction sets that this processor runs are those up to this one. */
bndg_isa widest_isa(void);

/* for (int i = 0; sweep(i, &setup); i++) visits each closure and instruction set on stretched
 * meshes of every dimension, whose sizes and degrees leave vectors full, part full and nearly
 * empty. It sets those members of `setup` and keeps the others. */
bool sweep(int index, Setup *setup);

/* As sweep, with one small mesh a dimension, for tests that take many steps. */
bool short_sweep(int index, Setup *setup);

/* Also names the setup in the reports of failed checks. */
Rig rig_create(const Setup *setup);

/* The same around the caller's model, which the rig takes over. */
Rig rig_create_on(const Setup *setup, bndg_model *model);
void rig_destroy(Rig *rig);

/* Finds the sizes, positions and weights again, after the mesh has been adapted. */
void rig_measure(Rig *rig);

void rig_set_volume_flux(const Rig *rig, bndg_flux_kind kind);
void rig_set_surface_flux(const Rig *rig, bndg_flux_kind kind);
void rig_set_walls(const Rig *rig);

/* Leaves the DGSEM alone: no limiter, indicator or positivity step. */
void rig_remove_safeguards(const Rig *rig);

void rig_set_primitive(const Rig *rig, const double *primitive);

/* Primitive states at the nodes: waves of one period, a different one in each variable. */
double *rig_smooth_states(const Rig *rig);

/* The same with a denser ball at a higher pressure, which sends out shocks. */
double *rig_blast_states(const Rig *rig);

double *rig_values(const Rig *rig, bndg_variables variables);
double *rig_rate(const Rig *rig);
double rig_time_step(const Rig *rig);
double rig_total(const Rig *rig, bndg_total total);

/* Entropy is conserved with the entropy-conservative surface flux, and falls with the
 * entropy-stable one, which is left in place. */
void rig_check_entropy(const Rig *rig);

bndg_stepper *rig_stepper(const Rig *rig, bndg_method method);

/* Advances by SSPRK(3,3) with the automatic step. */
void rig_advance(const Rig *rig, double end_time);

/* Takes steps of SSPRK(3,3) of size dt, none of which may be rejected. */
void rig_take_steps(const Rig *rig, int steps, double dt);

#endif
