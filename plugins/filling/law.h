/* The sizes of a filling's shapes. Its digits are the same on every machine. */
#ifndef STREW_FILLING_LAW_H
#define STREW_FILLING_LAW_H

#define STREW_LAW_LARGEST_C 10.0

typedef struct strew_law {
  double c, offset;
  double first_size;
} strew_law;

/* The laws whose endless series sums to `total`. */
strew_law strew_law_with_c(double total, double offset, double c);

/* c stops at STREW_LAW_LARGEST_C, and the first size is then smaller than asked. */
strew_law strew_law_with_first_size(double total, double offset, double first_size);

/* The natural logarithm of how many times the first shape's size holds that of shape `order`. */
double strew_law_decay(const strew_law *law, double order);

double strew_law_size(const strew_law *law, double order);

/* The sum of the sizes of all shapes after the first `count`. */
double strew_law_rest(const strew_law *law, double count);

/* How many shapes are at least `last_size`; beyond 2^40, roughly. */
double strew_law_count(const strew_law *law, double last_size);

double strew_portable_exp(double value);

#endif
