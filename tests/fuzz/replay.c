/* The kept inputs, and seeded mutations of them, through the fuzzer's own entry points. */
#include "targets.h"

#include <glob.h>
#include <stdio.h>
#include <string.h>
#include <support.h>

enum { LARGEST_INPUT = 1 << 13, MUTATIONS = 400 };

static char in_hand[300];

void broken(const char *property, const char *detail) {
  print_error("%s: not true: %s: %s\n", in_hand, property, detail);
  fail();
}

typedef struct sample {
  size_t size;
  char bytes[LARGEST_INPUT];
} sample;

static void load(const char *path, sample *own) {
  FILE *file = fopen(path, "rbe");
  assert_non_null(file);
  own->size = fread(own->bytes, 1, sizeof own->bytes, file);
  assert_true(feof(file));
  fclose(file);
}

static size_t below(size_t count, uint64_t *random) {
  return (size_t)(next_random(random) * (double)count);
}

static void replace(sample *own, size_t at, size_t length, const char *with, size_t new_length) {
  length = length < own->size - at ? length : own->size - at;
  if (own->size - length + new_length > sizeof own->bytes)
    return;
  memmove(own->bytes + at + new_length, own->bytes + at + length, own->size - at - length);
  memcpy(own->bytes + at, with, new_length);
  own->size = own->size - length + new_length;
}

static void mutate(sample *own, uint64_t *random) {
  static const char *const words[] = {
      "0", "-1", "1e308", "1e-320", "4294967295", "nan",  "\n",           "\"",
      ",", "[",  "{",     ":",      "#",          "\033", "\xFF\xFF\xFF", "\x7F\xFF"};
  const size_t at = below(own->size, random), length = 1 + below(16, random);
  const char *word = words[below(COUNT_OF(words), random)];
  const size_t way = below(8, random);
  char piece[16] = "";
  if (way == 0) {
    own->size = at;
  } else if (way == 1) {
    replace(own, at, length, "", 0);
  } else if (way == 2 && length < own->size) {
    memcpy(piece, own->bytes + below(own->size - length, random), length);
    replace(own, at, 0, piece, length);
  } else if (way < 6) {
    replace(own, at, way == 3 ? strlen(word) : 1, word, strlen(word));
  } else {
    own->bytes[at] = (char)(way == 6 ? own->bytes[at] ^ 1 << length % 8 : 0);
  }
}

static glob_t inputs_of(const target *chosen) {
  char pattern[100];
  glob_t found;
  snprintf(pattern, sizeof pattern, "tests/fuzz/inputs/%s/*", chosen->name);
  assert_int_equal(glob(source_path(pattern), 0, NULL, &found), 0);
  return found;
}

static void inputs_are_accepted_unless_named_refused(void **state) {
  for (const target *chosen = targets; chosen->name; chosen++) {
    glob_t inputs = inputs_of(chosen);
    for (char **path = inputs.gl_pathv; *path; path++) {
      sample own;
      load(*path, &own);
      snprintf(in_hand, sizeof in_hand, "%s/%s", chosen->name, basename(*path));
      const bool should_pass = !strstr(in_hand, "/refused-");
      require(feed(chosen, *state, own.bytes, own.size) == should_pass,
              strew_error_message(*state));
    }
    globfree(&inputs);
  }
}

static void mutations_are_sound_or_refused(void **state) {
  for (const target *chosen = targets; chosen->name; chosen++) {
    glob_t inputs = inputs_of(chosen);
    size_t accepted = 0;
    for (uint64_t seed = 0; seed < MUTATIONS; seed++) {
      const char *path = inputs.gl_pathv[seed % inputs.gl_pathc];
      uint64_t random = seed;
      sample own;
      load(path, &own);
      for (size_t left = 1 + below(3, &random); left > 0; left--)
        mutate(&own, &random);
      snprintf(in_hand, sizeof in_hand, "%s/%s with seed %d", chosen->name, basename(path),
               (int)seed);
      accepted += feed(chosen, *state, own.bytes, own.size);
    }
    require(accepted > 0 && accepted < MUTATIONS, "the mutations take only one way");
    globfree(&inputs);
  }
}

static int set_up(void **state) {
  const int failure = set_up_context(state);
  if (!failure)
    prepare_targets(*state);
  return failure;
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(inputs_are_accepted_unless_named_refused),
                                     cmocka_unit_test(mutations_are_sound_or_refused)};
  return cmocka_run_group_tests(tests, set_up, tear_down_context);
}
