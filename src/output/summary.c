#include "output/summary.h"

#include "process/ranks.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#define SECONDS_KEY "  \"seconds\": "

/* As the user wrote it, unless that loses a bit. */
static Phrase format_time(double time) {
    Phrase brief = {""}, full = {""};
    append(&brief, "%.15g", time);
    append(&full, "%.17g", time);
    return strtod(brief.text, NULL) == time ? brief : full;
}

static void print_summary(FILE *file, const Solver *solver, const char *status, double seconds) {
    const bndg_stepper *stepper = solver->stepper;
    fprintf(file, "{\n  \"version\": \"%s\",\n  \"status\": \"%s\",\n", bndg_version(), status);
    fprintf(file, "  \"time\": %s,\n", format_time(bndg_field_time(solver->field)).text);
    fprintf(file, "  \"steps\": %zu,\n", solver_steps(solver));
    fprintf(file, "  \"rejected_steps\": %zu,\n",
            bndg_stepper_count(stepper, BNDG_COUNT_REJECTED_STEPS));
    fprintf(file, "  \"stages\": %zu,\n", bndg_stepper_count(stepper, BNDG_COUNT_STAGES));
    fprintf(file, "  \"elements\": %.0f,\n", solver_elements(solver));
    fprintf(file, "  \"nodes\": %.0f,\n", solver_nodes(solver));
    fprintf(file, "  \"node_stages\": %.0f,\n", solver_node_stages(solver));
    fprintf(file, "  \"threads\": %d,\n  \"ranks\": %d,\n", solver->threads, world.ranks);
    fprintf(file, SECONDS_KEY "%.9f\n}\n", seconds);
}

/* As the library writes: by renaming a whole file, unless the path names a device or a pipe. */
static bool save_summary(const Folder *folder, const Solver *solver, const char *status,
                         double seconds) {
    const Path path = path_in(folder, SUMMARY_FILE);
    struct stat old;
    const bool exists = stat(path.text, &old) == 0, direct = exists && !S_ISREG(old.st_mode);
    const Path draft = direct ? path : path_in(folder, SUMMARY_FILE ".tmp");
    FILE *file = fopen(draft.text, "w");
    if (file == NULL)
        return cannot_write(path.text);
    if (exists && !direct) /* a file system without modes may refuse */
        fchmod(fileno(file), old.st_mode & 0777);
    print_summary(file, solver, status, seconds);
    const bool printed = !ferror(file);
    if (fclose(file) == 0 && printed && (direct || rename(draft.text, path.text) == 0))
        return true;
    cannot_write(path.text);
    if (!direct)
        remove(draft.text);
    return false;
}

bool write_summary(const Folder *folder, const Solver *solver, const char *status, double seconds) {
    return all_agree(!is_root() || save_summary(folder, solver, status, seconds));
}

double read_summary_seconds(const Folder *folder) {
    const Path path = path_in(folder, SUMMARY_FILE);
    FILE *file = fopen(path.text, "r");
    if (file == NULL)
        return 0;
    char text[1024] = "";
    text[fread(text, 1, sizeof text - 1, file)] = '\0';
    fclose(file);
    const char *key = strstr(text, SECONDS_KEY);
    const double seconds = key != NULL ? strtod(key + strlen(SECONDS_KEY), NULL) : 0;
    return isfinite(seconds) ? seconds : 0;
}
