/* Past each limit comes a refusal, within a second of CPU time and 256 MiB. */
#include "common.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <zlib.h>

/* ASan needs terabytes of addresses, so it gets the cap that strew alone enforces. */
static void assert_refused(const char *path, const char *cause) {
  char command[300];
  snprintf(command, sizeof command, "%s && %s",
           IS_SANITIZED ? "ulimit -t 9 && ulimit -m 262144" : "ulimit -t 1 && ulimit -v 262144",
           command_for(path));
  expect(command, 2, cause);
}

static void texts_past_a_limit_are_refused(void **state) {
  (void)state;
  static const struct {
    const char *cause;
    size_t count;
    pattern file;
  } cases[] = {
      {"at most 4 MiB", 1 << 19, {"a.yaml", {"\n", "#######\n"}}},
      {"at most 32 levels", 1 << 20, {"a.yaml", {"", "["}}},
      {"at most 250000 values", 250000, {"a.yaml", {"[", "1,"}}},
      {"at most 250000 values", 40, {"a.yaml", {"- &a [1, 1, 1]\n", "- &a [*a, *a, *a]\n"}}},
      {"at most 1000 keys", 1001, {"a.yaml", {"", "x-%zu: 1\n"}}},
      {"at most 1000 anchors", 1001, {"a.yaml", {"", "- &a%zu 1\n"}}},
      {"at most 100 directives", 100000, {"a.yaml", {"", "%%TAG !a%zu! b\n"}}},
      {"at most 10000 steps", 10001, {"a.yaml", {"steps:\n", "- noise\n"}}},
      {"a shorter name", 300000, {"a.yaml", {"steps:\n- write: a", "{chunk}"}}},
      {"the limit is 256", 255, {"a.csv", {"x,y", ",a%zu"}}},
      {"the limit is 512 properties",
       513,
       {"a.ply", {"ply\nelement vertex 1\n", "property int a%zu\n"}}},
      {"at most 2 of its 2000000000",
       0,
       {"a.ply",
        {"ply\nformat ascii 1.0\nelement vertex 2000000000\nproperty int x\nproperty int "
         "y\nend_header\n1 2"}}},
      {"no room for 1000000 x 1000000",
       0,
       {"a.asc", {"ncols 1e6 nrows 1e6 xllcorner 0 yllcorner 0 cellsize 1\n1"}}},
      {"room for 1 of the 2139062143", 80, {"a.stl", {"", "\1", "\x7F\x7F\x7F\x7F", "\1"}}},
      {"maximum parsing depth", 1 << 20, {"a.json", {"", "["}}},
  };
  for (size_t index = 0; index < COUNT_OF(cases); index++) {
    save_pattern(&cases[index].file, cases[index].count);
    assert_refused(cases[index].file.path, cases[index].cause);
  }
  expect("truncate -s 5G huge.csv && truncate -s 33M huge.json && truncate -s 8G huge.r16", 0, "");
  assert_refused("huge.csv", "limit of 4 GiB");
  assert_refused("huge.json", "at most 32 MiB");
  assert_refused("huge.r16", "the limit is 2147483647");
}

/* Its start, by which it is planned, has few rows. */
static void a_table_that_outgrows_its_plan_is_refused(void **state) {
  (void)state;
  save_pattern(&(pattern){"head", {"x,y", ",a%zu", "\n1,2", ",3"}}, 250);
  save_pattern(&(pattern){"rows", {"\n# ", "a", "\n", "1,2\n"}}, 300000);
  expect("cat head rows >late.csv", 0, "");
  assert_refused("late.csv", "there is only 268 MB");
}

static void jobs_past_the_memory_are_refused(void **state) {
  (void)state;
  static const char *const cases[][2] = {
      {"[sample: {min_distance: 1e-6}]", "about 1.17e+19 points"},
      {"[sample: {count: 1e8}]", "there is only 268 MB"},
      {"[noise: {resolution: 10000}]", "needs 400 MB"},
      {"[sample: {count: 9}, triangulate, subdivide: {levels: 12}]", "there is only 268 MB"},
      {"[noise: {resolution: 5000, as: a}, noise: {resolution: 5000, as: b}, noise: {resolution: "
       "5000}, write: {path: a.npy, from: a}, write: {path: b.npy, from: b}]",
       "with the results that are kept for later steps, this needs 300 MB"}};
  for (size_t index = 0; index < COUNT_OF(cases); index++) {
    save_pattern(
        &(pattern){"job.yaml", {"domain: {size: [4096, 4096]}\nsteps: ", "", cases[index][0]}}, 0);
    assert_refused("job.yaml", cases[index][1]);
  }
  expect("strew check job.yaml --set domain$(printf '.a%.0s' $(seq 40))=1", 2, "at most 32 parts");
  expect("ulimit -m 262144 && echo '{domain: {size: [1, 1]}, steps: [noise: {resolution: 5000}, "
         "noise: {resolution: 5000}, noise: {resolution: 5000}]}' | strew check - --backend scalar",
         0, "");
}

static void put_big_endian(FILE *file, uint32_t number) {
  for (int shift = 24; shift >= 0; shift -= 8)
    fputc((int)(number >> shift & 0xFF), file);
}

static void put_chunk(FILE *file, const char *name, const uint8_t *bytes, uint32_t size) {
  put_big_endian(file, size);
  fputs(name, file);
  fwrite(bytes, 1, size, file);
  put_big_endian(file, (uint32_t)crc32(crc32(0, (const Bytef *)name, 4), bytes, size));
}

/* A square of one bit a pixel, whose data unpacks to so many mebibytes of zeros. */
static void save_png(uint32_t side, size_t mebibytes) {
  static uint8_t zeros[1 << 20], packed[1 << 12];
  z_stream stream = {
      .next_in = zeros, .avail_in = sizeof zeros, .next_out = packed, .avail_out = sizeof packed};
  assert_int_equal(deflateInit(&stream, Z_BEST_COMPRESSION), Z_OK);
  assert_int_equal(deflate(&stream, Z_FULL_FLUSH), Z_OK);
  deflateEnd(&stream);
  uint8_t header[13] = {[8] = 1};
  for (size_t byte = 0; byte < 8; byte++)
    header[byte] = (uint8_t)(side >> (24 - 8 * (byte % 4)));
  FILE *file = fopen("a.png", "we");
  fputs("\x89PNG\r\n\x1A\n", file);
  put_chunk(file, "IHDR", header, sizeof header);
  put_chunk(file, "IDAT", packed, 2);
  for (size_t index = 0; index < mebibytes; index++)
    put_chunk(file, "IDAT", packed + 2, (uint32_t)stream.total_out - 2);
  put_chunk(file, "IEND", packed, 0);
  assert_int_equal(fclose(file), 0);
}

/* Grey bytes under Deflate, in one strip or one tile. */
static void save_tiff(uint32_t side, uint32_t bands, uint32_t tile_rows) {
  const uint32_t strip[][2] = {{256, side}, {257, side}, {258, 8},     {259, 8},
                               {262, 1},    {273, 8},    {277, bands}, {279, 9}};
  const uint32_t tile[][2] = {{256, 16 * side}, {257, 1},         {258, 8}, {259, 8},
                              {322, 16},        {323, tile_rows}, {324, 8}, {325, 9}};
  FILE *file = fopen("a.tif", "we");
  fwrite("MM\0*\0\0\0\10\0\10", 1, 10, file);
  for (size_t index = 0; index < COUNT_OF(strip); index++) {
    const uint32_t *tag = tile_rows ? tile[index] : strip[index];
    put_big_endian(file, tag[0] << 16 | 4);
    put_big_endian(file, 1);
    put_big_endian(file, tag[1]);
  }
  put_big_endian(file, 0);
  assert_int_equal(fclose(file), 0);
}

static void images_that_unpack_to_too_much_are_refused(void **state) {
  (void)state;
  save_png(20000, 48);
  assert_refused("a.png", "needs 400 MB");
  save_png(40000, 200);
  assert_refused("a.png", "the limit is 1073741824");
  save_png(10000, 1);
  assert_refused("a.png", "too little data");
  save_png(1, 3000);
  assert_refused("a.png", "too much data");
  save_tiff(40000, 1, 0);
  assert_refused("a.tif", "needs 6.4 GB");
  save_tiff(1000, 65535, 0);
  assert_refused("a.tif", "unpack to 65535 bytes a sample");
  save_tiff(256, 1, 4000000);
  assert_refused("a.tif", "unpack to 4000000 bytes a sample");
  /* Arithmetic coding, 30,000 pixels a side, and one scan. */
  expect(
      "printf '\\377\\330\\377\\311\\0\\13\\10u0u0\\1\\1\\21\\0\\377\\332\\0\\2\\377\\331' >a.jpg",
      0, "");
  assert_refused("a.jpg", "needs 900 MB");
  expect("printf '\\377\\330' >a.jpg && printf '\\377\\376\\0\\2%.0s' $(seq 10001) >>a.jpg", 0, "");
  assert_refused("a.jpg", "limit of 10000 segments");
  expect(
      "printf '\\223NUMPY\\1\\0\\120\\0%-80s' \"{'descr': '<f8', 'fortran_order': False, 'shape': "
      "(1000000000, 3)}\" >a.npy",
      0, "");
  assert_refused("a.npy", "0 of the array's 24000000000 bytes");
}

int run_limit_tests(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(texts_past_a_limit_are_refused),
                                     cmocka_unit_test(a_table_that_outgrows_its_plan_is_refused),
                                     cmocka_unit_test(jobs_past_the_memory_are_refused),
                                     cmocka_unit_test(images_that_unpack_to_too_much_are_refused)};
  return cmocka_run_group_tests(tests, set_up_program, tear_down_context);
}
