/* A host's function in the place of each part of a scheme: its results, and its replies. */
#include "support/hosts.h"
#include "support/rig.h"

typedef enum {
    EOS,
    CLOSURE,
    VOLUME_FLUX,
    SURFACE_FLUX,
    BOUNDARY,
    SOURCE,
    LIMITER,
    INDICATOR,
    PARTS
} Part;

/* As the library's messages name them. */
static const char *const NAMES[PARTS] = {"EOS",      "closure", "flux",    "flux",
                                         "boundary", "source",  "limiter", "indicator"};

static const double GRAVITY[BNDG_MAX_DIM] = {0.7, -2, 1.1}, NO_BLENDING = 0;

/* A blast between walls under gravity, with every part at work. One may be the host's. */
typedef struct {
    Rig rig;
    Host hosts[2]; /* the second is for the EOS of phase 2 */
    bndg_flux *volume, *surface;
    bndg_limiter *limiter;
} Trial;

static void create_built_in(Trial *t, Setup setup, Part part, bool custom) {
    const bool paper = setup.preset == BNDG_PRESET_PAPER;
    setup.bounded = true;
    setup.gases = NOBLE_ABEL_GASES;
    setup.closure = part == CLOSURE && !custom ? BNDG_CHI_HALF : setup.closure;
    *t = (Trial){.hosts = {{.part = &setup.gases[0]}, {.part = &setup.gases[1]}}};
    random_seed(3);
    t->rig = rig_create_on(
        &setup, part == EOS && custom ? create_host_model(&t->hosts[0], &t->hosts[1], setup.closure)
                                      : create_model(setup.gases, setup.closure));
    const Rig *rig = &t->rig;
    t->volume =
        create_flux(rig->model, part == EOS ? BNDG_FLUX_CENTRAL : BNDG_FLUX_ENTROPY_CONSERVATIVE);
    t->surface = create_flux(rig->model, paper ? BNDG_FLUX_ENTROPY_STABLE : BNDG_FLUX_HLLEM);
    if (part == EOS && !custom)
        CHECK_OK(bndg_scheme_set_volume_flux(rig->scheme, t->volume));
    CHECK_OK(bndg_limiter_create_scaling(&t->limiter, rig->model));
    CHECK_OK(bndg_limiter_set_bounds(t->limiter, 0.3, 0.79));
    CHECK_OK(bndg_scheme_set_limiter(rig->scheme, t->limiter));
    if (part != SOURCE || !custom)
        CHECK_OK(bndg_model_set_gravity(rig->model, rig->dim, GRAVITY));
    if (part == INDICATOR && !custom)
        CHECK_OK(bndg_scheme_set_indicator(rig->scheme, BNDG_INDICATOR_NONE));
    rig_set_walls(rig);
}

static void replace_flux(Trial *t, const bndg_flux *inner,
                         bndg_status (*set)(bndg_scheme *, bndg_flux *)) {
    bndg_flux *flux = NULL;
    t->hosts->part = inner;
    CHECK_OK(bndg_flux_create_custom(&flux, t->rig.model, host_flux, t->hosts));
    CHECK_OK(set(t->rig.scheme, flux));
    bndg_flux_destroy(flux);
}

static void replace(Trial *t, Part part) {
    Host *host = t->hosts;
    bndg_scheme *scheme = t->rig.scheme;
    if (part == CLOSURE) {
        CHECK_OK(bndg_model_set_custom_closure(t->rig.model, host_closure, host));
    } else if (part == VOLUME_FLUX) {
        replace_flux(t, t->volume, bndg_scheme_set_volume_flux);
    } else if (part == SURFACE_FLUX) {
        replace_flux(t, t->surface, bndg_scheme_set_surface_flux);
    } else if (part == BOUNDARY) {
        CHECK_OK(bndg_scheme_set_custom_boundary(scheme, NULL, host_wall, host));
    } else if (part == SOURCE) {
        host->part = GRAVITY;
        CHECK_OK(bndg_scheme_set_source(scheme, host_gravity, host));
    } else if (part == LIMITER) {
        bndg_limiter *limiter = NULL;
        host->part = t->limiter;
        CHECK_OK(bndg_limiter_create_custom(&limiter, t->rig.model, host_limiter, host));
        CHECK_OK(bndg_scheme_set_limiter(scheme, limiter));
        bndg_limiter_destroy(limiter);
    } else if (part == INDICATOR) {
        host->part = &NO_BLENDING;
        CHECK_OK(bndg_scheme_set_custom_indicator(scheme, host_indicator, host));
    }
}

static void create_trial(Trial *t, Setup setup, Part part, bool custom) {
    create_built_in(t, setup, part, custom);
    if (custom)
        replace(t, part);
    check_context("part %d (%s), %dD, closure %d, preset %d, isa %d", (int)part, NAMES[part],
                  setup.dim, (int)setup.closure, (int)setup.preset, (int)setup.isa);
    rig_set_primitive(&t->rig, rig_blast_states(&t->rig));
}

static void destroy_trial(Trial *t) {
    bndg_flux_destroy(t->volume);
    bndg_flux_destroy(t->surface);
    bndg_limiter_destroy(t->limiter);
    rig_destroy(&t->rig);
}

static void compare(Setup setup, Part part) {
    Trial own, hosts;
    create_trial(&own, setup, part, false);
    create_trial(&hosts, setup, part, true);
    const size_t size = own.rig.size;
    const double dt = 0.3 * rig_time_step(&own.rig);
    CHECK_AT_MOST(relative_difference(size, rig_rate(&hosts.rig), rig_rate(&own.rig)), 1e-12);
    rig_take_steps(&own.rig, 2, dt);
    rig_take_steps(&hosts.rig, 2, dt);
    CHECK_AT_MOST(relative_difference(size, rig_values(&hosts.rig, BNDG_CONSERVED),
                                      rig_values(&own.rig, BNDG_CONSERVED)),
                  1e-12);
    CHECK(hosts.hosts->calls > 0);
    destroy_trial(&own);
    destroy_trial(&hosts);
}

TEST(a_callback_equal_to_a_built_in_gives_its_result) {
    Setup setup = {0};
    for (int i = 0; short_sweep(i, &setup); i++)
        for (setup.preset = 0; setup.preset <= BNDG_PRESET_PAPER; setup.preset++)
            for (Part part = setup.preset == BNDG_PRESET_PAPER ? CLOSURE : EOS; part < PARTS;
                 part++)
                compare(setup, part);
}

/* ---- Replies ---- */

/* Lets the host misbehave from the middle of the second step on. */
typedef struct {
    Trial trial;
    bndg_stepper *stepper;
    long faults;
    double dt;
    const double *after_one_step;
} Mishap;

static bndg_reply arm(void *context, bndg_field *field, int stage) {
    (void)field;
    Mishap *m = context;
    if (stage == 0 && bndg_stepper_count(m->stepper, BNDG_COUNT_STEPS) == 1 && m->faults > 0) {
        m->trial.hosts->faults = m->faults;
        m->faults = 0;
    }
    return BNDG_CONTINUE;
}

/* The paper's preset has no positivity step, which could mend what the host gives. */
static bndg_status suffer(Mishap *m, Part part, bndg_reply reply, long faults) {
    const Setup setup = {.dim = 2,
                         .degree = 2,
                         .elements = {5, 3},
                         .preset = part == EOS ? BNDG_PRESET_ROBUST : BNDG_PRESET_PAPER,
                         .isa = widest_isa()};
    create_trial(&m->trial, setup, part, true);
    const Rig *rig = &m->trial.rig;
    m->trial.hosts->reply = reply;
    m->faults = faults;
    m->dt = 0.3 * rig_time_step(rig);
    m->stepper = rig_stepper(rig, BNDG_SSPRK33);
    CHECK_OK(bndg_stepper_set_time_step(m->stepper, m->dt));
    CHECK_OK(bndg_stepper_set_stage_hook(m->stepper, arm, m));
    CHECK_OK(bndg_stepper_advance(m->stepper, rig->field, m->dt));
    m->after_one_step = rig_values(rig, BNDG_CONSERVED);
    return bndg_stepper_advance(m->stepper, rig->field, 3 * m->dt);
}

static void clear_up(Mishap *m) {
    bndg_stepper_destroy(m->stepper);
    destroy_trial(&m->trial);
}

/* The field holds the first step, and can go on from it once the host behaves. */
static void check_nothing_is_lost(Mishap *m) {
    const Rig *rig = &m->trial.rig;
    m->trial.hosts->faults = 0;
    CHECK(bndg_field_time(rig->field) == m->dt);
    CHECK(largest_difference(rig->size, rig_values(rig, BNDG_CONSERVED), m->after_one_step) == 0);
    CHECK_OK(bndg_stepper_advance(m->stepper, rig->field, 3 * m->dt));
    clear_up(m);
}

TEST(a_callback_that_fails_ends_the_advance_at_the_last_step) {
    const bndg_reply replies[] = {BNDG_FAIL, BNDG_STOP, (bndg_reply)42};
    for (Part part = 0; part < PARTS; part++) {
        for (size_t r = 0; r < COUNT(replies); r++) {
            Mishap m;
            CHECK_ERROR(suffer(&m, part, replies[r], 1), BNDG_ERROR_CALLBACK, NAMES[part]);
            check_nothing_is_lost(&m);
        }
    }
}

TEST(a_callback_that_asks_once_for_a_smaller_step_gets_it) {
    for (Part part = 0; part < PARTS; part++) {
        Mishap m;
        CHECK_OK(suffer(&m, part, BNDG_RETRY, 1));
        CHECK(bndg_stepper_count(m.stepper, BNDG_COUNT_REJECTED_STEPS) == 1);
        CHECK(bndg_stepper_count(m.stepper, BNDG_COUNT_STEPS) > 3);
        clear_up(&m);
    }
}

TEST(a_callback_that_always_asks_for_a_smaller_step_is_named) {
    for (Part part = 0; part < PARTS; part++) {
        Mishap m;
        CHECK_ERROR(suffer(&m, part, BNDG_RETRY, 1000000), BNDG_ERROR_STEP, NAMES[part]);
        check_nothing_is_lost(&m);
    }
}

TEST(a_nan_from_a_callback_never_reaches_the_field) {
    for (Part part = 0; part < PARTS; part++) {
        Mishap m;
        const bndg_status status = suffer(&m, part, BNDG_CONTINUE, 1000000);
        CHECK(status == BNDG_ERROR_STEP || status == BNDG_ERROR_CALLBACK);
        CHECK_ERROR(status, status, "nan");
        if (part == EOS || part == CLOSURE || part == BOUNDARY)
            CHECK_ERROR(status, status, NAMES[part]);
        check_nothing_is_lost(&m);
    }
}

TEST(outside_a_step_a_retry_or_a_nan_fails_the_rate) {
    for (Part part = 0; part < PARTS; part++) {
        if (part == LIMITER)
            continue;
        Trial t;
        create_trial(&t, (Setup){.dim = 2, .degree = 2, .elements = {5, 3}}, part, true);
        double *rate = scratch_array(t.rig.size);
        t.hosts->faults = 1000000;
        CHECK(bndg_scheme_get_rate(t.rig.scheme, t.rig.field, rate) != BNDG_OK);
        t.hosts->reply = BNDG_RETRY;
        CHECK_ERROR(bndg_scheme_get_rate(t.rig.scheme, t.rig.field, rate), BNDG_ERROR_CALLBACK,
                    NAMES[part]);
        destroy_trial(&t);
    }
}
