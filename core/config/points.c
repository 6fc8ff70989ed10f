/* Points that are typed into a config: [x, y], a list of those, or a list of such lists. */
#include "values.h"

#include "numbers.h"
#include "runtime/context.h"

#include <string.h>

static strew_status add_point(strew_context *context, const char *name, const strew_node *node,
                              uint32_t part, strew_typed_points *points) {
  char description[80];
  if (node->kind != STREW_NODE_LIST || node->count < 2 || node->count > 3)
    return strew_fail_at(context, node->place, "each point of %s is [x, y] or [x, y, z], not %s%s",
                         name, strew_node_describe(node, description),
                         node->kind != STREW_NODE_LIST ? ""
                         : node->count < 2             ? " that short"
                                                       : " that long");
  strew_numbers numbers;
  const strew_status status = strew_read_numbers(context, name, 0, node, &numbers);
  if (status != STREW_OK)
    return status;
  if (points->count && numbers.count != points->dimensions)
    return strew_fail_at(context, node->place,
                         "this point of %s has %d numbers, but the first has %d", name,
                         numbers.count, points->dimensions);
  points->dimensions = numbers.count;
  memcpy(points->positions + points->count * (size_t)numbers.count, numbers.values,
         (size_t)numbers.count * sizeof(double));
  if (points->parts)
    points->parts[points->count] = part;
  points->count++;
  return STREW_OK;
}

strew_status strew_read_points(strew_converter *converter, const char *name, const strew_node *list,
                               strew_typed_points *points) {
  strew_context *context = converter->context;
  const bool is_single = list->first->kind != STREW_NODE_LIST;
  const bool has_parts =
      !is_single && list->first->first && list->first->first->kind == STREW_NODE_LIST;
  size_t room = list->count;
  for (const strew_node *item = list->first; has_parts && item; item = item->next)
    room += item->count;
  points->positions = strew_pool_allocate(converter->pool, 3 * room * sizeof(double));
  points->parts = has_parts ? strew_pool_allocate(converter->pool, room * sizeof(uint32_t)) : NULL;
  if (!points->positions || (has_parts && !points->parts))
    return strew_fail_memory(context);
  if (is_single && list->first->kind == STREW_NODE_TEXT &&
      strspn(list->first->text, "0123456789+-.eE_") < strlen(list->first->text))
    return strew_fail_at(context, list->place,
                         "%s takes one file or name, or points such as [[0, 0], [1, 2]]; a file "
                         "may hold several loops, numbered in a column named loop",
                         name);
  if (is_single)
    return add_point(context, name, list, 0, points);
  strew_status status = STREW_OK;
  uint32_t part = 0;
  for (const strew_node *item = list->first; item && status == STREW_OK;
       item = item->next, part++) {
    if (!has_parts || item->kind != STREW_NODE_LIST) {
      status = add_point(context, name, item, part, points);
      continue;
    }
    for (const strew_node *point = item->first; point && status == STREW_OK; point = point->next)
      status = add_point(context, name, point, part, points);
  }
  return status;
}

strew_status strew_typed_points_create(strew_context *context, const strew_typed_points *typed,
                                       strew_points **points) {
  strew_points *bare = NULL;
  strew_status status =
      strew_points_create(context, typed->dimensions, typed->count, typed->positions, &bare);
  *points = bare;
  if (status != STREW_OK || !typed->parts)
    return status;
  status = strew_result_with_attribute(context, bare, (strew_attribute){"loop", STREW_U32, 1},
                                       typed->parts, points);
  strew_result_free(bare);
  return status;
}
