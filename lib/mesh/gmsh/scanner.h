/* The words and numbers of an MSH file. A scanner remembers its first failure and then yields
 * zeros, so a parser need only check it in its loops. */
#ifndef BNDG_LIB_MESH_GMSH_SCANNER_H
#define BNDG_LIB_MESH_GMSH_SCANNER_H

#include "base/status.h"

#include <stdbool.h>
#include <stdint.h>

typedef struct {
    const char *start, *end; /* a NUL follows the end */
    const char *next;
    const char *last; /* the start of what was last read, which a message points to */
    bndg_status status;
    bool binary_file, big_endian;
    bool binary;                   /* the numbers that come next are */
    bool within_line;              /* they must stand on this line */
    size_t size_bytes, real_bytes; /* of a binary count or tag, and of a coordinate */
} Scanner;

typedef struct {
    const char *text;
    size_t length;
} Word;

static inline bool is_sound(const Scanner *scanner) {
    return scanner->status == BNDG_OK;
}

/* Keeps the status if it is the first failure, and returns whether all is still sound. */
bool bndgi_scan_keep(Scanner *scanner, bndg_status status);

/* Fails with a message that starts with the line or, in a binary file, the byte. */
void bndgi_scan_refuse(Scanner *scanner, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

/* The same, as "expected WHAT, but found" the word. */
void bndgi_scan_refuse_word(Scanner *scanner, const char *what, Word word);

/* Empty at the end of the file. */
Word bndgi_scan_word(Scanner *scanner);
bool bndgi_word_is(Word word, const char *text);

/* The rest of the line, without blanks around it. */
Word bndgi_scan_rest(Scanner *scanner);

/* Passes the end of the line, after which the numbers of a binary file are binary. */
void bndgi_scan_data(Scanner *scanner);

/* In text, what is read between these two must fill one line, so that a gap shows where it is. */
void bndgi_scan_open_line(Scanner *scanner);
void bndgi_scan_close_line(Scanner *scanner);

int bndgi_scan_int(Scanner *scanner);
uint64_t bndgi_scan_size(Scanner *scanner);
double bndgi_scan_real(Scanner *scanner);

/* A size that counts what follows, and which the rest of the file must be able to hold. */
size_t bndgi_scan_count(Scanner *scanner);

#endif
