#include "numbers.h"

#include <errno.h>
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <strew/params.h>
#include <string.h>

enum { NUMBER_ROOM = 400 };

static const char digits[] = "0123456789";

static bool is_digit(char character) { return character >= '0' && character <= '9'; }

/* Copies a number without its blanks and underscores, and with an ASCII minus sign. */
static bool tidy(const char *text, size_t length, char number[NUMBER_ROOM]) {
  const char *end = text + length;
  text += strspn(text, " \t");
  while (end > text && (end[-1] == ' ' || end[-1] == '\t'))
    end--;
  size_t count = 0;
  for (; text < end && count + 1 < NUMBER_ROOM; text++) {
    if (strncmp(text, "\xE2\x88\x92", 3) == 0) {
      number[count++] = '-';
      text += 2;
    } else if (*text != '_' || count == 0 || !is_digit(text[-1]) || !is_digit(text[1])) {
      number[count++] = *text;
    }
  }
  number[count] = '\0';
  return count > 0 && text >= end;
}

/* Decimal only: strtod() alone would also take "nan", "inf" and hexadecimal.
 * A number beyond a double's reach, on either side, comes out infinite. */
static bool parse(const char *text, size_t length, double *value) {
  char number[NUMBER_ROOM], *end;
  if (!tidy(text, length, number) || number[strspn(number, "0123456789+-.eE")])
    return false;
  errno = 0;
  *value = strtod(number, &end);
  if (errno == ERANGE)
    *value = INFINITY;
  return !*end;
}

/* The first comma with a digit on both sides, or NULL. */
static const char *glued_comma(const char *text) {
  for (const char *comma = strchr(text, ','); comma; comma = strchr(comma + 1, ','))
    if (comma > text && is_digit(comma[-1]) && is_digit(comma[1]))
      return comma;
  return NULL;
}

strew_status strew_read_number(strew_context *context, const char *name, const strew_node *node,
                               double *number) {
  char description[80];
  const char *shown = strew_node_describe(node, description);
  if (node->kind != STREW_NODE_TEXT || !parse(node->text, strlen(node->text), number))
    return strew_fail_at(context, node->place, "%s needs a number, not %s%s", name, shown,
                         glued_comma(node->text)
                             ? "; a number has no comma: write decimals as 0.5, thousands as 1000"
                             : "");
  if (!isfinite(*number))
    return strew_fail_at(context, node->place, "%s: %s is too large or too small for a number",
                         name, shown);
  return STREW_OK;
}

static strew_status read_list(strew_context *context, const char *name, unsigned counts,
                              const strew_node *list, strew_numbers *numbers) {
  bool has_glued_digits = false, has_space = false, has_leading_zero = false;
  for (const strew_node *item = list->first; item; item = item->next) {
    has_glued_digits |= item->is_glued && is_digit(item->text[0]);
    has_space |= !item->is_glued && item != list->first;
    has_leading_zero |= item->is_glued && item->text[0] == '0' && is_digit(item->text[1]);
  }
  /* [3,4] is a pair, but [0,5, 1] and [2,048] have a comma inside a number. */
  if (has_leading_zero || (has_glued_digits && has_space))
    return strew_fail_at(context, list->place,
                         "%s seems to have a comma inside a number; write decimals as 0.5, "
                         "thousands as 1000, and a space after each comma between numbers",
                         name);
  if (list->count < 1 || list->count > 3)
    return strew_fail_at(context, list->place, "%s takes %s numbers, not %zu", name,
                         strew_counts_text(counts), list->count);
  strew_status status = STREW_OK;
  for (const strew_node *item = list->first; item && status == STREW_OK; item = item->next)
    status = strew_read_number(context, name, item, &numbers->values[numbers->count++]);
  return status;
}

/* Cuts text into a list, so that both ways to type numbers meet the same rules. */
static strew_status read_text(strew_context *context, const char *name, unsigned counts,
                              const strew_node *node, strew_numbers *numbers) {
  enum { MOST_ITEMS = 8 };
  char text[NUMBER_ROOM], description[80];
  strew_node list = {.kind = STREW_NODE_LIST, .place = node->place}, items[MOST_ITEMS];
  if (node->place.line > 0 && glued_comma(node->text))
    return strew_fail_at(context, node->place,
                         "%s: %s may be one number or several; write decimals with a point, as "
                         "0.5, and several numbers in brackets, as [3, 4]",
                         name, strew_node_describe(node, description));
  /* "0x10" is more likely hexadecimal than 0 by 10. */
  if (node->kind != STREW_NODE_TEXT || strlen(node->text) >= sizeof text ||
      strncmp(node->text, "0x", 2) == 0)
    return strew_fail_at(context, node->place, "%s needs numbers such as [3, 4], not %s", name,
                         strew_node_describe(node, description));
  memcpy(text, node->text, strlen(node->text) + 1);
  const char *separators = strchr(text, ',') ? "," : "xX";
  for (char *item = text; item && list.count < MOST_ITEMS;) {
    char *end = strpbrk(item, separators);
    if (end)
      *end = '\0';
    items[list.count] = (strew_node){.kind = *item ? STREW_NODE_TEXT : STREW_NODE_EMPTY,
                                     .text = item,
                                     .place = node->place,
                                     .is_glued = item > text && *separators == ',' && *item != ' '};
    strew_node_append(&list, &items[list.count]);
    item = end ? end + 1 : NULL;
  }
  return read_list(context, name, counts, &list, numbers);
}

strew_status strew_read_numbers(strew_context *context, const char *name, unsigned counts,
                                const strew_node *node, strew_numbers *numbers) {
  *numbers = (strew_numbers){0};
  return node->kind == STREW_NODE_LIST ? read_list(context, name, counts, node, numbers)
                                       : read_text(context, name, counts, node, numbers);
}

static bool parse_seed(const char *text, uint64_t *seed) {
  char number[NUMBER_ROOM];
  if (!tidy(text, strlen(text), number))
    return false;
  bool is_hexadecimal = number[0] == '0' && (number[1] == 'x' || number[1] == 'X');
  const char *first = number + (is_hexadecimal ? 2 : number[0] == '+');
  if (*first && !first[strspn(first, is_hexadecimal ? "0123456789abcdefABCDEF" : digits)]) {
    errno = 0;
    *seed = strtoull(first, NULL, is_hexadecimal ? 16 : 10);
    return errno == 0;
  }
  /* Spellings such as 1e6 and 7.0 pass through a double, which is exact below 2^53. */
  double value;
  if (!parse(number, strlen(number), &value) || value < 0 || value >= 0x1p53 ||
      value != floor(value))
    return false;
  *seed = (uint64_t)value;
  return true;
}

strew_status strew_read_seed(strew_context *context, const char *name, const strew_node *node,
                             uint64_t *seed) {
  char description[80];
  if (node->kind == STREW_NODE_TEXT && parse_seed(node->text, seed))
    return STREW_OK;
  return strew_fail_at(context, node->place,
                       "%s needs a whole number from 0 to %" PRIu64 ", not %s", name, UINT64_MAX,
                       strew_node_describe(node, description));
}
