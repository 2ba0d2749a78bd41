#include "case/tables.h"

#include "syntax/csv.h"
#include "syntax/values.h"

#include <stdio.h>
#include <stdlib.h>

static bool read_columns(const Setting *setting, int *columns) {
    double numbers[2] = {1, 2};
    if (!read_numbers(setting, COUNTING_NUMBER, 2, numbers))
        return false;
    for (int k = 0; k < 2; k++) {
        if (numbers[k] > MAX_COLUMNS)
            return REFUSE(setting->place, "column %g is beyond the limit of %d", numbers[k],
                          MAX_COLUMNS);
        columns[k] = (int)numbers[k];
    }
    return true;
}

static bool read_table(const Section *section, const CaseText *text, Function *table) {
    const Setting *file = setting_of(section, "file"), *chosen = setting_of(section, "columns");
    int columns[2];
    snprintf(table->name, sizeof table->name, "%s", section->name);
    table->operation = (Operation){table->name, BINDS_AS_FUNCTION, 1, .lookup = &table->lookup};
    if (!require_key(section, "file") || !read_columns(chosen, columns))
        return false;
    char *path = written_path(file, text);
    const bool ok =
        path != NULL && read_lookup(path, is_given(chosen) ? columns : NULL, &table->lookup);
    free(path);
    return ok || REFUSE(file->place, "[table %s] cannot be read", table->name);
}

bool read_tables(Case *c, Settings *settings, const CaseText *text) {
    const SectionList *list = &settings->lists[SECTION_TABLE];
    if (!limit_sections(list, MAX_TABLES))
        return false;
    c->tables = allocate(list->count + 1, sizeof *c->tables);
    if (c->tables == NULL)
        return false;
    for (size_t i = 0; i < list->count; i++) {
        Function *table = &c->tables[c->table_count++];
        if (!read_table(list->sections[i], text, table) ||
            !add_symbol(&settings->symbols,
                        (Symbol){.name = table->name, .function = &table->operation},
                        list->sections[i]->place))
            return false;
        c->digests[SECTION_TABLE] = hash_bytes(c->digests[SECTION_TABLE], table->lookup.points,
                                               table->lookup.n * sizeof *table->lookup.points);
    }
    return true;
}

void tables_free(Case *c) {
    for (size_t i = 0; i < c->table_count; i++)
        free(c->tables[i].lookup.points);
    free(c->tables);
}
