/* Configurations to and from text. */
#include "bench/bench.h"

#include "base/isa.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char *const FLOW_NAMES[] = {"smooth", "bubble", "mixture", "drops", NULL};
static const char *const MESH_NAMES[] = {"box", "curved", "simplices", NULL};
static const char *const SOLVER_NAMES[] = {"library", "callback", "plain", NULL};
const char *const PRESET_NAMES[] = {"robust", "paper", NULL};
const char *const ISA_NAMES[] = {"baseline", "avx2", "avx512", NULL};
const char *const METHOD_NAMES[] = {"euler", "ssprk33", "ssprk43", "ssprk104", NULL};

void give_up(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    fputs("bench: ", stderr);
    vfprintf(stderr, format, arguments);
    fputc('\n', stderr);
    va_end(arguments);
    exit(EXIT_FAILURE);
}

void must(bndg_status status) {
    if (status != BNDG_OK)
        give_up("%s: %s", bndg_status_string(status), bndg_last_error());
}

Config default_config(void) {
    return (Config){.dim = 2,
                    .degree = 3,
                    .nodes = 1e6,
                    .isa = (bndg_isa)bndgi_widest_isa(),
                    .method = BNDG_SSPRK33,
                    .threads = 1,
                    .repeats = 5};
}

static bool has_key(const char *option, const char *key) {
    const size_t length = strlen(key);
    return strncmp(option, key, length) == 0 && option[length] == '=';
}

static double number(const char *option, double lowest, double highest) {
    const char *text = strchr(option, '=') + 1;
    char *end = NULL;
    const double value = strtod(text, &end);
    if (end == text || *end != '\0' || !(value >= lowest && value <= highest))
        give_up("%s: expected a number from %g to %g", option, lowest, highest);
    return value;
}

static int choice(const char *option, const char *const *names) {
    for (int i = 0; names[i] != NULL; i++)
        if (strcmp(strchr(option, '=') + 1, names[i]) == 0)
            return i;
    give_up("%s: no such value; see --help", option);
}

void set_option(Config *config, const char *option) {
    if (has_key(option, "dim"))
        config->dim = (int)number(option, 1, BNDG_MAX_DIM);
    else if (has_key(option, "degree"))
        config->degree = (int)number(option, 1, BNDG_MAX_DEGREE);
    else if (has_key(option, "nodes"))
        config->nodes = number(option, 1, 1e12);
    else if (has_key(option, "mesh"))
        config->mesh = (MeshKind)choice(option, MESH_NAMES);
    else if (has_key(option, "flow"))
        config->flow = (Flow)choice(option, FLOW_NAMES);
    else if (has_key(option, "start"))
        config->start = number(option, 0, 1e3);
    else if (has_key(option, "solver"))
        config->solver = (Solver)choice(option, SOLVER_NAMES);
    else if (has_key(option, "preset"))
        config->preset = (bndg_preset)choice(option, PRESET_NAMES);
    else if (has_key(option, "isa"))
        config->isa = (bndg_isa)choice(option, ISA_NAMES);
    else if (has_key(option, "method"))
        config->method = (bndg_method)choice(option, METHOD_NAMES);
    else if (has_key(option, "threads"))
        config->threads = (int)number(option, 1, BNDG_MAX_THREADS);
    else if (has_key(option, "repeats"))
        config->repeats = (int)number(option, 1, 1e9);
    else
        give_up("%s: no such option; see --help", option);
    if (config->isa > default_config().isa)
        give_up("%s: this processor lacks it", option);
}

void print_config(const Config *config) {
    printf(
        "dim=%d degree=%d nodes=%g mesh=%s flow=%s start=%g solver=%s preset=%s isa=%s method=%s "
        "threads=%d repeats=%d\n",
        config->dim, config->degree, config->nodes, MESH_NAMES[config->mesh],
        FLOW_NAMES[config->flow], config->start, SOLVER_NAMES[config->solver],
        PRESET_NAMES[config->preset], ISA_NAMES[config->isa], METHOD_NAMES[config->method],
        config->threads, config->repeats);
}
