/* The library's handles for a case. All functions are collective. */
#ifndef BNDG_SRC_SOLVER_SOLVER_H
#define BNDG_SRC_SOLVER_SOLVER_H

#include "solver/conditions.h"
#include "solver/mesh.h"
#include "solver/sources.h"

typedef struct {
    const Case *c;
    Domain domain; /* the case's, or a miniature of it */
    int threads;
    bool equilibrium; /* both relaxations are instantaneous, as the case says or its states imply */
    bndg_eos *eos[2];
    bndg_model *model;
    Mesh mesh;
    bndg_scheme *scheme;
    bndg_field *field;
    bndg_stepper *stepper;
    Conditions conditions;
    Sources sources;
    Adaptation adaptation;
    double node_stages; /* the sum of the nodes over the first `tallied_stages` */
    size_t tallied_stages;
} Solver;

/* With the initial data. `domain` is the case's, or a miniature: a box with fewer elements of the
 * same size and the same lower corner, into which the case's states are squeezed. The solver must
 * not move, and is to be destroyed even if this fails. */
bool solver_create(Solver *solver, const Case *c, const Domain *domain, int threads);
void solver_destroy(Solver *solver);

/* Not collective. */
Fluids fluids_of(const Solver *solver);

/* The accepted steps, over all restarts. Not collective. */
size_t solver_steps(const Solver *solver);

/* Of the present mesh, over all ranks. Not collective. */
double solver_elements(const Solver *solver);
double solver_nodes(const Solver *solver);

/* The sum of the nodes over all stages, if it has been tallied before each change of the mesh. Not
 * collective. */
double solver_node_stages(const Solver *solver);
void solver_tally(Solver *solver, double node_stages);

#endif
