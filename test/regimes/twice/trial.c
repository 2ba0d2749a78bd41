#include "regimes/twice/trial.h"

#include "command/command.h"

#include <stdio.h>
#include <string.h>

/* A result's error is estimated from its difference to that on elements of half the size. At an
 * order of 1 the error is twice that. A smeared contact converges at 2/3, which makes it 2.7. */
static const double RICHARDSON = 2.7;

typedef struct {
    Flow flow;
    Result result;
    const char *name;
    bool estimated;
    Differences error;
} Posed;

static Finding *add_finding(Trial *trial, Symptom symptom, const Pose *pose, const Flow *flow,
                            double size) {
    Finding *finding = &trial->findings[trial->count++];
    *finding = (Finding){symptom, pose, *flow, size, 0, ""};
    return finding;
}

/* False, with a finding, if the run fails or takes too many steps. */
static bool run(Trial *trial, const Pose *pose, Posed *posed, bool from_start) {
    const Result *result = &posed->result;
    posed->result = run_flow(&posed->flow, posed->name, from_start);
    trial->runs++;
    const bool slow = takes_too_many_steps(result);
    if (result->done && !slow)
        return true;
    Finding *finding = add_finding(trial, slow ? TOO_MANY_STEPS : FAILS, pose, &posed->flow,
                                   result->steps / result->expected_steps);
    if (slow)
        snprintf(finding->text, sizeof finding->text, "%s takes %s%.0f steps for %.0f", posed->name,
                 result->done ? "" : "over ", result->steps, result->expected_steps);
    else
        snprintf(finding->text, sizeof finding->text, "%s fails: %.*s", posed->name,
                 (int)strcspn(result->message, "\n"), result->message);
    return false;
}

/* The finer run is costly, so it is made only once a difference asks for it. */
static bool estimate_error(Trial *trial, const Pose *pose, const Posed *first, Posed *posed) {
    if (posed->estimated)
        return true;
    char name[64];
    snprintf(name, sizeof name, "%s_finer", posed->name);
    Posed finer = {.flow = posed->flow, .name = name};
    for (int a = 0; a < finer.flow.dim; a++)
        finer.flow.elements[a] *= 2;
    if (!run(trial, pose, &finer, false))
        return false;
    posed->error = differences(&first->flow, &first->result, &posed->result, &finer.result);
    for (int i = 0; i < QUANTITIES; i++)
        posed->error.of[i] *= RICHARDSON;
    return posed->estimated = true;
}

/* The quantity that most exceeds the pose's share and these errors, or QUANTITIES. */
static Quantity worst_excess(const Differences *found, const Pose *pose,
                             const Differences *errors) {
    Quantity worst = QUANTITIES;
    for (Quantity i = 0; i < QUANTITIES; i++)
        if (!(found->of[i] <= pose->share + errors->of[i]) &&
            (worst == QUANTITIES || !(found->of[i] <= found->of[worst])))
            worst = i;
    return worst;
}

/* Units that are next to those of the first pose change every rounding, and nothing else. Two draws
 * of amplified round-off are taken to lie within a factor of 30. */
static bool amplifies_round_off(Trial *trial, const Posed *first, Quantity quantity, double size) {
    Flow nudged = first->flow;
    nudged.frame.units = (Units){1 + 3e-11, 1 + 5e-11, 1 + 7e-11, 1 + 2e-11};
    const Result result = run_flow(&nudged, "nudged", false);
    trial->runs++;
    return !result.done ||
           size <=
               30 * differences(&first->flow, &first->result, &first->result, &result).of[quantity];
}

static void compare_results(Trial *trial, const Pose *pose, Posed *first, Posed *second) {
    const Differences found =
        differences(&first->flow, &first->result, &first->result, &second->result);
    Differences errors = {{0}};
    Posed *const poses[] = {first, second};
    for (size_t k = 0; k < pose->errors && worst_excess(&found, pose, &errors) != QUANTITIES; k++) {
        if (!estimate_error(trial, pose, first, poses[k]))
            return;
        for (int i = 0; i < QUANTITIES; i++)
            errors.of[i] += poses[k]->error.of[i];
    }
    const Quantity worst = worst_excess(&found, pose, &errors);
    if (worst == QUANTITIES)
        return;
    const bool amplifies =
        pose->errors == NEITHER && amplifies_round_off(trial, first, worst, found.of[worst]);
    Finding *finding =
        add_finding(trial, amplifies ? AMPLIFIES : DIFFERS, pose, &second->flow, found.of[worst]);
    finding->error = errors.of[worst];
    snprintf(finding->text, sizeof finding->text,
             "%s differs in %s by %.2g of its range, for %.2g%s", pose->name, quantity_name(worst),
             found.of[worst], pose->share + errors.of[worst], amplifies ? "; so does nudged" : "");
}

/* Each count is taken over the one expected. The last step of a run is cut short, so one more is
 * allowed for. Only the same discrete problem may not take fewer. */
static bool compare_steps(Trial *trial, const Pose *pose, const Posed *first, const Posed *second) {
    const double alike =
        first->result.steps * expected_step(&first->flow) / expected_step(&second->flow);
    const double steps = second->result.steps, factor = pose->errors == NEITHER ? 1.25 : 3;
    if (steps <= factor * alike + 1 && (pose->errors != NEITHER || alike <= factor * steps + 1))
        return true;
    Finding *finding = add_finding(trial, OTHER_STEPS, pose, &second->flow, steps / alike);
    snprintf(finding->text, sizeof finding->text,
             "%s takes %.0f steps, where the first asks for %.0f", pose->name, steps, alike);
    return false;
}

/* Each pose has random numbers of its own, so that a new one leaves the others as they were. The
 * seeds are mixed as in Steele, Lea and Flood (2014), or the streams would follow each other. */
static void start_random(unsigned long seed, size_t stream) {
    uint64_t z = (seed + ((uint64_t)stream << 40)) * 0x9E3779B97F4A7C15U;
    z = (z ^ z >> 30) * 0xBF58476D1CE4E5B9U;
    z = (z ^ z >> 27) * 0x94D049BB133111EBU;
    random_seed(z ^ z >> 31);
}

Trial try_flow(unsigned long seed) {
    scratch_free();
    run_shell("rm -f *.ini *.msh");
    start_random(seed, 0);
    Trial trial = {0};
    Posed first = {.flow = random_flow(), .name = "first"};
    if (!run(&trial, NULL, &first, true))
        return trial;
    for (size_t i = 0; i < POSE_COUNT; i++) {
        const Pose *pose = &POSES[i];
        Posed second = {.flow = first.flow, .name = pose->name};
        start_random(seed, 1 + i);
        if (one_in(pose->rarity) && pose->apply(&second.flow) &&
            run(&trial, pose, &second, false) && compare_steps(&trial, pose, &first, &second))
            compare_results(&trial, pose, &first, &second);
    }
    return trial;
}

const char *keep_case_files(unsigned long seed) {
    static char folder[sizeof BNDG_BUILD_DIR + 32];
    snprintf(folder, sizeof folder, "%s/twice/%lu", BNDG_BUILD_DIR, seed);
    run_shell("d='%s'; rm -rf \"$d\"; mkdir -p \"$d\"; cp *.ini *.msh \"$d\"", folder);
    return folder;
}
