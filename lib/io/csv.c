#include "bndg/output.h"
#include "io/decimal.h"
#include "io/shared_file.h"
#include "mesh/collective.h"
#include "solver/field/field.h"

/* The rows of one element. */
typedef struct {
    const bndg_field *field;
    size_t columns;
    double *numbers; /* a column after another */
    char *text;
    DecimalTable table;
} Rows;

static void put_header(Output *out, int dim) {
    for (int a = 0; a < dim; a++)
        bndgi_print(out, "%c,", "xyz"[a]);
    bndgi_print(out, "weight,alpha1");
    for (int phase = 1; phase <= 2; phase++) {
        bndgi_print(out, ",rho%d", phase);
        for (int a = 0; a < dim; a++)
            bndgi_print(out, ",%c%d", "uvw"[a], phase);
        bndgi_print(out, ",p%d", phase);
    }
    bndgi_print(out, "\n");
}

static bndg_status format_rows(const Rows *rows, size_t element, uint64_t *length) {
    const bndg_scheme *scheme = rows->field->scheme;
    const size_t nodes = scheme->space.element_nodes;
    double *weights = rows->numbers + (size_t)scheme->space.dim * nodes;
    TRY(bndg_scheme_get_nodes(scheme, element, 1, rows->numbers, weights));
    TRY(bndg_field_get_values(rows->field, BNDG_PRIMITIVE, element, 1, weights + nodes));
    char *end = rows->text;
    for (size_t i = 0; i < nodes; i++)
        for (size_t c = 0; c < rows->columns; c++) {
            end = bndgi_decimal(&rows->table, rows->numbers[c * nodes + i], end);
            *end++ = c + 1 < rows->columns ? ',' : '\n';
        }
    *length = (uint64_t)(end - rows->text);
    return BNDG_OK;
}

static bndg_status measure_rows(const Rows *rows, uint64_t *lengths) {
    for (size_t e = 0; e < rows->field->scheme->space.elements; e++)
        TRY(format_rows(rows, e, &lengths[e]));
    return BNDG_OK;
}

/* Without `places`, the elements follow each other. */
static bndg_status put_rows(Output *out, const Rows *rows, const uint64_t *places) {
    for (size_t e = 0; e < rows->field->scheme->space.elements && out->error == 0; e++) {
        uint64_t length = 0;
        TRY(format_rows(rows, e, &length));
        if (places != NULL)
            bndgi_seek(out, places[e]);
        bndgi_put(out, rows->text, (size_t)length);
    }
    return BNDG_OK;
}

/* Rows differ in length, so each rank formats its own twice: first to learn where they go. */
static bndg_status put_shared_rows(Output *out, const Rows *rows) {
    const bndg_scheme *scheme = rows->field->scheme;
    uint64_t *places = NULL, end = out->position;
    bndg_status status = ALLOCATE(places, scheme->space.elements);
    if (status == BNDG_OK)
        status = measure_rows(rows, places);
    status = bndgi_agree(scheme->mesh, status);
    if (status == BNDG_OK)
        status = bndgi_place_elements(scheme->mesh, places, &end);
    if (status == BNDG_OK)
        status = put_rows(out, rows, places);
    free(places);
    return status;
}

static bndg_status write_table(Output *out, const void *subject) {
    const bndg_field *field = *(const bndg_field *const *)subject;
    const bndg_scheme *scheme = field->scheme;
    Rows rows = {.field = field,
                 .columns = (size_t)scheme->space.dim + 1 + (size_t)scheme->space.variables};
    const size_t numbers = rows.columns * scheme->space.element_nodes;
    bndgi_decimal_prepare(&rows.table);
    bndg_status status = ALLOCATE(rows.numbers, numbers);
    if (status == BNDG_OK)
        status = ALLOCATE(rows.text, numbers * DECIMAL_SIZE);
    status = bndgi_agree(scheme->mesh, status);
    put_header(out, scheme->space.dim); /* the same bytes from every rank */
    if (status == BNDG_OK)
        status = scheme->mesh->communicator.ranks == 1 ? put_rows(out, &rows, NULL)
                                                       : put_shared_rows(out, &rows);
    free(rows.numbers);
    free(rows.text);
    return status;
}

bndg_status bndg_field_write_csv(const bndg_field *field, const char *path) {
    TRY(bndgi_field_check(field));
    REQUIRE_POINTER(path);
    return bndgi_write_shared_file(field->scheme->mesh, path, write_table, NULL, &field);
}
