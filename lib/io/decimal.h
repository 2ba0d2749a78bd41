/* Doubles as text that reads back exactly: that of "%.17g" in the "C" locale, many times faster. */
#ifndef BNDG_LIB_IO_DECIMAL_H
#define BNDG_LIB_IO_DECIMAL_H

#include <stdint.h>

enum {
    DECIMAL_SIZE = sizeof "-1.2345678901234567e-308",
    LOWEST_POWER = 16 - 308, /* these bring every double to 17 digits before the point */
    HIGHEST_POWER = 16 + 324
};

/* (high + low / 2^64) 2^exponent, with `high` of 60 bits. */
typedef struct {
    uint64_t high, low;
    int exponent;
} Power;

typedef struct {
    Power of_ten[HIGHEST_POWER - LOWEST_POWER + 1];
} DecimalTable;

void bndgi_decimal_prepare(DecimalTable *table);

/* Needs DECIMAL_SIZE bytes. Returns the end of the text, which has no NUL. */
char *bndgi_decimal(const DecimalTable *table, double value, char *text);

#endif
