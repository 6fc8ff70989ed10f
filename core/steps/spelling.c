/* Guessing the word behind a typo. */
#include <strew/params.h>
#include <string.h>

enum { LONGEST_WORD = 48 };

/* Not tolower(), which follows the host's locale. */
static int folded(char letter) {
  return letter == '-' ? '_' : letter >= 'A' && letter <= 'Z' ? letter - 'A' + 'a' : letter;
}

static size_t least(size_t a, size_t b) { return a < b ? a : b; }

/* Insertions, deletions, changes and swaps of neighbours. */
static size_t edit_distance(const char *a, size_t a_length, const char *b, size_t b_length) {
  size_t table[LONGEST_WORD + 1][LONGEST_WORD + 1] = {{0}};
  for (size_t i = 0; i <= a_length; i++) {
    for (size_t j = 0; j <= b_length; j++) {
      if (!i || !j) {
        table[i][j] = i + j;
        continue;
      }
      table[i][j] = least(least(table[i - 1][j], table[i][j - 1]) + 1,
                          table[i - 1][j - 1] + (folded(a[i - 1]) != folded(b[j - 1])));
      if (i > 1 && j > 1 && folded(a[i - 1]) == folded(b[j - 2]) &&
          folded(a[i - 2]) == folded(b[j - 1]))
        table[i][j] = least(table[i][j], table[i - 2][j - 2] + 1);
    }
  }
  return table[a_length][b_length];
}

/* What other tools call it, and what strew does. */
static const char *const other_names[][2] = {
    {"radius", "min_distance"},
    {"spacing", "min_distance"},
    {"n", "count"},
    {"number", "count"},
    {"points", "count"},
    {"dots", "count"},
    {"device", "backend"},
    {"j", "threads"},
    {"v", "version"},
    {"scatter", "sample"},
    {"poisson", "sample"},
    {"perlin", "noise"},
    {"lloyd", "relax"},
    {"delaunay", "triangulate"},
    {"filter", "select"},
    {"save", "write"},
    {"export", "write"},
    {"load", "read"},
    {"bench", "compare"},
    {"cpu", "openmp"},
};

static const char *own_name_for(const char *typed, const char *const *words, size_t count) {
  for (size_t pair = 0; pair < sizeof other_names / sizeof *other_names; pair++)
    for (size_t index = 0; index < count; index++)
      if (!strcmp(typed, other_names[pair][0]) && !strcmp(words[index], other_names[pair][1]))
        return words[index];
  return NULL;
}

const char *strew_likely_word(const char *typed, const char *const *words, size_t count) {
  const size_t typed_length = strlen(typed);
  const size_t allowed = 1 + typed_length / 4;
  const char *best = own_name_for(typed, words, count);
  size_t best_distance = best ? 1 : allowed + 1;
  for (size_t index = 0; index < count && typed_length && typed_length <= LONGEST_WORD; index++) {
    const char *word = words[index];
    size_t distance = edit_distance(typed, typed_length, word, least(strlen(word), LONGEST_WORD));
    /* People shorten and lengthen words too: "dist", "min_dist", "sampling". */
    if (least(typed_length, strlen(word)) >= 4 &&
        (strcasestr(word, typed) || strcasestr(typed, word)))
      distance = least(distance, allowed);
    if (distance < best_distance && distance < typed_length) {
      best = word;
      best_distance = distance;
    }
  }
  return best;
}
