/* A sweep is one pass over all the batches of a solution. This says what it computes. */
#ifndef BNDG_LIB_KERNELS_BATCH_SWEEP_H
#define BNDG_LIB_KERNELS_BATCH_SWEEP_H

#include "kernels/batch/measures.h"
#include "space/storage/solution.h"

typedef enum {
    SWEEP_STAGE,  /* out = start + share (E - start) + kept_share (kept - start), where E is the
                   * Euler step from `in`; then the limiter and relaxation */
    SWEEP_RATE,   /* du/dt into `rate`; over a stage of size dt, unless the unknowns are stored */
    SWEEP_SURVEY, /* what adaptation asks of each element, into `surveys` */
    SWEEP_FORESIGHT,      /* what the `outlook` asks about the boundaries */
    SWEEP_MEASURE_VOLUME, /* the `measures` that are taken there */
    SWEEP_MEASURE_BOUNDARIES,
    SWEEP_CFL_DT,        /* the time step of the CFL condition */
    SWEEP_POSITIVITY_DT, /* that of the positivity theorem of Coquel et al. */
    SWEEP_CAPILLARY,     /* one of the passes that find the normals of the interface in `in` */
    SWEEP_DIFFUSION,     /* stores the diffusion of `in` for the stage or the rate that follows */
    SWEEP_DIFFUSION_DT   /* the time step that diffusion allows */
} SweepKind;

/* The passes that fill a Capillary, in their order. */
typedef enum {
    CAPILLARY_COLOUR,    /* starts the colour as alpha1 */
    CAPILLARY_DECAY,     /* tells the neighbours how stiff conduction is in an element */
    CAPILLARY_SPACING,   /* returns that of the nodes, in the elements that hold an interface */
    CAPILLARY_STIFFNESS, /* and that of the blur there */
    CAPILLARY_PACE,      /* of the blur in each element */
    CAPILLARY_FLUX,      /* these two are a step of it */
    CAPILLARY_SPREAD,
    CAPILLARY_GRADIENTS, /* of the blurred colour, which are then blurred too */
    CAPILLARY_NORMALS,
    CAPILLARY_OFFER, /* these two are a round of joining them; the second returns 1 if any changed
                      */
    CAPILLARY_JOIN,
    CAPILLARY_CURVATURE
} CapillaryTask;

typedef struct {
    CapillaryTask task;
    const Blurred *blurred;
    double spacing;  /* the widest of the nodes at the interface, or 0 if there is none */
    double stiffest; /* the stiffness that the steps of the blur can bear */
    double variance; /* of the colour's blur, in squared spacings */
    double step;     /* in the same unit */
    double inertia;  /* the share of the last step's change that this one repeats */
} CapillaryPass;

/* The Courant numbers that an element's Euler step may reach. If `waves` is 0, 1 stands for
 * the first four. */
typedef struct {
    double waves;       /* with sound taken in one direction, not along every axis at once */
    double dissipation; /* with the speeds along the axes added up */
    double subcells;    /* the same, in an element that was blended with them */
    double jump;        /* the same, beside a jump that no step has met yet */
    double axis;        /* for the oscillation at an axis or a centre; or 0 to ignore that */
} CourantLimits;

/* The quantities of the mixture that adaptation watches. */
enum {
    WATCHED_ALPHA,
    WATCHED_DENSITY,
    WATCHED_PRESSURE,
    WATCHED_VELOCITY, /* along each axis */
    WATCHED = WATCHED_VELOCITY + BNDG_MAX_DIM
};

typedef struct {
    double lowest[WATCHED], highest[WATCHED];
    double detail[WATCHED]; /* the mean square of what the polynomials do not resolve */
    double merged[WATCHED]; /* the same, as foreseen for an element of twice the size */
    double modulus;         /* rho c^2, at the frozen sound speed */
    double crossings;       /* of the element by its fastest signal, in a unit of time */
    bool interface;
} Survey;

/* What a look at the boundaries returns. */
typedef enum {
    INVERSE_DT,     /* that the jumps there ask for */
    HIGHEST_ALPHA1, /* outside them, or in the mesh */
    HIGHEST_ALPHA2,
    DETAIL /* nothing; it adds to the `surveys` */
} Question;

typedef struct {
    Question question;
    double duration; /* of the time ahead */
    int intervals;   /* between its samples; with 0, there is only the present */
} Outlook;

typedef struct {
    SweepKind kind;
    const Solution *in;
    const Auxiliary
        *arriving; /* from the pass before; NULL in the first, which awaits the states */
    Solution *out;
    double *rate;
    Survey *surveys; /* [element] */
    double dt;
    double share, kept_share;
    const Solution *start;
    Solution *kept;             /* or NULL; with a kept_share of 0, it takes E */
    const Solution *kept_input; /* or NULL; from which `kept` was taken */
    bool spreads;               /* sound does, beyond the non-reflecting boundaries */
    bool finds_dt;              /* a stage also finds the CFL time step of `out` */
    CourantLimits limits;       /* of that step */
    Outlook outlook;
    CapillaryPass capillary;
    const Measures *measures;
} Sweep;

static inline bool needs_rate(const Sweep *sweep) {
    return sweep->kind == SWEEP_STAGE || sweep->kind == SWEEP_RATE;
}

/* With the passes for diffusion and surface tension before it. */
static inline bool needs_fluxes(const Sweep *sweep) {
    return needs_rate(sweep) || sweep->kind == SWEEP_MEASURE_BOUNDARIES;
}

#endif
