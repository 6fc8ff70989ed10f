/* The step `stipple`, after "Weighted Voronoi Stippling" by Secord. The dots start as a maximal
 * sample whose spacing follows the tone, so Lloyd's method has only neighbours to even out. */
#include <math.h>

#include "common/halftones.h"
#include "common/photos.h"
#include "common/portable_math.h"
#include "dialect/hash.h"
#include "ink.h"
#include "relaxation/relaxation.h"
#include "sampling/maximal/layer.h"

/* Beside those of dialect/hash.h, and as much a part of every result. */
enum { PURPOSE_STIPPLE = 81 };

enum { MOST_DOTS = 20000000, BYTES_PER_CELL = 24, BYTES_PER_DOT = 260 };

/* What has less of the darkest cell's ink is bare paper. */
#define FAINTEST (1.0F / 400)

static const strew_param param_table[] = {
    {.name = "seed",
     .help = "Picks one of the many arrangements.",
     .type = STREW_PARAM_SEED,
     .offset = offsetof(strew_stipple_params, seed)},
    {.name = "count",
     .help = "Exactly this many dots.",
     .type = STREW_PARAM_INTEGER,
     .offset = offsetof(strew_stipple_params, count),
     .minimum = 1,
     .maximum = MOST_DOTS},
    {.name = "iterations",
     .help = "Of Lloyd's method, which evens the dots out.",
     .type = STREW_PARAM_INTEGER,
     .offset = offsetof(strew_stipple_params, iterations),
     .maximum = 100000},
    {.name = "vary_size",
     .help = "Dots are larger in the dark as well as denser, and each does half of the work.",
     .type = STREW_PARAM_BOOLEAN,
     .offset = offsetof(strew_stipple_params, vary_size)},
    {.name = "dot_scale",
     .help = "Multiplies the radii. At 1 the dots' area is the ink that the image's tone needs.",
     .type = STREW_PARAM_NUMBER,
     .flags = STREW_PARAM_ABOVE_MINIMUM,
     .offset = offsetof(strew_stipple_params, dot_scale),
     .maximum = 100},
    {.name = "tones",
     .help = "The brightnesses, from 0 to 1, that get full ink and none. Narrow them for contrast, "
             "or swap them for light ink on dark paper.",
     .type = STREW_PARAM_NUMBERS,
     .offset = offsetof(strew_stipple_params, tones),
     .maximum = 1,
     .counts = STREW_TWO_NUMBERS},
    {.name = "linear",
     .help =
         "Takes brightness in linear light, not from the sRGB numbers. That suits dots too small "
         "to be seen, and is darker.",
     .type = STREW_PARAM_BOOLEAN,
     .offset = offsetof(strew_stipple_params, linear)},
    {0},
};

static const strew_stipple_params defaults = {.struct_size = sizeof defaults,
                                              .count = 20000,
                                              .iterations = 20,
                                              .dot_scale = 1,
                                              .tones = {2, {0, 1}}};

static strew_status plan_stipple(strew_context *context, const strew_request *request,
                                 strew_plan *plan) {
  const strew_stipple_params *params = request->params;
  if (request->domain->size.count == 3)
    return strew_fail_param(context, "size", "stipple needs a width, or a width and a height");
  if (fabs(params->tones.values[0] - params->tones.values[1]) < 1e-3)
    return strew_fail_param(context, "tones",
                            "tones needs two different numbers: at full ink, and at none");
  const strew_status status = strew_photo_check(context, plan, "stipple", NULL);
  const double cells = strew_ink_cells(plan->count, params->count), dots = params->count;
  *plan = (strew_plan){.kind = STREW_KIND_POINTS,
                       .dimensions = 2,
                       .count = dots,
                       .result_bytes = dots * 2 * sizeof(double),
                       .scratch_bytes = cells * BYTES_PER_CELL + dots * BYTES_PER_DOT,
                       .scalar_seconds = dots * (1.5e-5 + 3e-6 * params->iterations)};
  strew_plan_add(plan, "radius", sizeof(double));
  return status == STREW_OK ? strew_plan_check_size(context, plan, "count") : status;
}

/* The domain that the image is stretched over. */
static strew_domain page_for(const strew_domain *domain, const strew_grid_shape *image) {
  const double width = (double)image->columns * image->spacing[0];
  const double height = (double)image->rows * image->spacing[1];
  strew_domain page = *domain;
  if (domain->size.count == 0) {
    memcpy(page.origin.values, image->origin, 2 * sizeof(double));
    page.size.values[0] = width;
  }
  if (domain->size.count < 2)
    page.size.values[1] = height * (page.size.values[0] / width);
  page.size.count = page.origin.count = 2;
  return page;
}

/* Dots per area, from 0 to 1. */
static float density_at(const strew_ink *ink, size_t cell, bool varies_size) {
  const float share = ink->shares[cell] / ink->darkest;
  return share < FAINTEST ? 0 : varies_size ? sqrtf(share) : share;
}

static float spacing_for(float density) { return 1 / sqrtf(fmaxf(density, FAINTEST)); }

/* Lloyd's method tends to a density that is the root of the weight. */
static float weight_for(float density) { return density * density; }

static strew_grid *grid_of(strew_job *job, const strew_ink *ink, bool varies_size,
                           float (*value_for)(float density)) {
  const strew_grid_shape shape = {2, ink->columns, ink->rows, 1, .spacing = {1, 1, 1}};
  strew_buffer *buffer = strew_job_buffer(job, ink->columns * ink->rows, sizeof(float));
  float *values = strew_job_fill(job, buffer);
  for (size_t cell = 0; values && cell < ink->columns * ink->rows; cell++)
    values[cell] = value_for(density_at(ink, cell, varies_size));
  strew_grid *grid = strew_job_grid(job, &shape);
  strew_job_set_attribute(job, grid, (strew_attribute){"height", STREW_F32, 1}, buffer);
  return grid;
}

static strew_buffer *place_dots(strew_job *job, const strew_stipple_params *params,
                                strew_domain page, const strew_ink *ink) {
  const strew_grid *weights = grid_of(job, ink, params->vary_size, weight_for);
  const strew_grid *spacings = grid_of(job, ink, params->vary_size, spacing_for);
  if (!strew_job_ok(job))
    return NULL;
  const strew_field_values weight =
      strew_job_field(job, "count", &(strew_field){.grid = weights}, 1, &page, true);
  page.mask = weight.least > 0 ? NULL : weights;
  page.invert = false;
  const double sampled = 15.0 / (15 + 2 * params->iterations);
  /* A sample crowds against walls, which would give the picture a dark frame. */
  strew_domain endless = page;
  endless.periodic = true;
  strew_spheres_task sampling = {
      .domain = &endless,
      .spacing = strew_job_field(job, "count", &(strew_field){.grid = spacings}, 1, &page, false),
      .widening = 1,
      .key = key_for(params->seed, PURPOSE_STIPPLE),
      .done_to = sampled};
  if (!strew_job_ok(job))
    return NULL;
  const strew_layer_order order = {.count = (size_t)params->count,
                                   .may_widen = true,
                                   .may_narrow = true,
                                   .subject = "count",
                                   .param = "count"};
  const strew_layer layer = strew_make_layer(job, &sampling, &order);
  strew_job_release(job, sampling.spacing.buffer);
  if (!layer.positions || !params->iterations)
    return layer.positions;
  const strew_relaxation relaxation = {.domain = &page,
                                       .positions = layer.positions,
                                       .count = layer.count,
                                       .weight = &weight,
                                       .seed = params->seed,
                                       .iterations = params->iterations,
                                       .progress = {sampled, 1}};
  return strew_job_relax(job, &relaxation).positions;
}

static size_t cell_along(double share, size_t cells) {
  return (size_t)fmin(fmax(share * (double)cells, 0), (double)cells - 1);
}

/* Where dots have a density D, each covers the share of ink over D. */
static strew_buffer *size_dots(strew_job *job, const strew_stipple_params *params,
                               const strew_domain *page, const strew_ink *ink,
                               const double *positions) {
  const size_t cells = ink->columns * ink->rows, count = (size_t)params->count;
  const double *low = page->origin.values, *size = page->size.values;
  double densities = 0;
  for (size_t cell = 0; cell < cells; cell++)
    densities += density_at(ink, cell, params->vary_size);
  const double darkest_area =
      ink->darkest * size[0] * size[1] * densities / (double)(cells * count);
  const double largest = params->dot_scale * sqrt(darkest_area / STREW_PI);
  strew_job_figure(job, "radius", largest);
  strew_buffer *buffer = strew_job_buffer(job, count, sizeof(double));
  double *radii = strew_job_fill(job, buffer);
  for (size_t dot = 0; radii && dot < count; dot++) {
    const size_t column = cell_along((positions[2 * dot] - low[0]) / size[0], ink->columns);
    const size_t row =
        ink->rows - 1 - cell_along((positions[2 * dot + 1] - low[1]) / size[1], ink->rows);
    const float density =
        fmaxf(density_at(ink, row * ink->columns + column, true), sqrtf(FAINTEST));
    radii[dot] = largest * (params->vary_size ? sqrtf(density) : 1);
  }
  return buffer;
}

static strew_result *run_stipple(strew_job *job, const strew_request *request) {
  const strew_stipple_params *params = request->params;
  const strew_domain page = page_for(request->domain, strew_result_grid_shape(request->input));
  const strew_ink ink = strew_job_ink(job, request->input, &page, params);
  if (!ink.shares)
    return NULL;
  if (ink.darkest == 0)
    strew_job_fail(job, STREW_ERROR_INPUT,
                   "there is nowhere to put a dot: the image is all white or transparent%s",
                   page.mask || page.region ? " inside the domain" : "");
  strew_buffer *positions = strew_job_ok(job) ? place_dots(job, params, page, &ink) : NULL;
  const double *placed = strew_job_view(job, positions);
  if (!placed)
    return NULL;
  strew_points *dots = strew_job_points(job, 2, (size_t)params->count, positions);
  strew_job_set_attribute(job, dots, (strew_attribute){"radius", STREW_F64, 1},
                          size_dots(job, params, &page, &ink, placed));
  const double *low = page.origin.values, *size = page.size.values;
  const double corners[4] = {low[0], low[1], low[0] + size[0], low[1] + size[1]};
  strew_job_set_extra(job, dots, STREW_PAGE_EXTRA,
                      strew_job_buffer_from(job, corners, 4, sizeof *corners));
  return dots;
}

const strew_step strew_stipple_step = {
    .table = {"stipple", "Draws an image in dots, which are denser where it is darker.",
              param_table, &defaults, sizeof defaults},
    .plan = plan_stipple,
    .run = run_stipple,
};

void strew_stipple_init(strew_stipple_params *params, size_t struct_size) {
  strew_params_init(&strew_stipple_step.table, params, struct_size);
}

strew_status strew_stipple(strew_context *context, const strew_domain *domain,
                           const strew_grid *image, const strew_stipple_params *params,
                           strew_points **dots) {
  return strew_step_call(context, &strew_stipple_step, domain, image, params, dots);
}
