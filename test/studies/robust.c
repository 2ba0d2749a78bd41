/* The full runs behind docs/robust.md. Each prints a table, and checks what holds for all of its
 * rows. */
#include "kernels/equilibrium/gas_liquid.h"
#include "kernels/seven/wave.h"

#include <stdio.h>

static void print_measures(const Measures *measures) {
    printf(" | %.4f %4.1f%% %.2f %5zu", measures->error, 100 * measures->overshoot,
           measures->variation, measures->run.steps);
    fflush(stdout);
}

TEST(presets) {
    puts("RP1 to RP5 by SSPRK(3,3): error, overshoot, variation, steps");
    Setup setup = tube_setup(1, 100);
    for (setup.preset = 0; setup.preset <= BNDG_PRESET_PAPER; setup.preset++) {
        printf("%-6s", setup.preset == BNDG_PRESET_PAPER ? "paper" : "robust");
        for (int i = 0; i < PAPER_TUBES; i++) {
            const Measures measures = measure_tube(&PAPER_TUBE[i], setup, BNDG_SSPRK33);
            print_measures(&measures);
            if (setup.preset == BNDG_PRESET_ROBUST)
                check_measures(&measures, PAPER_TUBE_ERROR[i]);
        }
        puts("");
    }
}

TEST(methods) {
    static const char *const names[] = {"", "SSPRK33", "SSPRK43", "SSPRK104"};
    puts("RP1 to RP5, and RP5 with alpha = 1e-6 and 1e-9: error, overshoot, variation, steps");
    for (bndg_method method = BNDG_SSPRK33; method <= BNDG_SSPRK104; method++) {
        printf("%-8s", names[method]);
        for (int i = 0; i < PAPER_TUBES + 2; i++) {
            const bool pure = i >= PAPER_TUBES;
            const Tube tube =
                pure ? nearly_pure_tube(i == PAPER_TUBES ? 1e-6 : 1e-9) : PAPER_TUBE[i];
            const Measures measures = measure_tube(&tube, tube_setup(1, 100), method);
            print_measures(&measures);
            check_measures(&measures, pure ? 0.012 : PAPER_TUBE_ERROR[i]);
        }
        puts("");
    }
}

TEST(refinement) {
    puts("RP1 to RP5 by elements: error, overshoot, variation, steps");
    double coarser[PAPER_TUBES] = {1, 1, 1, 1, 1};
    for (size_t elements = 100; elements <= 800; elements *= 2) {
        printf("%3zu", elements);
        for (int i = 0; i < PAPER_TUBES; i++) {
            const Measures measures =
                measure_tube(&PAPER_TUBE[i], tube_setup(1, elements), BNDG_SSPRK43);
            print_measures(&measures);
            check_measures(&measures, 0.7 * coarser[i]);
            coarser[i] = measures.error;
        }
        puts("");
    }
}

TEST(dimensions) {
    puts("RP1 to RP5 along the last axis, and with chi = 1 and the phases exchanged");
    for (int i = 0; i < 6; i++) {
        Setup setup = tube_setup(1 + i / 2, 100);
        setup.closure = i % 2 == 0 ? BNDG_CHI_ZERO : BNDG_CHI_ONE;
        printf("%dD, chi = %d", setup.dim, i % 2);
        for (int number = 0; number < PAPER_TUBES; number++) {
            const Measures measures = measure_tube(&PAPER_TUBE[number], setup, BNDG_SSPRK104);
            print_measures(&measures);
            check_measures(&measures, PAPER_TUBE_ERROR[number]);
        }
        puts("");
    }
}

TEST(degrees) {
    puts("RP1 to RP5 by degree, on about 400 nodes");
    for (int degree = 1; degree <= 7; degree++) {
        Setup setup = tube_setup(1, (size_t)(10 * lround(40.0 / (degree + 1))));
        setup.degree = degree;
        printf("%d", degree);
        for (int number = 0; number < PAPER_TUBES; number++) {
            const Measures measures = measure_tube(&PAPER_TUBE[number], setup, BNDG_SSPRK43);
            print_measures(&measures);
            CHECK_AT_MOST(measures.error, 0.035);
        }
        puts("");
    }
}

/* The parameters were not fitted to these. Phase 1 is the gas and phase 2 the solid. */
static const Tube OTHER_TUBES[] = {{"shock tubes in both phases",
                                    {{1.4, 0, 1, 0, 0}, {1.4, 0, 1, 0, 0}},
                                    {0.6, 0.5, 0, 1, 1, 0, 1},
                                    {0.2, 1.5, 0, 2, 2, 0, 2},
                                    0.5,
                                    0.1},
                                   {"a gas and a stiff solid",
                                    {{1.4, 0, 1, 0, 0}, {3, 100, 1, 0, 0}},
                                    {0.6, 1.5, 0, 2, 800, 0, 500},
                                    {0.7, 1, 0, 1, 1000, 0, 600},
                                    0.5,
                                    0.1},
                                   {"streams that slip",
                                    {{1.4, 0, 1, 0, 0}, {1.4, 0, 1, 0, 0}},
                                    {0.1, 1, 0, 1, 1, 0.9, 2.5},
                                    {0.8, 1.2, 1, 2, 1, 0, 1},
                                    0.5,
                                    0.1},
                                   {"gas into a dense bed",
                                    {{1.4, 0, 1, 0, 0}, {1.4, 0, 1, 0, 0}},
                                    {0.2, 0.2, 0, 0.3, 1, 0, 1},
                                    {0.7, 1, 0, 1, 1, 0, 1},
                                    0.5,
                                    0.2},
                                   {"waves that coincide",
                                    {{1.4, 0, 1, 0, 0}, {1.4, 0, 1, 0, 0}},
                                    {0.9, 0.5806, 1.5833, 1.375, 0.2068, 1.4166, 0.0416},
                                    {0.8, 0.489, -0.70138, 0.986, 2.2263, 0.9366, 6},
                                    0.5,
                                    0.1},
                                   {"sonic rarefactions",
                                    {{1.4, 0, 1, 0, 0}, {1.4, 0, 1, 0, 0}},
                                    {0.2, 1, 0.75, 1, 1, 0.75, 1},
                                    {0.7, 0.125, 0, 0.1, 0.125, 0, 0.1},
                                    0.5,
                                    0.15}};

TEST(other_problems) {
    puts("Other problems on 100 and 400 elements: error, overshoot, variation, steps");
    for (size_t i = 0; i < COUNT(OTHER_TUBES); i++) {
        printf("%-27s", OTHER_TUBES[i].name);
        const Measures coarse = measure_tube(&OTHER_TUBES[i], tube_setup(1, 100), BNDG_SSPRK43);
        const Measures fine = measure_tube(&OTHER_TUBES[i], tube_setup(1, 400), BNDG_SSPRK43);
        print_measures(&coarse);
        print_measures(&fine);
        puts("");
        CHECK_AT_MOST(fine.error, 0.5 * coarse.error);
    }
}

static void compare_waves(Setup setup, size_t elements, double end_time) {
    double errors[2][2];
    for (size_t fine = 0; fine < 2; fine++)
        for (setup.preset = 0; setup.preset <= BNDG_PRESET_PAPER; setup.preset++)
            errors[fine][setup.preset] =
                wave_error(setup, BNDG_SSPRK33, elements << fine, end_time);
    printf("%dD %6d %8zu", setup.dim, setup.degree, elements);
    for (int fine = 0; fine < 2; fine++) {
        printf(" | %.2e %.2e", errors[fine][BNDG_PRESET_ROBUST], errors[fine][BNDG_PRESET_PAPER]);
        CHECK_AT_MOST(errors[fine][BNDG_PRESET_ROBUST], 1.2 * errors[fine][BNDG_PRESET_PAPER]);
    }
    printf(" | %.2f %.2f\n", log2(errors[0][0] / errors[1][0]), log2(errors[0][1] / errors[1][1]));
}

TEST(smooth_waves) {
    puts("   degree elements | L1 error, robust and paper | on twice the elements | orders");
    for (int dim = 1; dim <= 2; dim++)
        for (int degree = 1; degree <= 3; degree++)
            compare_waves((Setup){.dim = dim, .degree = degree}, 32, dim == 1 ? 5 : 1);
}

typedef struct {
    double entropy;
    size_t rises;
} Watch;

static bndg_reply watch_entropy(void *context, bndg_field *field, double dt) {
    (void)dt;
    Watch *watch = context;
    const double before = watch->entropy;
    CHECK_OK(bndg_field_get_total(field, BNDG_TOTAL_ENTROPY, &watch->entropy));
    watch->rises += watch->entropy > before;
    return BNDG_CONTINUE;
}

TEST(entropy) {
    puts("Periodic RP1 to RP5 by chi: the steps in which the entropy rises, of all; its whole "
         "change");
    for (bndg_closure closure = 0; closure <= BNDG_CHI_ONE; closure++) {
        printf("%.1f", 0.5 * (int)closure);
        for (int number = 0; number < PAPER_TUBES; number++) {
            Setup setup = tube_setup(1, 100);
            setup.bounded = false;
            setup.closure = closure;
            Rig rig = tube_rig(&PAPER_TUBE[number], setup);
            const double initial = rig_total(&rig, BNDG_TOTAL_ENTROPY);
            Watch watch = {initial, 0};
            bndg_stepper *stepper = rig_stepper(&rig, BNDG_SSPRK43);
            CHECK_OK(bndg_stepper_set_step_hook(stepper, watch_entropy, &watch));
            CHECK_OK(bndg_stepper_advance(stepper, rig.field, PAPER_TUBE[number].end_time));
            printf(" | %zu of %4zu %8.1e", watch.rises,
                   bndg_stepper_count(stepper, BNDG_COUNT_STEPS), watch.entropy - initial);
            CHECK(watch.entropy < initial);
            bndg_stepper_destroy(stepper);
            rig_destroy(&rig);
        }
        puts("");
    }
}

/* Prints and does not check: a few problems miss the 5% that the rest meet. */
TEST(random_problems) {
    const double strengths[] = {1, 0.3, 0.1, 0.03, 0.01};
    const int count = 200;
    printf("Overshoot in %d random problems\nstrength   mean  above 3%%  above 5%%  largest\n",
           count);
    for (size_t s = 0; s < COUNT(strengths); s++) {
        int above[2] = {0};
        double sum = 0, worst = 0;
        for (int i = 0; i < count; i++) {
            const Tube tube = random_tube(strengths[s]);
            const double overshoot =
                measure_tube(&tube, tube_setup(1, 100), BNDG_SSPRK43).overshoot;
            above[0] += overshoot > 0.03;
            above[1] += overshoot > 0.05;
            sum += overshoot;
            worst = larger(worst, overshoot);
        }
        printf("%8g %5.2f%% %9d %9d %7.1f%%\n", strengths[s], 100 * sum / count, above[0], above[1],
               100 * worst);
    }
}

/* The step that the data alone would allow, times this, is the least that counts as progress. */
static const double LEAST_STEP = 1e-3;

TEST(stress) {
    const int count = 2000;
    int stopped = 0, slow = 0;
    size_t steps = 0, rejected = 0;
    for (int i = 0; i < count; i++) {
        const Tube tube = violent_tube();
        Rig rig = violent_rig(&tube, i);
        const double expected = ceil(tube.end_time / (2 * 0.9 * rig_time_step(&rig)));
        const Run run = run_rig(&rig, BNDG_SSPRK43, tube.end_time, (size_t)(expected / LEAST_STEP));
        if (run.status != BNDG_OK)
            printf("problem %d stops after %zu steps: %s\n", i, run.steps, bndg_last_error());
        CHECK(run.status == BNDG_OK || run.status == BNDG_STOPPED || run.status == BNDG_ERROR_STEP);
        converted(rig.model, rig.dim, rig.nodes, BNDG_CONSERVED, rig_values(&rig, BNDG_CONSERVED),
                  BNDG_PRIMITIVE);
        stopped += run.status != BNDG_OK;
        slow += (double)run.steps > 10 * expected;
        steps += run.steps;
        rejected += run.rejected;
        rig_destroy(&rig);
    }
    printf("%d violent problems: %d stop early, %d take over 10 times the steps that their data "
           "suggest; %zu steps, %zu retries\n",
           count, stopped, slow, steps, rejected);
}

TEST(stress_with_gas_and_liquid) {
    const int count = 2000;
    int exact = 0, missed = 0, missed_of_range = 0;
    size_t steps = 0, rejected = 0;
    for (int i = 0; i < count; i++) {
        const Tube tube = random_gas_liquid_tube();
        const Trial trial = try_gas_liquid(&tube, i, BNDG_AUTOMATIC);
        CHECK_OK(trial.run.status);
        if (trial.error > 0.05)
            printf("problem %d: the interface's velocity errs by %.0f%%, or %.2g%% of the range\n",
                   i, 100 * trial.error, 100 * trial.error_of_range);
        exact += trial.measured;
        missed += trial.error > 0.05;
        missed_of_range += trial.error_of_range > 0.05;
        steps += trial.run.steps;
        rejected += trial.run.rejected;
    }
    printf(
        "%d problems of gas and liquid: %d of %d err by over 5%% of the interface's velocity, and "
        "%d by over 5%% of the range; %zu steps, %zu retries\n",
        count, missed, exact, missed_of_range, steps, rejected);
}
