/* VTK's XML unstructured grids, with the arrays appended in binary. */
#include "io/vtk.h"

#include "base/files/file.h"
#include "bndg/output.h"
#include "io/lagrange.h"
#include "mesh/collective.h"
#include "solver/field/field.h"

#include <errno.h>
#include <inttypes.h>
#include <string.h>
#include <unistd.h>

typedef enum {
    POINT_VALUES,
    CELL_VALUES,
    POSITIONS,
    CONNECTIVITY,
    OFFSETS,
    TYPES
} Content;

typedef struct {
    const char *name;
    Content content;
    int components;
    bndg_quantity quantity; /* of the first component */
} Array;

static const Array ARRAYS[] = {
    {"alpha1", POINT_VALUES, 1, BNDG_ALPHA1},
    {"rho1", POINT_VALUES, 1, BNDG_RHO1},
    {"velocity1", POINT_VALUES, 3, BNDG_U1},
    {"p1", POINT_VALUES, 1, BNDG_P1},
    {"T1", POINT_VALUES, 1, BNDG_T1},
    {"rho2", POINT_VALUES, 1, BNDG_RHO2},
    {"velocity2", POINT_VALUES, 3, BNDG_U2},
    {"p2", POINT_VALUES, 1, BNDG_P2},
    {"T2", POINT_VALUES, 1, BNDG_T2},
    {"density", POINT_VALUES, 1, BNDG_DENSITY},
    {"pressure", POINT_VALUES, 1, BNDG_PRESSURE},
    {"blending", CELL_VALUES, 1, BNDG_BLENDING},
    {"level", CELL_VALUES, 1, BNDG_LEVEL},
    {.name = "position", .content = POSITIONS, .components = 3},
    {.name = "connectivity", .content = CONNECTIVITY, .components = 1},
    {.name = "offsets", .content = OFFSETS, .components = 1},
    {.name = "types", .content = TYPES, .components = 1},
};

/* Those that a field's files have. */
typedef struct {
    Array each[sizeof ARRAYS / sizeof *ARRAYS];
    size_t count;
} Arrays;

static Arrays arrays_of(const bndg_field *field) {
    Arrays arrays = {.count = 0};
    for (size_t i = 0; i < sizeof ARRAYS / sizeof *ARRAYS; i++)
        if (ARRAYS[i].quantity != BNDG_LEVEL || is_refined(field->scheme->mesh))
            arrays.each[arrays.count++] = ARRAYS[i];
    return arrays;
}

static const struct {
    const char *section, *type;
    size_t item_size;
    bool at_points;
} FORMS[] = {
    [POINT_VALUES] = {"PointData", "Float64", sizeof(double), true},
    [CELL_VALUES] = {"CellData", "Float64", sizeof(double), false},
    [POSITIONS] = {"Points", "Float64", sizeof(double), true},
    [CONNECTIVITY] = {"Cells", "Int64", sizeof(int64_t), true},
    [OFFSETS] = {"Cells", "Int64", sizeof(int64_t), false},
    [TYPES] = {"Cells", "UInt8", sizeof(uint8_t), false},
};

/* Arrays are written a run of elements at a time. */
typedef struct {
    const bndg_field *field;
    LagrangeCell cell;
    size_t first, count;
    double values[3 * MAX_CELL_POINTS]; /* a component after another */
    union {
        double reals[3 * MAX_CELL_POINTS];
        int64_t integers[MAX_CELL_POINTS];
        uint8_t bytes[MAX_CELL_POINTS];
    } items;
} Run;

/* ---- The binary part ---- */

static uint64_t array_size(const Array *array, const LagrangeCell *cell, size_t elements) {
    const size_t tuples = FORMS[array->content].at_points ? cell->size : 1;
    return (uint64_t)elements * tuples * (size_t)array->components *
           FORMS[array->content].item_size;
}

static bndg_status fetch_values(Run *run, const Array *array) {
    const size_t n = run->count * run->cell.size;
    if (array->content == POSITIONS) {
        memset(run->values, 0, 3 * n * sizeof(double));
        return bndg_scheme_get_nodes(run->field->scheme, run->first, run->count, run->values, NULL);
    }
    for (int c = 0; c < array->components; c++)
        TRY(bndg_field_get_quantity(run->field, (bndg_quantity)((int)array->quantity + c),
                                    run->first, run->count, run->values + (size_t)c * n));
    return BNDG_OK;
}

static bndg_status fill_point_items(Run *run, const Array *array) {
    const size_t n = run->count * run->cell.size, components = (size_t)array->components;
    TRY(fetch_values(run, array));
    for (size_t e = 0; e < components * run->count; e++)
        bndgi_lagrange_interpolate(&run->cell, run->values + e * run->cell.size);
    for (size_t i = 0; i < n; i++)
        for (size_t c = 0; c < components; c++)
            run->items.reals[i * components + c] = run->values[c * n + i];
    return BNDG_OK;
}

static bndg_status fill_items(Run *run, const Array *array) {
    const size_t size = run->cell.size;
    switch (array->content) {
    case POINT_VALUES:
    case POSITIONS:
        return fill_point_items(run, array);
    case CELL_VALUES:
        TRY(fetch_values(run, array));
        for (size_t e = 0; e < run->count; e++)
            run->items.reals[e] = run->values[e * size];
        break;
    case CONNECTIVITY:
        for (size_t e = 0; e < run->count; e++)
            for (size_t i = 0; i < size; i++)
                run->items.integers[e * size + i] =
                    (int64_t)((run->first + e) * size + run->cell.order[i]);
        break;
    case OFFSETS:
        for (size_t e = 0; e < run->count; e++)
            run->items.integers[e] = (int64_t)((run->first + e + 1) * size);
        break;
    case TYPES:
        memset(run->items.bytes, run->cell.type, run->count);
        break;
    }
    return BNDG_OK;
}

static bndg_status put_array(Output *out, Run *run, const Array *array) {
    const size_t elements = run->field->scheme->space.elements,
                 most = MAX_CELL_POINTS / run->cell.size;
    const uint64_t size = array_size(array, &run->cell, elements);
    bndgi_put(out, &size, sizeof size);
    for (run->first = 0; run->first < elements && out->error == 0; run->first += run->count) {
        run->count = elements - run->first < most ? elements - run->first : most;
        TRY(fill_items(run, array));
        bndgi_put(out, &run->items, (size_t)array_size(array, &run->cell, run->count));
    }
    return BNDG_OK;
}

/* The arrays are stored last first. meshio looks each up by its offset while it rewrites those that
 * it has passed, and in the declared order would take one of these for it. */
static uint64_t array_offset(const Run *run, const Array *array, const Array *end) {
    uint64_t offset = 0;
    while (++array < end)
        offset += sizeof offset + array_size(array, &run->cell, run->field->scheme->space.elements);
    return offset;
}

/* ---- The XML ---- */

/* meshio reads no version above 1.0. */
static void put_prologue(Output *out, const char *type, double time) {
    bndgi_print(out,
                "<?xml version=\"1.0\"?>\n"
                "<VTKFile type=\"%s\" version=\"1.0\" byte_order=\"%s\" header_type=\"UInt64\">\n"
                "<%s>\n"
                "<FieldData>\n"
                "  <DataArray type=\"Float64\" Name=\"TimeValue\" NumberOfTuples=\"1\" "
                "format=\"ascii\">%.17g</DataArray>\n"
                "</FieldData>\n",
                type, __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ ? "BigEndian" : "LittleEndian", type,
                time);
}

static bool share_section(const Array *a, const Array *b) {
    return strcmp(FORMS[a->content].section, FORMS[b->content].section) == 0;
}

/* A piece declares each array with its offset. The index of the pieces, which has no `run`, lists
 * all but those of the cells, and starts each tag with a P. */
static void declare_arrays(Output *out, const bndg_field *field, const Run *run) {
    const char *p = run != NULL ? "" : "P";
    const Arrays arrays = arrays_of(field);
    const Array *end = arrays.each + arrays.count;
    for (const Array *array = arrays.each; array < end; array++) {
        const char *section = FORMS[array->content].section;
        if (run == NULL && array->content == CONNECTIVITY)
            break;
        if (array == arrays.each || !share_section(array, array - 1))
            bndgi_print(out, "<%s%s>\n", p, section);
        bndgi_print(out, "  <%sDataArray type=\"%s\" Name=\"%s\"", p, FORMS[array->content].type,
                    array->name);
        if (array->components > 1)
            bndgi_print(out, " NumberOfComponents=\"%d\"", array->components);
        if (run != NULL)
            bndgi_print(out, " format=\"appended\" offset=\"%" PRIu64 "\"",
                        array_offset(run, array, end));
        bndgi_print(out, "/>\n");
        if (array + 1 == end || !share_section(array, array + 1))
            bndgi_print(out, "</%s%s>\n", p, section);
    }
}

/* VTK, as of 9.1 and 9.2, hands expat this tag in pieces, and expat 2.6 puts off a piece that does
 * not double what it holds of a token. VTK would then parse the data as XML. With the name at the
 * end of one of its blocks and spaces after it, the tag is complete when expat looks. */
static void open_appended_data(Output *out) {
    enum {
        BLOCK = 4096,
        SPACES = 19
    };
    static const char name[] = "<AppendedData";
    const int padding = (int)(-(out->position + sizeof name - 1) % BLOCK);
    bndgi_print(out, "%*s%s%*sencoding=\"raw\">\n_", padding, "", name, SPACES, "");
}

static bndg_status put_piece(Output *out, Run *run) {
    const bndg_scheme *scheme = run->field->scheme;
    put_prologue(out, "UnstructuredGrid", run->field->solution.time);
    bndgi_print(out, "<Piece NumberOfPoints=\"%zu\" NumberOfCells=\"%zu\">\n",
                bndg_scheme_nodes(scheme), scheme->space.elements);
    declare_arrays(out, run->field, run);
    bndgi_print(out, "</Piece>\n</UnstructuredGrid>\n");
    open_appended_data(out);
    const Arrays arrays = arrays_of(run->field);
    for (size_t i = arrays.count; i > 0; i--)
        TRY(put_array(out, run, &arrays.each[i - 1]));
    bndgi_print(out, "\n</AppendedData>\n</VTKFile>\n");
    return BNDG_OK;
}

static bndg_status write_piece(Output *out, const void *field) {
    Run *run = NULL;
    TRY(ALLOCATE(run, 1));
    run->field = field;
    bndgi_lagrange_prepare(&run->cell, run->field->scheme->space.dim,
                           run->field->scheme->space.basis);
    const bndg_status status = put_piece(out, run);
    free(run);
    return status;
}

typedef struct {
    const bndg_field *field;
    Stem stem;
    int old_pieces; /* that the index which it replaces lists */
} Index;

#define PIECE_LINE "<Piece Source=\"%s_%d.vtu\"/>\n"

static bndg_status write_index(Output *out, const void *subject) {
    const Index *index = subject;
    put_prologue(out, "PUnstructuredGrid", index->field->solution.time);
    declare_arrays(out, index->field, NULL);
    for (int rank = 0; rank < index->field->scheme->mesh->communicator.ranks; rank++)
        bndgi_print(out, PIECE_LINE, index->stem.reference, rank);
    bndgi_print(out, "</PUnstructuredGrid>\n</VTKFile>\n");
    return BNDG_OK;
}

/* ---- What another number of ranks has left ---- */

/* STEM_1.vtu may be a file of its own, so only what an index lists counts as a piece. */
static bndg_status count_old_pieces(FILE *stream, uint64_t size, void *subject) {
    (void)size;
    Index *index = subject;
    char line[ESCAPED_SIZE + 64], expected[sizeof line];
    while (fgets(line, sizeof line, stream) != NULL) {
        snprintf(expected, sizeof expected, PIECE_LINE, index->stem.reference, index->old_pieces);
        index->old_pieces += strcmp(line, expected) == 0;
    }
    return BNDG_OK;
}

static bool is_regular(const char *path) {
    struct stat file;
    return lstat(path, &file) == 0 && S_ISREG(file.st_mode);
}

/* Links and devices are the user's arrangement, and stay. */
static bndg_status remove_stale(const char *path) {
    return !is_regular(path) || unlink(path) == 0 ? BNDG_OK : FAIL_FILE("remove", path, errno);
}

/* ---- The files ---- */

static int length_without_ending(const char *path) {
    static const char *const endings[] = {".vtu", ".pvtu", ".pvd"};
    const char *name = path + bndgi_folder_length(path), *dot = strrchr(name, '.');
    for (size_t i = 0; i < sizeof endings / sizeof *endings; i++)
        if (dot != NULL && dot > name && strcmp(dot, endings[i]) == 0)
            return (int)(dot - path);
    return (int)strlen(path);
}

bndg_status bndgi_make_stem(Stem *stem, const char *given) {
    TRY(bndgi_make_path(stem->path, "%s", given));
    stem->path[length_without_ending(stem->path)] = '\0';
    char name[TEXT_SIZE];
    TRY(bndgi_copy_text(name, stem->path + bndgi_folder_length(stem->path), "name of the file"));
    REQUIRE(name[0] != '\0', "the stem \"%.*s\" does not end in a name", PATH_SHOWN, given);
    for (const char *rest = name; *rest != '\0';)
        REQUIRE(bndgi_next_character(&rest) != REPLACEMENT_CHARACTER,
                "the name \"%s\" is not printable UTF-8", name);
    bndgi_escape_xml(stem->reference, name);
    return BNDG_OK;
}

static bndg_status name_piece(char path[PATH_SIZE], const Stem *stem, int rank) {
    return bndgi_make_path(path, "%s_%d.vtu", stem->path, rank);
}

static bndg_status name_whole(char path[PATH_SIZE], const Stem *stem) {
    return bndgi_make_path(path, "%s.vtu", stem->path);
}

static bndg_status write_own_piece(const bndg_field *field, const Stem *stem) {
    const bndg_communicator *ranks = &field->scheme->mesh->communicator;
    char path[PATH_SIZE];
    TRY(ranks->ranks == 1 ? name_whole(path, stem) : name_piece(path, stem, ranks->rank));
    return bndgi_write_file(path, write_piece, field);
}

/* Leaves the stem with the new files alone. One rank has no index. */
static bndg_status replace_index(Index *index, int ranks) {
    char path[PATH_SIZE];
    TRY(bndgi_make_path(path, "%s.pvtu", index->stem.path));
    if (is_regular(path))
        TRY(bndgi_read_file(path, count_old_pieces, index));
    if (ranks > 1) {
        TRY(bndgi_write_file(path, write_index, index));
        TRY(name_whole(path, &index->stem));
    }
    if (ranks > 1 || index->old_pieces > 0)
        TRY(remove_stale(path));
    for (int rank = ranks > 1 ? ranks : 0; rank < index->old_pieces; rank++) {
        TRY(name_piece(path, &index->stem, rank));
        TRY(remove_stale(path));
    }
    return BNDG_OK;
}

bndg_status bndg_field_write_vtk(const bndg_field *field, const char *stem) {
    TRY(bndgi_field_check(field));
    REQUIRE_POINTER(stem);
    const bndg_mesh *mesh = field->scheme->mesh;
    Index index = {.field = field};
    TRY(bndgi_make_stem(&index.stem, stem));
    TRY(bndgi_agree(mesh, write_own_piece(field, &index.stem)));
    const bool first = mesh->communicator.rank == 0;
    return bndgi_agree(mesh, first ? replace_index(&index, mesh->communicator.ranks) : BNDG_OK);
}
