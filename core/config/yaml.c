/* Builds the tree from libyaml's events. */
#include "document.h"

#include "index.h"
#include "runtime/context.h"

#include <strew/pipeline.h>
#include <string.h>
#include <yaml.h>

/* Long text counts as one value per this many bytes, so that aliases cannot multiply it. */
enum { BYTES_PER_VALUE = 64 };

typedef struct anchor {
  const char *name;
  strew_node value;
  size_t weight; /* The values in it. */
  int height;    /* Its own depth. */
} anchor;

typedef struct reader {
  strew_context *context;
  strew_pool *pool;
  strew_place start;
  const char *text;
  yaml_parser_t parser;
  yaml_event_t event;
  strew_index anchors;
  int anchor_count;
  size_t weight;
  int deepest;
  size_t text_end; /* Where the last text ended. */
} reader;

static strew_status read_node(reader *yaml, int depth, strew_node *node);

static strew_place place_of(const reader *yaml, yaml_mark_t mark) {
  if (yaml->start.line == 0)
    return yaml->start;
  return (strew_place){yaml->start.source, (int)mark.line + 1, (int)mark.column + 1};
}

/* Says what libyaml's complaint usually means. */
static const char *advice_on(const char *problem) {
  static const char *const advice[][2] = {
      {"mapping values are not allowed",
       "; check the indentation here and the colon on the line above, and quote text with ': '"},
      {"expected key", "; check the indentation"},
      {"expected '-' indicator", "; check the indentation"},
      {"expected ':'", "; a key needs a colon and a space after it"},
      {"expected ',' or", "; close every bracket, and quote text that has brackets or braces"},
      {"unknown escape", "; put text with backslashes in single quotes"},
      {"hexdecimal number", "; put text with backslashes in single quotes"},
      {"end of stream", "; a quote is not closed"},
      {"cannot start any token", "; put the text in quotes"},
  };
  for (size_t index = 0; index < sizeof advice / sizeof *advice; index++)
    if (strstr(problem, advice[index][0]))
      return advice[index][1];
  return "";
}

static strew_status fail_syntax(const reader *yaml) {
  const yaml_parser_t *parser = &yaml->parser;
  if (parser->error == YAML_MEMORY_ERROR || !parser->problem)
    return strew_fail_memory(yaml->context);
  if (parser->error == YAML_READER_ERROR) {
    /* A letter from a code page is noticed only at the byte after it. */
    size_t offset = parser->problem_offset - (strstr(parser->problem, "trailing") != NULL);
    return strew_fail_at(yaml->context, strew_place_within(yaml->start, yaml->text, offset),
                         "this is not plain UTF-8 text (%s); save the config as UTF-8",
                         parser->problem);
  }
  strew_place place = place_of(yaml, parser->problem_mark);
  strew_place opening = place_of(yaml, parser->context_mark);
  if (parser->context && strstr(parser->context, "simple key"))
    place = opening;
  char within[120] = "";
  if (parser->context && opening.line != place.line)
    snprintf(within, sizeof within, " %s from line %d", parser->context, opening.line);
  return strew_fail_at(yaml->context, place, "not valid YAML: %s%s%s", parser->problem, within,
                       advice_on(parser->problem));
}

static strew_status advance(reader *yaml) {
  yaml_event_delete(&yaml->event);
  return yaml_parser_parse(&yaml->parser, &yaml->event) ? STREW_OK : fail_syntax(yaml);
}

static strew_status grow(reader *yaml, strew_place place, size_t weight, int depth) {
  yaml->weight += weight;
  if (depth > yaml->deepest)
    yaml->deepest = depth;
  if (depth > STREW_CONFIG_MAX_DEPTH)
    return strew_fail_at(yaml->context, place, "a config may be nested at most %d levels deep",
                         STREW_CONFIG_MAX_DEPTH);
  if (yaml->weight > STREW_CONFIG_MAX_VALUES)
    return strew_fail_at(yaml->context, place,
                         "a config may hold at most %d values, with its aliases expanded",
                         STREW_CONFIG_MAX_VALUES);
  return STREW_OK;
}

static strew_status read_scalar(reader *yaml, strew_node *node) {
  const yaml_event_t *event = &yaml->event;
  const char *text = (const char *)event->data.scalar.value;
  size_t length = event->data.scalar.length;
  if (strlen(text) != length)
    return strew_fail_at(yaml->context, node->place, "text may not hold a zero character");
  /* A block of text ends with a line break that nobody means as part of a value. */
  while (length > 0 && text[length - 1] == '\n')
    length--;
  node->text = strew_pool_text(yaml->pool, text, length);
  if (!node->text)
    return strew_fail_memory(yaml->context);

  bool is_plain = event->data.scalar.style == YAML_PLAIN_SCALAR_STYLE;
  node->kind = STREW_NODE_TEXT;
  if (length == 0)
    node->kind = STREW_NODE_EMPTY;
  else if (is_plain && (strcmp(text, "~") == 0 || strew_same_word(text, "null")))
    node->kind = STREW_NODE_NULL;
  node->is_glued = yaml->text_end > 0 && event->start_mark.column > 0 &&
                   event->start_mark.index == yaml->text_end + 1;
  if (length > 0)
    yaml->text_end = event->end_mark.index;
  return grow(yaml, node->place, length / BYTES_PER_VALUE, 0);
}

static strew_status read_alias(reader *yaml, int depth, strew_node *node) {
  const char *name = (const char *)yaml->event.data.alias.anchor;
  const anchor *found = strew_index_find(&yaml->anchors, name);
  if (!found)
    return strew_fail_at(yaml->context, node->place, "no anchor &%s ends before this alias", name);
  strew_status status = grow(yaml, node->place, found->weight, depth + found->height);
  if (status != STREW_OK)
    return status;
  /* A copy, so that a later setting changes one use and not all. */
  const strew_node *copy = strew_node_copy(yaml->pool, &found->value);
  if (!copy)
    return strew_fail_memory(yaml->context);
  strew_node_assign(node, copy);
  node->is_glued = false;
  return STREW_OK;
}

/* Reads the next member of a list or mapping, or gives NULL at its end. */
/* NOLINTNEXTLINE(misc-no-recursion): grow() limits the depth. */
static strew_status read_member(reader *yaml, int depth, strew_node **member) {
  *member = NULL;
  strew_status status = advance(yaml);
  if (status != STREW_OK || yaml->event.type == YAML_SEQUENCE_END_EVENT ||
      yaml->event.type == YAML_MAPPING_END_EVENT)
    return status;
  *member = strew_node_create(yaml->pool, STREW_NODE_EMPTY, place_of(yaml, yaml->event.start_mark));
  return *member ? read_node(yaml, depth, *member) : strew_fail_memory(yaml->context);
}

/* NOLINTNEXTLINE(misc-no-recursion) */
static strew_status read_list(reader *yaml, int depth, strew_node *list) {
  list->kind = STREW_NODE_LIST;
  for (;;) {
    strew_node *item;
    strew_status status = read_member(yaml, depth + 1, &item);
    if (status != STREW_OK || !item)
      return status;
    strew_node_append(list, item);
  }
}

static strew_status add_entry(reader *yaml, strew_node *mapping, strew_index *keys,
                              strew_node *entry) {
  if (mapping->count == STREW_CONFIG_MAX_KEYS)
    return strew_fail_at(yaml->context, entry->key_place, "a mapping may have at most %d keys",
                         STREW_CONFIG_MAX_KEYS);
  strew_node_append(mapping, entry);
  return strew_index_put(keys, entry->key, entry) ? STREW_OK : strew_fail_memory(yaml->context);
}

/* Applies "<<": the mapping's own keys win, then those of earlier sources. */
static strew_status merge(reader *yaml, strew_node *mapping, strew_index *keys,
                          const strew_node *sources) {
  const strew_node *source = sources->kind == STREW_NODE_LIST ? sources->first : sources;
  for (; source; source = source->next) {
    if (source->kind != STREW_NODE_MAPPING)
      return strew_fail_at(yaml->context, sources->key_place,
                           "'<<' needs a mapping or a list of mappings, such as *NAME");
    for (const strew_node *entry = source->first; entry; entry = entry->next) {
      if (strew_index_find(keys, entry->key))
        continue;
      strew_node *twin = strew_node_create(yaml->pool, entry->kind, entry->place);
      if (!twin)
        return strew_fail_memory(yaml->context);
      *twin = *entry;
      strew_status status = add_entry(yaml, mapping, keys, twin);
      if (status == STREW_OK)
        status = grow(yaml, sources->key_place, 1, 0);
      if (status != STREW_OK)
        return status;
    }
  }
  return STREW_OK;
}

static strew_status take_entry(reader *yaml, strew_node *mapping, strew_index *keys,
                               const strew_node *key, strew_node *value,
                               const strew_node **merged) {
  char description[80];
  if (key->kind != STREW_NODE_TEXT)
    return strew_fail_at(yaml->context, key->place,
                         "a key must be a word, not %s; quote text that has braces",
                         strew_node_describe(key, description));
  /* In braces, YAML cuts "0,5" into a value and a key. Whole again, it is judged like any text. */
  bool is_fraction = key->is_glued && mapping->last && strchr("0123456789", key->text[0]);
  if (is_fraction && value->kind == STREW_NODE_EMPTY) {
    mapping->last->text = strew_pool_format(yaml->pool, "%s,%s", mapping->last->text, key->text);
    return mapping->last->text
               ? grow(yaml, key->place, strlen(mapping->last->text) / BYTES_PER_VALUE, 0)
               : strew_fail_memory(yaml->context);
  }
  if (is_fraction && mapping->last->kind == STREW_NODE_EMPTY)
    return strew_fail_at(yaml->context, mapping->last->key_place,
                         "'%s,%s' is not a number; decimals follow a point", mapping->last->key,
                         key->text);

  value->key = key->text;
  value->key_place = key->place;
  bool is_merge = strcmp(key->text, "<<") == 0;
  const strew_node *earlier = is_merge ? *merged : strew_index_find(keys, key->text);
  /* A bare number may be the first half of "0,5", which the next key will show. */
  if (value->kind == STREW_NODE_EMPTY && key->text[0] >= '0' && key->text[0] <= '9')
    earlier = NULL;
  if (earlier && earlier->key_place.line > 0)
    return strew_fail_at(yaml->context, key->place, "the key %s is repeated; line %d has it too",
                         strew_node_describe(key, description), earlier->key_place.line);
  if (earlier)
    return strew_fail_at(yaml->context, key->place, "the key %s is repeated",
                         strew_node_describe(key, description));
  if (!is_merge)
    return add_entry(yaml, mapping, keys, value);
  *merged = value;
  return STREW_OK;
}

/* NOLINTNEXTLINE(misc-no-recursion) */
static strew_status read_mapping(reader *yaml, int depth, strew_node *mapping) {
  mapping->kind = STREW_NODE_MAPPING;
  const strew_node *merged = NULL;
  strew_index keys = {.is_of_words = true};
  strew_status status = STREW_OK;
  for (bool goes_on = true; status == STREW_OK && goes_on;) {
    strew_node *key, *value = NULL;
    status = read_member(yaml, depth + 1, &key);
    if (status == STREW_OK && key)
      status = read_member(yaml, depth + 1, &value);
    if (status == STREW_OK && value)
      status = take_entry(yaml, mapping, &keys, key, value, &merged);
    goes_on = value != NULL;
  }
  if (status == STREW_OK && merged)
    status = merge(yaml, mapping, &keys, merged);
  strew_index_empty(&keys);
  return status;
}

/* Refuses a tag that would mean something elsewhere. Gives a new anchor if the node has one. */
static strew_status read_properties(reader *yaml, strew_place place, anchor **named) {
  const yaml_event_t *event = &yaml->event;
  const yaml_char_t *name, *tag;
  if (event->type == YAML_SCALAR_EVENT) {
    name = event->data.scalar.anchor;
    tag = event->data.scalar.tag;
  } else if (event->type == YAML_SEQUENCE_START_EVENT) {
    name = event->data.sequence_start.anchor;
    tag = event->data.sequence_start.tag;
  } else {
    name = event->data.mapping_start.anchor;
    tag = event->data.mapping_start.tag;
  }
  if (tag && strncmp((const char *)tag, "tag:yaml.org,", 13) != 0)
    return strew_fail_at(yaml->context, place, "the tag %s means nothing here", (const char *)tag);
  if (!name)
    return STREW_OK;
  if (++yaml->anchor_count > STREW_CONFIG_MAX_ANCHORS)
    return strew_fail_at(yaml->context, place, "a config may have at most %d anchors",
                         STREW_CONFIG_MAX_ANCHORS);
  *named = strew_pool_allocate(yaml->pool, sizeof **named);
  if (*named)
    (*named)->name = strew_pool_format(yaml->pool, "%s", (const char *)name);
  return *named && (*named)->name ? STREW_OK : strew_fail_memory(yaml->context);
}

/* Reads the node that begins with the current event. */
/* NOLINTNEXTLINE(misc-no-recursion) */
static strew_status read_node(reader *yaml, int depth, strew_node *node) {
  yaml_event_type_t type = yaml->event.type;
  if (type == YAML_ALIAS_EVENT)
    return read_alias(yaml, depth, node);
  size_t weight_before = yaml->weight;
  int deepest_before = yaml->deepest;
  yaml->deepest = depth;
  anchor *named = NULL;
  strew_status status = grow(yaml, node->place, 1, depth);
  if (status == STREW_OK)
    status = read_properties(yaml, node->place, &named);
  if (status == STREW_OK)
    status = type == YAML_SCALAR_EVENT           ? read_scalar(yaml, node)
             : type == YAML_SEQUENCE_START_EVENT ? read_list(yaml, depth, node)
                                                 : read_mapping(yaml, depth, node);
  if (status == STREW_OK && named) {
    *named = (anchor){named->name, *node, yaml->weight - weight_before, yaml->deepest - depth};
    if (!strew_index_put(&yaml->anchors, named->name, named))
      status = strew_fail_memory(yaml->context);
  }
  if (deepest_before > yaml->deepest)
    yaml->deepest = deepest_before;
  return status;
}

/* Takes the one document that is not empty, so that a stray "---" does no harm. */
static strew_status read_stream(reader *yaml, strew_node *root) {
  for (;;) {
    strew_status status = advance(yaml);
    if (status != STREW_OK || yaml->event.type == YAML_STREAM_END_EVENT)
      return status;
    if (yaml->event.type != YAML_DOCUMENT_START_EVENT)
      continue;
    strew_node *content;
    status = read_member(yaml, 0, &content);
    if (status != STREW_OK)
      return status;
    if (!content || content->kind == STREW_NODE_EMPTY)
      continue;
    if (root->kind != STREW_NODE_EMPTY)
      return strew_fail_at(yaml->context, content->place,
                           "a second document begins here; a config is one document");
    *root = *content;
  }
}

strew_status strew_yaml_parse(strew_context *context, strew_pool *pool, strew_place start,
                              char *text, strew_node **root) {
  strew_status status = strew_config_proofread(context, start, text);
  if (status != STREW_OK)
    return status;
  reader yaml = {.context = context, .pool = pool, .start = start, .text = text};
  *root = strew_node_create(pool, STREW_NODE_EMPTY, start);
  if (!*root || !yaml_parser_initialize(&yaml.parser))
    return strew_fail_memory(context);
  yaml_parser_set_encoding(&yaml.parser, YAML_UTF8_ENCODING);
  yaml_parser_set_input_string(&yaml.parser, (const unsigned char *)text, strlen(text));
  status = read_stream(&yaml, *root);
  yaml_event_delete(&yaml.event);
  yaml_parser_delete(&yaml.parser);
  strew_index_empty(&yaml.anchors);
  return status;
}
