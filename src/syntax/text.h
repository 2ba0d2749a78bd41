/* Text as editors and word processors save it, brought to one plain form. */
#ifndef BNDG_SRC_SYNTAX_TEXT_H
#define BNDG_SRC_SYNTAX_TEXT_H

#include "message/failure.h"

enum {
    MAX_CASE_MIB = 4,
    MAX_CASE_BYTES = MAX_CASE_MIB << 20
};

/* Reads a file or a pipe into MAX_CASE_BYTES + 1 bytes. Messages call it `what`. */
bool read_bytes(const char *path, const char *what, unsigned char *bytes, size_t *size);

/* From UTF-8, UTF-16, UTF-32 or a Western code page to a new UTF-8 string, or NULL. Its lines end
 * with '\n', its ASCII letters are small, and its blanks and quotation marks are spaces. `start`
 * is the place of the first line. */
char *decode_text(const unsigned char *bytes, size_t size, Place start);

/* The same, but a path stays as it was written, and double quotation marks become '"'. */
char *decode_verbatim(const unsigned char *bytes, size_t size, Place start);

#endif
