#include "case/parameters.h"

#include "syntax/values.h"

#include <math.h>

/* All are named before any has a value, so that one which comes too late is known for that. */
bool read_parameters(Settings *settings) {
    const SettingList *list = &settings->parameters;
    Symbol *first = &settings->symbols.all[settings->symbols.count];
    for (size_t i = 0; i < list->count; i++)
        if (!add_symbol(&settings->symbols, (Symbol){.name = list->all[i].key, .value = NAN},
                        list->all[i].place))
            return false;
    for (size_t i = 0; i < list->count; i++)
        if (!read_number(&list->all[i], ANY_NUMBER, &first[i].value))
            return false;
    return true;
}
