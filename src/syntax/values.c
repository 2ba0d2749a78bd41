#include "syntax/values.h"

#include "message/words.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

/* ---- Lists ---- */

typedef struct {
    const char *text;
    size_t length;
} Item;

/* A comma between digits may be a decimal one, so it stays in its item, to be refused there. */
static bool separates(const char *text, size_t i) {
    return text[i] == ' ' || (text[i] == ',' && !(i > 0 && isdigit((unsigned char)text[i - 1]) &&
                                                  isdigit((unsigned char)text[i + 1])));
}

/* Moves on to the next item, which ends at a separator outside brackets. */
static bool next_item(Item *item) {
    const char *text = item->text + item->length;
    text += strspn(text, " ,");
    size_t length = 0;
    for (int depth = 0; text[length] != '\0' && (depth > 0 || !separates(text, length)); length++)
        depth += (text[length] == '(') - (text[length] == ')');
    *item = (Item){text, length};
    return length > 0;
}

int count_items(const Setting *setting) {
    int count = 0;
    for (Item item = {setting->value, 0}; next_item(&item);)
        count++;
    return count;
}

/* ---- Numbers ---- */

/* What the number should have been, or NULL if it is in its range. */
static const char *range_missed(Range range, double number) {
    switch (range) {
    case NOT_NEGATIVE:
        return number >= 0 ? NULL : "0 or more";
    case POSITIVE:
        return number > 0 ? NULL : "greater than 0";
    case ABOVE_ONE:
        return number > 1 ? NULL : "greater than 1";
    case FROM_ZERO_TO_ONE:
        return number >= 0 && number <= 1 ? NULL : "from 0 to 1";
    case COUNTING_NUMBER:
        return number >= 1 && number == floor(number) ? NULL : "a whole number, 1 or more";
    default:
        return NULL;
    }
}

static bool read_item(const Setting *setting, Item item, Range range, double *number) {
    Expression expression;
    if (!expression_compile(&expression, setting, item.text, item.length, 0, OF_POSITION))
        return false;
    *number = expression.constant;
    const char *missed = range_missed(range, *number);
    return missed == NULL ||
           REFUSE(setting->place, "%s is %.15g; it must be %s", setting->key, *number, missed);
}

bool read_number(const Setting *setting, Range range, double *number) {
    return !is_given(setting) ||
           read_item(setting, (Item){setting->value, strlen(setting->value)}, range, number);
}

/* As in "2 * pi", which is three items. */
static bool has_loose_operator(const Setting *setting) {
    for (Item item = {setting->value, 0}; next_item(&item);)
        if (strchr("+-*/^", item.text[item.length - 1]) != NULL ||
            strchr("*/^", *item.text) != NULL)
            return true;
    return false;
}

/* The items of a list that must have `count`. If that is 1, it may hold spaces. */
static bool split_list(const Setting *setting, int count, Item *items) {
    if (has_loose_operator(setting)) {
        *items = (Item){setting->value, strlen(setting->value)};
        return count == 1 || REFUSE(setting->place,
                                    "%s = %s: spaces separate the items of a list, so write a "
                                    "formula without them or in brackets",
                                    setting->key, quote(setting->value).text);
    }
    Item item = {setting->value, 0};
    for (int i = 0; i < count; i++) {
        next_item(&item);
        items[i] = item;
    }
    return true;
}

/* This comes after the items are read, since a decimal comma is the likelier cause. */
static bool check_count(const Setting *setting, int count) {
    return has_loose_operator(setting) || count_items(setting) == count ||
           REFUSE(setting->place, "%s = %s: expected %d value%s but found %d", setting->key,
                  quote(setting->value).text, count, count > 1 ? "s" : "", count_items(setting));
}

bool read_numbers(const Setting *setting, Range range, int count, double *numbers) {
    Item items[BNDG_MAX_DIM];
    if (!is_given(setting))
        return true;
    if (!split_list(setting, count, items))
        return false;
    for (int i = 0; i < count && items[i].length > 0; i++)
        if (!read_item(setting, items[i], range, &numbers[i]))
            return false;
    return check_count(setting, count);
}

/* ---- Formulas ---- */

bool read_formula(const Setting *setting, int dim, Reach reach, Expression *expression) {
    return !is_given(setting) || expression_compile(expression, setting, setting->value,
                                                    strlen(setting->value), dim, reach);
}

bool read_vector_formula(const Setting *setting, int dim, Reach reach, Expression *components) {
    Item items[BNDG_MAX_DIM];
    if (!is_given(setting))
        return true;
    if (!split_list(setting, dim, items))
        return false;
    for (int a = 0; a < dim && items[a].length > 0; a++)
        if (!expression_compile(&components[a], setting, items[a].text, items[a].length, dim,
                                reach))
            return false;
    return check_count(setting, dim);
}

bool read_timed_expression(const Setting *setting, int dim, Expression *expression) {
    return read_formula(setting, dim, OF_POSITION, expression);
}

bool read_expression(const Setting *setting, int dim, Expression *expression) {
    return read_timed_expression(setting, dim, expression) &&
           (!expression->timed || REFUSE(setting->place, "%s cannot depend on t", setting->key));
}

/* ---- Words ---- */

static bool read_word(const Setting *setting, Item item, const char *const *words, int *choice) {
    Phrase word = {""};
    append(&word, "%.*s", (int)item.length, item.text);
    *choice = find_word(words, word.text);
    return *choice >= 0 || REFUSE(setting->place, "%s cannot be %s; choose %s", setting->key,
                                  quote(word.text).text, list_words(words).text);
}

bool read_choice(const Setting *setting, const char *const *words, int *choice) {
    return !is_given(setting) ||
           read_word(setting, (Item){setting->value, strlen(setting->value)}, words, choice);
}

bool read_choices(const Setting *setting, const char *const *words, unsigned *choices) {
    if (!is_given(setting))
        return true;
    if (count_items(setting) == 0)
        return REFUSE(setting->place, "%s lists nothing; choose %s", setting->key,
                      list_words(words).text);
    *choices = 0;
    for (Item item = {setting->value, 0}; next_item(&item);) {
        int choice = 0;
        if (!read_word(setting, item, words, &choice))
            return false;
        *choices |= 1U << choice;
    }
    return true;
}

bool read_switch(const Setting *setting, bool *on) {
    static const char *const words[] = {"off", "on", "no", "yes", "false", "true", NULL};
    int choice = *on;
    if (!read_choice(setting, words, &choice))
        return false;
    *on = choice % 2 == 1;
    return true;
}
