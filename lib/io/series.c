/* ParaView's collections, as time series. The list is the only record of the series: each frame
 * keeps it as far as its own time, and takes the next number.
 *
 * A frame that is later than all others is added in place, so that its cost does not grow with the
 * series. Any other replaces the list. */
#include "base/files/file.h"
#include "bndg/output.h"
#include "io/vtk.h"
#include "mesh/collective.h"
#include "solver/field/field.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

enum {
    LINE_SIZE = ESCAPED_SIZE + 128
};

static const char HEAD[] = "<VTKFile type=\"Collection\" version=\"1.0\"><Collection>\n";
static const char TAIL[] = "</Collection></VTKFile>\n";

typedef struct {
    const bndg_field *field;
    Stem stem;
    char path[PATH_SIZE];
    size_t frames; /* that stay in the list */
    uint64_t kept; /* the bytes of the list up to their end */
    bool grows;    /* only the tail follows them */
} Series;

static void format_entry(char line[LINE_SIZE], const Series *series, size_t frame, double time,
                         bool in_pieces) {
    snprintf(line, LINE_SIZE, "  <DataSet timestep=\"%.17g\" file=\"%s_%04zu.%s\"/>\n", time,
             series->stem.reference, frame, in_pieces ? "pvtu" : "vtu");
}

/* ---- Reading the list ---- */

/* True if format_entry makes this line. */
static bool parse_entry(const char *line, const Series *series, size_t *frame, double *time) {
    const char *quote = strchr(line, '"'), *number = strrchr(line, '_');
    if (quote == NULL || number == NULL)
        return false;
    *time = strtod(quote + 1, NULL);
    *frame = (size_t)strtoull(number + 1, NULL, 10);
    char expected[LINE_SIZE];
    format_entry(expected, series, *frame, *time, strstr(number, ".pvtu\"") != NULL);
    return strcmp(line, expected) == 0;
}

/* Looks at the end of the list alone. */
static bool follows_last_entry(Series *series, FILE *list, uint64_t size) {
    char end[LINE_SIZE + sizeof TAIL] = "";
    const size_t length = size < sizeof end ? (size_t)size : sizeof end - 1;
    const size_t tail = length - strlen(TAIL);
    if (fseeko(list, (off_t)(size - length), SEEK_SET) != 0 ||
        fread(end, 1, length, list) != length || strcmp(end + tail, TAIL) != 0)
        return false;
    end[tail] = '\0';
    const char *line = end + tail - 1;
    while (line > end && line[-1] != '\n')
        line--;
    size_t last = 0;
    double time = 0;
    if (!parse_entry(line, series, &last, &time) || !(time < series->field->solution.time))
        return false;
    series->frames = last + 1;
    series->kept = size - strlen(TAIL);
    return true;
}

static bndg_status refuse_line(const Series *series, FILE *list, size_t line) {
    if (ferror(list))
        return FAIL_FILE("read", series->path, errno);
    return FAIL(BNDG_ERROR_FORMAT, "%.*s is not a time series that libbndg wrote: see line %zu",
                PATH_SHOWN, series->path, line);
}

/* A power cut can leave the last line unfinished, and that should not stop the restart. */
static bndg_status count_earlier_entries(Series *series, FILE *list) {
    series->kept = strlen(HEAD);
    if (fseeko(list, (off_t)series->kept, SEEK_SET) != 0)
        return FAIL_FILE("read", series->path, errno);
    char line[LINE_SIZE];
    while (fgets(line, sizeof line, list) != NULL && !feof(list) && strcmp(line, TAIL) != 0) {
        size_t frame = 0;
        double time = 0;
        if (!parse_entry(line, series, &frame, &time) || frame != series->frames)
            return refuse_line(series, list, series->frames + 2);
        if (time >= series->field->solution.time)
            break;
        series->frames++;
        series->kept += strlen(line);
    }
    return ferror(list) ? FAIL_FILE("read", series->path, errno) : BNDG_OK;
}

/* It can also leave the list empty. */
static bndg_status read_list(FILE *list, uint64_t size, void *subject) {
    Series *series = subject;
    char head[sizeof HEAD];
    if (size == 0)
        return BNDG_OK;
    if (fgets(head, sizeof head, list) == NULL || strcmp(head, HEAD) != 0)
        return refuse_line(series, list, 1);
    series->grows = follows_last_entry(series, list, size);
    return series->grows ? BNDG_OK : count_earlier_entries(series, list);
}

static bndg_status find_earlier_frames(Series *series) {
    if (access(series->path, F_OK) != 0 && errno == ENOENT)
        return BNDG_OK;
    return bndgi_read_file(series->path, read_list, series);
}

/* ---- Writing the list ---- */

static bndg_status put_new_entry(Output *out, const void *subject) {
    const Series *series = subject;
    char line[LINE_SIZE];
    format_entry(line, series, series->frames, series->field->solution.time,
                 series->field->scheme->mesh->communicator.ranks > 1);
    bndgi_print(out, "%s%s", line, TAIL);
    return BNDG_OK;
}

typedef struct {
    const Series *series;
    Output *out;
} Copy;

static bndg_status copy_kept(FILE *list, uint64_t size, void *subject) {
    (void)size;
    const Copy *copy = subject;
    for (uint64_t left = copy->series->kept; left > 0;) {
        char block[BUFSIZ];
        const size_t length = left < sizeof block ? (size_t)left : sizeof block;
        if (fread(block, 1, length, list) != length)
            return FAIL_FILE("read", copy->series->path, ferror(list) ? errno : EIO);
        bndgi_put(copy->out, block, length);
        left -= length;
    }
    return BNDG_OK;
}

static bndg_status write_list(Output *out, const void *subject) {
    const Series *series = subject;
    if (series->frames == 0)
        bndgi_print(out, "%s", HEAD);
    else
        TRY(bndgi_read_file(series->path, copy_kept, &(Copy){series, out}));
    return put_new_entry(out, series);
}

/* Writes over all that follows the kept entries. */
static bndg_status write_end(const Series *series, Writer writer) {
    Output out = {.stream = bndgi_open_stream(open(series->path, O_WRONLY | O_CLOEXEC), "wb")};
    if (out.stream == NULL)
        return FAIL_FILE("write", series->path, errno);
    bndgi_seek(&out, series->kept);
    const bndg_status status = bndgi_run_writer(&out, writer, series);
    if (fflush(out.stream) != 0 || ftruncate(fileno(out.stream), (off_t)out.position) != 0)
        bndgi_note_errno(&out);
    return bndgi_close_output(&out, series->path, status);
}

static bndg_status put_tail(Output *out, const void *subject) {
    (void)subject;
    bndgi_print(out, "%s", TAIL);
    return BNDG_OK;
}

static bndg_status list_frame(const Series *series) {
    if (!series->grows)
        return bndgi_write_file(series->path, write_list, series);
    const bndg_status status = write_end(series, put_new_entry);
    if (status != BNDG_OK)
        write_end(series, put_tail); /* the old tail needs no new room on a full disk */
    return status;
}

/* The frame is whole before the list names it. */
bndg_status bndg_field_write_frame(const bndg_field *field, const char *stem) {
    TRY(bndgi_field_check(field));
    REQUIRE_POINTER(stem);
    const bndg_mesh *mesh = field->scheme->mesh;
    const bool first = mesh->communicator.rank == 0;
    Series series = {.field = field};
    TRY(bndgi_make_stem(&series.stem, stem));
    TRY(bndgi_make_path(series.path, "%s.pvd", series.stem.path));
    TRY(bndgi_agree(mesh, first ? find_earlier_frames(&series) : BNDG_OK));
    TRY(bndgi_broadcast(mesh, 0, sizeof series.frames, &series.frames));
    char frame[PATH_SIZE];
    TRY(bndgi_make_path(frame, "%s_%04zu", series.stem.path, series.frames));
    TRY(bndg_field_write_vtk(field, frame));
    return bndgi_agree(mesh, first ? list_frame(&series) : BNDG_OK);
}
