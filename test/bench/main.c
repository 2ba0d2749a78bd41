/* The benchmark's tables. */
#include "bench/bench.h"

#include "bench/limits.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* A field, a stepper's copies of it and the scheme's tables then fit in a cache of 1 MB. */
static const double IN_CACHE = 3072;

static double cost_at(Config config, double nodes) {
    config.nodes = nodes;
    return measure(&config).ns;
}

static double cost_of(Config config, Solver solver) {
    config.solver = solver;
    return measure(&config).ns;
}

static void machine(Config config) {
    puts("One core's limits\n"
         "isa        GFLOP/s  divisions/ns  streaming GB/s");
    const size_t field_size = (size_t)config.nodes * BNDG_MAX_VARIABLES * sizeof(double);
    for (bndg_isa isa = BNDG_ISA_BASELINE; isa <= config.isa && isa <= BNDG_ISA_AVX512; isa++)
        printf("%-9s %8.1f %13.2f %15.1f\n", ISA_NAMES[isa], LIMITS[isa]->flops(),
               LIMITS[isa]->divisions(), LIMITS[isa]->bytes(field_size));
}

/* Returns the cost of the large case. */
static double print_plain_row(Config config) {
    config.solver = SOLVER_PLAIN;
    config.preset = BNDG_PRESET_PAPER;
    const double cost = measure(&config).ns;
    printf("%dD   %-7s %-9s %9.1f %7.1f\n", config.dim, PRESET_NAMES[config.preset], "plain",
           cost_at(config, IN_CACHE), cost);
    return cost;
}

static void print_solver_rows(Config config, double plain_cost) {
    Config bubble = config;
    bubble.flow = FLOW_BUBBLE;
    const bndg_isa widest = config.isa;
    for (config.isa = BNDG_ISA_BASELINE; config.isa <= widest; config.isa++) {
        bubble.isa = config.isa;
        const double cost = measure(&config).ns;
        printf("%dD   %-7s %-9s %9.1f %7.1f %10.1f %7.1f %12.1f\n", config.dim,
               PRESET_NAMES[config.preset], ISA_NAMES[config.isa], cost_at(config, IN_CACHE), cost,
               cost_at(bubble, IN_CACHE), measure(&bubble).ns, plain_cost / cost);
    }
}

static void solvers(Config config) {
    printf("Degree %d, in ns a node and stage: in cache (%g nodes) and large (%g nodes)\n"
           "                           smooth flow       shock-bubble  times plain\n"
           "dim  preset  isa        in cache   large   in cache   large        large\n",
           config.degree, IN_CACHE, config.nodes);
    config.flow = FLOW_SMOOTH;
    for (config.dim = 1; config.dim <= BNDG_MAX_DIM; config.dim++) {
        const double plain_cost = print_plain_row(config);
        for (config.preset = 0; config.preset <= BNDG_PRESET_PAPER; config.preset++)
            print_solver_rows(config, plain_cost);
    }
}

static void degrees(Config config) {
    printf("By degree, in ns a node and stage: in cache and large\n"
           "degree               1D               2D               3D\n");
    for (config.degree = 1; config.degree <= 7; config.degree++) {
        printf("%-6d", config.degree);
        for (config.dim = 1; config.dim <= BNDG_MAX_DIM; config.dim++) {
            /* A mesh of few elements would leave the lanes of its last vector idle. */
            const double small = fmax(IN_CACHE, 8 * pow(config.degree + 1, config.dim));
            printf(" %9.1f %6.1f", cost_at(config, small), measure(&config).ns);
        }
        putchar('\n');
    }
}

static void print_ratio(const char *label, double cost, double reference) {
    printf("%-48s %6.1f / %5.1f ns = %.2f\n", label, cost, reference, cost / reference);
}

/* A large bubble takes minutes to develop. A small one has more of its elements at a front. */
static void shocks(Config config) {
    puts("The shock-bubble against smooth flow");
    Config bubble = config;
    bubble.flow = FLOW_BUBBLE;
    print_ratio("large, at the start", measure(&bubble).ns, measure(&config).ns);
    bubble.start = 0.7;
    print_ratio("100,000 nodes, with the shock past the bubble", cost_at(bubble, 1e5),
                cost_at(config, 1e5));
    bubble.start = 3;
    print_ratio("30,000 nodes, with echoes all over the box", cost_at(bubble, 3e4),
                cost_at(config, 3e4));
}

static Cost cost_in(Config config, Flow flow) {
    config.flow = flow;
    return measure(&config);
}

/* The elements on subcells are charged with all that the drops cost beyond smooth flow. */
static void mixtures(Config config) {
    puts("The equilibrium limit");
    for (config.dim = 1; config.dim <= BNDG_MAX_DIM; config.dim++) {
        const double smooth = cost_in(config, FLOW_MIXTURE).ns;
        printf("%dD ", config.dim);
        print_ratio("smooth, against the seven equations", smooth, cost_in(config, FLOW_SMOOTH).ns);
        const Cost drops = cost_in(config, FLOW_DROPS);
        printf("%dD ", config.dim);
        print_ratio("on subcells, against smooth", smooth + (drops.ns - smooth) / drops.blended,
                    smooth);
    }
}

static void meshes(Config config) {
    static const char *const labels[] = {NULL, "curved, connected as a box",
                                         "curved, split simplices"};
    puts("Unstructured meshes against a box");
    config.flow = FLOW_SMOOTH;
    for (config.dim = 2; config.dim <= BNDG_MAX_DIM; config.dim++) {
        config.mesh = MESH_BOX;
        const double box = measure(&config).ns;
        for (config.mesh = MESH_CURVED; config.mesh <= MESH_SIMPLICES; config.mesh++) {
            printf("%dD ", config.dim);
            print_ratio(labels[config.mesh], measure(&config).ns, box);
        }
    }
}

static void callback(Config config) {
    puts("The surface flux through a host's function, against the built-in one");
    print_ratio("large", cost_of(config, SOLVER_CALLBACK), cost_of(config, SOLVER_LIBRARY));
}

static void size(Config config) {
    puts("By size\n"
         "dim      nodes  ns a node and stage  bytes a node");
    const double large = config.nodes;
    for (config.dim = 2; config.dim <= BNDG_MAX_DIM; config.dim++) {
        for (int power = -1; power <= 1; power++) {
            config.nodes = large * pow(10, power);
            const Cost cost = measure(&config);
            printf("%dD  %10zu %20.1f %13.0f\n", config.dim, cost.nodes, cost.ns, cost.bytes);
        }
    }
}

static void threads(Config config) {
    puts("Two threads against one, in ns a node and stage\n"
         "   nodes     one     two  speed-up");
    const double sizes[] = {256, IN_CACHE, 1e4, 1e5, config.nodes};
    Config two = config;
    config.threads = 1;
    two.threads = 2;
    for (size_t i = 0; i < COUNT(sizes); i++) {
        const double alone = cost_at(config, sizes[i]), together = cost_at(two, sizes[i]);
        printf("%8.0f %7.1f %7.1f %9.2f\n", sizes[i], alone, together, alone / together);
    }
}

/* The seconds that the smooth flow takes to T = 5, set-up included. */
static double run_waves(const Config *config, double *error) {
    const double start = processor_time();
    Problem problem = problem_create(config);
    must(bndg_stepper_advance(problem.stepper, problem.field, 5));
    const double seconds = processor_time() - start;
    *error = smooth_flow_error(&problem);
    problem_destroy(&problem);
    return seconds;
}

static void print_coarsest_mesh(Config config) {
    static const int meshes[] = {4, 8, 16, 24, 32, 48, 64, 96, 128};
    double error = 0, seconds = 0;
    size_t tried = 0;
    do {
        config.nodes = meshes[tried++] * (config.degree + 1);
        seconds = run_waves(&config, &error);
    } while (tried < COUNT(meshes) && error > 1e-7 && seconds < 0.5);
    for (int repeat = 1; repeat < config.repeats && error <= 1e-7; repeat++)
        seconds = fmin(seconds, run_waves(&config, &error));
    printf("%-6d %9d %9.1e %8.3f%s\n", config.degree, meshes[tried - 1], error, seconds,
           error <= 1e-7 ? "" : "  not reached");
}

static void accuracy(Config config) {
    config.dim = 1;
    config.flow = FLOW_SMOOTH;
    config.method = BNDG_SSPRK104;
    printf("The 1D waves to T = 5 and an L1 error of 1e-7, by %s\n"
           "degree  elements     error  seconds\n",
           METHOD_NAMES[config.method]);
    for (config.degree = 3; config.degree <= 11; config.degree++)
        print_coarsest_mesh(config);
}

static void one(Config config) {
    const Cost cost = measure(&config);
    printf("%.2f ns a node and stage; %zu nodes; %.0f bytes a node; %zu rejected steps; mean "
           "blending %.3f\n",
           cost.ns, cost.nodes, cost.bytes, cost.rejected_steps, cost.blended);
}

static const struct {
    const char *name;
    void (*run)(Config config);
} SECTIONS[] = {{"machine", machine},
                {"solvers", solvers},
                {"degrees", degrees},
                {"shocks", shocks},
                {"mixtures", mixtures},
                {"meshes", meshes},
                {"callback", callback},
                {"size", size},
                {"threads", threads},
                {"accuracy", accuracy},
                {"one", one}};

static const char USAGE[] =
    "usage: bench [SECTION]... [KEY=VALUE]...\n"
    "Times whole steps, and prints the fastest of several repeats.\n\n"
    "Sections: machine solvers degrees shocks mixtures meshes callback size threads accuracy\n"
    "(all, by default), or `one` to time a single configuration, as for a profile.\n\n"
    "Keys change whatever a section does not vary itself:\n"
    "  dim, degree, nodes, threads, repeats\n"
    "  mesh    box, curved or simplices\n"
    "  flow    smooth or bubble; in the equilibrium limit, mixture or drops\n"
    "  start   the flow's time when the measurement begins\n"
    "  solver  library, callback (for the surface flux) or plain\n"
    "  preset  robust or paper\n"
    "  isa     baseline, avx2 or avx512\n"
    "  method  euler, ssprk33, ssprk43 or ssprk104\n";

static size_t find_section(const char *name) {
    for (size_t s = 0; s < COUNT(SECTIONS); s++)
        if (strcmp(name, SECTIONS[s].name) == 0)
            return s;
    give_up("%s: no such section; see --help", name);
}

int main(int argc, char **argv) {
    Config config = default_config();
    bool chosen[COUNT(SECTIONS)] = {false}, any_chosen = false;
    for (int i = 1; i < argc; i++) {
        if (strcmp(argv[i], "--help") == 0) {
            fputs(USAGE, stdout);
            return EXIT_SUCCESS;
        }
        if (strchr(argv[i], '=') != NULL)
            set_option(&config, argv[i]);
        else
            any_chosen = chosen[find_section(argv[i])] = true;
    }
    setvbuf(stdout, NULL, _IOLBF, BUFSIZ);
    print_config(&config);
    for (size_t s = 0; s < COUNT(SECTIONS); s++) {
        if (any_chosen ? chosen[s] : SECTIONS[s].run != one) {
            putchar('\n');
            SECTIONS[s].run(config);
        }
    }
    return EXIT_SUCCESS;
}
