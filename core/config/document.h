/* A config as a tree of text in which every node knows where it was typed.
 * Files and single settings both become nodes, so one set of rules reads them. */
#ifndef STREW_CONFIG_DOCUMENT_H
#define STREW_CONFIG_DOCUMENT_H

#include "runtime/pool.h"

enum {
  STREW_CONFIG_MAX_BYTES = 4 << 20,
  STREW_CONFIG_MAX_VALUES = 250000, /* With every alias expanded. */
  STREW_CONFIG_MAX_DEPTH = 32,
  STREW_CONFIG_MAX_KEYS = 1000, /* In one mapping. */
  STREW_CONFIG_MAX_ANCHORS = 1000,
  STREW_CONFIG_MAX_DIRECTIVES = 100,
  STREW_CONFIG_MAX_STEPS = 10000,
};

typedef struct strew_place {
  const char *source; /* A file's name, a whole setting such as "seed=3", or NULL. */
  int line, column;   /* From 1, in characters; 0 outside a file. */
} strew_place;

typedef enum strew_node_kind {
  STREW_NODE_EMPTY, /* Nothing was typed. */
  STREW_NODE_NULL,  /* "null" or "~": asks for the default. */
  STREW_NODE_TEXT,
  STREW_NODE_LIST,
  STREW_NODE_MAPPING
} strew_node_kind;

typedef struct strew_node {
  strew_node_kind kind;
  const char *text; /* Never NULL. */
  strew_place place;
  bool is_glued;   /* Only a comma stands between it and the previous text. */
  const char *key; /* NULL unless it is a member of a mapping. */
  strew_place key_place;
  size_t count; /* Of a list's or mapping's members. */
  struct strew_node *first, *last, *next;
} strew_node;

/* The next two return NULL when memory is short. */
strew_node *strew_node_create(strew_pool *pool, strew_node_kind kind, strew_place place);
strew_node *strew_node_copy(strew_pool *pool, const strew_node *node);

void strew_node_append(strew_node *parent, strew_node *member);

/* Gives `node` the contents and place of `value`. It keeps its own key and neighbours. */
void strew_node_assign(strew_node *node, const strew_node *value);

/* NULL if there is no such key, or `mapping` is NULL or of another kind. */
strew_node *strew_node_member(const strew_node *mapping, const char *key);

/* The same, but also NULL for a member that asks for the default. */
strew_node *strew_node_given(const strew_node *mapping, const char *key);

/* Such as "a list", or the text in quotes, for a message. */
const char *strew_node_describe(const strew_node *node, char description[80]);

/* STREW_ERROR_INPUT, with the place before the message. */
strew_status strew_fail_at(strew_context *context, strew_place place, const char *format, ...)
    STREW_PRINTF(3);

/* Puts the place before the context's message, and returns `status`. */
strew_status strew_place_error(strew_context *context, strew_status status, strew_place place);

/* The place of a byte in `text`, which begins at `start`. */
strew_place strew_place_within(strew_place start, const char *text, size_t offset);

/* Turns a file in any Unicode encoding into UTF-8 without a byte-order mark, ended by a zero. */
strew_status strew_config_decode(strew_context *context, strew_pool *pool, strew_place start,
                                 const unsigned char *bytes, size_t size, char **text);

/* Mends what is harmless but would stop libyaml, and refuses what it would silently misread. */
strew_status strew_config_proofread(strew_context *context, strew_place start, char *text);

/* Parses UTF-8, which it may change. Aliases are expanded and merge keys applied. */
strew_status strew_yaml_parse(strew_context *context, strew_pool *pool, strew_place start,
                              char *text, strew_node **root);

#endif
