/* Numbers as text, several times as fast as printf.
 * Each that writes returns the text's length, and does not end it with a zero. */
#ifndef STREW_FORMATS_DECIMAL_H
#define STREW_FORMATS_DECIMAL_H

#include <strew/base.h>

enum { STREW_DECIMAL_SIZE = 32 };

/* The fewest digits that read back as exactly `value`. */
size_t strew_decimal_shortest(double value, char text[STREW_DECIMAL_SIZE]);

size_t strew_decimal_whole(uint64_t value, char text[STREW_DECIMAL_SIZE]);

/* A value from -1 to 1, rounded to four decimals. */
size_t strew_decimal_fraction(double value, char text[STREW_DECIMAL_SIZE]);

enum { STREW_MOST_DECIMALS = 27 };

/* The way back: the double nearest to digits / 10^decimals. `digits` is not 0. */
double strew_decimal_value(uint64_t digits, int decimals);

#endif
