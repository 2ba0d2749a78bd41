/* The folder that holds the results of one run. */
#ifndef BNDG_SRC_OUTPUT_FOLDER_H
#define BNDG_SRC_OUTPUT_FOLDER_H

#include "process/options.h"

#define CHECKPOINT_FILE "checkpoint.bndg"
#define HISTORY_FILE "history.csv"
#define PROBES_FILE "probes.csv"
#define PROBES_PLOT "probes.svg"
#define MONITORS_FILE "monitors.csv"
#define MONITORS_PLOT "monitors.svg"
#define SUMMARY_FILE "summary.json"
#define FINAL_STEM "final"
#define FRAME_STEM "frame"

typedef struct {
    char text[4096];
} Path;

typedef struct {
    Path path;
    int lock; /* a descriptor, or -1 */
} Folder;

/* Sets its path, and no more. */
bool folder_choose(Folder *folder, const Options *options);

/* Creates the folder and keeps other runs out of it. Refuses to restart without a checkpoint, and
 * to start afresh over one unless told to overwrite. That removes all results of the earlier
 * run, so that they cannot pass for this one's. Collective. */
bool folder_open(Folder *folder, const Options *options);
void folder_close(Folder *folder);

/* Puts the results on the disk, which a checkpoint that counts them must wait for. Collective. */
bool folder_force(const Folder *folder);

/* The path of a file in the folder. */
Path path_in(const Folder *folder, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* A device, such as /dev/full, may have no end to read to. */
bool is_regular(const char *path);

/* Records errno as the reason why the file cannot be written, and returns false. */
bool cannot_write(const char *path);

#endif
