/* The star states. The unknowns y[2 * phase + side] are the logarithms of p + p_inf behind the four
 * acoustic waves, relative to the phase's left state. Newton's method follows them from the problem
 * without a jump in alpha, where the phases are independent, while the jump grows to its size. */
#include "physics/riemann/star.h"

#include <math.h>
#include <string.h>

enum {
    UNKNOWNS = 4,
    NEWTON_STEPS = 40
};

static const double DIFFERENCE_STEP = 1e-6;

/* An update this small leaves an error of about its square. One this large could land on another
 * branch of solutions. */
static const double CONVERGED_UPDATE = 1e-8, LARGEST_UPDATE = 2;

/* Of the jump in alpha, in one step of the continuation. */
static const double LARGEST_GROWTH = 0.125, SMALLEST_GROWTH = 1e-7;

/* ---- The u_I wave ---- */

/* The side from which the first phase flows through the wave. */
static int upstream_side(const TwoPhases *riemann) {
    return riemann->phase[0].star[LEFT].u > interface_speed(riemann) ? LEFT : RIGHT;
}

/* The middle state has the entropy of the upstream side, and u and p of the other. */
static void set_states(TwoPhases *riemann, const double y[UNKNOWNS]) {
    for (int k = 0; k < UNKNOWNS; k++)
        riemann->phase[k / 2].star[k % 2] = bndgi_euler_star(&riemann->phase[k / 2], k % 2, y[k]);
    const int up = upstream_side(riemann), down = 1 - up;
    riemann->middle = riemann->phase[0].star[down];
    riemann->middle.rho =
        riemann->phase[0].star[up].rho * exp((y[down] - y[up]) / riemann->phase[0].gas[LEFT].gamma);
}

/* The first phase just beside the wave, in the wave's frame. */
static Fluid beside_interface(const TwoPhases *riemann, int side) {
    Fluid fluid = side == upstream_side(riemann) ? riemann->phase[0].star[side] : riemann->middle;
    fluid.u -= riemann->phase[1].star[side].u;
    return fluid;
}

/* The jumps of the wave's invariants: with w = u1 - u2, they are u2, alpha1 rho1 w, h1 + w^2 / 2
 * and alpha1 p1 + alpha2 p2 + alpha1 rho1 w^2.
 *
 * The mass flux is divided by the left density, so that it stays smooth when w changes sign. In the
 * last jump, [[p1]] is replaced by -rho w [[w]], as the third allows, with rho = [[p1]] / [[h1]] on
 * the isentrope: otherwise its round-off would hide the terms of a scarce second phase. */
static void get_jumps(TwoPhases *riemann, const double y[UNKNOWNS], double jumps[UNKNOWNS]) {
    set_states(riemann, y);
    const Fluid left = beside_interface(riemann, LEFT), right = beside_interface(riemann, RIGHT);
    const Fluid *other = riemann->phase[1].star;
    const double a_left = riemann->alpha1[LEFT], a_right = riemann->alpha1[RIGHT];
    const double kappa = 1 - 1 / riemann->phase[0].gas[LEFT].gamma, jump = y[RIGHT] - y[LEFT];
    const double heating = expm1(kappa * jump) / kappa; /* [[h1]] over the left (p + p_inf) / rho */
    const double rho = heating != 0 ? left.rho * expm1(jump) / heating : left.rho;
    const double m_left = a_left * left.rho * left.u, m_right = a_right * right.rho * right.u;
    const double w = (left.u + right.u) / 2, p1 = (left.p + right.p) / 2;
    const double inertia = (m_left + m_right - (a_left + a_right) * rho * w) / 2;
    jumps[0] = other[RIGHT].u - other[LEFT].u;
    jumps[1] = (m_right - m_left) / left.rho;
    jumps[2] = heating * left.stiffened_p / left.rho + w * (right.u - left.u);
    jumps[3] = (1 - a_right) * (other[RIGHT].p - p1) - (1 - a_left) * (other[LEFT].p - p1) +
               inertia * (right.u - left.u);
}

static bool is_subsonic(const TwoPhases *riemann) {
    for (int side = LEFT; side <= RIGHT; side++) {
        const Fluid fluid = beside_interface(riemann, side);
        const double lead =
            bndgi_euler_wave(&riemann->phase[0], side).tail - interface_speed(riemann);
        if (!(side_sign(side) * lead > 0 &&
              fabs(fluid.u) < bndgi_fluid_sound_speed(&riemann->phase[0].gas[LEFT], fluid)))
            return false;
    }
    return true;
}

/* ---- Newton's method ---- */

/* A matrix, with the right-hand side as its last column. */
typedef double System[UNKNOWNS][UNKNOWNS + 1];

static void linearise(TwoPhases *riemann, const double y[UNKNOWNS], System system) {
    double moved[UNKNOWNS], above[UNKNOWNS], below[UNKNOWNS], jumps[UNKNOWNS];
    get_jumps(riemann, y, jumps);
    for (int j = 0; j < UNKNOWNS; j++) {
        memcpy(moved, y, sizeof moved);
        moved[j] = y[j] + DIFFERENCE_STEP;
        get_jumps(riemann, moved, above);
        moved[j] = y[j] - DIFFERENCE_STEP;
        get_jumps(riemann, moved, below);
        for (int i = 0; i < UNKNOWNS; i++)
            system[i][j] = (above[i] - below[i]) / (2 * DIFFERENCE_STEP);
        system[j][UNKNOWNS] = jumps[j];
    }
}

/* Gauss-Jordan elimination. Each row pivots on its largest entry, so its units do not matter. A
 * singular matrix leaves a value that is not finite. */
static void solve_linear(System system, double x[UNKNOWNS]) {
    int pivots[UNKNOWNS] = {0};
    for (int i = 0; i < UNKNOWNS; i++) {
        const double *row = system[i];
        for (int j = 1; j < UNKNOWNS; j++)
            if (fabs(row[j]) > fabs(row[pivots[i]]))
                pivots[i] = j;
        for (int k = 0; k < UNKNOWNS; k++) {
            if (k == i)
                continue;
            const double factor = system[k][pivots[i]] / row[pivots[i]];
            for (int j = 0; j <= UNKNOWNS; j++)
                system[k][j] = j == pivots[i] ? 0 : system[k][j] - factor * row[j];
        }
        x[i] = NAN;
    }
    for (int i = 0; i < UNKNOWNS; i++)
        x[pivots[i]] = system[i][UNKNOWNS] / system[i][pivots[i]];
}

/* Changes y only if it converges. */
static bool newton(TwoPhases *riemann, double y[UNKNOWNS]) {
    double trial[UNKNOWNS];
    memcpy(trial, y, sizeof trial);
    for (int step = 0; step < NEWTON_STEPS; step++) {
        System system;
        double update[UNKNOWNS], size = 0;
        linearise(riemann, trial, system);
        solve_linear(system, update);
        for (int i = 0; i < UNKNOWNS; i++) {
            trial[i] -= update[i];
            size += fabs(update[i]);
        }
        if (!(size < LARGEST_UPDATE))
            return false;
        if (size < CONVERGED_UPDATE) {
            memcpy(y, trial, sizeof trial);
            return true;
        }
    }
    return false;
}

/* ---- Continuation ---- */

static double logit(double alpha) {
    return log(alpha / (1 - alpha));
}

/* The problem with a share of the jump in logit(alpha), which treats each decade of a scarce phase
 * alike. */
static TwoPhases with_share_of_jump(const TwoPhases *riemann, double share) {
    TwoPhases eased = *riemann;
    const double centre = (logit(riemann->alpha1[LEFT]) + logit(riemann->alpha1[RIGHT])) / 2;
    for (int side = LEFT; side <= RIGHT && share < 1; side++)
        eased.alpha1[side] =
            1 / (1 + exp(-centre - share * (logit(riemann->alpha1[side]) - centre)));
    return eased;
}

static bool grow_jump(const TwoPhases *riemann, double y[UNKNOWNS]) {
    double share = 0, growth = LARGEST_GROWTH;
    while (share < 1 && growth > SMALLEST_GROWTH) {
        const double next = fmin(1, share + growth);
        TwoPhases eased = with_share_of_jump(riemann, next);
        if (newton(&eased, y)) {
            share = next;
            growth = fmin(2 * growth, LARGEST_GROWTH);
        } else {
            growth /= 4;
        }
    }
    return share == 1;
}

bndg_status bndgi_riemann_solve(TwoPhases *riemann) {
    double y[UNKNOWNS] = {0};
    TRY(bndgi_euler_solve(&riemann->phase[0], "phase 1", &y[0]));
    TRY(bndgi_euler_solve(&riemann->phase[1], "phase 2", &y[2]));
    y[1] = y[0];
    y[3] = y[2];
    const bool reached = !is_coupled(riemann) || grow_jump(riemann, y);
    set_states(riemann, y);
    if (is_coupled(riemann) && !is_subsonic(riemann))
        return FAIL(BNDG_ERROR_UNSUPPORTED,
                    "no exact solution was found: phase 1 is supersonic relative to the jump in "
                    "alpha1, and only the subsonic ordering of the waves is solved");
    if (!reached)
        return FAIL(BNDG_ERROR_UNSUPPORTED,
                    "no exact solution was found: the subsonic ones end, at a sonic point or a "
                    "vacuum, before the jump in alpha1 reaches its size");
    return BNDG_OK;
}
