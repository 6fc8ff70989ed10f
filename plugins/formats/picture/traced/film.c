/* Each pixel takes one glimpse and tests one direction of its sky. Any 4 by 4 pixels test all 16,
 * so their mean has no noise. Pixels that differ from their neighbours take more glimpses. */
#include "film.h"

#include "shading.h"

/* The rows that are kept, and how far the mean reaches to each side. */
enum { ROWS = 5, REACH = 2 };

/* The share of the sky's light that reaches a closed spot, by way of its neighbours. */
#define BOUNCED 0.3F

/* Differences in brightness that call for four more glimpses, and then for another four. */
#define SLIGHT 0.035F
#define STARK 0.14F

typedef struct grain {
  strew_glimpse glimpse;
  strew_pixel brightness;
  bool is_open;
} grain;

typedef struct film {
  strew_setting set;
  grain *grains;
  size_t rows_taken;
} film;

/* Roughly as the eye sees it. */
static strew_pixel brightness_of(strew_pixel light) {
  for (int channel = 0; channel < 4; channel++)
    light[channel] = sqrtf(strew_clamp(light[channel], 0, 1));
  return light;
}

static float difference(strew_pixel one, strew_pixel other) {
  const strew_quad gap = strew_quad_greatest(one - other, other - one);
  return strew_greatest(strew_greatest(gap[0], gap[1]), strew_greatest(gap[2], gap[3]));
}

/* The border repeats outwards. */
static grain *grain_at(const film *own, size_t column, size_t row, int right, int down) {
  const strew_lens *lens = &own->set.lens;
  const size_t x = column + (size_t)right, y = row + (size_t)down;
  return &own->grains[(y < lens->height ? y : row) % ROWS * lens->width +
                      (x < lens->width ? x : column)];
}

static void take_row(film *own, size_t row) {
  for (size_t column = 0; column < own->set.lens.width; column++) {
    grain *at = grain_at(own, column, row, 0, 0);
    at->glimpse = strew_glimpse_at(&own->set, (double)column + 0.5, (double)row + 0.5);
    at->brightness = brightness_of(at->glimpse.direct + at->glimpse.ambient);
    at->is_open =
        !at->glimpse.is_solid ||
        strew_is_open(&own->set, &at->glimpse, (unsigned)(column % 4 + row % 4 * 4) * 7 % 16);
  }
}

/* The mean over the pixels around that show about the same place. */
static float openness_at(const film *own, size_t column, size_t row) {
  const strew_glimpse *middle = &grain_at(own, column, row, 0, 0)->glimpse;
  if (!middle->is_solid)
    return 1;
  const double limit = 24 * middle->pixel;
  float open = 0, all = 0;
  for (int down = -REACH; down <= REACH; down++)
    for (int right = -REACH; right <= REACH; right++) {
      const grain *other = grain_at(own, column, row, right, down);
      const strew_vector way = strew_minus(other->glimpse.position, middle->position);
      if (!other->glimpse.is_solid || strew_dot_product(way, way) > limit * limit)
        continue;
      /* The first and the last of five test the same direction. */
      const float weight = (down * down == 4 ? 0.5F : 1) * (right * right == 4 ? 0.5F : 1);
      open += other->is_open ? weight : 0;
      all += weight;
    }
  return BOUNCED + (1 - BOUNCED) * open / all;
}

static float contrast_at(const film *own, size_t column, size_t row) {
  const strew_pixel middle = grain_at(own, column, row, 0, 0)->brightness;
  float contrast = 0;
  for (int side = -1; side <= 1; side += 2) {
    contrast = strew_greatest(contrast,
                              difference(middle, grain_at(own, column, row, side, 0)->brightness));
    contrast = strew_greatest(contrast,
                              difference(middle, grain_at(own, column, row, 0, side)->brightness));
  }
  return contrast;
}

static strew_pixel develop(const film *own, size_t column, size_t row) {
  /* In sixteenths of a pixel. No two share a row or a column. */
  static const signed char spots[8][2] = {{-2, -6}, {6, -2}, {2, 6},  {-6, 2},
                                          {4, -7},  {7, 4},  {-4, 7}, {-7, -4}};
  const grain *middle = grain_at(own, column, row, 0, 0);
  const float openness = openness_at(own, column, row);
  strew_pixel sum = middle->glimpse.direct + middle->glimpse.ambient * openness;
  int count = 0, wanted = contrast_at(own, column, row) > SLIGHT ? 4 : 0;
  for (; count < wanted; count++) {
    const strew_glimpse more =
        strew_glimpse_at(&own->set, (double)column + 0.5 + spots[count][0] / 16.0,
                         (double)row + 0.5 + spots[count][1] / 16.0);
    sum += more.direct + more.ambient * openness;
    if (difference(brightness_of(more.direct + more.ambient), middle->brightness) > STARK)
      wanted = 8;
  }
  return sum / (float)(count + 1);
}

static void paint(void *state, size_t row, strew_pixel *pixels) {
  film *own = state;
  for (; own->rows_taken <= row + REACH && own->rows_taken < own->set.lens.height;
       own->rows_taken++)
    take_row(own, own->rows_taken);
  for (size_t column = 0; column < own->set.lens.width; column++)
    pixels[column] = develop(own, column, row);
}

strew_layer strew_traced_layer(strew_job *job, const strew_result *result,
                               const strew_write_params *params, size_t *width, size_t *height) {
  film *own = strew_job_allocate(job, 1, sizeof *own);
  if (!own || !strew_setting_of(job, result, params, &own->set))
    return (strew_layer){0};
  *width = own->set.lens.width;
  *height = own->set.lens.height;
  own->grains = strew_job_allocate(job, ROWS * *width, sizeof *own->grains);
  return (strew_layer){paint, own};
}
