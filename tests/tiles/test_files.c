/* .tiles files, and the cache of the default sets. */
#include <glob.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "common.h"

enum { FILE_SIZE = 16 + 24 + 16 * 16 * 2 * 2 + 8 };

static strew_status read_file(strew_context *context, const char *path, strew_result **result) {
  strew_read_params params = strew_read_defaults();
  params.path = path;
  return strew_read(context, &params, result);
}

static void write_file(strew_context *context, const strew_result *result, const char *path) {
  strew_write_params params = strew_write_defaults();
  params.path = path;
  assert_ok(context, strew_write(context, result, &params));
}

static void save(const char *path, const void *bytes, size_t size) {
  FILE *file = fopen(path, "wb");
  assert_int_equal(fwrite(bytes, 1, size, file), size);
  fclose(file);
}

static void assert_same_and_free(strew_context *context, strew_result *a, strew_result *b) {
  char digests[2][STREW_DIGEST_SIZE];
  assert_ok(context, strew_result_digest(context, a, digests[0]));
  assert_ok(context, strew_result_digest(context, b, digests[1]));
  assert_string_equal(digests[0], digests[1]);
  strew_result_free(a);
  strew_result_free(b);
}

static void a_set_comes_back_whole(void **state) {
  for (int dimensions = 2; dimensions <= 3; dimensions++) {
    strew_tiles *tiles = make_tiles(*state, dimensions, 2, 37, 0.6);
    strew_tiles *again;
    write_file(*state, tiles, "set.TILES");
    assert_ok(*state, read_file(*state, "set.TILES", &again));
    assert_same_and_free(*state, tiles, again);
  }
}

/* The file stays as version 1 wrote it, whatever becomes of the construction. */
static void version_1_opens(void **state) {
  strew_tiles *tiles;
  assert_ok(*state, read_file(*state, source_path("tests/tiles/version-1.tiles"), &tiles));
  char digest[STREW_DIGEST_SIZE];
  assert_ok(*state, strew_result_digest(*state, tiles, digest));
  assert_string_equal(digest, "6c6654bf421e85a96413b71898dced54");
  strew_result_free(tiles);
}

static void damage_is_refused_with_its_cause(void **state) {
  unsigned char bytes[FILE_SIZE + 1] = {0};
  FILE *file = fopen(source_path("tests/tiles/version-1.tiles"), "rb");
  assert_int_equal(fread(bytes, 1, sizeof bytes, file), FILE_SIZE);
  fclose(file);
  for (size_t at = 0; at < FILE_SIZE; at++) {
    const char *cause = at < 8    ? "not a tile set"
                        : at < 12 ? "text mode"
                        : at < 16 ? "format version"
                        : at < 40 ? ""
                                  : "checksum";
    bytes[at] ^= (unsigned char)(1 << at % 8);
    save("bad.tiles", bytes, FILE_SIZE);
    assert_fails(*state, read_file(*state, "bad.tiles", NULL), STREW_ERROR_INPUT, cause);
    bytes[at] ^= (unsigned char)(1 << at % 8);
  }
  for (size_t size = 1; size < FILE_SIZE; size += size < 64 ? 1 : 59) {
    save("bad.tiles", bytes, size);
    assert_fails(*state, read_file(*state, "bad.tiles", NULL), STREW_ERROR_INPUT, "cut short");
  }
  save("bad.tiles", bytes, FILE_SIZE + 1);
  assert_fails(*state, read_file(*state, "bad.tiles", NULL), STREW_ERROR_INPUT, "too long");
}

static void a_table_lists_each_point_with_its_tile(void **state) {
  strew_tiles *tiles = make_tiles(*state, 2, 2, 16, 0.7);
  strew_tiles_info info;
  assert_ok(*state, strew_tiles_describe(*state, tiles, &info));
  write_file(*state, tiles, "set.csv");
  strew_points *points;
  assert_ok(*state, read_file(*state, "set.csv", &points));
  assert_int_equal(strew_result_count(points), 256);
  assert_non_null(strew_result_attribute(points, "tile"));
  const double *positions = strew_result_positions(*state, points);
  for (size_t index = 0; index < 512; index++)
    assert_true(positions[index] * STREW_TILE_STEPS == info.steps[index]);
  strew_result_free(points);
  strew_result_free(tiles);
}

static void run_config(strew_context *context, const char *text, strew_result **result) {
  save("job.yaml", text, strlen(text));
  strew_pipeline *pipeline;
  assert_ok(context, strew_pipeline_load(context, "job.yaml", &pipeline));
  assert_ok(context, strew_pipeline_run(context, pipeline, result));
  strew_pipeline_free(pipeline);
}

static void a_config_takes_a_set_in_four_ways(void **state) {
  static const char *const ways[] = {"}, tile]",
                                     "}, write: {path: a.tiles}, tile: {tileset: a.tiles}]",
                                     "}, write: {path: b.tiles}, read: {path: b.tiles}, tile]",
                                     ", as: own}, sample: {count: 3}, tile: {tileset: own}]"};
  for (size_t way = 1; way < COUNT_OF(ways); way++) {
    strew_result *results[2];
    for (size_t index = 0; index < 2; index++) {
      char text[256];
      snprintf(text, sizeof text,
               "domain: {size: [2, 2]}\nsteps: [tileset: {colors: 2, points_per_tile: 20%s",
               ways[index * way]);
      run_config(*state, text, &results[index]);
    }
    assert_int_equal(strew_result_count(results[1]), 80);
    assert_same_and_free(*state, results[0], results[1]);
  }
}

/* A context keeps the default set, so only a new one looks at the disk. */
static void compare_with_default(const strew_domain *domain, const strew_tile_params *params) {
  strew_context *context = strew_context_create();
  assert_ok(context, strew_set_backend(context, "scalar"));
  for (int call = 0; call < 2; call++)
    assert_same_and_free(context, tile_window(context, domain, params).points,
                         tile_window(context, domain, NULL).points);
  strew_context_free(context);
}

static void the_default_set_is_cached_and_survives_a_bad_cache(void **state) {
  setenv("STREW_CACHE_DIR", "cache", 1);
  assert_ok(*state, strew_set_backend(*state, "scalar"));
  const strew_domain domain = window_at(2, 0, 3);
  strew_tile_params params = strew_tile_defaults();
  strew_tiles *tiles;
  assert_ok(*state, strew_tileset(*state, NULL, NULL, &tiles));
  params.tileset = tiles;
  ino_t last = 0;
  for (int run = 0; run < 3; run++) {
    compare_with_default(&domain, &params);
    glob_t found;
    assert_int_equal(glob("cache/*", 0, NULL, &found), 0);
    assert_int_equal(found.gl_pathc, 1);
    struct stat facts;
    assert_int_equal(stat(found.gl_pathv[0], &facts), 0);
    assert_true(facts.st_size > 256 * 128 * 4);
    assert_true((facts.st_ino == last) == (run == 1));
    last = facts.st_ino;
    if (run == 1)
      save(found.gl_pathv[0], "half a file", 11);
    globfree(&found);
  }
  setenv("STREW_CACHE_DIR", "job.yaml/below", 1);
  compare_with_default(&domain, &params);
  unsetenv("STREW_CACHE_DIR");
  strew_result_free(tiles);
}

int run_file_tests(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_set_comes_back_whole),
      cmocka_unit_test(version_1_opens),
      cmocka_unit_test(damage_is_refused_with_its_cause),
      cmocka_unit_test(a_table_lists_each_point_with_its_tile),
      cmocka_unit_test(a_config_takes_a_set_in_four_ways),
      cmocka_unit_test(the_default_set_is_cached_and_survives_a_bad_cache),
  };
  return cmocka_run_group_tests(tests, set_up_context, tear_down_context);
}
