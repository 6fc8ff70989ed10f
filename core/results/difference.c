/* Where two results first differ. It covers what a digest does. */
#include <inttypes.h>
#include <strew/compare.h>
#include <string.h>

#include "results/result.h"

/* The same array of the expected and of the actual result. */
typedef struct array_pair {
  strew_attribute attribute;
  const char *noun;
  strew_buffer *buffers[2];
  size_t counts[2];
} array_pair;

static STREW_PRINTF(2) bool say(strew_difference *found, const char *format, ...) {
  const size_t used = strlen(found->text);
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(found->text + used, sizeof found->text - used, format, arguments);
  va_end(arguments);
  return found->is_found = true;
}

static void say_element(strew_difference *found, strew_attribute attribute, const char *bytes) {
  const size_t size = strew_type_size(attribute.type);
  for (int part = 0; part < attribute.components; part++, bytes += size) {
    union {
      uint64_t whole;
      float single;
      double twice;
    } value = {0};
    memcpy(&value, bytes, size);
    say(found, "%s", part ? ", " : attribute.components > 1 ? "(" : "");
    if (attribute.type == STREW_F32)
      say(found, "%.9g", (double)value.single);
    else if (attribute.type == STREW_F64)
      say(found, "%.17g", value.twice);
    else
      say(found, "%" PRIu64, value.whole);
  }
  say(found, "%s", attribute.components > 1 ? ")" : "");
}

static bool compare_arrays(strew_job *job, const array_pair *pair, const strew_result *owner,
                           strew_difference *found) {
  const size_t common = pair->counts[pair->counts[1] < pair->counts[0]];
  const size_t size = strew_type_size(pair->attribute.type) * (size_t)pair->attribute.components;
  const char *expected = common ? strew_job_view(job, pair->buffers[0]) : NULL;
  const char *actual = common ? strew_job_view(job, pair->buffers[1]) : NULL;
  size_t first = common, differing = 0;
  for (size_t index = common; expected && actual && index--;)
    if (memcmp(expected + index * size, actual + index * size, size) != 0)
      first = index, differing++;
  if (!differing && pair->counts[0] == pair->counts[1])
    return false;
  found->element = first;
  snprintf(found->array, sizeof found->array, "%s", pair->attribute.name);
  say(found, "%s %zu", pair->noun, first);
  const strew_grid_shape *shape = &owner->shape;
  if (owner->kind == STREW_KIND_GRID) {
    say(found, " (column %zu, row %zu", first % shape->columns,
        first / shape->columns % shape->rows);
    say(found, shape->layers > 1 ? ", layer %zu)" : ")", first / shape->columns / shape->rows);
  }
  if (differing) {
    say(found, " in '%s' is ", found->array);
    say_element(found, pair->attribute, actual + first * size);
    say(found, ", not ");
    say_element(found, pair->attribute, expected + first * size);
  } else {
    say(found, " is %s", pair->counts[1] < pair->counts[0] ? "missing" : "one too many");
  }
  return pair->counts[0] == pair->counts[1]
             ? say(found, "; %zu of %zu differ%s", differing, common, differing == 1 ? "s" : "")
             : say(found, "; there are %zu, not %zu", pair->counts[1], pair->counts[0]);
}

static bool compare_descriptions(const strew_result *expected, const strew_result *actual,
                                 strew_difference *found) {
  if (expected->kind != actual->kind || expected->dimensions != actual->dimensions)
    return say(found, "its kind is %dD %s, not %dD %s", actual->dimensions,
               strew_kind_name(actual->kind), expected->dimensions,
               strew_kind_name(expected->kind));
  const strew_grid_shape *want = &expected->shape, *have = &actual->shape;
  if (expected->kind == STREW_KIND_GRID &&
      (want->columns != have->columns || want->rows != have->rows || want->layers != have->layers))
    return say(found, "the grid is %zu by %zu by %zu, not %zu by %zu by %zu", have->columns,
               have->rows, have->layers, want->columns, want->rows, want->layers);
  return false;
}

static bool compare_geometry(strew_job *job, const strew_result *expected,
                             const strew_result *actual, strew_difference *found) {
  const array_pair pairs[] = {
      {{"positions", STREW_F64, expected->dimensions},
       expected->kind == STREW_KIND_MESH ? "vertex" : "point",
       {expected->positions, actual->positions},
       {expected->positions ? expected->count : 0, actual->positions ? actual->count : 0}},
      {{"triangles", STREW_U32, 3},
       "triangle",
       {expected->triangles, actual->triangles},
       {expected->triangle_count, actual->triangle_count}},
      {{"tetrahedra", STREW_U32, 4},
       "tetrahedron",
       {expected->tetrahedra, actual->tetrahedra},
       {expected->tetrahedron_count, actual->tetrahedron_count}}};
  for (size_t index = 0; index < sizeof pairs / sizeof *pairs; index++)
    if (compare_arrays(job, &pairs[index], expected, found))
      return true;
  return false;
}

static bool compare_attributes(strew_job *job, const strew_result *expected,
                               const strew_result *actual, strew_difference *found) {
  static const char *const nouns[] = {"element", "point", "vertex", "sample", "tile"};
  if (expected->column_count != actual->column_count)
    return say(found, "it has %zu attributes, not %zu", actual->column_count,
               expected->column_count);
  for (size_t index = 0; index < expected->column_count; index++) {
    const strew_column *want = &expected->columns[index], *have = &actual->columns[index];
    if (strcmp(want->attribute.name, have->attribute.name) != 0)
      return say(found, "it has the attribute '%s' in place of '%s'", have->attribute.name,
                 want->attribute.name);
    if (want->attribute.type != have->attribute.type ||
        want->attribute.components != have->attribute.components)
      return say(found, "the attribute '%s' has another type", want->attribute.name);
    const array_pair pair = {want->attribute,
                             nouns[expected->kind],
                             {want->values, have->values},
                             {expected->count, actual->count}};
    if (compare_arrays(job, &pair, expected, found))
      return true;
  }
  return false;
}

static bool compare_extras(strew_job *job, const strew_result *expected, const strew_result *actual,
                           strew_difference *found) {
  for (size_t index = 0; index < expected->extra_count && index < actual->extra_count; index++) {
    const strew_extra *want = &expected->extras[index], *have = &actual->extras[index];
    const array_pair pair = {{want->name, STREW_U8, 1},
                             "byte",
                             {want->bytes, have->bytes},
                             {want->bytes->bytes, have->bytes->bytes}};
    if (compare_arrays(job, &pair, &(strew_result){.kind = STREW_KIND_NONE}, found))
      return true;
  }
  return false;
}

strew_status strew_result_difference(strew_context *context, const strew_result *expected,
                                     const strew_result *actual, strew_difference *difference) {
  *difference = (strew_difference){0};
  const strew_host_modes modes = strew_enter(context);
  strew_job job = strew_job_begin(context, "difference", NULL);
  char digests[2][STREW_DIGEST_SIZE];
  if (strew_job_check(&job, strew_result_digest(context, expected, digests[0])) &&
      strew_job_check(&job, strew_result_digest(context, actual, digests[1])) &&
      strcmp(digests[0], digests[1]) != 0 && !compare_descriptions(expected, actual, difference) &&
      !compare_geometry(&job, expected, actual, difference) &&
      !compare_attributes(&job, expected, actual, difference) &&
      !compare_extras(&job, expected, actual, difference))
    say(difference, "its arrays agree, but not its origin, spacing or other description");
  strew_leave(&modes);
  return strew_job_end(&job);
}

bool strew_is_same_result(const strew_result *one, const strew_result *other) {
  bool is_same = one->kind == other->kind && one->count == other->count &&
                 one->positions == other->positions && one->triangles == other->triangles &&
                 one->tetrahedra == other->tetrahedra && one->column_count == other->column_count &&
                 one->shape.rows == other->shape.rows && one->shape.columns == other->shape.columns;
  for (int axis = 0; axis < 3; axis++)
    is_same &= one->shape.origin[axis] == other->shape.origin[axis] &&
               one->shape.spacing[axis] == other->shape.spacing[axis];
  for (size_t index = 0; is_same && index < one->column_count; index++)
    is_same = one->columns[index].values == other->columns[index].values &&
              strcmp(one->columns[index].attribute.name, other->columns[index].attribute.name) == 0;
  return is_same;
}
