#include "syntax/csv.h"

#include "syntax/settings.h"
#include "syntax/text.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    LONGEST_NUMBER = 100
};

typedef struct {
    const char *text;
    size_t length;
} Cell;

typedef struct {
    Cell cells[MAX_COLUMNS + 1];
    int count; /* up to the last that is not empty */
} Row;

/* ---- Cells ---- */

static Cell trimmed(const char *text, const char *end) {
    while (text < end && strchr(" \"", *text) != NULL)
        text++;
    while (end > text && strchr(" \"", end[-1]) != NULL)
        end--;
    return (Cell){text, (size_t)(end - text)};
}

/* Unlike a spreadsheet's #N/A, #DIV/0! or ####, in any language. */
static bool is_comment(const char *text) {
    return *text == '#' && text[1] != '#' &&
           (!is_letter(text[1]) || islower((unsigned char)text[1]));
}

/* A comment has no cells. */
static void split_row(const char *line, char separator, Row *row) {
    row->count = 0;
    for (int i = 0; i <= MAX_COLUMNS; i++) {
        line += strspn(line, " ");
        const char *start = line;
        for (bool quoted = false; *line != '\0' && *line != '\n' && (quoted || *line != separator);
             line++)
            quoted ^= *line == '"';
        row->cells[i] = trimmed(start, line);
        if (i == 0 && is_comment(row->cells[0].text))
            return;
        row->count = row->cells[i].length > 0 ? i + 1 : row->count;
        if (*line++ != separator)
            return;
    }
}

/* NaN unless it is a finite number, with either decimal mark. */
static double number_in(Cell cell) {
    static const char minus[] = "\xE2\x88\x92";
    char digits[LONGEST_NUMBER + 1];
    size_t n = 0;
    if (cell.length == 0 || cell.length > LONGEST_NUMBER)
        return NAN;
    for (size_t i = 0; i < cell.length; i++, n++) {
        digits[n] = cell.text[i];
        if (digits[n] == ',')
            digits[n] = '.';
        if (digits[n] == 'd' || digits[n] == 'D')
            digits[n] = 'e';
        if (strncmp(cell.text + i, minus, strlen(minus)) == 0) {
            digits[n] = '-';
            i += strlen(minus) - 1;
        }
    }
    digits[n] = '\0';
    char *end = NULL;
    const double number = strtod(digits, &end);
    return *end == '\0' && strspn(digits, "0123456789+-.eE") == n && isfinite(number) ? number
                                                                                      : (double)NAN;
}

static bool holds(Cell cell, char mark) {
    return memchr(cell.text, mark, cell.length) != NULL;
}

/* ---- Rows ---- */

static const char *next_line(const char *line) {
    line += strcspn(line, "\n");
    return line + (*line == '\n');
}

/* Not counting "1," or ",2", which are halves of "1, 2" and "1 ,2". */
static int count_numbers(const Row *row) {
    int numbers = 0;
    for (const Cell *cell = row->cells; cell < row->cells + row->count; cell++)
        numbers +=
            !isnan(number_in(*cell)) && *cell->text != ',' && cell->text[cell->length - 1] != ',';
    return numbers;
}

/* The one that first gives a row two numbers. Commas come last, since they may be decimal. */
static char find_separator(const char *text) {
    Row row;
    for (const char *line = text; *line != '\0'; line = next_line(line))
        for (const char *separator = "; ,"; *separator != '\0'; separator++) {
            split_row(line, *separator, &row);
            if (count_numbers(&row) >= 2)
                return *separator;
        }
    return ',';
}

typedef struct {
    Place place;
    const int *columns;
    int cells;             /* of the first row of numbers */
    bool points, commas;   /* have been seen in numbers */
    bool may_group_digits; /* all commas so far could be those of 1,000 */
} Reading;

static bool refuse_cell(const Reading *reading, Cell cell, int column) {
    return REFUSE(
        reading->place,
        "column %d holds %s, which is not a finite number; put '# ' before a line that is no data",
        column, quote_part(cell.text, cell.length).text);
}

static void note_marks(Reading *reading, Cell cell) {
    const char *comma = memchr(cell.text, ',', cell.length);
    reading->points |= holds(cell, '.');
    reading->commas |= comma != NULL;
    if (comma != NULL &&
        (cell.text + cell.length - comma != 4 || cell.text[*cell.text == '-'] == '0'))
        reading->may_group_digits = false;
}

/* A row without a number in either column is a heading, until the data begin. */
static bool take_row(Reading *reading, const Row *row, Lookup *lookup) {
    double *point = lookup->points[lookup->n];
    Cell cells[2];
    int columns[2];
    for (int k = 0; k < 2; k++) {
        columns[k] = reading->columns != NULL ? reading->columns[k] : k + 1;
        cells[k] = columns[k] <= row->count ? row->cells[columns[k] - 1] : (Cell){"", 0};
        point[k] = number_in(cells[k]);
    }
    if (lookup->n == 0 && isnan(point[0]) && isnan(point[1]))
        return true;
    for (int k = 0; k < 2; k++) {
        if (isnan(point[k]))
            return refuse_cell(reading, cells[k], columns[k]);
        note_marks(reading, cells[k]);
    }
    if (reading->columns == NULL && row->count > 2)
        return REFUSE(reading->place,
                      "this row has %d columns; choose two in the case, as with columns = 1 2",
                      row->count);
    if (lookup->n > 0 && row->count != reading->cells)
        return REFUSE(reading->place, "this row has %d columns, but the first has %d", row->count,
                      reading->cells);
    if (reading->points && reading->commas)
        return REFUSE(reading->place,
                      "the numbers hold both points and commas; write no thousands separator");
    if (lookup->n > 0 && point[0] <= lookup->points[lookup->n - 1][0])
        return REFUSE(reading->place, "column %d must increase, but %.15g follows %.15g",
                      columns[0], point[0], lookup->points[lookup->n - 1][0]);
    reading->cells = row->count;
    lookup->n++;
    return true;
}

static bool take_rows(const char *text, Reading reading, Lookup *lookup) {
    size_t lines = 1;
    for (const char *line = text; *line != '\0'; line = next_line(line))
        lines++;
    lookup->points = allocate(lines, sizeof *lookup->points);
    if (lookup->points == NULL)
        return false;
    const char separator = find_separator(text);
    const Place file = {reading.place.source, 0};
    Row row;
    for (const char *line = text; *line != '\0'; line = next_line(line), reading.place.line++) {
        split_row(line, separator, &row);
        if (row.count > 0 && !take_row(&reading, &row, lookup))
            return false;
    }
    if (reading.commas && reading.may_group_digits && separator != ';')
        return REFUSE(
            file, "its commas may be decimal, or may group thousands; write decimal points alone");
    return lookup->n >= 2 ||
           REFUSE(file, "a table needs two rows of numbers or more, and this has %zu", lookup->n);
}

bool read_lookup(const char *path, const int *columns, Lookup *lookup) {
    const Place start = {path, 1};
    unsigned char *bytes = allocate(MAX_CASE_BYTES + 1, 1);
    size_t size = 0;
    char *text = bytes != NULL && read_bytes(path, "table", bytes, &size)
                     ? decode_verbatim(bytes, size, start)
                     : NULL;
    const bool ok =
        text != NULL &&
        take_rows(text, (Reading){.place = start, .columns = columns, .may_group_digits = true},
                  lookup);
    free(text);
    free(bytes);
    return ok;
}
