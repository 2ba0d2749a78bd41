/* A case: the problem, the method and the output that a case file and its overrides ask for. */
#ifndef BNDG_SRC_CASE_CASE_H
#define BNDG_SRC_CASE_CASE_H

#include "case/domain.h"
#include "syntax/expression.h"

enum {
    MAX_FRAMES = 10000,
    MAX_SOURCES = 64,
    FROM_PRESET = -1 /* for a part of the scheme that the case leaves alone */
};

typedef struct {
    bool noble_abel;
    double gamma, p_inf, cv, b, q, q_prime;
    double viscosity, conductivity;
} Gas;

typedef struct {
    Gas gases[2];
    bndg_closure closure;
    double velocity_relaxation, pressure_relaxation;
    double particle_diameter; /* 0 unless the drag is that on particles */
    bool names_relaxation;    /* of either kind */
    double thermal_relaxation, phase_change, surface_tension;
    double gravity[BNDG_MAX_DIM];
    double rotation[BNDG_MAX_DIM]; /* the angular velocity of the frame */
} Physics;

/* Each int is a value of the library's enum for that part, or FROM_PRESET. */
typedef struct {
    bndg_preset preset;
    int volume_flux, surface_flux, indicator, subcells, positivity, sharpening;
    double epsilon_nu;
    bool unlimited, bounded;
    double alpha1_bounds[2];
} Parts;

typedef struct {
    char name[MAX_NAME + 1];
    Place place;
    bool initial; /* false if only a boundary uses it */
    bool uniform; /* in space and time */
    bool timed;   /* a value depends on the time */
    Expression where;
    Expression values[BNDG_MAX_VARIABLES]; /* the primitive variables, in the library's order */
    bool by_temperature[2];                /* a phase's temperature stands in its density's place */
    const char *missing[2]; /* a key that a phase needs where it is present, or NULL */
} State;

/* How a no-slip wall moves, and its temperature unless it is adiabatic. */
typedef struct {
    char name[MAX_NAME + 1];
    Place place;
    Expression velocity[BNDG_MAX_DIM], temperature;
    bool adiabatic;
} Wall;

typedef struct {
    Place place;
    bool periodic, no_slip;
    bndg_boundary kind;
    const State *state;  /* of a kind that takes one, but an outlet */
    Expression pressure; /* of an outlet */
    double mass_flux;    /* of an inlet that holds it, or else 0 */
    const Wall *wall;    /* of one without slip, or NULL */
} Condition;

/* A side of a box, a group of a mesh file, or a patch. */
typedef struct Boundary Boundary;
struct Boundary {
    char name[BNDG_MAX_NAME + 1];
    char key[BNDG_MAX_NAME + 1]; /* the name, as the case's text would have it */
    int number;                  /* of a group, or 0 */
    bool thin;                   /* a group of faces between two cells */
    const Condition *condition;  /* `own`, or that of all the rest */
    Condition own;
    const Boundary *opposite; /* of a periodic one; NULL if the mesh file is to say */
    const Boundary *whole;    /* what a patch is a part of, or NULL */
    Expression where;         /* of a patch */
    Place place;              /* of a patch */
};

typedef struct {
    double end;
    bndg_method method;
    double cfl, dt; /* 0 if not given */
} Stepping;

typedef enum {
    FORMAT_CSV = 1,
    FORMAT_VTU = 2,
    FORMAT_PICTURE = 4
} Format;

typedef struct {
    unsigned formats;
    double every;                           /* 0 for no frames */
    double checkpoint_every, history_every; /* steps; 0 if not given */
    double checkpoint_minutes;              /* of wall time */
} Output;

typedef struct {
    char name[MAX_NAME + 1];
    Place place;
    double x[BNDG_MAX_DIM];
} Probe;

typedef struct {
    char name[MAX_NAME + 1];
    Place place;
    Expression where, heat, force[BNDG_MAX_DIM];
} Source;

typedef struct {
    char name[MAX_NAME + 1];
    Place place;
    bndg_statistic statistic;
    Expression value, where;
    const Boundary *boundary; /* or NULL, for the volume */
} Monitor;

/* A table. Expressions point at it, so it must not move. */
typedef struct {
    char name[MAX_NAME + 1];
    Lookup lookup;
    Operation operation;
} Function;

typedef struct {
    const char *path;
    Function *tables;
    size_t table_count;
    Domain domain;
    Expression finest_region; /* which stays at the finest level */
    Physics physics;
    Parts parts;
    State *states;
    size_t state_count;
    Wall *walls;
    size_t wall_count;
    Source *sources;
    size_t source_count;
    Boundary *boundaries; /* a box's sides or a file's groups, in their order; then the patches */
    size_t boundary_count;
    Condition rest; /* from the key `all` */
    Stepping stepping;
    Output output;
    Probe *probes;
    size_t probe_count;
    Monitor *monitors;
    size_t monitor_count;
    Place places[FIRST_NAMED];
    uint32_t digests[SECTION_KINDS];
    Phrase notes; /* lines on what is no error, but may surprise */
} Case;

#endif
