/* Heightmaps and elevation models. TIFFs are made here by libtiff alone, and the real models'
 * figures are GDAL's. */
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <tiffio.h>

#include "files.h"

static strew_read_params reading(const char *path) {
  strew_read_params params = strew_read_defaults();
  params.path = path;
  return params;
}

static strew_grid *read_with(strew_context *context, strew_read_params params) {
  strew_grid *grid;
  assert_ok(context, strew_read(context, &params, &grid));
  return grid;
}

static void save_text(const char *path, const char *text) { save_file(path, text, strlen(text)); }

/* `place` is the origin and then the spacing. Frees the grid. */
static void assert_grid(strew_context *context, strew_grid *grid, const double place[4],
                        const float *heights, size_t count) {
  const strew_grid_shape *shape = strew_result_grid_shape(grid);
  for (int axis = 0; axis < 2; axis++) {
    assert_between(shape->origin[axis] - place[axis], -1e-6, 1e-6);
    assert_between(shape->spacing[axis] / place[2 + axis], 1 - 1e-5, 1 + 1e-5);
  }
  assert_int_equal(strew_result_count(grid), count);
  assert_int_equal(strew_result_attribute(grid, "height")->type, STREW_F32);
  assert_memory_equal(strew_result_values(context, grid, "height"), heights, count * sizeof(float));
  strew_result_free(grid);
}

static void every_level_of_a_ramp_survives(void **state) {
  static float heights[65536];
  for (size_t level = 0; level < 65536; level++)
    heights[level] = (float)(-100 + (double)level / 4);
  strew_grid *ramp = make_grid(*state, 512, 128, heights);
  static const char *const paths[] = {"ramp.png", "ramp.r16"};
  for (size_t index = 0; index < 2; index++) {
    strew_write_params output = strew_write_defaults();
    output.path = paths[index];
    output.depth = 16;
    assert_ok(*state, strew_write(*state, ramp, &output));
    strew_read_params params = reading(paths[index]);
    params.columns = 512 * (int)index;
    strew_grid *stored = read_with(*state, params);
    const uint16_t *levels = strew_result_values(*state, stored, "height");
    for (size_t level = 0; level < 65536; level++)
      assert_int_equal(levels[level], level);
    strew_result_free(stored);
    params.range = (strew_numbers){2, {-100, -100 + 65535 / 4.0}};
    params.spacing = (strew_numbers){2, {2, 3}};
    assert_grid(*state, read_with(*state, params), (double[]){0, 0, 2, 3}, heights, 65536);
  }
  strew_result_free(ramp);
  file_bytes raw = load_file("ramp.r16");
  assert_memory_equal(raw.bytes + 2 * 0x1234, "\x34\x12", 2);
  save_file("cut.r16", raw.bytes, raw.size - 2);
  assert_unreadable(*state, "cut.r16", "cut short, or needs columns");
  free(raw.bytes);
}

static void holes_and_colours_in_a_png_become_heights(void **state) {
  strew_grid *grid = make_grid(*state, 2, 2, (float[]){NAN, 10, 20, 61});
  assert_ok(*state, try_write(*state, grid, "holed.png"));
  strew_grid *image = read_file(*state, "holed.png");
  assert_ok(*state, try_write(*state, image, "holed.ply"));
  strew_result_free(image);
  strew_mesh *mesh = read_file(*state, "holed.ply");
  assert_true(strew_result_count(mesh) == 3);
  strew_result_free(mesh);
  strew_read_params params = reading("holed.png");
  params.range = (strew_numbers){2, {10, 61}};
  params.no_data = 255;
  assert_grid(*state, read_with(*state, params), (double[]){0, 0, 1, 1},
              (float[]){NAN, 10, 20, NAN}, 4);
  add_color(*state, &grid, 50, 50, 50);
  assert_ok(*state, try_write(*state, grid, "holed.png"));
  assert_grid(*state, read_with(*state, params), (double[]){0, 0, 1, 1}, (float[]){20, 20, 20, 20},
              4);
  strew_result_free(grid);
}

#define HEADER "ncols 3\nnrows 2\nxllcorner 100\nyllcorner 200\ncellsize 10\n"

static void ascii_grids_read_as_people_save_them(void **state) {
  static const char *const texts[] = {
      HEADER "1 2.5 -9999\n-4 5 600\n",
      "\xEF\xBB\xBFNROWS\t2\r\nNCOLS 3\r\nXLLCENTER 105,0\r\nYLLCENTER 205\r\nDX 10\r\nDY 1e1\r\n"
      "NODATA_value -1\r\n\r\n1 2,500\r\n-1,0 -4 +5 6E2\r\n\x1A",
      "# By hand\r" HEADER "nodata_value nan\n1;2.5;NaN\r-4 5 600"};
  const float heights[] = {1, 2.5F, NAN, -4, 5, 600};
  const double place[] = {105, 205, 10, 10};
  for (size_t index = 0; index < COUNT_OF(texts); index++) {
    save_text("a.ASC", texts[index]);
    assert_grid(*state, read_file(*state, "a.ASC"), place, heights, 6);
  }
  char wide[200] = "\xFF\xFE";
  for (size_t at = 0; texts[0][at]; at++)
    wide[2 + 2 * at] = texts[0][at];
  save_file("a.asc", wide, 2 + 2 * strlen(texts[0]));
  assert_grid(*state, read_file(*state, "a.asc"), place, heights, 6);

  static const char *const faults[][2] = {
      {HEADER "1 2 3\n4 5", "cut short: it has 5 of its 3 x 2"},
      {HEADER "1 2 3\n4 5 6\n7", "a.asc:8: '7' follows the last"},
      {HEADER "1 2 3\n4 x 6", "a.asc:7: 'x' is not a height"},
      {HEADER "1,2,3\n4,5,6", "'1,2,3' is not a height"},
      {HEADER "dy 3\n", "dy repeats"},
      {"ncols 3\nnro", "a.asc:2: the file is cut short"},
      {"ncols 3\nnrows 2.5\n", "a.asc:2: nrows cannot be '2.5'"},
      {"ncols 3\nnrows 2\n1 2 3", "has no xllcorner"},
      {"x y z\n1 2 3\n", "'x' is no key"},
      {"ncols 40000 nrows 40000 xllcorner 0 yllcorner 0 cellsize 1 5 5", "no room for 40000 x"}};
  for (size_t index = 0; index < COUNT_OF(faults); index++) {
    save_text("a.asc", faults[index][0]);
    assert_unreadable(*state, "a.asc", faults[index][1]);
  }
}

static void a_cut_in_the_last_height_is_no_spike(void **state) {
  char text[1000] = "ncols 10 nrows 10 xllcorner 0 yllcorner 0 cellsize 10";
  size_t length = strlen(text);
  for (int at = 0; at < 100; at++)
    length += (size_t)sprintf(text + length, "%c%d", at % 10 ? ' ' : '\n', 2000 + at % 10 * 150);
  save_file("a.asc", text, length);
  strew_result_free(read_file(*state, "a.asc"));
  save_file("a.asc", text, length - 1);
  assert_unreadable(*state, "a.asc",
                    "a.asc:11: the file seems cut short in its last height, '335'");
  text[length - 1] = '\n';
  save_file("a.asc", text, length);
  strew_grid *grid = read_file(*state, "a.asc");
  assert_true(((const float *)strew_result_values(*state, grid, "height"))[99] == 335);
  strew_result_free(grid);
}

static void keep_line(void *user, strew_log_level level, const char *line) {
  (void)level;
  snprintf(user, 200, "%s", line);
}

static void degrees_become_metres_and_are_written_back(void **state) {
  static const char text[] = "ncols 2\nnrows 2\nxllcorner 7.25\nyllcorner 59.999\ncellsize 0.001\n"
                             "NODATA_value -9999\n0.1 -9999\n30 1234.567\n";
  const float heights[] = {0.1F, NAN, 30, 1234.567F};
  char line[200] = "";
  save_text("north.asc", text);
  strew_set_log(*state, keep_line, line);
  strew_grid *grid = read_file(*state, "north.asc");
  strew_set_log(*state, NULL, NULL);
  assert_non_null(strstr(line, "degrees become metres"));
  assert_ok(*state, try_write(*state, grid, "north.tif"));
  /* At 60 degrees north a degree is 55,800 m wide and 111,412 m high. */
  assert_grid(*state, grid, (double[]){0, 0, 55.8, 111.412}, heights, 4);
  grid = read_file(*state, "north.tif");
  assert_ok(*state, try_write(*state, grid, "again.asc"));
  assert_file_text("again.asc", text);
  strew_result_free(grid);

  const double as_stored[] = {7.2505, 59.9995, 0.001, 0.001};
  strew_read_params params = reading("north.asc");
  params.units = STREW_UNITS_METERS;
  assert_grid(*state, read_with(*state, params), as_stored, heights, 4);
  save_text("north.prj", "PROJCS[\"Local\",GEOGCS[\"WGS 84\"]]\r\n");
  assert_grid(*state, read_file(*state, "north.asc"), as_stored, heights, 4);
}

enum { COLUMNS = 37, ROWS = 21, TILE = 16 };

typedef struct tiff_form {
  const char *mode;
  int bits, format, compression, bands;
  bool is_tiled, is_south_up;
} tiff_form;

static double stored_at(const tiff_form *form, size_t column, size_t row) {
  return (double)((column * 3 + row * 5) % 120) - (form->format == SAMPLEFORMAT_UINT ? 0 : 50);
}

static void put_sample(const tiff_form *form, double value, uint8_t *to) {
  const int64_t whole = (int64_t)value;
  const float single = (float)value;
  const void *from = form->bits == 32 ? (const void *)&single : &value;
  memcpy(to, form->format == SAMPLEFORMAT_IEEEFP ? from : &whole, (size_t)form->bits / 8);
}

static void describe_tiff(TIFF *file, const tiff_form *form) {
  static const TIFFFieldInfo fields[] = {
      {33550, -1, -1, TIFF_DOUBLE, FIELD_CUSTOM, true, true, "scale"},
      {33922, -1, -1, TIFF_DOUBLE, FIELD_CUSTOM, true, true, "tie"},
      {42113, -1, -1, TIFF_ASCII, FIELD_CUSTOM, true, false, "no data"}};
  TIFFMergeFieldInfo(file, fields, 3);
  TIFFSetField(file, 33550, 3, (double[]){2, form->is_south_up ? -3 : 3, 0});
  TIFFSetField(file, 33922, 6, (double[]){1, 0, 0, 5e5, form->is_south_up ? 0 : 3 * ROWS, 0});
  TIFFSetField(file, 42113, "17");
  TIFFSetField(file, TIFFTAG_IMAGEWIDTH, COLUMNS);
  TIFFSetField(file, TIFFTAG_IMAGELENGTH, ROWS);
  TIFFSetField(file, TIFFTAG_BITSPERSAMPLE, form->bits);
  TIFFSetField(file, TIFFTAG_SAMPLEFORMAT, form->format);
  TIFFSetField(file, TIFFTAG_SAMPLESPERPIXEL, form->bands);
  TIFFSetField(file, TIFFTAG_PLANARCONFIG, PLANARCONFIG_CONTIG);
  TIFFSetField(file, TIFFTAG_PHOTOMETRIC,
               form->bands == 3 ? PHOTOMETRIC_RGB : PHOTOMETRIC_MINISBLACK);
  TIFFSetField(file, TIFFTAG_COMPRESSION, form->compression);
  TIFFSetField(file, form->is_tiled ? TIFFTAG_TILELENGTH : TIFFTAG_ROWSPERSTRIP, TILE);
  if (form->is_tiled)
    TIFFSetField(file, TIFFTAG_TILEWIDTH, TILE);
  if (form->bands == 2)
    TIFFSetField(file, TIFFTAG_EXTRASAMPLES, 1, (uint16_t[]){EXTRASAMPLE_UNSPECIFIED});
}

static void save_tiff(const char *path, const tiff_form *form) {
  TIFF *file = TIFFOpen(path, form->mode);
  describe_tiff(file, form);
  const size_t width = form->is_tiled ? TILE : COLUMNS;
  const size_t depth = form->is_tiled ? TILE : 1;
  for (uint32_t top = 0; top < ROWS; top += (uint32_t)depth)
    for (uint32_t left = 0; left < COLUMNS; left += (uint32_t)width) {
      _Alignas(double) uint8_t piece[TILE * TILE * 16] = {0};
      for (size_t at = 0; at < width * depth; at++) {
        const size_t row = top + at / width;
        put_sample(form,
                   stored_at(form, left + at % width, form->is_south_up ? ROWS - 1 - row : row),
                   piece + at * (size_t)(form->bits / 8 * form->bands));
      }
      assert_true((form->is_tiled ? TIFFWriteTile(file, piece, left, top, 0, 0)
                                  : TIFFWriteScanline(file, piece, top, 0)) > 0);
    }
  TIFFClose(file);
}

static void every_form_of_tiff_reads_and_is_written_back(void **state) {
  static const tiff_form forms[] = {
      {"wl", 8, SAMPLEFORMAT_UINT, COMPRESSION_PACKBITS, 1, false, false},
      {"wl", 8, SAMPLEFORMAT_INT, COMPRESSION_NONE, 2, true, false},
      {"wb", 16, SAMPLEFORMAT_INT, COMPRESSION_ADOBE_DEFLATE, 1, true, true},
      {"wl8", 16, SAMPLEFORMAT_UINT, COMPRESSION_NONE, 1, false, true},
      {"wb", 32, SAMPLEFORMAT_INT, COMPRESSION_LZW, 2, false, false},
      {"wl", 32, SAMPLEFORMAT_UINT, COMPRESSION_NONE, 1, true, false},
      {"wl", 64, SAMPLEFORMAT_INT, COMPRESSION_NONE, 1, false, false},
      {"wb", 32, SAMPLEFORMAT_IEEEFP, COMPRESSION_LZW, 1, true, false},
      {"wb8", 64, SAMPLEFORMAT_IEEEFP, COMPRESSION_ADOBE_DEFLATE, 1, false, false}};
  for (const tiff_form *form = forms; form < forms + COUNT_OF(forms); form++) {
    float heights[COLUMNS * ROWS];
    for (size_t at = 0; at < COUNT_OF(heights); at++) {
      const double value = stored_at(form, at % COLUMNS, at / COLUMNS);
      heights[at] = value == 17 ? NAN : (float)value;
    }
    save_tiff("in.tif", form);
    strew_grid *grid = read_file(*state, "in.tif");
    assert_ok(*state, try_write(*state, grid, "out.tiff"));
    const double place[] = {5e5 - 1, 1.5, 2, 3};
    assert_grid(*state, grid, place, heights, COUNT_OF(heights));
    assert_grid(*state, read_file(*state, "out.tiff"), place, heights, COUNT_OF(heights));
  }
}

static void cut_and_unsupported_tiffs_are_refused(void **state) {
  save_tiff("in.tif", &(tiff_form){"wl", 8, SAMPLEFORMAT_UINT, COMPRESSION_NONE, 3, false, false});
  assert_unreadable(*state, "in.tif", "a colour picture");
  save_tiff("in.tif", &(tiff_form){"wl", 24, SAMPLEFORMAT_INT, COMPRESSION_NONE, 1, false, false});
  assert_unreadable(*state, "in.tif", "have 24 bits");
  save_text("in.tif", "<html>Not found</html>");
  assert_unreadable(*state, "in.tif", "not a TIFF");
  save_tiff("in.tif", &(tiff_form){"wl", 16, SAMPLEFORMAT_INT, COMPRESSION_LZW, 1, true, false});
  file_bytes whole = load_file("in.tif");
  for (size_t size = 2; size < whole.size; size += 7) {
    save_file("cut.tif", whole.bytes, size);
    assert_unreadable(*state, "cut.tif", "cut short");
  }
  memset(whole.bytes + 8, 0xFF, 100);
  save_file("cut.tif", whole.bytes, whole.size);
  assert_unreadable(*state, "cut.tif", "is damaged");
  free(whole.bytes);
}

static void real_models_agree_with_gdal(void **state) {
  strew_grid *text = read_file(*state, data_path("dem/srtmgl3_colorado.asc"));
  const float *heights = strew_result_values(*state, text, "height");
  assert_true(heights[0] == 2569 && heights[239] != heights[0]);
  assert_grid(*state, read_file(*state, data_path("dem/colorado_degrees.tif")),
              (double[]){0, 0, 71.0049, 92.5313}, heights, 240 * 144);
  strew_result_free(text);

  strew_grid *grid = read_file(*state, data_path("dem/colorado_utm_nodata.tif"));
  assert_between(strew_result_grid_shape(grid)->origin[0], 453108.501, 453108.502);
  assert_between(strew_result_grid_shape(grid)->origin[1], 4437847.085, 4437847.086);
  assert_ok(*state, try_write(*state, grid, "utm.png"));
  assert_between(strew_last_report(*state)->figures[0].value, 1946.128, 1946.130);
  assert_between(strew_last_report(*state)->figures[1].value, 3283.462, 3283.464);
  assert_ok(*state, try_write(*state, grid, "utm.tif"));
  assert_same_result(*state, grid, read_file(*state, "utm.tif"));
  file_bytes whole = load_file(data_path("dem/colorado_utm_nodata.tif"));
  save_file("cut.tif", whole.bytes, whole.size - 1);
  assert_unreadable(*state, "cut.tif", "cut short, in strip 32 of 32");
  free(whole.bytes);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(every_level_of_a_ramp_survives),
      cmocka_unit_test(holes_and_colours_in_a_png_become_heights),
      cmocka_unit_test(ascii_grids_read_as_people_save_them),
      cmocka_unit_test(a_cut_in_the_last_height_is_no_spike),
      cmocka_unit_test(degrees_become_metres_and_are_written_back),
      cmocka_unit_test(every_form_of_tiff_reads_and_is_written_back),
      cmocka_unit_test(cut_and_unsupported_tiffs_are_refused),
      cmocka_unit_test(real_models_agree_with_gdal),
  };
  return cmocka_run_group_tests(tests, set_up_context, tear_down_context);
}
