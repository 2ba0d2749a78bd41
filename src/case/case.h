/* A case: the problem, the method and the output that a case file and its overrides ask for. */
#ifndef BNDG_SRC_CASE_CASE_H
#define BNDG_SRC_CASE_CASE_H

#include "case/box.h"
#include "case/expression.h"

enum {
    MAX_FRAMES = 10000,
    MAX_SIDES = 2 * BNDG_MAX_DIM, /* side 2 a is the lower end of axis a, and 2 a + 1 the upper */
    FROM_PRESET = -1              /* for a part of the scheme that the case leaves alone */
};

typedef struct {
    bool noble_abel;
    double gamma, p_inf, cv, b, q;
} Gas;

typedef struct {
    Gas gases[2];
    bndg_closure closure;
    double velocity_relaxation, pressure_relaxation;
    bool names_relaxation; /* of either kind */
    double gravity[BNDG_MAX_DIM];
} Physics;

/* Each int is a value of the library's enum for that part, or FROM_PRESET. */
typedef struct {
    bndg_preset preset;
    int volume_flux, surface_flux, indicator, subcells, positivity;
    double epsilon_nu;
    bool unlimited, bounded, sharpening;
    double alpha1_bounds[2];
} Parts;

typedef struct {
    char name[MAX_NAME + 1];
    Place place;
    bool initial; /* false if only a boundary uses it */
    bool uniform;
    Expression where;
    Expression values[BNDG_MAX_VARIABLES]; /* the primitive variables, in the library's order */
    bool by_temperature[2];                /* a phase's temperature stands in its density's place */
    const char *missing[2]; /* a key that a phase needs where it is present, or NULL */
} State;

typedef struct {
    bool periodic;
    bndg_boundary condition;
    const State *state; /* of BNDG_BOUNDARY_STATE */
} Side;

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
    double x[BNDG_MAX_DIM];
} Probe;

typedef struct {
    const char *path;
    Box box;
    Physics physics;
    Parts parts;
    State *states;
    size_t state_count;
    Side sides[MAX_SIDES];
    Stepping stepping;
    Output output;
    Probe *probes;
    size_t probe_count;
    Place places[FIRST_NAMED];
    uint32_t digests[SECTION_KINDS];
    Phrase notes; /* lines on what is no error, but may surprise */
} Case;

#endif
