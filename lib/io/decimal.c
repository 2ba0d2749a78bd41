/* A double times a power of ten of 124 bits gives its 17 digits and over 50 bits of what follows,
 * which decide the rounding. */
#include "io/decimal.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum {
    DIGITS = 17
};

static const uint64_t TEN_TO_DIGITS = UINT64_C(100000000000000000);

/* In units of 2^-64 of the last digit, more than the powers' truncation can lose. */
static const uint64_t LARGEST_ERROR = 1024;

static uint64_t high_product(uint64_t a, uint64_t b) {
    const uint64_t a0 = a & UINT32_MAX, a1 = a >> 32, b0 = b & UINT32_MAX, b1 = b >> 32;
    const uint64_t first = a1 * b0 + (a0 * b0 >> 32), second = a0 * b1 + (first & UINT32_MAX);
    return a1 * b1 + (first >> 32) + (second >> 32);
}

/* ---- Powers of ten ---- */

static Power normalised(Power p) {
    while (p.high >> 60 != 0)
        p = (Power){p.high >> 1, p.high << 63 | p.low >> 1, p.exponent + 1};
    return p;
}

static Power times_ten(Power p) {
    return normalised((Power){10 * p.high + high_product(p.low, 10), 10 * p.low, p.exponent});
}

/* A long division of 16 p, in digits of 32 bits. */
static Power over_ten(Power p) {
    const uint64_t high = p.high << 4 | p.low >> 60, low = p.low << 4;
    const uint64_t middle = high % 10 << 32 | low >> 32,
                   last = middle % 10 << 32 | (low & UINT32_MAX);
    return normalised((Power){high / 10, middle / 10 << 32 | last / 10, p.exponent - 4});
}

void bndgi_decimal_prepare(DecimalTable *table) {
    Power *one = &table->of_ten[-LOWEST_POWER];
    *one = (Power){UINT64_C(1) << 59, 0, -59};
    for (int k = 1; k <= HIGHEST_POWER; k++)
        one[k] = times_ten(one[k - 1]);
    for (int k = -1; k >= LOWEST_POWER; k--)
        one[k] = over_ten(one[k + 1]);
}

/* ---- Digits ---- */

/* mantissa 2^(exponent - 64) 10^power, rounded to the nearest integer. What lies within the error
 * of a tie is taken for one, and goes to the even side. Either side reads back exactly. */
static uint64_t scaled(const DecimalTable *table, uint64_t mantissa, int exponent, int power) {
    const Power *p = &table->of_ten[power - LOWEST_POWER];
    const uint64_t carried = high_product(mantissa, p->low), low = mantissa * p->high + carried;
    const uint64_t high = high_product(mantissa, p->high) + (low < carried);
    const int shift = -(exponent + p->exponent); /* from 1 to 7 */
    const uint64_t whole = high >> shift, fraction = high << (64 - shift) | low >> shift;
    const uint64_t half = UINT64_C(1) << 63;
    return whole + (fraction > (whole % 2 ? half - LARGEST_ERROR : half + LARGEST_ERROR));
}

/* Four short chains of divisions, which the processor overlaps. */
static void spell(uint64_t number, char digits[DIGITS]) {
    const uint32_t upper = (uint32_t)(number / 100000000), lower = (uint32_t)(number % 100000000);
    const uint32_t groups[4] = {upper / 10000 % 10000, upper % 10000, lower / 10000, lower % 10000};
    *digits++ = (char)('0' + upper / 100000000);
    for (int g = 0; g < 4; g++) {
        *digits++ = (char)('0' + groups[g] / 1000);
        *digits++ = (char)('0' + groups[g] / 100 % 10);
        *digits++ = (char)('0' + groups[g] / 10 % 10);
        *digits++ = (char)('0' + groups[g] % 10);
    }
}

/* Of a positive number. Returns the power of ten of the first digit. */
static int find_digits(const DecimalTable *table, double value, char digits[DIGITS]) {
    int exponent = 0;
    const uint64_t mantissa = (uint64_t)(int64_t)(frexp(value, &exponent) * 0x1p53) << 11;
    int decade = (int)floor((exponent - 1) * (M_LN2 / M_LN10)); /* or one too low */
    uint64_t number = scaled(table, mantissa, exponent, DIGITS - 1 - decade);
    if (number >= TEN_TO_DIGITS)
        number = scaled(table, mantissa, exponent, DIGITS - 1 - ++decade);
    spell(number, digits);
    return decade;
}

/* ---- Text ---- */

static char *append(char *text, const char *part, int length) {
    memcpy(text, part, (size_t)length);
    return text + length;
}

/* `whole` digits stand before the point; none means 0, and fewer put zeros after the point. */
static char *put_digits(char *text, const char digits[DIGITS], int whole) {
    int count = DIGITS;
    while (digits[count - 1] == '0' && count > 1)
        count--;
    if (whole <= 0)
        return append(append(text, "0.000", 2 - whole), digits, count);
    text = append(text, digits, whole);
    return count > whole ? append(append(text, ".", 1), digits + whole, count - whole) : text;
}

static char *put_exponent(char *text, int decade) {
    const int size = decade < 0 ? -decade : decade;
    text = append(text, decade < 0 ? "e-" : "e+", 2);
    if (size >= 100)
        *text++ = (char)('0' + size / 100);
    *text++ = (char)('0' + size / 10 % 10);
    *text++ = (char)('0' + size % 10);
    return text;
}

char *bndgi_decimal(const DecimalTable *table, double value, char *text) {
    if (!isfinite(value))
        return text + snprintf(text, DECIMAL_SIZE, "%g", value);
    if (signbit(value))
        *text++ = '-';
    if (value == 0)
        return append(text, "0", 1);
    char digits[DIGITS];
    const int decade = find_digits(table, fabs(value), digits);
    if (decade >= -4 && decade < DIGITS)
        return put_digits(text, digits, decade + 1);
    return put_exponent(put_digits(text, digits, 1), decade);
}
