/* The one place where nodes become parameters. */
#ifndef STREW_CONFIG_VALUES_H
#define STREW_CONFIG_VALUES_H

#include "document.h"

#include <strew/pipeline.h>

/* A parameter that names a file or an earlier step. It is filled in once those are known. */
typedef struct strew_link {
  const strew_param *param;
  const strew_node *node;
  void *slot;                  /* In the parameter struct. */
  struct strew_supply *supply; /* For a result: where it comes from. */
  strew_result *stand_in;      /* While a result that is yet to be made is planned for. */
  struct strew_link *next;
} strew_link;

typedef struct strew_converter {
  strew_context *context;
  strew_pool *pool;
  strew_link *links; /* Those met so far, in order. */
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
} strew_form;

/* Converts and checks each member of `mapping`. Parameters that it lacks are left as they are. */
strew_status strew_convert_mapping(strew_converter *converter, const strew_node *mapping,
                                   const strew_form *form);

#endif
