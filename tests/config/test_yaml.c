/* Configs as people type and save them. */
#include "configs.h"

#include <iconv.h>
#include <locale.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#define DOMAIN "seed: 1000\ndomain: {size: [30, 20], origin: [-5, 0.5]}\n"
#define NOISE "  - noise: {kind: perlin_classic, octaves: 3, amplitude: 0.001}\n"
#define COLOR "  - color: {ramp: \"0:navy,0.25:#ffeecc,1:white\"}\n"
#define SAMPLE "  - sample: {min_distance: 1.5, outline: true}\n"
#define STEPS "steps:\n" SAMPLE NOISE COLOR

static const char clean[] = DOMAIN STEPS;

static void test_yaml_gives_what_the_functions_give(void **state) {
  strew_domain domain = strew_rectangle(30, 20);
  domain.origin = (strew_numbers){2, {-5, 0.5}};
  strew_sample_params sample = strew_sample_defaults();
  sample.seed = 1000;
  sample.min_distance = 1.5;
  sample.outline = true;
  strew_noise_params noise = strew_noise_defaults();
  noise.seed = 1000;
  noise.kind = STREW_NOISE_PERLIN_CLASSIC;
  noise.octaves = 3;
  noise.amplitude = 0.001;
  strew_color_params color = strew_color_defaults();
  color.ramp = "0:navy,0.25:#ffeecc,1:white";
  strew_result *points, *heights, *colored;
  assert_ok(*state, strew_sample(*state, &domain, &sample, &points));
  assert_ok(*state, strew_noise(*state, &domain, points, &noise, &heights));
  assert_ok(*state, strew_color(*state, heights, &color, &colored));
  digest direct;
  assert_ok(*state, strew_result_digest(*state, colored, direct.text));
  const digest from_yaml = config_digest(*state, clean);
  assert_string_equal(from_yaml.text, direct.text);
  strew_result_free(points);
  strew_result_free(heights);
  strew_result_free(colored);
}

static void test_spellings_read_like_the_clean_file(void **state) {
  static const char *const spellings[] = {
      "\xEF\xBB\xBF" DOMAIN STEPS,
      "# Gr\xF6\xDF\x65 in a code page \x85 size: 1\n" DOMAIN STEPS "# \x93\x8C\x8B\x9E",
      "# a line separator \xE2\x80\xA8 in a comment\n" DOMAIN STEPS,
      "seed: 1000\r\ndomain:\r\n  size: [30, 20]\r\n  origin: [-5, 0.5]\r\n" STEPS "\x1A",
      "seed: 1000\rdomain:\r  size: [30, 20] # it's wide\r  origin: [-5, 0.5]\r" STEPS,
      "```yaml\n" DOMAIN STEPS "```\n",
      "---\nversion: 1\n" DOMAIN STEPS "---\n",
      DOMAIN "\t\n\t# indented by a tab\n" STEPS,
      "seed:\xC2\xA0 1000\ndomain:\n\xC2\xA0\xC2\xA0size: 30x20\n  origin: -5, .5\n" STEPS,
      "seed: '1000'\ndomain: {size: [\"30\", ' 20 '], origin: [\xE2\x88\x92\x35, +5e-1]}\n" STEPS,
      "seed: 1_000\ndomain: {size: [30,20], origin: [-5,0.5], mask: null}\n" STEPS,
      "seed: 1e3\nDomain: {SIZE: [3E1, 020], Origin: [-5., 0.50]}\nBackend: OpenMP\n" STEPS,
      "seed: 0x3E8\nbackend: [Scalar, openmp]\ndomain: {size: [30, 20], origin: [-5, 0.5]}\n" STEPS,
      DOMAIN "steps:\n  - Sample: {Min-Distance: 1.5, outline: Yes}\n" NOISE COLOR,
      DOMAIN "steps:\n  - sample:\n      min distance: 1.5\n      outline: ON\n" NOISE COLOR,
      DOMAIN "steps:\n" SAMPLE
             "  - noise: {kind: Perlin-Classic, octaves: 3.0, amplitude: 1e-3}\n" COLOR,
      DOMAIN "steps:\n" SAMPLE NOISE "  - color: {ramp: {0: navy, 0.25: '#ffeecc', 1: white}}\n",
      DOMAIN "steps:\n" SAMPLE NOISE
             "  - color: {ramp: [[0, navy], {0.25: '#ffeecc'}, '1:white']} #cafe au lait\n",
      DOMAIN "x-fine: &fine {min_distance: 1.5, outline: off}\nx-three: &three 3\nsteps:\n"
             "  - sample: {<<: *fine, outline: on}\n"
             "  - noise: {<<: [{octaves: *three}, {octaves: 9, amplitude: 0.001}],\n"
             "            kind: perlin_classic}\n" COLOR,
  };
  for (size_t index = 0; index < COUNT_OF(spellings); index++)
    assert_same_result(*state, spellings[index], clean);
}

static void test_numbers_without_spaces_are_a_list(void **state) {
  assert_same_result(
      *state, "domain: {size: [1,.5,2], origin: [0,-5,3]}\nsteps: [noise: {resolution: 4}]",
      "domain: {size: [1, 0.5, 2], origin: [0, -5, 3]}\nsteps: [noise: {resolution: 4}]");
}

static void test_wide_encodings_read_like_the_clean_file(void **state) {
  static const char *const encodings[] = {"UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"};
  static char marked[] = "\xEF\xBB\xBF# \xE5\xB3\xB6 \xF0\x9F\x8F\x9D\n" DOMAIN STEPS;
  const digest expected = config_digest(*state, clean);
  for (size_t index = 0; index < 2 * COUNT_OF(encodings); index++) {
    char wide[4 * sizeof marked], *from = marked + (index % 2 ? 3 : 0), *to = wide;
    size_t left = strlen(from), room = sizeof wide;
    iconv_t converter = iconv_open(encodings[index / 2], "UTF-8");
    assert_int_equal(iconv(converter, &from, &left, &to, &room), 0);
    iconv_close(converter);
    const size_t size = sizeof wide - room;
    strew_pipeline *pipeline;
    assert_ok(*state, strew_pipeline_parse(*state, "job.yaml", wide, size, &pipeline));
    const digest found = pipeline_digest(*state, pipeline);
    assert_string_equal(found.text, expected.text);
    assert_fails(*state, check_config(*state, wide, size - 1), STREW_ERROR_INPUT, "not valid UTF");
  }
}

static void test_a_decimal_comma_locale_changes_nothing(void **state) {
  const digest expected = config_digest(*state, clean);
  char folder[4096];
  assert_non_null(getcwd(folder, sizeof folder));
  setenv("LOCPATH", folder, 1);
  if (system("localedef -i de_DE -f ISO-8859-1 ./comma 2>/dev/null") != 0)
    skip();
  assert_non_null(setlocale(LC_ALL, "comma"));
  assert_string_equal(localeconv()->decimal_point, ",");
  const digest found = config_digest(*state, clean);
  setlocale(LC_ALL, "C");
  unsetenv("LOCPATH");
  assert_string_equal(found.text, expected.text);
}

static void test_syntax_errors_have_a_place_and_a_cause(void **state) {
  static const refusal refusals[] = {
      {"", "job.yaml:1:1: a config needs keys"},
      {"- sample\n", "job.yaml:1:1: a config needs keys"},
      {DOMAIN, "job.yaml:1:1: there is no step"},
      {"domain:\n\tsize: 1\n", "job.yaml:2:1: YAML does not allow a tab"},
      {"steps:\r\n  - sample:\r\n    \tseed: 1\r\n", "job.yaml:3:5: YAML does not allow a tab"},
      {DOMAIN "Seed: 2\n", "job.yaml:3:1: the key 'Seed' is repeated; line 1"},
      {"steps:\n- sample: {min_distance: 1, min-distance: 2}", ":2:29: the key 'min-distance' is"},
      {"steps:\n- read: caf\xE9.csv", "job.yaml:2:12: this is not plain UTF-8"},
      {"steps:\n- read: \"C:\\data\\a.csv\"", "single quotes"},
      {"steps:\n- sample: {seed: 1\n- noise\n", "from line 2; close every bracket"},
      {"steps:\n- sample:\n  seed: 1\n", ":3:3: 'seed' stands beside the step 'sample'"},
      {"steps:\n- sample:\n  noise:\n", ":3:3: one item holds two steps"},
      {"steps:\n  sample: {}\n", ":2:3: steps needs a list"},
      {"steps:\n- sample: 4\n", ":2:11: sample needs keys with values"},
      {"steps:\n- [sample]\n", ":2:3: a step is a name"},
      {"steps: *nowhere\n", ":1:8: no anchor &nowhere"},
      {"steps: &loop [*loop]\n", ":1:15: no anchor &loop"},
      {"steps: !include a.yaml\n", ":1:8: the tag !include"},
      {"domain: {<<: 3}\n", ":1:10: '<<' needs a mapping"},
      {DOMAIN "---\n" STEPS, ":4:1: a second document"},
      {"steps:\n- color:\n    ramp: #ffeecc\n", ":3:11: YAML takes #ffeecc for a comment"},
      {"steps:\n- color: {ramp: [navy, #fec, white]}\n", ":2:24: YAML takes #fec for a comment"},
      {"steps:\n- color: {ramp: [navy,\n   #ffeecc,\n   white]}\n", ":3:4: YAML takes #ffeecc"},
      {"steps:\n- color:\n    ramp: navy, white, #FFEECC\n", ":3:24: YAML takes #FFEECC"},
  };
  assert_refused(*state, refusals, COUNT_OF(refusals));
  assert_fails(*state, check_config(*state, "seed: 1\n\0x", 10), STREW_ERROR_INPUT,
               "job.yaml:2:1: here is a zero byte");
}

static void test_wrong_keys_and_values_have_a_place_and_a_cause(void **state) {
#define STEP(text) DOMAIN "steps:\n- " text "\n"
  static const refusal refusals[] = {
      {"stpes: []\n", ":1:1: unknown config key 'stpes'; did you mean 'steps'?"},
      {"size: [1, 1]\n", ":1:1: unknown config key 'size'; it belongs under domain"},
      {"domain: {sise: 1}\n", ":1:10: unknown domain key 'sise'; did you mean 'size'?"},
      {STEP("smaple"), ":4:3: unknown step 'smaple'; did you mean 'sample'?"},
      {STEP("sample: {min_distnace: 1}"), ":4:12: unknown sample key 'min_distnace'; did you"},
      {STEP("sample: {qqq: 1}"), ":4:12: unknown sample key 'qqq'; choose from "},
      {STEP("sample: {min_distance:1}"), "a colon and a space"},
      {STEP("sample"), ":4:3: sample needs a min_distance"},
      {STEP("sample:\n    min_distance:"), ":5:5: min_distance has no value"},
      {STEP("sample:\n    min_distance: 0,5"), ":5:19: min_distance needs a number, not '0,5'; a"},
      {STEP("sample: {min_distance: 1,5}"), ":4:26: min_distance needs a number, not '1,5'; a"},
      {STEP("sample: {min_distance: 1,000.5, seed: 1}"), "needs a number, not '1,000.5'; a"},
      {STEP("sample: {min_distance: 4 m}"), ":4:26: min_distance needs a number, not '4 m'"},
      {STEP("sample: {min_distance: .nan}"), "needs a number"},
      {STEP("sample: {min_distance: inf}"), "needs a number"},
      {STEP("sample: {min_distance: 1e999}"), "too large or too small"},
      {STEP("sample: {min_distance: 0}"), ":4:26: min_distance must be "},
      {STEP("sample: {min_distance: 1, outline: maybe}"), ":4:38: outline needs true or false"},
      {STEP("noise: {octaves: 2.5}"), ":4:20: octaves needs a whole number from 1"},
      {STEP("noise: {octaves: 4294967297}"), ":4:20: octaves needs a whole number from 1"},
      {STEP("noise: {kind: perlim}"), ":4:17: unknown kind 'perlim'; did you mean 'perlin'?"},
      {STEP("noise: {backend: opnemp}"), ":4:20: unknown backend 'opnemp'; did you mean"},
      {STEP("color: {ramp: {0: navy, 0,5: red}}"), ":4:27: '0,5' is not a number"},
      {STEP("color: {ramp: []}"), ":4:17: ramp is empty"},
      {"domain:\n  size: 10,5\n", ":2:9: size: '10,5' may be one number or several"},
      {"domain: {size: 10,5}\n", ":1:16: size: '10,5' may be one number or several"},
      {"domain: {size: [10,5, 20]}\n", ":1:16: size seems to have a comma inside a number"},
      {"domain: {size: [2,048]}\n", ":1:16: size seems to have a comma inside a number"},
      {"domain: {size: [1, 2, 3, 4]}\n", ":1:16: size takes one to three numbers, not 4"},
      {"domain: {size: [1, -2]}\n", ":1:16: size must be above 0"},
      {"seed: -1\n", ":1:7: seed needs a whole number from 0 to 18446744073709551615, not '-1'"},
      {"seed: 18446744073709551616\n", ":1:7: seed needs a whole number"},
      {"seed: 1.5\n", ":1:7: seed needs a whole number"},
      {"version: 2\n", ":1:10: version needs to be 1"},
      {"threads: -1\n", ":1:10: threads needs a whole number from 0 to 1024"},
  };
  assert_refused(*state, refusals, COUNT_OF(refusals));
}

/* `piece` is a format that may use its number, and then the next. */
static void assert_repeats_refused(strew_context *context, const char *opening, const char *piece,
                                   int count, const char *message) {
  char *text;
  size_t size;
  FILE *stream = open_memstream(&text, &size);
  fputs(opening, stream);
  for (int index = 0; index < count; index++)
    fprintf(stream, piece, index + 1, index + 1, index, index, index);
  fclose(stream);
  const clock_t start = clock();
  assert_fails(context, check_config(context, text, size), STREW_ERROR_INPUT, message);
  assert_between((double)(clock() - start) / CLOCKS_PER_SEC, 0, 2);
  free(text);
}

static void test_limits_are_refused_quickly(void **state) {
  assert_repeats_refused(*state, "", "# a line of sixty or so characters, again and again: %d\n",
                         80000, "at most 4 MiB");
  assert_repeats_refused(*state, "steps: ", "[", 100000, "32 levels");
  assert_repeats_refused(*state, "x-0: &a0 1\n", "x-%d: &a%d [*a%d]\n", 100, "32 levels");
  assert_repeats_refused(*state, "x-0: &a0 1\n", "x-%d: &a%d [*a%d, *a%d, *a%d]\n", 25,
                         "at most 250000 values");
  assert_repeats_refused(*state, "", "x-%d: 1\n", 2000, "at most 1000 keys");
  assert_repeats_refused(*state, "x-list:\n", "- &a%d 1\n", 2000, "at most 1000 anchors");
  assert_repeats_refused(*state, "steps:\n", "- noise\n", 20000, "at most 10000 steps");
}

static void test_damaged_configs_pass_or_fail_with_a_place(void **state) {
  static const char marks[] = "{}[]:,-#&*!|>'\"<~ \t\r\n\\0e.\xC2\xA0\xFF";
  uint64_t random = 1;
  int refused = 0;
  for (int round = 0; round < 3000; round++) {
    char text[sizeof clean];
    memcpy(text, clean, sizeof text);
    for (int change = 0; change <= round % 3; change++)
      text[(size_t)(next_random(&random) * (sizeof text - 1))] =
          marks[(size_t)(next_random(&random) * sizeof marks)];
    strew_status status = check_config(*state, text, sizeof text - 1);
    if (status != STREW_OK)
      assert_fails(*state, status, STREW_ERROR_INPUT, "job.yaml:");
    refused += status != STREW_OK;
  }
  assert_between(refused, 2000, 2999);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(test_yaml_gives_what_the_functions_give),
      cmocka_unit_test(test_spellings_read_like_the_clean_file),
      cmocka_unit_test(test_numbers_without_spaces_are_a_list),
      cmocka_unit_test(test_wide_encodings_read_like_the_clean_file),
      cmocka_unit_test(test_a_decimal_comma_locale_changes_nothing),
      cmocka_unit_test(test_syntax_errors_have_a_place_and_a_cause),
      cmocka_unit_test(test_wrong_keys_and_values_have_a_place_and_a_cause),
      cmocka_unit_test(test_limits_are_refused_quickly),
      cmocka_unit_test(test_damaged_configs_pass_or_fail_with_a_place),
  };
  return cmocka_run_group_tests(tests, set_up_context, tear_down_context);
}
