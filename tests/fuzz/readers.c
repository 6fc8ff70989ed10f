/* The readers of data files. Whatever one accepts must be a sound result. */
#define XXH_INLINE_ALL
#define XXH_NO_INLINE_HINTS 1
#include <xxhash.h>

#include "targets.h"

#include <math.h>
#include <string.h>
#include <zlib.h>

static void require_soundness(strew_context *context, const strew_result *result) {
  const size_t count = strew_result_count(result);
  const strew_kind kind = strew_result_kind(result);
  const strew_grid_shape *shape = strew_result_grid_shape(result);
  for (int axis = 0; shape && axis < shape->dimensions; axis++)
    require(count > 0 && isfinite(shape->origin[axis]) && isfinite(shape->spacing[axis]) &&
                shape->spacing[axis] > 0,
            "");
  if (kind == STREW_KIND_POINTS || kind == STREW_KIND_MESH) {
    const double *positions = strew_result_positions(context, result);
    for (size_t index = 0; index < count * (size_t)strew_result_dimensions(result); index++)
      require(isfinite(positions[index]), "");
  }
  const uint32_t *corners = strew_result_triangles(context, result);
  for (size_t index = 0; index < 3 * strew_result_triangle_count(result); index++)
    require(corners[index] < count, "");
  corners = strew_result_tetrahedra(context, result);
  for (size_t index = 0; index < 4 * strew_result_tetrahedron_count(result); index++)
    require(corners[index] < count, "");
  /* This reads every array to its end. */
  char digest[STREW_DIGEST_SIZE];
  require(count > 1 << 16 || strew_result_digest(context, result, digest) == STREW_OK, "");
}

/* NULL if the file is refused. */
static strew_result *read_soundly(strew_context *context, strew_read_params params,
                                  const char *path) {
  strew_result *result = NULL;
  params.path = path;
  if (is_accepted(context, strew_read(context, &params, &result)))
    require_soundness(context, result);
  return result;
}

/* The size picks the keys of `read`, so that an input stays an ordinary file. */
static bool feed_file(strew_context *context, input given, const char *path,
                      void (*vary)(strew_read_params *params, size_t way)) {
  strew_read_params params = strew_read_defaults();
  save(path, given);
  strew_result *result = read_soundly(context, params, path);
  const bool was_read = result != NULL;
  strew_result_free(result);
  if (vary && given.size % 4 == 0) {
    vary(&params, given.size / 4);
    strew_result_free(read_soundly(context, params, path));
  }
  return was_read;
}

static void vary_model(strew_read_params *params, size_t way) {
  params->up = (strew_up_axis)(way % 3);
  params->dimensions = 2 + (int)(way % 2);
  params->kind = way % 5 ? STREW_READ_AUTO : STREW_READ_POINTS;
}

static void vary_levels(strew_read_params *params, size_t way) {
  params->range = (strew_numbers){way % 2 ? 2 : 0, {-10, 100}};
  params->no_data = way % 3 == 0 ? 0 : NAN;
  params->spacing = (strew_numbers){way % 5 == 0, {2}};
}

static void vary_elevation(strew_read_params *params, size_t way) {
  params->units = (strew_units)(way % 3);
  params->no_data = way % 2 == 0 ? 1 : NAN;
}

static void vary_tiff(strew_read_params *params, size_t way) {
  (way % 7 < 3 ? vary_levels : vary_elevation)(params, way);
}

static void vary_array(strew_read_params *params, size_t way) {
  params->kind = way % 3 ? STREW_READ_GRID : STREW_READ_POINTS;
}

/* What strew writes of the points reads back as the same points. */
static void require_round_trip(strew_context *context, const strew_points *points) {
  strew_write_params params = strew_write_defaults();
  params.path = "again.csv";
  require(strew_write(context, points, &params) == STREW_OK, strew_error_message(context));
  strew_points *again = read_soundly(context, strew_read_defaults(), params.path);
  require(again, strew_error_message(context));
  const int dimensions = strew_result_dimensions(points);
  const size_t count = strew_result_count(points);
  require(strew_result_count(again) == count && strew_result_dimensions(again) == dimensions, "");
  const double *before = strew_result_positions(context, points);
  const double *after = strew_result_positions(context, again);
  for (size_t index = 0; index < count * (size_t)dimensions; index++)
    require(before[index] == after[index], "");
  strew_result_free(again);
}

bool feed_csv(strew_context *context, input given) {
  strew_read_params params = strew_read_defaults();
  save("input.csv", given);
  strew_points *points = read_soundly(context, params, "input.csv");
  const bool was_read = points != NULL;
  params.decimal = given.size % 8 ? STREW_DECIMAL_POINT : STREW_DECIMAL_COMMA;
  if (!points && given.size % 4 == 0)
    points = read_soundly(context, params, "input.csv");
  if (points)
    require_round_trip(context, points);
  strew_result_free(points);
  return was_read;
}

bool feed_obj(strew_context *context, input given) {
  return feed_file(context, given, "input.obj", vary_model);
}

bool feed_ply(strew_context *context, input given) {
  return feed_file(context, given, "input.ply", vary_model);
}

bool feed_stl(strew_context *context, input given) {
  return feed_file(context, given, "input.stl", vary_model);
}

/* R16 has no header to speak of, so it goes along here. */
bool feed_npy(strew_context *context, input given) {
  if (given.size % 16 == 2 || given.size % 16 == 8)
    feed_file(context, given, "input.r16", vary_levels);
  return feed_file(context, given, "input.npy", vary_array);
}

/* A form feed begins the projection file. */
bool feed_asc(strew_context *context, input given) {
  save("input.prj", cut_off_second(&given));
  return feed_file(context, given, "input.asc", vary_elevation);
}

bool feed_tiff(strew_context *context, input given) {
  return feed_file(context, given, "input.tif", vary_tiff);
}

bool feed_jpeg(strew_context *context, input given) {
  return feed_file(context, given, "input.jpg", NULL);
}

/* The next two mend checksums, behind which no mutation would get otherwise. */

bool feed_png(strew_context *context, input given) {
  uint8_t *bytes = (uint8_t *)given.bytes;
  for (size_t at = 8, length = 0; at + 12 <= given.size; at += length + 12) {
    length = (size_t)bytes[at] << 24 | (size_t)(bytes[at + 1] << 16 | bytes[at + 2] << 8) |
             bytes[at + 3];
    if (length > given.size - at - 12)
      break;
    const uLong sum = crc32(0, bytes + at + 4, (uInt)length + 4);
    for (size_t byte = 0; byte < 4; byte++)
      bytes[at + 8 + length + byte] = (uint8_t)(sum >> (24 - 8 * byte));
  }
  return feed_file(context, given, "input.png", vary_levels);
}

/* A set that is read must be safe to lay, wherever its points are. */
static void lay_tiles(strew_context *context, const strew_tiles *tiles) {
  strew_domain domain = strew_rectangle(1.5, 1.5);
  domain.size = (strew_numbers){strew_result_dimensions(tiles), {1.5, 1.5, 1.5}};
  strew_tile_params params = strew_tile_defaults();
  params.tile_size = 1;
  params.tileset = tiles;
  strew_points *points = NULL;
  if (is_accepted(context, strew_tile(context, &domain, &params, &points)))
    require_soundness(context, points);
  strew_result_free(points);
}

bool feed_tiles(strew_context *context, input given) {
  uint64_t sum = 0;
  if (given.bytes && given.size > sizeof sum) {
    sum = XXH64(given.bytes, given.size - sizeof sum, 0);
    memcpy(given.bytes + given.size - sizeof sum, &sum, sizeof sum);
  }
  save("input.tiles", given);
  strew_tiles *tiles = read_soundly(context, strew_read_defaults(), "input.tiles");
  const bool was_read = tiles != NULL;
  if (tiles)
    lay_tiles(context, tiles);
  strew_result_free(tiles);
  return was_read;
}
