#include "mesh/gmsh/scanner.h"

#include <inttypes.h>
#include <limits.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    LONGEST_SHOWN = 40
};

/* ---- Failures ---- */

bool bndgi_scan_keep(Scanner *scanner, bndg_status status) {
    if (is_sound(scanner))
        scanner->status = status;
    return is_sound(scanner);
}

static size_t line_number(const Scanner *scanner) {
    size_t line = 1;
    for (const char *c = scanner->start; c < scanner->last; c++)
        line += *c == '\n' || (*c == '\r' && c[1] != '\n');
    return line;
}

void bndgi_scan_refuse(Scanner *scanner, const char *format, ...) {
    if (!is_sound(scanner))
        return;
    char cause[MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    scanner->status =
        scanner->binary_file
            ? FAIL(BNDG_ERROR_FORMAT, "byte %td: %s", scanner->last - scanner->start, cause)
            : FAIL(BNDG_ERROR_FORMAT, "line %zu: %s", line_number(scanner), cause);
}

void bndgi_scan_refuse_word(Scanner *scanner, const char *what, Word word) {
    char shown[LONGEST_SHOWN + 1] = "";
    for (size_t i = 0; i < word.length && i < LONGEST_SHOWN; i++)
        shown[i] = (char)(word.text[i] >= ' ' && word.text[i] <= '~' ? word.text[i] : '?');
    if (word.length > 0)
        bndgi_scan_refuse(scanner, "expected %s, but found '%s'", what, shown);
    else
        bndgi_scan_refuse(scanner, "expected %s, but the %s", what,
                          scanner->next == scanner->end ? "file is cut short" : "line ends");
}

/* ---- Text ---- */

static bool ends_line(char c) {
    return c == '\n' || c == '\r';
}

static bool is_blank(char c) {
    return c == ' ' || c == '\t';
}

static void skip_blanks(Scanner *scanner, bool lines_too) {
    while (is_blank(*scanner->next) || (lines_too && ends_line(*scanner->next)))
        scanner->next++;
    scanner->last = scanner->next;
}

Word bndgi_scan_word(Scanner *scanner) {
    skip_blanks(scanner, !scanner->within_line);
    const char *c = scanner->next;
    while (c < scanner->end && !is_blank(*c) && !ends_line(*c))
        c++;
    scanner->next = c;
    return (Word){scanner->last, (size_t)(c - scanner->last)};
}

bool bndgi_word_is(Word word, const char *text) {
    return word.length == strlen(text) && memcmp(word.text, text, word.length) == 0;
}

Word bndgi_scan_rest(Scanner *scanner) {
    skip_blanks(scanner, false);
    while (scanner->next < scanner->end && !ends_line(*scanner->next))
        scanner->next++;
    Word rest = {scanner->last, (size_t)(scanner->next - scanner->last)};
    while (rest.length > 0 && is_blank(rest.text[rest.length - 1]))
        rest.length--;
    return rest;
}

void bndgi_scan_data(Scanner *scanner) {
    if (!scanner->binary_file)
        return;
    bndgi_scan_rest(scanner);
    scanner->next += *scanner->next == '\r';
    scanner->next += *scanner->next == '\n';
    scanner->binary = true;
}

void bndgi_scan_open_line(Scanner *scanner) {
    if (!scanner->binary)
        skip_blanks(scanner, true);
    scanner->within_line = true;
}

void bndgi_scan_close_line(Scanner *scanner) {
    const Word rest = scanner->binary ? (Word){"", 0} : bndgi_scan_rest(scanner);
    if (rest.length > 0)
        bndgi_scan_refuse_word(scanner, "the end of the line", rest);
    scanner->within_line = false;
}

/* ---- Numbers ---- */

static uint64_t binary_bits(Scanner *scanner, size_t bytes) {
    scanner->last = scanner->next;
    if ((size_t)(scanner->end - scanner->next) < bytes)
        bndgi_scan_refuse(scanner, "the file is cut short");
    if (!is_sound(scanner))
        return 0;
    uint64_t bits = 0;
    for (size_t i = 0; i < bytes; i++)
        bits = bits << 8 | (unsigned char)scanner->next[scanner->big_endian ? i : bytes - 1 - i];
    scanner->next += bytes;
    return bits;
}

/* The digits from `first` to the end of the word. */
static uint64_t whole_number(Scanner *scanner, Word word, size_t first, uint64_t limit) {
    uint64_t value = 0;
    bool valid = first < word.length;
    for (size_t i = first; valid && i < word.length; i++) {
        const unsigned digit = (unsigned)(word.text[i] - '0');
        valid = digit <= 9 && !__builtin_mul_overflow(value, 10, &value) &&
                !__builtin_add_overflow(value, digit, &value) && value <= limit;
    }
    if (!valid)
        bndgi_scan_refuse_word(scanner, "a count or a tag", word);
    return is_sound(scanner) ? value : 0;
}

int bndgi_scan_int(Scanner *scanner) {
    if (scanner->binary)
        return (int32_t)(uint32_t)binary_bits(scanner, sizeof(int32_t));
    const Word word = bndgi_scan_word(scanner);
    const bool negative = *word.text == '-';
    const int magnitude = (int)whole_number(scanner, word, negative, INT_MAX);
    return negative ? -magnitude : magnitude;
}

uint64_t bndgi_scan_size(Scanner *scanner) {
    return scanner->binary ? binary_bits(scanner, scanner->size_bytes)
                           : whole_number(scanner, bndgi_scan_word(scanner), 0, UINT64_MAX);
}

size_t bndgi_scan_count(Scanner *scanner) {
    const uint64_t count = bndgi_scan_size(scanner);
    if (count > (uint64_t)(scanner->end - scanner->next))
        bndgi_scan_refuse(scanner, "the file is too short for a count of %" PRIu64, count);
    return is_sound(scanner) ? (size_t)count : 0;
}

static double binary_real(Scanner *scanner) {
    const union {
        uint64_t bits;
        double value;
    } wide = {binary_bits(scanner, scanner->real_bytes)};
    const union {
        uint32_t bits;
        float value;
    } narrow = {(uint32_t)wide.bits};
    return scanner->real_bytes == sizeof(float) ? (double)narrow.value : wide.value;
}

double bndgi_scan_real(Scanner *scanner) {
    if (scanner->binary)
        return binary_real(scanner);
    const Word word = bndgi_scan_word(scanner);
    char *end = NULL;
    const double value = word.length > 0 ? strtod(word.text, &end) : 0;
    if (end != word.text + word.length)
        bndgi_scan_refuse_word(scanner, "a number", word);
    return is_sound(scanner) ? value : 0;
}
