/* NumPy arrays: the positions of points, or the heights of a grid. */
#include "common/values.h"
#include "header.h"

#include <math.h>

/* What an array becomes. */
typedef struct meaning {
  strew_npy_header header;
  bool is_points;
  size_t count;
  strew_grid_shape grid;
  strew_attribute attribute; /* For points, the type and number of coordinates. */
} meaning;

static bool looks_like_points(const strew_npy_header *header) {
  return header->axis_count == 2 && (header->shape[1] == 2 || header->shape[1] == 3);
}

/* The narrowest type that keeps the values. */
static strew_type grid_type(const strew_npy_header *header) {
  if (header->letter == 'u' && header->item_size <= 2)
    return header->item_size == 1 ? STREW_U8 : STREW_U16;
  return header->item_size <= (header->letter == 'f' ? 4U : 2U) ? STREW_F32 : STREW_F64;
}

static strew_status interpret(const strew_source *source, meaning *array) {
  const strew_npy_header *header = &array->header;
  strew_status status = strew_npy_header_read(source, &array->header);
  if (status != STREW_OK)
    return status;

  const size_t *shape = header->shape;
  strew_read_kind kind = source->params->kind;
  array->is_points = looks_like_points(header) && kind != STREW_READ_GRID &&
                     (kind == STREW_READ_POINTS || !header->is_marked_as_grid);
  if (kind == STREW_READ_POINTS && !array->is_points)
    return strew_source_fail(source,
                             "points need the shape (count, 2) or (count, 3), not (%zu, %zu%s)",
                             shape[0], shape[1], header->axis_count == 3 ? ", ..." : "");

  strew_type type = grid_type(header);
  bool is_image = header->axis_count == 3 && type <= STREW_U16 && (shape[2] == 3 || shape[2] == 4);
  bool is_volume = header->axis_count == 3 && !is_image;
  array->grid = (strew_grid_shape){.dimensions = is_volume ? 3 : 2,
                                   .columns = array->is_points ? 1 : shape[1 + is_volume],
                                   .rows = shape[is_volume],
                                   .layers = is_volume ? shape[0] : 1,
                                   .spacing = {1, 1, 1}};
  if (array->is_points)
    array->attribute = (strew_attribute){NULL, STREW_F64, (int)shape[1]};
  else
    array->attribute = (strew_attribute){is_image ? "color" : "height", type, is_image ? 4 : 1};

  double count =
      (double)array->grid.columns * (double)array->grid.rows * (double)array->grid.layers;
  if (count > STREW_MAX_COUNT)
    return strew_source_fail(source, "the array has %.0f elements; the limit is %.0f", count,
                             STREW_MAX_COUNT);
  if (count == 0 && !array->is_points)
    return strew_source_fail(source, "the array is empty");
  array->count = (size_t)count;
  return STREW_OK;
}

static size_t element_size(const meaning *array) {
  return strew_type_size(array->attribute.type) * (size_t)array->attribute.components;
}

static strew_status peek_npy(const strew_source *source, strew_plan *plan) {
  meaning array = {0};
  strew_status status = interpret(source, &array);
  if (status != STREW_OK)
    return status;
  plan->kind = array.is_points ? STREW_KIND_POINTS : STREW_KIND_GRID;
  plan->dimensions = array.is_points ? array.attribute.components : array.grid.dimensions;
  plan->count = (double)array.count;
  if (array.is_points)
    plan->result_bytes = plan->count * (double)element_size(&array);
  else
    strew_plan_add(plan, array.attribute.name, element_size(&array));
  return STREW_OK;
}

static double from_half(uint64_t bits) {
  uint64_t exponent = bits >> 10 & 31;
  uint64_t fraction = bits & 1023;
  double size = (double)(exponent ? (fraction + 1024) << (exponent - 1) : fraction) * 0x1p-24;
  if (exponent == 31)
    size = (double)(fraction ? NAN : INFINITY);
  return bits >> 15 ? -size : size;
}

static double decode(const strew_npy_header *header, const uint8_t *bytes) {
  uint64_t bits = strew_load_unsigned(bytes, header->item_size, header->is_big_endian);
  uint64_t sign = UINT64_C(0x80) << 8 * ((header->item_size - 1) % 8);
  if (header->letter == 'b')
    return bits != 0;
  if (header->letter != 'f')
    return header->letter == 'i' && (bits & sign) ? -(double)((~bits & (sign - 1)) + 1)
                                                  : (double)bits;
  if (header->item_size == 2)
    return from_half(bits);
  if (header->item_size == 4) {
    float single;
    memcpy(&single, &(uint32_t){(uint32_t)bits}, sizeof single);
    return single;
  }
  double value;
  memcpy(&value, &bits, sizeof value);
  return value;
}

static void read_values(strew_job *job, const strew_source *source, const meaning *array,
                        void *values) {
  enum { BATCH = 2048 };
  const strew_npy_header *header = &array->header;
  const size_t shape[3] = {header->shape[0], header->shape[1],
                           header->axis_count == 3 ? header->shape[2] : 1};
  /* A colour has four components even where the file has three. */
  size_t last_length = array->attribute.components == 4 ? 4 : shape[2];
  size_t total = shape[0] * shape[1] * shape[2];
  size_t at[3] = {0};
  uint8_t bytes[BATCH * sizeof(double)];
  for (size_t i = 0; strew_goes_on(job, i, total, 0, 1); i++) {
    size_t size = (total - i < BATCH ? total - i : BATCH) * header->item_size;
    if (i % BATCH == 0 && !strew_job_check(job, strew_source_read(source, bytes, size)))
      return;
    double value = decode(header, bytes + i % BATCH * header->item_size);
    if (array->is_points && !isfinite(value)) {
      strew_job_check(job, strew_source_fail(source, "the coordinate at [%zu, %zu] is not finite",
                                             at[0], at[1]));
      return;
    }
    strew_value_store(values, array->attribute.type,
                      (at[0] * shape[1] + at[1]) * last_length + at[2], value);
    for (size_t turn = 0; turn < 3; turn++) {
      size_t axis = header->is_fortran_order ? turn : 2 - turn;
      if (++at[axis] < shape[axis])
        break;
      at[axis] = 0;
    }
  }
}

static strew_result *read_npy(strew_job *job, const strew_source *source) {
  meaning array = {0};
  if (!strew_job_check(job, interpret(source, &array)))
    return NULL;
  strew_buffer *buffer = strew_job_buffer(job, array.count, element_size(&array));
  void *values = strew_job_fill(job, buffer);
  if (!strew_job_ok(job))
    return NULL;
  if (array.attribute.components == 4)
    memset(values, 0xFF, array.count * element_size(&array)); /* Opaque. */
  read_values(job, source, &array, values);

  if (array.is_points)
    return strew_job_points(job, array.attribute.components, array.count, buffer);
  strew_result *grid = strew_job_grid(job, &array.grid);
  strew_job_set_attribute(job, grid, array.attribute, buffer);
  return grid;
}

static strew_npy_header header_for(const strew_places *places, size_t count, size_t channels) {
  const strew_grid_shape *grid = places->grid;
  if (!grid)
    return (strew_npy_header){
        .letter = 'f', .item_size = 8, .axis_count = 2, .shape = {count, places->dimensions}};
  strew_npy_header header = {
      .letter = 'f', .item_size = 4, .axis_count = channels > 1 ? 3 : places->dimensions};
  header.shape[0] = grid->layers * channels;
  header.shape[header.axis_count - 2] = grid->rows;
  header.shape[header.axis_count - 1] = grid->columns;
  header.is_marked_as_grid = looks_like_points(&header);
  return header;
}

static void write_npy(strew_job *job, const strew_result *result,
                      const strew_write_params *params) {
  strew_places places = strew_places_of(job, result);
  strew_values heights = places.grid ? strew_values_of(job, result, "height") : (strew_values){0};
  /* A threshold map's channels follow one another, as more layers. */
  const strew_values thresholds = strew_thresholds_of(job, result);
  const size_t channels = thresholds.components > 1 ? thresholds.components : 1;
  if (channels > 1)
    heights = thresholds;
  strew_sink *sink = strew_sink_open(job, params->path);
  if (!sink)
    return;
  size_t count = strew_result_count(result);
  strew_npy_header header = header_for(&places, count, channels);
  strew_npy_header_write(sink, &header);
  for (size_t channel = 0; channel < channels; channel++)
    for (size_t i = 0; strew_goes_on(job, i, count, 0, 1); i++)
      if (heights.data)
        strew_sink_values(sink, &(float){(float)strew_value_at(&heights, i, channel)}, 1,
                          sizeof(float));
      else
        strew_sink_values(sink, places.positions + i * places.dimensions, places.dimensions,
                          sizeof(double));
  strew_sink_flush(sink);
}

const strew_format strew_npy_format = {
    .extension = ".npy",
    .peek = peek_npy,
    .read = read_npy,
    .holds = STREW_HOLDS_POINTS | STREW_HOLDS_MESH | STREW_HOLDS_HEIGHTMAP | STREW_HOLDS_VOLUME,
    .write = write_npy,
};
