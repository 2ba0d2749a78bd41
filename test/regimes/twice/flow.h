/* A flow in SI units, and the way in which a case file poses it.
 *
 * A new feature is a field here, a few lines in draw.c that choose it, and a line in case_file.c
 * that writes it with its dimension. Every pose of poses.c then tries it. */
#ifndef BNDG_TEST_REGIMES_TWICE_FLOW_H
#define BNDG_TEST_REGIMES_TWICE_FLOW_H

#include "support/states.h"

enum {
    AXES = BNDG_MAX_DIM,
    ENDS = 2, /* of an axis */
    PHASES = 2
};

typedef struct {
    Gas gas;
    double q_prime, viscosity, conductivity;
} Fluid;

typedef struct {
    double alpha1;
    struct {
        double p, T, u[AXES];
    } phase[PHASES];
} FlowState;

typedef enum {
    CARTESIAN,
    AXISYMMETRIC,
    CYLINDRICAL,
    SPHERICAL
} Symmetry;

typedef enum {
    BOX,
    GRADED_BOX,
    SKEWED_CELLS, /* this and the next come from a Gmsh file */
    TRIANGLES
} MeshKind;

/* Where the second state lies in the first. */
typedef enum {
    HALF_SPACE,
    BALL,
    BUMP /* a smooth blend within the ball */
} Shape;

typedef enum {
    PERIODIC,
    WALL,
    NO_SLIP,
    NONREFLECTING,
    EXTRAPOLATE,
    PRESSURE,
    STATE, /* this and those that follow have a state's section */
    INFLOW,
    TANK
} Condition;

typedef struct {
    Condition condition;
    FlowState outside; /* a wall takes the velocity and the temperature of phase 1 */
    double pulse;      /* the share by which its pressure rises and falls again during the run */
    int padding;       /* elements that are added beyond it */
} Boundary;

/* A rate is 0 for none, and INFINITY for instant. */
typedef enum {
    DRAG,
    COMPACTION,
    HEAT_EXCHANGE,
    PHASE_CHANGE,
    RELAXATIONS
} Relaxation;

typedef struct {
    const char *name;
    double euler_steps; /* in one of its steps at a cfl of 1 */
    double cfl;
} TimeMethod;

/* The numbers that stand for 1 kg, 1 m, 1 s and 1 K, or else the powers of these in a quantity. */
typedef struct {
    double mass, length, time, temperature;
} Units;

/* The case file has the position x = turn (position + velocity t), in these units. */
typedef struct {
    double turn[AXES][AXES], velocity[AXES];
    Units units;
    bool exchanged; /* the phases */
} Frame;

typedef struct {
    int dim, degree, levels;
    Symmetry symmetry;
    MeshKind mesh;
    int elements[AXES];
    double size[AXES]; /* the domain starts at the origin */
    Boundary boundaries[AXES][ENDS];

    Fluid fluids[PHASES]; /* the lighter first */
    double chi, rates[RELAXATIONS], particle_diameter, surface_tension, gravity[AXES];

    FlowState states[2];
    Shape shape;
    double centre[AXES], normal[AXES], radius;

    const char *scheme; /* a line of [scheme] */
    TimeMethod method;
    double end;
    Frame frame;
} Flow;

/* ---- draw.c ---- */

bool one_in(int count);
int random_index(size_t count);
void random_vector(const Flow *flow, double length, double vector[AXES]);
Flow random_flow(void);

/* ---- scales.c ---- */

double volume_fraction(const FlowState *state, int phase);
double phase_density(const Flow *flow, const FlowState *state, int phase);
double phase_sound_speed(const Flow *flow, const FlowState *state, int phase);
double slowest_sound(const Flow *flow);
bool in_equilibrium_limit(const Flow *flow);
bool is_radius(const Flow *flow, int axis);
double narrowest_subcell(const Flow *flow);

/* The step that the waves and the diffusion of the data ask for. */
double expected_step(const Flow *flow);

/* Coefficients of the size at which each term acts within this time, on the narrowest subcell. */
double relaxation_rate(const Flow *flow, Relaxation relaxation, double time);
double viscosity_for(const Flow *flow, double time);
double conductivity_for(const Flow *flow, double time);
double surface_tension_for(const Flow *flow, double time);

/* ---- case_file.c and mesh_file.c ---- */

/* Writes NAME.ini, and NAME.msh if it needs one. With `frames` the run keeps its initial data. */
void write_case(const Flow *flow, const char *name, bool frames);
void write_mesh(const Flow *flow, const char *name);

/* A vector along the axes of the case file, and back. */
void turn_vector(const Frame *frame, const double own[AXES], double posed[AXES]);
void turn_back(const Frame *frame, const double posed[AXES], double own[AXES]);

/* The number that stands for the SI unit of this dimension. */
double unit_of(const Frame *frame, Units dimension);

extern const Units LENGTH, SPEED, DENSITY, STRESS;
extern const char *const BOUNDARY_NAMES[AXES][ENDS];

#endif
