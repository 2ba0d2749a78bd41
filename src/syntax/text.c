#include "syntax/text.h"

#include <errno.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    END_OF_FILE_MARK = 0x1A, /* of DOS */
    BYTE_ORDER_MARK = 0xFEFF,
    REPLACEMENT = 0xFFFD,
    LAST_CODE_POINT = 0x10FFFF
};

bool read_bytes(const char *path, const char *what, unsigned char *bytes, size_t *size) {
    const Place place = {path, 0};
    FILE *file = fopen(path, "rb");
    if (file == NULL)
        return REFUSE(place, "%s", strerror(errno));
    *size = fread(bytes, 1, MAX_CASE_BYTES + 1, file);
    const int error = ferror(file) ? errno : 0;
    fclose(file);
    if (error != 0)
        return REFUSE(place, "%s", strerror(error));
    if (*size > MAX_CASE_BYTES)
        return REFUSE(place, "the file is too large: the limit for a %s is %d MiB", what,
                      MAX_CASE_MIB);
    return *size > 0 || REFUSE(place, "the file is empty");
}

typedef struct {
    const unsigned char *next, *end;
    int unit; /* bytes */
    bool big_endian;
    bool verbatim; /* no character is brought to a plain form */
} Reader;

/* A case begins with a byte-order mark or an ASCII character, whose zero bytes tell as much. */
static Reader start_reading(const unsigned char *bytes, size_t size) {
    Reader reader = {bytes, bytes + size, .unit = 1};
    if (size < 4)
        return reader;
    if (bytes[0] == 0 && bytes[1] == 0)
        reader.unit = 4, reader.big_endian = true;
    else if (bytes[2] == 0 && bytes[3] == 0)
        reader.unit = 4;
    else if (bytes[0] == 0 || (bytes[0] == 0xFE && bytes[1] == 0xFF))
        reader.unit = 2, reader.big_endian = true;
    else if (bytes[1] == 0 || (bytes[0] == 0xFF && bytes[1] == 0xFE))
        reader.unit = 2;
    return reader;
}

/* Characters that take two units of UTF-16 mean nothing in a case, so they are not joined. */
static uint32_t next_wide(Reader *reader) {
    uint32_t c = 0;
    for (int i = 0; i < reader->unit; i++)
        c = c << 8 | reader->next[reader->big_endian ? i : reader->unit - 1 - i];
    reader->next += reader->unit;
    return c;
}

/* A byte that starts no UTF-8 sequence is taken from Latin-1, with the punctuation of Windows. */
static uint32_t next_narrow(Reader *reader) {
    static const uint32_t windows[] = {0x2018, 0x2019, 0x201C, 0x201D, 0x2022, 0x2013};
    const uint32_t first = *reader->next++;
    const int more = first >= 0xF0 ? 3 : first >= 0xE0 ? 2 : first >= 0xC2 ? 1 : 0;
    uint32_t c = first & (0x3FU >> more);
    int i = 0;
    for (; i < more && i < reader->end - reader->next && (reader->next[i] & 0xC0) == 0x80; i++)
        c = c << 6 | (reader->next[i] & 0x3FU);
    if (more > 0 && i == more) {
        reader->next += more;
        return c;
    }
    return first >= 0x91 && first <= 0x96 ? windows[first - 0x91] : first;
}

static bool within(uint32_t c, uint32_t first, uint32_t last) {
    return c >= first && c <= last;
}

static uint32_t plain(uint32_t c) {
    if (within(c, 0xFF01, 0xFF5E)) /* full-width ASCII */
        c -= 0xFF01 - '!';
    const bool blank = c == '\t' || c == '\v' || c == '\f' || c == 0xA0 ||
                       within(c, 0x2000, 0x200A) || c == 0x202F || c == 0x3000;
    const bool quotation_mark = c == '"' || c == '\'' || within(c, 0x2018, 0x201F);
    if (blank || quotation_mark)
        return ' ';
    if (c == 0x2212 || within(c, 0x2010, 0x2013)) /* the minus sign, hyphens and short dashes */
        return '-';
    if (within(c, 0x80, 0x9F) || within(c, 0xD800, 0xDFFF) || c > LAST_CODE_POINT)
        return REPLACEMENT;
    return within(c, 'A', 'Z') ? c - 'A' + 'a' : c;
}

/* Blanks and double quotation marks alone take their plain forms. */
static uint32_t as_in_path(uint32_t c) {
    if (c == '"' || within(c, 0x201C, 0x201F))
        return '"';
    const bool blank = plain(c) == ' ' && c != '\'' && !within(c, 0x2018, 0x201B);
    return blank || plain(c) == REPLACEMENT ? plain(c) : c;
}

static bool invisible(uint32_t c) {
    return c == BYTE_ORDER_MARK || c == END_OF_FILE_MARK || within(c, 0x200B, 0x200F);
}

static char *put_utf8(char *out, uint32_t c) {
    static const uint32_t lead[] = {0, 0xC0, 0xE0, 0xF0};
    const int more = c < 0x80 ? 0 : c < 0x800 ? 1 : c < 0x10000 ? 2 : 3;
    *out++ = (char)(lead[more] | c >> 6 * more);
    for (int i = more - 1; i >= 0; i--)
        *out++ = (char)(0x80 | (c >> 6 * i & 0x3F));
    return out;
}

static bool transcribe(Reader reader, Place place, char *out) {
    uint32_t previous = 0;
    while (reader.end - reader.next >= reader.unit) {
        const uint32_t given = reader.unit == 1 ? next_narrow(&reader) : next_wide(&reader);
        const uint32_t c = reader.verbatim ? as_in_path(given) : plain(given);
        if (c == '\r' || c == '\n') {
            if (c == '\r' || previous != '\r') {
                *out++ = '\n';
                place.line += place.line > 0;
            }
        } else if (!invisible(c)) {
            if (c < ' ' || c == 0x7F)
                return REFUSE(place, "this is not plain text: it holds the control character %u",
                              (unsigned)c);
            out = put_utf8(out, c);
        }
        previous = c;
    }
    return reader.next == reader.end ||
           REFUSE(place, "the text looks like UTF-%d, but ends in the middle of a character",
                  8 * reader.unit);
}

static char *decode(const unsigned char *bytes, size_t size, Place start, bool verbatim) {
    char *text = allocate(3 * size + 1, 1); /* no byte grows to more than three */
    Reader reader = start_reading(bytes, size);
    reader.verbatim = verbatim;
    if (text != NULL && transcribe(reader, start, text))
        return text;
    free(text);
    return NULL;
}

char *decode_text(const unsigned char *bytes, size_t size, Place start) {
    return decode(bytes, size, start, false);
}

char *decode_verbatim(const unsigned char *bytes, size_t size, Place start) {
    return decode(bytes, size, start, true);
}
