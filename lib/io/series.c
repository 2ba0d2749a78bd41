/* ParaView's collections, as time series. The list is the only record of the series: each frame
 * copies it as far as its own time, and takes the next number. */
#include "bndg/output.h"
#include "field/field.h"
#include "io/file.h"
#include "io/vtk.h"
#include "mesh/collective.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

enum {
    LINE_SIZE = ESCAPED_SIZE + 128
};

static const char HEAD[] = "<VTKFile type=\"Collection\" version=\"1.0\"><Collection>\n";
static const char TAIL[] = "</Collection></VTKFile>\n";

typedef struct {
    const bndg_field *field;
    const char *stem;
    char reference[ESCAPED_SIZE];
    char path[PATH_SIZE];
} Series;

static void format_entry(char line[LINE_SIZE], const Series *series, size_t frame, double time,
                         bool in_pieces) {
    snprintf(line, LINE_SIZE, "  <DataSet timestep=\"%.17g\" file=\"%s_%04zu.%s\"/>\n", time,
             series->reference, frame, in_pieces ? "pvtu" : "vtu");
}

/* True if format_entry makes this line for this frame. */
static bool parse_entry(const char *line, const Series *series, size_t frame, double *time) {
    const char *quote = strchr(line, '"');
    if (quote == NULL)
        return false;
    *time = strtod(quote + 1, NULL);
    char expected[LINE_SIZE];
    format_entry(expected, series, frame, *time, strstr(line, ".pvtu\"") != NULL);
    return strcmp(line, expected) == 0;
}

static bndg_status copy_entries(Output *out, const Series *series, FILE *old, size_t *frames) {
    char line[LINE_SIZE];
    const bool has_head = fgets(line, sizeof line, old) != NULL && strcmp(line, HEAD) == 0;
    while (has_head && fgets(line, sizeof line, old) != NULL) {
        double time = 0;
        if (strcmp(line, TAIL) == 0)
            return BNDG_OK;
        if (!parse_entry(line, series, *frames, &time))
            break;
        if (time >= series->field->solution.time)
            return BNDG_OK;
        bndgi_print(out, "%s", line);
        ++*frames;
    }
    if (ferror(old))
        return FAIL_FILE("read", series->path, errno);
    return FAIL(BNDG_ERROR_FORMAT, "%.*s is not a time series that libbndg wrote: see line %zu",
                PATH_SHOWN, series->path, has_head ? *frames + 2 : 1);
}

static bndg_status keep_earlier_frames(Output *out, const Series *series, size_t *frames) {
    bndgi_print(out, "%s", HEAD);
    if (access(series->path, F_OK) != 0 && errno == ENOENT)
        return BNDG_OK;
    FILE *old = NULL;
    uint64_t size = 0;
    TRY(bndgi_open_input(series->path, &old, &size));
    /* A power cut can leave a file empty, and that should not stop the restart. */
    const bndg_status status = size > 0 ? copy_entries(out, series, old, frames) : BNDG_OK;
    fclose(old);
    return status;
}

/* The frame is whole before the list that names it replaces the old one. */
static bndg_status write_series(Output *out, const void *subject) {
    const Series *series = subject;
    const bndg_mesh *mesh = series->field->scheme->mesh;
    const bool first = mesh->communicator.rank == 0;
    size_t frame = 0;
    TRY(bndgi_agree(mesh, first ? keep_earlier_frames(out, series, &frame) : BNDG_OK));
    double shared = (double)frame;
    TRY(bndgi_reduce(mesh, BNDG_REDUCE_SUM, 1, &shared));
    frame = (size_t)shared;

    char stem[PATH_SIZE], line[LINE_SIZE];
    TRY(bndgi_make_path(stem, "%s_%04zu", series->stem, frame));
    TRY(bndg_field_write_vtk(series->field, stem));
    format_entry(line, series, frame, series->field->solution.time, mesh->communicator.ranks > 1);
    if (first)
        bndgi_print(out, "%s%s", line, TAIL);
    return BNDG_OK;
}

bndg_status bndg_field_write_frame(const bndg_field *field, const char *stem) {
    TRY(bndgi_field_check(field));
    REQUIRE_POINTER(stem);
    Series series = {.field = field, .stem = stem};
    TRY(bndgi_stem_reference(stem, series.reference));
    TRY(bndgi_make_path(series.path, "%s.pvd", stem));
    return bndgi_write_shared_file(field->scheme->mesh, series.path, LEAVE_IN_CACHE, write_series,
                                   &series);
}
