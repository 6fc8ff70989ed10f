#include "number.h"

#include "../common/bytes.h"
#include "../common/decimal.h"

#include <math.h>
#include <stdlib.h>

/* Enough for any double that was printed with %f. */
enum { MAX_LENGTH = 400 };

typedef struct scanner {
  const char *at, *end;
  size_t count;      /* Of digits so far. */
  uint64_t whole;    /* Their value, */
  bool is_beyond_64; /* unless it has overflowed. */
  char digits[MAX_LENGTH + 16];
} scanner;

static inline bool take(scanner *text, const char *word) {
  size_t length = strlen(word);
  if ((size_t)(text->end - text->at) < length || memcmp(text->at, word, length) != 0)
    return false;
  text->at += length;
  return true;
}

/* Returns whether it is a minus: a hyphen, the true sign, or a dash that stands in for it. */
static bool take_sign(scanner *text) {
  return !take(text, "+") &&
         (take(text, "-") || take(text, "\xE2\x88\x92") || take(text, "\xE2\x80\x93"));
}

static size_t take_digits(scanner *text) {
  const char *at = text->at;
  uint64_t whole = text->whole;
  bool overflows = false;
  char *to = text->digits + text->count;
  for (const char *end = text->end; at < end && strew_is_digit(*at); at++) {
    uint64_t longer = whole * 10 + (unsigned)(*at - '0');
    overflows |= whole > UINT64_MAX / 10 || longer < whole * 10;
    whole = longer;
    *to++ = *at;
  }
  size_t count = (size_t)(at - text->at);
  text->at = at;
  text->whole = whole;
  text->is_beyond_64 |= overflows;
  text->count += count;
  return count;
}

/* Returns a point or a comma, a space for any other way to group thousands, or 0. */
static char take_mark(scanner *text) {
  if (take(text, "."))
    return '.';
  if (take(text, ","))
    return ',';
  bool groups = take(text, " ") || take(text, "'") || take(text, "_") || take(text, "\xC2\xA0") ||
                take(text, "\xE2\x80\xAF") || take(text, "\xE2\x80\x89") ||
                take(text, "\xE2\x80\x99");
  return groups ? ' ' : '\0';
}

/* Takes all before the exponent, and returns the number of decimals. */
static size_t take_figures(scanner *text, strew_number *number) {
  size_t lead = take_digits(text);
  bool may_group = lead >= 1 && lead <= 3 && text->digits[0] != '0';
  char first = take_mark(text);
  char mark = first;
  size_t groups = 0;
  size_t run = take_digits(text);
  while (may_group && mark && mark == first && run == 3) {
    groups++;
    mark = take_mark(text);
    run = take_digits(text);
  }
  if (text->count == 0 || mark == ' ' || (groups > 0 && mark == first))
    return 0;

  /* An exponent after 1.234 also shows that the mark is the decimal one. */
  if (groups == 1 && !mark && first != ' ') {
    if (text->at == text->end)
      number->spelling = first == '.' ? STREW_SPELLING_MAYBE_POINT : STREW_SPELLING_MAYBE_COMMA;
    else
      number->spelling = first == '.' ? STREW_SPELLING_POINT : STREW_SPELLING_COMMA;
    return 3;
  }
  number->has_thousands = groups > 0 && first != ' ';
  if (mark == '.' || (number->has_thousands && first == ','))
    number->spelling = STREW_SPELLING_POINT;
  else
    number->spelling = mark || number->has_thousands ? STREW_SPELLING_COMMA : STREW_SPELLING_PLAIN;
  return run;
}

/* Returns false for a letter e with no digits after it. */
static bool take_exponent(scanner *text, int *exponent) {
  if (!take(text, "e") && !take(text, "E"))
    return true;
  bool is_negative = take_sign(text);
  const char *start = text->at;
  for (; text->at < text->end && strew_is_digit(*text->at); text->at++)
    if (*exponent < 10000)
      *exponent = *exponent * 10 + (*text->at - '0');
  if (is_negative)
    *exponent = -*exponent;
  return text->at > start;
}

static double scaled(scanner *text, int exponent) {
  static const double powers[] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                  1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
                                  1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};
  /* With both operands exact, one rounding gives the nearest double. */
  if (!text->is_beyond_64 && text->whole <= UINT64_C(1) << 53 && abs(exponent) <= 22)
    return exponent < 0 ? (double)text->whole / powers[-exponent]
                        : (double)text->whole * powers[exponent];
  if (!text->is_beyond_64 && text->whole > 0 && exponent < 0 && exponent >= -STREW_MOST_DECIMALS)
    return strew_decimal_value(text->whole, -exponent);
  char *end = text->digits + text->count;
  *end++ = 'e';
  *end++ = exponent < 0 ? '-' : '+';
  for (int place = 100000; place > 0; place /= 10)
    *end++ = (char)('0' + abs(exponent) / place % 10);
  *end = '\0';
  return strtod(text->digits, NULL);
}

strew_number strew_number_of(strew_cell cell) {
  strew_number number = {.spelling = STREW_SPELLING_TEXT};
  if (cell.length > MAX_LENGTH)
    return number;
  scanner text;
  text.at = cell.text;
  text.end = cell.text + cell.length;
  text.count = text.whole = text.is_beyond_64 = 0;

  bool is_negative = take_sign(&text);
  size_t rest = (size_t)(text.end - text.at);
  if (strew_is_word(text.at, rest, "nan") || strew_is_word(text.at, rest, "inf") ||
      strew_is_word(text.at, rest, "infinity"))
    return (strew_number){.spelling = STREW_SPELLING_PLAIN, .value = NAN};

  int decimals = (int)take_figures(&text, &number);
  int exponent = 0;
  if (number.spelling == STREW_SPELLING_TEXT || !take_exponent(&text, &exponent) ||
      text.at != text.end)
    return (strew_number){.spelling = STREW_SPELLING_TEXT};
  number.value = scaled(&text, exponent - decimals);
  number.value = is_negative ? -number.value : number.value;
  number.is_whole = text.count == cell.length && !text.is_beyond_64;
  number.whole = text.whole;
  return number;
}
