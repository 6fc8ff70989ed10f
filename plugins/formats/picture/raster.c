/* A scan-line rasteriser. Two triangles compute a shared edge from the same ends in the same order,
 * so no sample falls between them. */
#include "raster.h"

#include "../common/sink.h"

/* The sample, across and down, that stands for a pixel's centre. */
enum { CENTRE = 2, CENTRE_BIT = 1 << (4 * CENTRE + CENTRE) };

typedef struct triangle {
  uint32_t number;
  strew_slopes slopes;
  float z[3];
} triangle;

/* The first sample at or past a coordinate, from 0 to `limit`. */
static int first_sample(float coordinate, int limit) {
  float place = coordinate * 4 - 0.5F;
  place = place > 0 ? place : 0;
  place = place < (float)limit ? place : (float)limit;
  int whole = (int)place;
  return whole + ((float)whole < place);
}

static void claim(const strew_raster *raster, const triangle *face, int column, int row) {
  size_t pixel = (size_t)row * raster->width + (size_t)column;
  float weights[3];
  strew_weights_at(&face->slopes, column, row, weights);
  float z = weights[0] * face->z[0] + weights[1] * face->z[1] + weights[2] * face->z[2];
  if ((raster->samples[pixel] & CENTRE_BIT) && z <= raster->depths[pixel])
    return;
  raster->triangles[pixel] = face->number;
  raster->depths[pixel] = z;
}

/* Covers the samples from `start` up to `end` on one line of samples. */
static void fill_span(const strew_raster *raster, const triangle *face, int line, int start,
                      int end) {
  int row = line / 4;
  uint16_t *samples = raster->samples + (size_t)row * raster->width;
  int last = (end - 1) / 4;
  unsigned bits = 0xFU << start % 4 & 0xFU;
  for (int column = start / 4; column <= last; column++, bits = 0xFU) {
    if (column == last)
      bits &= 0xFU >> (3 - (end - 1) % 4);
    bits <<= 4 * (line % 4);
    if ((bits & CENTRE_BIT) || !samples[column])
      claim(raster, face, column, row);
    samples[column] |= (uint16_t)bits;
  }
}

static void order_by_y(strew_corner *upper, strew_corner *lower) {
  strew_corner first = *upper;
  bool swaps = lower->y < upper->y;
  *upper = swaps ? *lower : first;
  *lower = swaps ? first : *lower;
}

static float slope_of(strew_corner upper, strew_corner lower) {
  return lower.y > upper.y ? (lower.x - upper.x) / (lower.y - upper.y) : 0;
}

static void fill_triangle(const strew_raster *raster, const strew_corner *corners,
                          const uint32_t indices[3], uint32_t number) {
  strew_corner top = corners[indices[0]], middle = corners[indices[1]],
               bottom = corners[indices[2]];
  triangle face = {number, strew_slopes_of(corners, indices), {top.z, middle.z, bottom.z}};
  order_by_y(&top, &middle);
  order_by_y(&middle, &bottom);
  order_by_y(&top, &middle);

  int across = 4 * (int)raster->width;
  int down = 4 * (int)raster->height;
  int turn = first_sample(middle.y, down);
  int end = first_sample(bottom.y, down);
  float long_slope = slope_of(top, bottom);
  const strew_corner starts[2] = {top, middle};
  const float slopes[2] = {slope_of(top, middle), slope_of(middle, bottom)};
  for (int line = first_sample(top.y, down); line < end; line++) {
    float y = ((float)line + 0.5F) / 4;
    int half = line >= turn;
    int one = first_sample(top.x + (y - top.y) * long_slope, across);
    int other = first_sample(starts[half].x + (y - starts[half].y) * slopes[half], across);
    if (one != other)
      fill_span(raster, &face, line, one < other ? one : other, one < other ? other : one);
  }
}

bool strew_rasterise(strew_job *job, const strew_corner *corners, const uint32_t *triangles,
                     size_t triangle_count, double done, strew_raster *raster) {
  size_t pixels = raster->width * raster->height;
  raster->samples = strew_job_allocate(job, pixels, sizeof *raster->samples);
  raster->triangles = strew_job_allocate(job, pixels, sizeof *raster->triangles);
  raster->depths = strew_job_allocate(job, pixels, sizeof *raster->depths);
  for (size_t i = 0; strew_goes_on(job, i, triangle_count, 0, done); i++)
    fill_triangle(raster, corners, triangles + 3 * i, (uint32_t)i);
  return strew_job_ok(job);
}
