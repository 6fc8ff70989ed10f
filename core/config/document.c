#include "document.h"

#include "runtime/context.h"

#include <strew/pipeline.h>
#include <string.h>

strew_node *strew_node_create(strew_pool *pool, strew_node_kind kind, strew_place place) {
  strew_node *node = strew_pool_allocate(pool, sizeof *node);
  if (node)
    *node = (strew_node){.kind = kind, .text = "", .place = place, .key_place = place};
  return node;
}

/* NOLINTNEXTLINE(misc-no-recursion): a tree's depth is limited. */
strew_node *strew_node_copy(strew_pool *pool, const strew_node *node) {
  strew_node *copy = strew_pool_allocate(pool, sizeof *copy);
  if (!copy)
    return NULL;
  *copy = *node;
  copy->count = 0;
  copy->first = copy->last = copy->next = NULL;
  for (const strew_node *member = node->first; member; member = member->next) {
    strew_node *member_copy = strew_node_copy(pool, member);
    if (!member_copy)
      return NULL;
    strew_node_append(copy, member_copy);
  }
  return copy;
}

void strew_node_append(strew_node *parent, strew_node *member) {
  member->next = NULL;
  if (parent->last)
    parent->last->next = member;
  else
    parent->first = member;
  parent->last = member;
  parent->count++;
}

void strew_node_assign(strew_node *node, const strew_node *value) {
  strew_node changed = *value;
  changed.key = node->key;
  changed.key_place = node->key_place;
  changed.next = node->next;
  *node = changed;
}

strew_node *strew_node_member(const strew_node *mapping, const char *key) {
  if (!mapping || mapping->kind != STREW_NODE_MAPPING)
    return NULL;
  for (strew_node *member = mapping->first; member; member = member->next)
    if (strew_same_word(member->key, key))
      return member;
  return NULL;
}

strew_node *strew_node_given(const strew_node *mapping, const char *key) {
  strew_node *member = strew_node_member(mapping, key);
  return member && member->kind != STREW_NODE_NULL ? member : NULL;
}

const char *strew_node_describe(const strew_node *node, char description[80]) {
  enum { SHOWN = 60 };
  if (node->kind == STREW_NODE_LIST)
    return "a list";
  if (node->kind == STREW_NODE_MAPPING)
    return "a mapping";
  if (node->kind != STREW_NODE_TEXT)
    return "nothing";
  size_t length = strcspn(node->text, "\r\n");
  if (length > SHOWN)
    for (length = SHOWN; length > 0 && (node->text[length] & 0xC0) == 0x80;)
      length--;
  snprintf(description, 80, "'%.*s%s'", (int)length, node->text, node->text[length] ? "..." : "");
  return description;
}

strew_status strew_place_error(strew_context *context, strew_status status, strew_place place) {
  if (place.line > 0)
    strew_fail(context, status, "%s:%d:%d: %s", place.source, place.line, place.column,
               context->message);
  else if (place.source)
    strew_fail(context, status, "%.400s: %s", place.source, context->message);
  return status;
}

strew_status strew_fail_at(strew_context *context, strew_place place, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  strew_fail_list(context, STREW_ERROR_INPUT, format, arguments);
  va_end(arguments);
  return strew_place_error(context, STREW_ERROR_INPUT, place);
}

strew_place strew_place_within(strew_place start, const char *text, size_t offset) {
  strew_place place = start;
  for (size_t at = 0; start.line > 0 && at < offset && text[at]; at++) {
    if (text[at] == '\n' || (text[at] == '\r' && text[at + 1] != '\n')) {
      place.line++;
      place.column = 1;
    } else if ((text[at] & 0xC0) != 0x80) {
      place.column++;
    }
  }
  return place;
}
