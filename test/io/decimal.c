/* The numbers of a CSV file, against the C library's. */
#include "io/decimal.h"

#include "check.h"

#include <float.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static DecimalTable table;

static bool is_as_printed(double value) {
    char own[DECIMAL_SIZE], printed[32];
    *bndgi_decimal(&table, value, own) = '\0';
    snprintf(printed, sizeof printed, "%.17g", value);
    return check_that(strcmp(own, printed) == 0 && strtod(own, NULL) == value, __FILE__, __LINE__,
                      "%s for %s", own, printed);
}

static bool is_as_printed_around(double value) {
    return is_as_printed(value) && is_as_printed(-nextafter(value, 0)) &&
           is_as_printed(nextafter(value, INFINITY));
}

TEST(decimals_are_right_at_every_power_of_two_and_ten) {
    bndgi_decimal_prepare(&table);
    bool right = is_as_printed_around(0) && is_as_printed_around(DBL_MAX);
    for (int exponent = -1074; exponent <= 1023 && right; exponent++)
        right = is_as_printed_around(ldexp(1, exponent));
    for (int exponent = -323; exponent <= 308 && right; exponent++) {
        char power[16];
        snprintf(power, sizeof power, "1e%d", exponent);
        right = is_as_printed_around(strtod(power, NULL));
    }
}

/* Short binary fractions end in a 5, which is a tie where it is the 18th digit. */
TEST(decimals_are_right_for_random_numbers_and_ties) {
    bndgi_decimal_prepare(&table);
    bool right = true;
    for (int i = 0; i < 50000 && right; i++)
        right = is_as_printed(ldexp(random_uniform(-1, 1), i % 2098 - 1073)) &&
                is_as_printed(random_log_uniform(1e-6, 1e18)) &&
                is_as_printed(ldexp(floor(random_log_uniform(1, 0x1p53)), -(i % 30)));
}
