/* The one place where nodes become parameters. */
#ifndef STREW_CONFIG_VALUES_H
#define STREW_CONFIG_VALUES_H

#include "document.h"

#include <strew/pipeline.h>

/* Points that are listed in the config. `parts` numbers the lists, if there are several. */
typedef struct strew_typed_points {
  int dimensions;
  size_t count;
  double *positions;
  uint32_t *parts;
} strew_typed_points;

/* A parameter that names a file or an earlier step. It is filled in once those are known. */
typedef struct strew_link {
  const strew_param *param;
  const strew_node *node;
  void *slot;                  /* In the parameter struct. */
  struct strew_supply *supply; /* For a result: where it comes from. */
  strew_result *stand_in;      /* While a result that is yet to be made is planned for. */
  strew_typed_points points;   /* If the node is a list. */
  void *group_slot;            /* NULL, or the pointer to the group that has the parameter. */
  const char *pattern;         /* For the output of each chunk: its path with {chunk} in it. */
  bool is_of_shared_domain;
  struct strew_link *next;
} strew_link;

/* One item of a parameter that is a group, with the table's own keys, to place errors by. */
typedef struct strew_group_node {
  const char *param;
  size_t index;
  const strew_node *mapping;
  const struct strew_group_node *next;
} strew_group_node;

typedef struct strew_converter {
  strew_context *context;
  strew_pool *pool;
  strew_link *links, *last_link;  /* Those met so far, in order. */
  const strew_link *domain_links; /* Those of an earlier stage with the config's domain, or NULL. */
  const strew_group_node *groups;
  void *group_slot; /* These two are for the links to come. */
  bool is_in_shared_domain;
} strew_converter;

/* A table, and the struct that it describes. */
typedef struct strew_target {
  const strew_param_table *table;
  void *params;
} strew_target;

/* The keys that one mapping may have. */
typedef struct strew_form {
  const char *owner;         /* For messages, such as "domain". */
  strew_target targets[2];   /* A key fills each that has it. The second may be left out. */
  const char *other_keys[2]; /* Those that the caller reads itself. Either may be NULL. */
  bool has_spare_keys;       /* Keys that begin with "x-" are passed over. */
  bool is_nested;
} strew_form;

/* Converts and checks each member of `mapping`. Parameters that it lacks are left as they are. */
strew_status strew_convert_mapping(strew_converter *converter, const strew_node *mapping,
                                   const strew_form *form);

static inline bool strew_takes_result(const strew_param *param) {
  return param->type == STREW_PARAM_RESULT || param->type == STREW_PARAM_POINTS ||
         param->type == STREW_PARAM_FIELD;
}

/* ---- For the parts of the converter ---- */

strew_status strew_add_link(strew_converter *converter, const strew_param *param,
                            const strew_node *node, void *slot);

strew_status strew_convert_group(strew_converter *converter, const strew_param *param,
                                 const strew_node *node, void *params);
strew_status strew_convert_groups(strew_converter *converter, const strew_param *param,
                                  const strew_node *node, void *params);

/* `node` is a mapping. */
strew_status strew_convert_field(strew_converter *converter, const strew_param *param,
                                 const strew_node *node, void *params);

/* `list` is not empty. */
strew_status strew_read_points(strew_converter *converter, const char *name, const strew_node *list,
                               strew_typed_points *points);
strew_status strew_typed_points_create(strew_context *context, const strew_typed_points *typed,
                                       strew_points **points);

#endif
