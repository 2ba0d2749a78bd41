#include "io/checkpoint/host_eos.h"

#include "mesh/collective.h"
#include "solver/field/chunk.h"
#include "solver/parts/model.h"

/* The EOS is asked at states of the flow, since it need not hold anywhere else: those with the
 * highest and the lowest rho, and then e. */
enum {
    STATES = 4,
    WORDS = 5 * STATES
};

typedef struct {
    double rho[STATES], e[STATES], p[STATES], c[STATES], T[STATES];
} Answers;

/* Leaves room for another compiler's round-off, and for an EOS that iterates. */
static const double tolerance = 1e-8;

static void pass_answers(Cursor *cursor, Answers *answers) {
    pass_reals(cursor, STATES, answers->rho);
    pass_reals(cursor, STATES, answers->e);
    pass_reals(cursor, STATES, answers->p);
    pass_reals(cursor, STATES, answers->c);
    pass_reals(cursor, STATES, answers->T);
}

static AdditionKind kind_for(int phase) {
    return phase == 1 ? ADDITION_EOS1 : ADDITION_EOS2;
}

static bndg_status ask(const bndg_eos *eos, Answers *answers) {
    return bndg_eos_evaluate(eos, STATES, answers->rho, answers->e, answers->p, answers->c,
                             answers->T);
}

/* ---- Writing ---- */

/* The variable that is sought, and the other one to break ties, both times the sign that makes the
 * extreme a maximum. */
typedef struct {
    int phase;
    double sought[STATES], other[STATES];
} Extremes;

static double sign_of(int state) {
    return state % 2 == 0 ? 1 : -1;
}

static bndg_status widen_extremes(const Chunk *chunk, void *data) {
    Extremes *extremes = data;
    TRY(bndgi_chunk_load(chunk, BNDG_CONSERVED));
    bndgi_chunk_set_thermodynamics(chunk, extremes->phase);
    for (int s = 0; s < STATES; s++)
        for (size_t i = 0; i < chunk->n; i++) {
            const double sought = sign_of(s) * (s < 2 ? chunk->rho : chunk->e)[i];
            const double other = sign_of(s) * (s < 2 ? chunk->e : chunk->rho)[i];
            if (sought > extremes->sought[s] ||
                (sought == extremes->sought[s] && other > extremes->other[s])) {
                extremes->sought[s] = sought;
                extremes->other[s] = other;
            }
        }
    return BNDG_OK;
}

/* Collective. */
static bndg_status choose_states(const bndg_field *field, int phase, Answers *answers) {
    const bndg_scheme *scheme = field->scheme;
    Extremes own = {.phase = phase, .sought = {-INFINITY, -INFINITY, -INFINITY, -INFINITY}};
    TRY(bndgi_agree(scheme->mesh,
                    bndgi_visit_chunks(field, 0, scheme->space.elements, widen_extremes, &own)));
    Extremes all = own;
    TRY(bndgi_reduce_highest(scheme->mesh, STATES, all.sought));
    for (int s = 0; s < STATES; s++)
        all.other[s] = own.sought[s] == all.sought[s] ? own.other[s] : -INFINITY;
    TRY(bndgi_reduce_highest(scheme->mesh, STATES, all.other));
    for (int s = 0; s < STATES; s++) {
        answers->rho[s] = sign_of(s) * (s < 2 ? all.sought : all.other)[s];
        answers->e[s] = sign_of(s) * (s < 2 ? all.other : all.sought)[s];
    }
    return BNDG_OK;
}

/* An EOS that has failed is no reason to lose the flow. */
bndg_status bndgi_add_eos_answers(Additions *additions, const bndg_field *field) {
    for (int phase = 1; phase <= 2; phase++) {
        const bndg_eos *eos = field->scheme->model->eos[phase - 1];
        if (!is_custom(&eos->description))
            continue;
        Answers answers;
        TRY(choose_states(field, phase, &answers));
        if (ask(eos, &answers) != BNDG_OK)
            continue;
        Cursor cursor = bndgi_append_addition(additions, kind_for(phase), WORDS);
        pass_answers(&cursor, &answers);
    }
    return BNDG_OK;
}

/* ---- Reading ---- */

/* The pressure of a liquid is a small difference of terms of the size of rho c^2. */
static bndg_status compare(const Answers *stored, const Answers *own, int s, int phase,
                           const char *path) {
    const double modulus = own->rho[s] * own->c[s] * own->c[s];
    const struct {
        char name;
        double stored, own, scale;
    } answers[] = {{'p', stored->p[s], own->p[s], modulus + fabs(own->p[s])},
                   {'c', stored->c[s], own->c[s], own->c[s]},
                   {'T', stored->T[s], own->T[s], own->T[s]}};
    for (size_t i = 0; i < sizeof answers / sizeof *answers; i++)
        if (!(fabs(answers[i].stored - answers[i].own) <= tolerance * answers[i].scale))
            return REFUSE(path,
                          "was made for another gas: at rho = %g and e = %g, the custom EOS of "
                          "phase %d has %c = %.10g, not %.10g",
                          own->rho[s], own->e[s], phase, answers[i].name, answers[i].stored,
                          answers[i].own);
    return BNDG_OK;
}

bndg_status bndgi_check_eos_answers(Additions *additions, const bndg_model *model,
                                    const char *path) {
    for (int phase = 1; phase <= 2; phase++) {
        Cursor cursor;
        if (bndgi_find_addition(additions, kind_for(phase), &cursor) < WORDS)
            continue;
        Answers stored = {.rho = {0}};
        pass_answers(&cursor, &stored);
        Answers own = stored;
        if (ask(model->eos[phase - 1], &own) != BNDG_OK)
            return REFUSE(path,
                          "was made for another gas: the EOS of phase %d fails on its states: %s",
                          phase, bndg_last_error());
        for (int s = 0; s < STATES; s++)
            TRY(compare(&stored, &own, s, phase, path));
    }
    return BNDG_OK;
}
