/* Each step describes its parameters once, in a table. Configs, flags, range checks, help and the
 * schema all follow from it. */
#ifndef STREW_PARAMS_H
#define STREW_PARAMS_H

#include <strew/context.h>

typedef enum strew_param_type {
  STREW_PARAM_NUMBER,      /* double */
  STREW_PARAM_INTEGER,     /* int */
  STREW_PARAM_SEED,        /* uint64_t. A config's own seed is its default. */
  STREW_PARAM_BOOLEAN,     /* bool */
  STREW_PARAM_CHOICE,      /* An enum: the index of one of `choices`. */
  STREW_PARAM_NUMBERS,     /* strew_numbers */
  STREW_PARAM_INTEGERS,    /* strew_numbers, all whole */
  STREW_PARAM_TEXT,        /* const char * */
  STREW_PARAM_LIST,        /* const char *: "a,b" or "key:a,key:b", from a YAML list or mapping */
  STREW_PARAM_INPUT_PATH,  /* const char *; in a config, relative to the config file */
  STREW_PARAM_OUTPUT_PATH, /* const char *; in a config, relative to the output folder */
  STREW_PARAM_RESULT,      /* const strew_result *; in a config, a file or an earlier step's name */
  STREW_PARAM_POINTS,      /* The same, or in a config a list such as [[x, y], ...] */
  STREW_PARAM_FIELD,       /* double, or in its place the strew_field at `second_offset` */
  STREW_PARAM_GROUP,       /* A pointer to a struct that `group` describes */
  STREW_PARAM_GROUPS /* The same to an array of them; its size_t count is at `second_offset` */
} strew_param_type;

enum {
  STREW_PARAM_REQUIRED = 1,       /* Has no default. */
  STREW_PARAM_OPTIONAL = 2,       /* Has no default; 0, NULL or no numbers means "not given". */
  STREW_PARAM_ABOVE_MINIMUM = 4,  /* The minimum itself is out of range. */
  STREW_PARAM_BARE = 8,           /* In a group: a value without a key may be for this one. */
  STREW_PARAM_WANTS_TILESET = 16, /* A result that is a tile set. No other result may be one. */
  STREW_PARAM_NEARBY = 32, /* A result of which a part needs only the plan's `reach` around. */
  STREW_PARAM_NAN_IF_ABSENT = 64, /* With OPTIONAL, for a number: NaN means "not given", not 0. */
};

/* Bits for how many values a strew_numbers may have. */
enum { STREW_ONE_NUMBER = 1, STREW_TWO_NUMBERS = 2, STREW_THREE_NUMBERS = 4 };

typedef struct strew_param {
  const char *name; /* NULL ends a table. */
  const char *help;
  strew_param_type type;
  unsigned flags;
  size_t offset;           /* In the step's parameter struct. */
  double minimum, maximum; /* For every kind of number. */
  /* Ends with NULL. An output path may list the endings that `-o` sends to it, or "-" to be printed
   * when a command names no output. A key that the reader and the writer both have lists, in the
   * reader's table, the endings of the inputs that its flag is for. */
  const char *const *choices;
  size_t second_offset;
  const struct strew_param_group *group;
  unsigned counts;  /* Such as STREW_ONE_NUMBER | STREW_TWO_NUMBERS. 0 allows all three. */
  const char *noun; /* What a text or a list is, such as "a colour". If NULL, a name. */
  const char *const *synonyms; /* For a choice. As in a group; may be NULL. */
  uint64_t reserved[2];
} strew_param;

typedef struct strew_param_table {
  const char *name;
  const char *summary;
  const strew_param *params;
  const void *defaults; /* A whole parameter struct. Its first member is `size_t struct_size`. */
  size_t struct_size;
} strew_param_table;

/* The keys of a parameter that has its own. In a list of groups whose table has the text "name", a
 * config may use the names as keys. */
typedef struct strew_param_group {
  strew_param_table table;
  const char *const *synonyms; /* Pairs: a word, and the key or choice it means. Ends with NULL. */
} strew_param_group;

/* The table of step number `index`, or NULL past the last step. */
STREW_API const strew_param_table *strew_step_table_at(strew_context *context, size_t index);

/* Fails, with the reason, if a step of this name has a module that cannot be used. */
STREW_API strew_status strew_check_step_module(strew_context *context, const char *name);

/* A parameter's `counts` in words, such as "one or two". */
STREW_API const char *strew_counts_text(unsigned counts);

/* The table of strew_domain. */
STREW_API const strew_param_table *strew_domain_table(void);

/* Of `count` words, the one that `typed` is most likely a slip for, or NULL if none is near. */
STREW_API const char *strew_likely_word(const char *typed, const char *const *words, size_t count);

#endif
