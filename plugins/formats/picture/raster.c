/* A scan-line rasteriser. Two triangles compute a shared edge from the same ends in the same order,
 * so no sample falls between them.
 * A first pass takes each pixel's centre. A second takes 4 by 4 samples, but only of the triangles
 * near the outline that the first has found. */
#include "raster.h"

#include "../common/sink.h"
#include "pixel.h"

/* In pixels. */
enum { TILE = 8 };

typedef struct triangle {
  uint32_t mark; /* Its number plus one. */
  strew_corner top, middle, bottom;
  float rise_across, rise_down, lowest, highest; /* Of z. */
} triangle;

/* Of samples in the middle of each unit, the first at or past `place`: from 0 to `limit`. */
static inline int first_sample(float place, int limit) {
  place = strew_clamp(place - 0.5F, 0, (float)limit);
  int whole = (int)place;
  return whole + ((float)whole < place);
}

static inline float depth_at(const triangle *face, int column, int row) {
  float z = face->top.z + ((float)column + 0.5F - face->top.x) * face->rise_across +
            ((float)row + 0.5F - face->top.y) * face->rise_down;
  return strew_clamp(z, face->lowest, face->highest);
}

static inline void fill_centres(const strew_raster *raster, const triangle *face, int row,
                                int start, int end) {
  uint32_t *marks = raster->marks + (size_t)row * raster->width;
  float *depths = raster->depths + (size_t)row * raster->width;
  for (int column = start; column < end; column++) {
    float z = depth_at(face, column, row);
    if (!marks[column] || z > depths[column]) {
      marks[column] = face->mark;
      depths[column] = z;
    }
  }
}

static inline void fill_samples(const strew_raster *raster, const triangle *face, int line,
                                int start, int end) {
  size_t first = (size_t)(line / 4) * raster->width;
  for (int column = start / 4; start < end; start = 4 * ++column) {
    size_t pixel = first + (size_t)column;
    int count = (end < 4 * column + 4 ? end : 4 * column + 4) - start;
    raster->samples[pixel] |= (uint16_t)(((1U << count) - 1) << (start % 4 + 4 * (line % 4)));
    if (!raster->marks[pixel]) {
      raster->marks[pixel] = face->mark;
      raster->depths[pixel] = depth_at(face, column, line / 4);
    }
  }
}

static inline triangle triangle_of(const strew_corner *corners, const uint32_t indices[3],
                                   size_t number) {
  const strew_corner *a = &corners[indices[0]], *b = &corners[indices[1]],
                     *c = &corners[indices[2]];
  /* Ranks, as sorting by branches would mostly guess wrong. */
  int b_above_a = b->y < a->y, c_above_a = c->y < a->y, c_above_b = c->y < b->y;
  const strew_corner *sorted[3] = {a, a, a};
  sorted[1 - b_above_a + c_above_b] = b;
  sorted[2 - c_above_a - c_above_b] = c;
  strew_slopes slopes = strew_slopes_of(a, b, c);
  return (triangle){.mark = (uint32_t)number + 1,
                    .top = *sorted[0],
                    .middle = *sorted[1],
                    .bottom = *sorted[2],
                    .rise_across =
                        slopes.across[0] * (b->z - a->z) + slopes.across[1] * (c->z - a->z),
                    .rise_down = slopes.down[0] * (b->z - a->z) + slopes.down[1] * (c->z - a->z),
                    .lowest = strew_least(a->z, strew_least(b->z, c->z)),
                    .highest = strew_greatest(a->z, strew_greatest(b->z, c->z))};
}

/* No line of samples crosses a level edge, so its slope need only be finite. */
static inline float slope_of(strew_corner upper, strew_corner lower) {
  return (lower.x - upper.x) / strew_greatest(lower.y - upper.y, 1e-12F);
}

/* `density` is the samples along a pixel's side: 1 or 4. */
static inline __attribute__((always_inline)) void scan(const strew_raster *raster,
                                                       const triangle *face, int density) {
  const float scale = (float)density;
  int across = density * (int)raster->width;
  int down = density * (int)raster->height;
  int turn = first_sample(face->middle.y * scale, down);
  int end = first_sample(face->bottom.y * scale, down);
  float long_slope = slope_of(face->top, face->bottom);
  const strew_corner *starts[2] = {&face->top, &face->middle};
  const float slopes[2] = {slope_of(face->top, face->middle), slope_of(face->middle, face->bottom)};
  for (int line = first_sample(face->top.y * scale, down); line < end; line++) {
    float y = ((float)line + 0.5F) / scale;
    int half = line >= turn;
    float one = face->top.x + (y - face->top.y) * long_slope;
    float other = starts[half]->x + (y - starts[half]->y) * slopes[half];
    int left = first_sample(strew_least(one, other) * scale, across);
    int right = first_sample(strew_greatest(one, other) * scale, across);
    if (density == 1)
      fill_centres(raster, face, line, left, right);
    else
      fill_samples(raster, face, line, left, right);
  }
}

static size_t at_most(size_t value, size_t limit) { return value < limit ? value : limit; }

/* Covers a tile whole if every centre in it, and in the pixels around it, is covered. */
static bool fill_if_inland(const strew_raster *raster, size_t left, size_t top) {
  for (size_t y = top - (top > 0); y < at_most(top + TILE + 1, raster->height); y++)
    for (size_t x = left - (left > 0); x < at_most(left + TILE + 1, raster->width); x++)
      if (!raster->marks[y * raster->width + x])
        return false;
  for (size_t y = top; y < at_most(top + TILE, raster->height); y++)
    memset(raster->samples + y * raster->width + left, 0xFF,
           at_most(TILE, raster->width - left) * sizeof *raster->samples);
  return true;
}

static size_t tile_at(float place, size_t pixels) {
  return (size_t)((int)strew_clamp(place, 0, (float)(int)pixels - 1) / TILE);
}

/* `shores` holds, for each corner of a tile, how many tiles above and left of it are not inland. */
static bool is_near_shore(const strew_raster *raster, const uint32_t *shores, size_t stride,
                          const strew_corner *corners, const uint32_t indices[3]) {
  strew_corner a = corners[indices[0]], b = corners[indices[1]], c = corners[indices[2]];
  size_t left = tile_at(strew_least(a.x, strew_least(b.x, c.x)), raster->width);
  size_t right = tile_at(strew_greatest(a.x, strew_greatest(b.x, c.x)), raster->width) + 1;
  size_t top = tile_at(strew_least(a.y, strew_least(b.y, c.y)), raster->height);
  size_t bottom = tile_at(strew_greatest(a.y, strew_greatest(b.y, c.y)), raster->height) + 1;
  return shores[bottom * stride + right] - shores[bottom * stride + left] !=
         shores[top * stride + right] - shores[top * stride + left];
}

bool strew_rasterise(strew_job *job, const strew_corner *corners, const uint32_t *triangles,
                     size_t triangle_count, double done, strew_raster *raster) {
  size_t pixels = raster->width * raster->height;
  size_t stride = (raster->width + TILE - 1) / TILE + 1;
  size_t rows = (raster->height + TILE - 1) / TILE + 1;
  raster->samples = strew_job_allocate(job, pixels, sizeof *raster->samples);
  raster->marks = strew_job_allocate(job, pixels, sizeof *raster->marks);
  raster->depths = strew_job_allocate(job, pixels, sizeof *raster->depths);
  uint32_t *shores = strew_job_allocate(job, stride * rows, sizeof *shores);
  if (!shores)
    return false;

  for (size_t i = 0; strew_goes_on(job, i, triangle_count, 0, 0.8 * done); i++) {
    triangle face = triangle_of(corners, triangles + 3 * i, i);
    scan(raster, &face, 1);
  }
  for (size_t y = 1; y < rows; y++) {
    uint32_t in_row = 0;
    for (size_t x = 1; x < stride; x++) {
      in_row += !fill_if_inland(raster, (x - 1) * TILE, (y - 1) * TILE);
      shores[y * stride + x] = shores[(y - 1) * stride + x] + in_row;
    }
  }
  size_t count = shores[stride * rows - 1] > 0 ? triangle_count : 0;
  for (size_t i = 0; strew_goes_on(job, i, count, 0.8 * done, done); i++)
    if (is_near_shore(raster, shores, stride, corners, triangles + 3 * i)) {
      triangle face = triangle_of(corners, triangles + 3 * i, i);
      scan(raster, &face, 4);
    }
  return strew_job_ok(job);
}
