/* Runs the bndg command as a user does, and reads what it writes. The command starts in the test's
 * scratch folder, and the names of files here are relative to that. All results last as long as
 * the test, and a file that cannot be read ends it.
 *
 *     CHECK_DONE(run_bndg("run " EXAMPLE("rp2") " --out out --set mesh.elements=20"));
 *     const Csv final = read_csv("out/final.csv");
 *     const double *p1 = csv_column(final, "p1");
 *     const double steps = summary_number("out", "steps"); */
#ifndef BNDG_TEST_COMMAND_COMMAND_H
#define BNDG_TEST_COMMAND_COMMAND_H

#include "check.h"

#include <sys/types.h>

/* The path of a case in examples/cases, quoted for the shell. */
#define EXAMPLE(name) "'" BNDG_SOURCE_DIR "/examples/cases/" name ".ini'"

typedef struct {
    int status;            /* the exit status, or minus the signal that ended the process */
    const char *out, *err; /* what it printed */
} Ending;

/* The arguments go through the shell, so they may quote and redirect. */
Ending run_bndg(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* Any line for the shell, in which $BNDG stands for the command. */
Ending run_shell(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* As run_bndg(), but does not wait. One such process at a time. */
pid_t start_bndg(const char *arguments);
Ending await_bndg(pid_t process);

/* The status is 0 and there is no message. Ends the test otherwise. */
#define CHECK_DONE(ending) check_done(ending, __FILE__, __LINE__)

/* It ends with this status, and its message holds these words. */
#define CHECK_EXIT(ending, status, words) check_exit(ending, status, words, __FILE__, __LINE__)

#define CHECK_HOLDS(text, words) check_holds(text, words, __FILE__, __LINE__)

void check_done(Ending ending, const char *file, int line);
void check_exit(Ending ending, int status, const char *words, const char *file, int line);
void check_holds(const char *text, const char *words, const char *file, int line);

/* ---- Files ---- */

void write_text(const char *name, const char *format, ...) __attribute__((format(printf, 2, 3)));
const char *read_text(const char *name);
bool file_exists(const char *name);

/* final.csv, a frame or history.csv. */
typedef struct {
    const char *text;
    size_t rows, columns;
    const double *values; /* [column][row] */
} Csv;

/* A value that is not finite ends the test. */
Csv read_csv(const char *name);
const double *csv_column(Csv csv, const char *name);

/* The number that follows a label in a text. */
double number_after(const char *text, const char *label);

/* A number in FOLDER/summary.json. */
double summary_number(const char *folder, const char *key);

#endif
