#include "common/fields.h"

#include <math.h>

#include "common/floats.h"
#include "values.h"

enum { ESTIMATE_PIXELS = 1 << 14 };

/* A field's grid on the host: a value is `offset` + `slope` * its brightness, clipped. */
typedef struct field_source {
  strew_values values;
  bool is_color;
  double black, white;
  double offset, slope;
} field_source;

static const strew_attribute *attribute_of(const strew_grid *grid) {
  const strew_attribute *height = strew_result_attribute(grid, "height");
  const strew_attribute *color = strew_result_attribute(grid, "color");
  return height ? height : color ? color : strew_result_attribute_at(grid, 0);
}

static bool is_image(strew_type type) { return type == STREW_U8 || type == STREW_U16; }
static bool has_range(const strew_field *field) {
  return field->range[0] != 0 || field->range[1] != 0;
}
static bool is_allowed(double value, bool allows_zero) {
  return isfinite(value) && (value > 0 || (allows_zero && value == 0));
}

static bool is_endless_noise(const strew_grid *grid) {
  const strew_plan *awaited = strew_result_stands_in_for(grid);
  return awaited ? awaited->is_endless_field
                 : strew_result_extra(grid, STREW_ENDLESS_EXTRA, NULL) != NULL;
}

strew_status strew_field_check(strew_context *context, const char *param, const strew_field *field,
                               const strew_domain *domain, bool allows_zero) {
  if (!field->grid)
    return STREW_OK;
  if (strew_result_kind(field->grid) != STREW_KIND_GRID || !attribute_of(field->grid))
    return strew_fail_param(context, param, "%s needs an image or a grid with values", param);
  if (domain->size.count && strew_result_dimensions(field->grid) > domain->size.count)
    return strew_fail_param(context, param, "%s has a 3D grid, but the domain is not 3D", param);
  if (domain->unbounded && !(is_endless_noise(field->grid) && has_range(field)))
    return strew_fail_param(
        context, param,
        "in an unbounded domain, %s needs a range and the grid of a noise step in "
        "such a domain; any other grid would stretch with the window",
        param);
  if (!has_range(field) && is_image(attribute_of(field->grid)->type))
    return strew_fail_param(
        context, param, "%s comes from an image, so it needs range: [at black, at white]", param);
  for (int end = 0; end < 2 && has_range(field); end++)
    if (!is_allowed(field->range[end], allows_zero))
      return strew_fail_param(context, param, "the range of %s must be %s 0, not %g", param,
                              allows_zero ? "at least" : "above", field->range[end]);
  return STREW_OK;
}

static double brightness(const field_source *source, size_t pixel) {
  const strew_values *values = &source->values;
  if (!source->is_color)
    return strew_value_at(values, pixel, 0);
  return (299 * strew_value_at(values, pixel, 0) + 587 * strew_value_at(values, pixel, 1) +
          114 * strew_value_at(values, pixel, 2)) /
         1000;
}

/* Has no data if the grid cannot be fetched. */
static field_source source_of(strew_context *context, const strew_field *field) {
  const strew_attribute *attribute = attribute_of(field->grid);
  field_source source = {.values = {strew_result_values(context, field->grid, attribute->name),
                                    attribute->type, (size_t)attribute->components},
                         .is_color = attribute->components >= 3,
                         .black = -INFINITY,
                         .white = INFINITY,
                         .slope = 1};
  if (!source.values.data || !has_range(field))
    return source;
  const double *usual = strew_result_usual_range(field->grid, attribute->name);
  if (is_image(attribute->type)) {
    source.black = 0;
    source.white = attribute->type == STREW_U8 ? UINT8_MAX : UINT16_MAX;
  } else if (usual) {
    source.black = usual[0];
    source.white = usual[1];
  } else {
    source.black = INFINITY;
    source.white = -INFINITY;
    for (size_t pixel = 0; pixel < strew_result_count(field->grid); pixel++) {
      source.black = fmin(source.black, brightness(&source, pixel));
      source.white = fmax(source.white, brightness(&source, pixel));
    }
  }
  source.slope = source.white > source.black
                     ? (field->range[1] - field->range[0]) / (source.white - source.black)
                     : 0;
  source.offset = field->range[0];
  return source;
}

static double value_at(const field_source *source, size_t pixel) {
  const double level = brightness(source, pixel);
  if (isinf(source->black) || isnan(level))
    return level;
  const double clipped = level < source->black   ? source->black
                         : level > source->white ? source->white
                                                 : level;
  /* Rounding must not carry a range that ends at 0 below it. */
  const double value = source->offset + source->slope * (clipped - source->black);
  return value > 0 ? value : 0;
}

strew_status strew_field_estimate(strew_context *context, const strew_field *field, double exponent,
                                  double *mean) {
  /* Noise, the usual maker of a field, keeps near the middle of its range. Without a range nothing
   * is known, and 0 refuses no job for its size. */
  if (strew_result_stands_in_for(field->grid)) {
    *mean = 0;
    for (int eighths = 3; has_range(field) && eighths <= 5; eighths++)
      *mean +=
          pow(field->range[0] + (field->range[1] - field->range[0]) * eighths / 8, exponent) / 3;
    return STREW_OK;
  }
  const field_source source = source_of(context, field);
  if (!source.values.data)
    return STREW_ERROR_MEMORY;
  const size_t count = strew_result_count(field->grid);
  const size_t taken = count < ESTIMATE_PIXELS ? count : ESTIMATE_PIXELS;
  double sum = 0;
  for (size_t index = 0; index < taken; index++) {
    /* A prime stride meets no row length. */
    const double value = value_at(&source, taken < count ? index * 2654435761U % count : index);
    sum += value > 0 ? pow(value, exponent) : 0;
  }
  *mean = sum / (double)taken;
  return STREW_OK;
}

static void fill_values(strew_job *job, const char *param, const strew_field *field,
                        bool allows_zero, const strew_domain *domain, strew_field_values *made) {
  /* A mask is taken to hide no-data, as that of a domain like the grid does. */
  const bool allows_holes = domain->mask != NULL;
  strew_context *context = strew_job_context(job);
  const strew_grid_shape *shape = strew_result_grid_shape(field->grid);
  const size_t count = strew_result_count(field->grid);
  const field_source source = source_of(context, field);
  made->buffer = strew_job_buffer(job, count, sizeof(float));
  float *values = strew_job_fill(job, made->buffer);
  if (!values || !strew_job_check(job, source.values.data ? STREW_OK : STREW_ERROR_MEMORY))
    return;
  made->least = INFINITY;
  made->greatest = 0;
  for (size_t pixel = 0; pixel < count; pixel++) {
    const double value = value_at(&source, pixel);
    if (allows_holes && isnan(value))
      continue;
    if (!is_allowed(value, allows_zero)) {
      strew_job_check(job, strew_fail_param(context, param,
                                            "%s must be %s 0, but is %g in column %zu, row %zu of "
                                            "its grid; a range maps the grid onto other values",
                                            param, allows_zero ? "at least" : "above", value,
                                            pixel % shape->columns,
                                            pixel / shape->columns % shape->rows));
      return;
    }
    made->least = value < made->least ? value : made->least;
    made->greatest = value > made->greatest ? value : made->greatest;
  }
  /* These must not depend on the window. The spare part is for rounding. */
  if (domain->unbounded) {
    made->least = fmin(field->range[0], field->range[1]) * (1 - 0x1p-40);
    made->greatest = fmax(field->range[0], field->range[1]) * (1 + 0x1p-40);
  }
  if (isinf(made->least)) {
    strew_job_check(job, strew_fail_param(context, param, "the grid of %s has no data", param));
    return;
  }
  made->scale = made->greatest > 0 ? ldexp(1, ilogb(made->greatest)) : 1;
  const double per_scale = 1 / made->scale;
  for (size_t line = 0; line < shape->rows * shape->layers; line++) {
    const size_t flipped = line - line % shape->rows + (shape->rows - 1 - line % shape->rows);
    for (size_t column = 0; column < shape->columns; column++) {
      const double own = value_at(&source, flipped * shape->columns + column);
      const double value = (isnan(own) ? made->greatest : own) * per_scale;
      /* A spacing is never less than asked. Devices differ on subnormal numbers. */
      values[line * shape->columns + column] = value > 0x1p-100 ? strew_float_above(value) : 0;
    }
  }
  made->values = values;
}

strew_field_values strew_job_field(strew_job *job, const char *param, const strew_field *field,
                                   double constant, const strew_domain *domain, bool allows_zero) {
  static const float one = 1;
  strew_field_values made = {
      .map = {.size = {1, 1, 1}}, .scale = constant, .least = constant, .greatest = constant};
  if (!field->grid) {
    made.buffer = strew_job_buffer_from(job, &one, 1, sizeof one);
    made.values = &one;
    return made;
  }
  const strew_grid_shape *shape = strew_result_grid_shape(field->grid);
  const size_t sizes[3] = {shape->columns, shape->rows, shape->layers};
  for (int axis = 0; axis < shape->dimensions && axis < 3; axis++) {
    made.map.size[axis] = (u32)sizes[axis];
    if (domain->unbounded) {
      made.map.pixels_per_unit[axis] = 1 / shape->spacing[axis];
      made.map.first_pixel[axis] = (i64)floor(shape->origin[axis] / shape->spacing[axis]);
    } else {
      made.map.origin[axis] = domain->origin.values[axis];
      made.map.pixels_per_unit[axis] = (double)sizes[axis] / domain->size.values[axis];
    }
  }
  fill_values(job, param, field, allows_zero, domain, &made);
  return made;
}

strew_field_values strew_job_part_field(strew_job *job, const char *param, strew_field field,
                                        double constant, const strew_domain *domain,
                                        bool allows_zero, double finest) {
  if (field.grid && domain->unbounded)
    field.grid = strew_job_carry_on(job, field.grid, domain, finest);
  return strew_job_field(job, param, &field, constant, domain, allows_zero);
}
