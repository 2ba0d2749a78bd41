/* Problems with a known answer, each as a function of its number. docs/regimes.md describes them.
 */
#ifndef BNDG_TEST_REGIMES_MAP_PROBLEMS_H
#define BNDG_TEST_REGIMES_MAP_PROBLEMS_H

/* The path of a case in this folder, quoted for the shell. */
#define MAP_CASE(name) "'" BNDG_SOURCE_DIR "/test/regimes/map/" name ".ini'"

typedef enum {
    EQUILIBRIUM,
    SEVEN
} System;

/* The kinetic energy at the end, over the right one. */
double smooth_vortex(System system, double mach);
double vortex_with_interface(System system, double mach);
double slosh_of_stiffness(System system, double p_inf);
double slosh_of_amplitude(System system, double share);

/* The integral of the error of the velocity, over its range and the tube's length. */
double shock_in_air(System system, double mach);
double shock_in_water(System system, double mach);
double release_of_water(System system, double density_ratio);

/* The rate at which the kinetic energy falls, over the right one. */
double taylor_green(System system, double reynolds);

/* The kinetic energy at the end, in J/m. */
double dam_of_stiffness(System system, double p_inf);

typedef struct {
    double jump;    /* of the pressure, over Laplace's */
    double current; /* the fastest, over sqrt(surface tension / (density diameter)) */
} Drop;

Drop resting_drop(double laplace);
Drop moving_drop(double weber);

#endif
