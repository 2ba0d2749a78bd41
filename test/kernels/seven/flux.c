/* The two-point fluxes on random pairs of states and random normals. */
#include "plain/robust.h"
#include "support/states.h"

enum {
    N = 301
};

/* One side of N pairs. */
typedef struct {
    const double *primitive, *conserved, *entropic, *entropy, *flux;
    const double *fluctuation; /* D- on the left, D+ on the right */
} Side;

typedef struct {
    const Physics *physics;
    const double *normal;
    Side side[2];
} Pairs;

static Side describe(const Physics *p, const double *normal, const double *primitive) {
    double *flux = scratch_array(N * (size_t)p->variables);
    const Side side = {
        .primitive = primitive,
        .conserved = converted(p->model, p->dim, N, BNDG_PRIMITIVE, primitive, BNDG_CONSERVED),
        .entropic = converted(p->model, p->dim, N, BNDG_PRIMITIVE, primitive, BNDG_ENTROPIC),
        .entropy = phase_entropies(p->gases, p->dim, N, primitive),
        .flux = flux};
    CHECK_OK(bndg_model_get_flux(p->model, p->dim, N, normal, side.conserved, flux));
    return side;
}

static Pairs pair_up(const Physics *p, const double *left, const double *right) {
    const double *normal = random_normals(p->dim, N);
    return (Pairs){p, normal, {describe(p, normal, left), describe(p, normal, right)}};
}

static Pairs random_pairs(const Physics *p, double spread) {
    const double *left = random_states(p->dim, N, spread);
    return pair_up(p, left, random_states(p->dim, N, spread));
}

static void apply(Pairs *pairs, const bndg_flux *flux) {
    const size_t size = N * (size_t)pairs->physics->variables;
    double *minus = scratch_array(size), *plus = scratch_array(size);
    CHECK_OK(bndg_flux_apply(flux, pairs->physics->dim, N, pairs->normal, pairs->side[0].conserved,
                             pairs->side[1].conserved, minus, plus));
    pairs->side[0].fluctuation = minus;
    pairs->side[1].fluctuation = plus;
}

static void apply_kind(Pairs *pairs, bndg_flux_kind kind) {
    bndg_flux *flux = create_flux(pairs->physics->model, kind);
    apply(pairs, flux);
    bndg_flux_destroy(flux);
}

/* V- . D- + V+ . D+ - [[q]], as a share of its terms. */
static double entropy_dissipation(const Pairs *pairs, size_t i) {
    const Physics *p = pairs->physics;
    Balance balance = {0};
    for (int s = 0; s < 2; s++) {
        const Side *side = &pairs->side[s];
        for (int v = 0; v < p->variables; v++) {
            const double V = variable(side->entropic, N, v)[i];
            add_term(&balance, V * variable(side->fluctuation, N, v)[i]);
            balance.size += fabs(V * variable(side->flux, N, v)[i]);
        }
        for (int phase = 1; phase <= 2; phase++)
            add_term(&balance,
                     (s == 0 ? 1 : -1) * variable(side->entropy, N, phase - 1)[i] *
                         normal_velocity(p->dim, N, side->primitive, pairs->normal, phase, i));
    }
    return imbalance(balance);
}

/* Adds D- + D+ - [[f]] of one variable. */
static void add_defect(Balance *balance, const Pairs *pairs, int v, size_t i) {
    for (int s = 0; s < 2; s++) {
        add_term(balance, variable(pairs->side[s].fluctuation, N, v)[i]);
        add_term(balance, (s == 0 ? 1 : -1) * variable(pairs->side[s].flux, N, v)[i]);
    }
}

TEST(fluxes_vanish_for_equal_states) {
    Physics p;
    for (int i = 0; sweep_physics(i, &p); i++) {
        const size_t size = N * (size_t)p.variables;
        const double *states = random_states(p.dim, N, 1);
        Pairs pairs = pair_up(&p, states, states);
        for (bndg_flux_kind kind = 0; kind <= BNDG_FLUX_HLLEM; kind++) {
            apply_kind(&pairs, kind);
            for (int s = 0; s < 2; s++)
                CHECK_AT_MOST(largest(size, pairs.side[s].fluctuation),
                              1e-14 * largest(size, pairs.side[s].flux));
        }
    }
}

TEST(fluxes_conserve_masses_momentum_and_energy) {
    Physics p;
    for (int i = 0; sweep_physics(i, &p); i++) {
        Pairs pairs = random_pairs(&p, 1);
        for (bndg_flux_kind kind = 0; kind <= BNDG_FLUX_HLLEM; kind++) {
            apply_kind(&pairs, kind);
            for (size_t k = 0; k < N; k++) {
                Balance mass2 = {0};
                add_defect(&mass2, &pairs, BNDG_INDEX_MASS(p.dim, 2), k);
                CHECK_NEAR(imbalance(mass2), 0, 1e-12);
                for (int v = 0; v < p.dim + 2; v++) {
                    Balance total = {0};
                    add_defect(&total, &pairs, BNDG_INDEX_MASS(p.dim, 1) + v, k);
                    if (v > 0)
                        add_defect(&total, &pairs, BNDG_INDEX_MASS(p.dim, 2) + v, k);
                    CHECK_NEAR(imbalance(total), 0, 1e-12);
                }
            }
        }
    }
}

TEST(fluxes_do_not_depend_on_which_side_is_left) {
    Physics p;
    for (int i = 0; sweep_physics(i, &p); i++) {
        Pairs pairs = random_pairs(&p, 1);
        double *reversed = scratch_array(N * (size_t)p.dim);
        for (int k = 0; k < N * p.dim; k++)
            reversed[k] = -pairs.normal[k];
        Pairs swapped = {&p, reversed, {pairs.side[1], pairs.side[0]}};
        for (bndg_flux_kind kind = 0; kind <= BNDG_FLUX_HLLEM; kind++) {
            apply_kind(&pairs, kind);
            apply_kind(&swapped, kind);
            for (int s = 0; s < 2; s++)
                CHECK_AT_MOST(relative_difference(N * (size_t)p.variables,
                                                  pairs.side[s].fluctuation,
                                                  swapped.side[1 - s].fluctuation),
                              1e-13);
        }
    }
}

TEST(entropy_conservative_flux_meets_the_entropy_identity) {
    const double spreads[] = {1, 0.1, 1e-2, 1e-3, 1e-6};
    Physics p;
    for (int i = 0; sweep_physics(i, &p); i++) {
        for (size_t s = 0; s < COUNT(spreads); s++) {
            Pairs pairs = random_pairs(&p, spreads[s]);
            apply_kind(&pairs, BNDG_FLUX_ENTROPY_CONSERVATIVE);
            for (size_t k = 0; k < N; k++)
                CHECK_NEAR(entropy_dissipation(&pairs, k), 0, 1e-13);
        }
    }
}

TEST(entropy_stable_flux_dissipates_entropy) {
    const double spreads[] = {1, 0.1, 1e-3};
    Physics p;
    for (int i = 0; sweep_physics(i, &p); i++) {
        for (size_t s = 0; s < COUNT(spreads); s++) {
            Pairs pairs = random_pairs(&p, spreads[s]);
            apply_kind(&pairs, BNDG_FLUX_ENTROPY_STABLE);
            for (size_t k = 0; k < N; k++)
                CHECK_AT_MOST(1e-12, entropy_dissipation(&pairs, k));
        }
    }
}

/* The dissipation as the paper prints it, with [[E]], produces entropy for this pair. */
TEST(entropy_stable_flux_dissipates_in_a_liquid_under_tension) {
    const Gas liquids[2] = {{.gamma = 4.4, .p_inf = 10, .cv = 1},
                            {.gamma = 4.4, .p_inf = 10, .cv = 1}};
    const double states[2][7] = {{0.5, 1, 0, -9, 1, 0, -9},
                                 {0.5, 1.01, 0, -8.901, 1.01, 0, -8.901}};
    const Physics p = {1, 7, BNDG_CHI_ZERO, liquids, create_model(liquids, BNDG_CHI_ZERO)};
    Pairs pairs = pair_up(&p, uniform_states(1, N, states[0]), uniform_states(1, N, states[1]));
    apply_kind(&pairs, BNDG_FLUX_ENTROPY_STABLE);
    CHECK_AT_MOST(1e-12, entropy_dissipation(&pairs, 0));
    bndg_model_destroy(p.model);
}

/* Jameson's condition: the momentum flux is the mass flux times the mean velocity, plus a pressure
 * term. At one pressure that term and d- together leave nothing in D-. */
static void check_kinetic_energy(const Pairs *pairs, int phase) {
    const int dim = pairs->physics->dim, m = BNDG_INDEX_MASS(dim, phase);
    const Side *left = &pairs->side[0], *right = &pairs->side[1];
    for (size_t k = 0; k < N; k++) {
        const double mass_flux = variable(left->flux, N, m)[k];
        const double h = mass_flux + variable(left->fluctuation, N, m)[k];
        for (int v = m + 1; v <= m + dim; v++) {
            const double u = variable(left->primitive, N, v)[k];
            const double mean_u = (u + variable(right->primitive, N, v)[k]) / 2;
            CHECK_NEAR(variable(left->fluctuation, N, v)[k], h * mean_u - mass_flux * u, 1e-12);
        }
    }
}

TEST(volume_fluxes_preserve_kinetic_energy) {
    const bndg_flux_kind kinds[] = {BNDG_FLUX_ENTROPY_CONSERVATIVE, BNDG_FLUX_CENTRAL};
    Physics p;
    for (int i = 0; sweep_physics(i, &p); i++) {
        double *left = random_states(p.dim, N, 1), *right = random_states(p.dim, N, 1);
        for (int phase = 1; phase <= 2; phase++) {
            fill_variable(left, N, BNDG_INDEX_PRESSURE(p.dim, phase), 1.5);
            fill_variable(right, N, BNDG_INDEX_PRESSURE(p.dim, phase), 1.5);
        }
        Pairs pairs = pair_up(&p, left, right);
        for (size_t k = 0; k < COUNT(kinds); k++) {
            apply_kind(&pairs, kinds[k]);
            check_kinetic_energy(&pairs, 1);
            check_kinetic_energy(&pairs, 2);
        }
    }
}

static void compare_with_plain(Pairs *pairs, PlainFlux plain) {
    const Physics *p = pairs->physics;
    const size_t variables = (size_t)p->variables;
    const PlainModel model = plain_model(p->gases, p->closure, p->dim);
    bndg_flux *flux = create_flux(p->model, plain.kind);
    if (plain.kind == BNDG_FLUX_ENTROPY_STABLE)
        CHECK_OK(bndg_flux_set_dissipation(flux, plain.epsilon_nu));
    apply(pairs, flux);
    bndg_flux_destroy(flux);
    const double *normals = transposed((size_t)p->dim, N, pairs->normal), *u[2], *found[2];
    for (int s = 0; s < 2; s++) {
        u[s] = transposed(variables, N, pairs->side[s].conserved);
        found[s] = transposed(variables, N, pairs->side[s].fluctuation);
    }
    for (size_t k = 0; k < N; k++) {
        PlainNode nodes[2];
        double expected[2][BNDG_MAX_VARIABLES];
        for (int s = 0; s < 2; s++)
            CHECK(plain_set_node(&model, u[s] + k * variables, &nodes[s]));
        const double *normal = normals + k * (size_t)p->dim;
        if (plain.kind >= BNDG_FLUX_RUSANOV)
            plain_robust_fluctuations(&model, plain.kind, &nodes[0], &nodes[1], normal, expected[0],
                                      expected[1]);
        else
            plain_fluctuations(&model, &plain, &nodes[0], &nodes[1], normal, expected[0],
                               expected[1]);
        for (int s = 0; s < 2; s++)
            CHECK_AT_MOST(largest_difference(variables, found[s] + k * variables, expected[s]),
                          1e-13 * (1 + largest(variables, expected[s])));
    }
}

TEST(fluxes_match_the_plain_version) {
    Physics p;
    for (int i = 0; sweep_physics(i, &p); i++) {
        if (p.gases != STIFFENED_GASES)
            continue;
        Pairs far = random_pairs(&p, 1), near = random_pairs(&p, 0.02);
        for (int k = 0; k < 2; k++) {
            Pairs *pairs = k == 0 ? &far : &near;
            compare_with_plain(pairs, (PlainFlux){BNDG_FLUX_ENTROPY_CONSERVATIVE, 0});
            compare_with_plain(pairs, (PlainFlux){BNDG_FLUX_ENTROPY_STABLE, 0.37});
            compare_with_plain(pairs, (PlainFlux){BNDG_FLUX_RUSANOV, 0});
            compare_with_plain(pairs, (PlainFlux){BNDG_FLUX_HLLEM, 0});
        }
    }
}
