/* Riemann problems: the published ones, random ones, a run of one, and its measures. */
#ifndef BNDG_TEST_KERNELS_SEVEN_TUBE_H
#define BNDG_TEST_KERNELS_SEVEN_TUBE_H

#include "support/rig.h"

enum {
    TUBE_VARIABLES = BNDG_VARIABLES(1),
    PAPER_TUBES = 5
};

/* Two 1D primitive states that meet at x0 in [0, 1]. */
typedef struct {
    const char *name;
    Gas gases[2];
    double left[TUBE_VARIABLES], right[TUBE_VARIABLES];
    double x0, end_time;
} Tube;

/* RP1 to RP5 of Coquel et al., and the errors that degree 3 must meet on 100 elements. */
extern const Tube PAPER_TUBE[PAPER_TUBES];
extern const double PAPER_TUBE_ERROR[PAPER_TUBES];

/* RP5 with this share of the absent phases. */
Tube nearly_pure_tube(double alpha);

/* A problem that the exact solver solves. At a `strength` of 1, densities and pressures differ by
 * up to a factor of 6 and the flow reaches the speed of sound; alpha1 jumps at any strength, but in
 * one problem out of seven. The fastest wave travels 0.4. */
Tube random_tube(double strength);

/* Pressure ratios to 1e6, density ratios to 1e4, alpha to 1e-8 and Mach numbers to 10, which open
 * vacua. The fastest wave of the data travels 0.3. */
Tube violent_tube(void);

/* For chi = 1, exchanges the phases, so that the interface still moves with the same fluid. */
Tube posed_for(bndg_closure closure, Tube tube);

/* A rig that holds the problem along the last axis, between walls unless it is periodic. */
Rig tube_rig(const Tube *tube, Setup setup);

/* The same with the jump on a plane that is oblique to the mesh, and no walls. */
Rig oblique_tube_rig(const Tube *tube, Setup setup);

/* `elements` along the last axis and one along the others, at degree 3, on the widest vectors. */
Setup tube_setup(int dim, size_t elements);

/* A small oblique rig. As `index` counts up it visits degrees 1 to 7 and each closure; one in ten
 * is 2D, and one in fifty is 3D. */
Rig violent_rig(const Tube *tube, int index);

typedef struct {
    bndg_status status; /* BNDG_STOPPED if it ran out of steps */
    size_t steps, rejected;
} Run;

Run run_rig(const Rig *rig, bndg_method method, double end_time, size_t most_steps);

/* Over alpha1, and alpha rho, alpha u and alpha p of each phase, unless the exact one is constant:
 * the mean relative L1 error, the largest excursion from the exact range as a share of it, and the
 * largest ratio of the total variation to the exact one. */
typedef struct {
    double error, overshoot, variation;
    Run run;
} Measures;

/* Runs the problem to its end. The exact solution is that of chi = 0, for which a rig with chi = 1
 * gets the phases exchanged. */
Measures measure_tube(const Tube *tube, Setup setup, bndg_method method);

/* Checks the error, an overshoot of at most 3% and a variation of at most 1.3. */
void check_measures(const Measures *measures, double error);

#endif
