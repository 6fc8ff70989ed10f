/* The command line: common options in any position, and a step's parameters as flags. */
#include "cli.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_NAMES = 128 };

typedef struct common_option {
  const char *name, *short_form;
  enum { SWITCH, SINGLE, REPEATED } kind;
  size_t offset;
} common_option;

static const common_option common_options[] = {
    {"backend", NULL, SINGLE, offsetof(options, backend)},
    {"threads", NULL, SINGLE, offsetof(options, threads)},
    {"seed", NULL, SINGLE, offsetof(options, seed)},
    {"out", NULL, SINGLE, offsetof(options, out)},
    {"shard", NULL, SINGLE, offsetof(options, shard)},
    {"set", NULL, REPEATED, offsetof(options, settings)},
    {"output", "-o", REPEATED, offsetof(options, outputs)},
    {"json", NULL, SWITCH, offsetof(options, json)},
    {"quiet", "-q", SWITCH, offsetof(options, quiet)},
    {"why", NULL, SWITCH, offsetof(options, why)},
    {"markdown", NULL, SWITCH, offsetof(options, markdown)},
    {"version", NULL, SWITCH, offsetof(options, version)},
    {"help", "-h", SWITCH, offsetof(options, help)},
};

/* A step's parameters come before these. */
static const common_option compare_options[] = {
    {"runs", NULL, SINGLE, offsetof(options, runs)},
    {"machine", NULL, SINGLE, offsetof(options, machine)},
    {"baseline", NULL, SINGLE, offsetof(options, baseline)},
    {"max-slowdown", NULL, SINGLE, offsetof(options, max_slowdown)},
    {"report", NULL, REPEATED, offsetof(options, reports)},
    {"remember", NULL, SWITCH, offsetof(options, remember)},
};

enum { COMPARE_COUNT = sizeof compare_options / sizeof *compare_options };
enum { COMMON_COUNT = sizeof common_options / sizeof *common_options };

/* The option in hand, and the arguments after it. */
typedef struct cursor {
  const char *typed;
  char name[NAME_SIZE];
  const char *value; /* What follows "=", or NULL. */
  char **rest;
} cursor;

/* "-" and negative numbers are not options. */
static bool is_option(const char *argument) {
  return argument[0] == '-' && argument[1] && !strchr("0123456789.", argument[1]);
}

static void split(const char *argument, cursor *at) {
  const char *name = argument + (argument[1] == '-' ? 2 : 1);
  const char *equals = strchr(name, '=');
  at->typed = argument;
  at->value = equals ? equals + 1 : NULL;
  snprintf(at->name, sizeof at->name, "%.*s", (int)strcspn(name, "="), name);
}

static int take_value(cursor *at) {
  if (!at->value && *at->rest && !is_option(*at->rest))
    at->value = *at->rest++;
  if (at->value && *at->value)
    return 0;
  return complain(EXIT_USAGE, "%.*s needs a value", (int)strcspn(at->typed, "="), at->typed);
}

static bool answers_to(const common_option *option, const char *name) {
  return strew_same_word(name, option->name) ||
         (option->short_form && strcmp(name, option->short_form + 1) == 0);
}

static int take_common(const common_option *option, cursor *at, options *given) {
  void *slot = (char *)given + option->offset;
  if (option->kind == SWITCH) {
    *(bool *)slot = true;
    return at->value ? complain(EXIT_USAGE, "--%s takes no value", option->name) : 0;
  }
  word_list *list = slot;
  int exit_status = take_value(at);
  if (option->kind == SINGLE)
    *(const char **)slot = at->value;
  else
    list->words[list->count++] = at->value;
  return exit_status;
}

const strew_param_table *flag_table(strew_context *context, const options *given,
                                    flag_owner owner) {
  if (!given->step || owner == FOR_STEP)
    return given->step;
  if (owner == FOR_DOMAIN)
    return strew_domain_table();
  return owner == FOR_WRITER ? strew_writer_table(context) : strew_reader_table(context);
}

bool is_flag(strew_context *context, const strew_param_table *table, const strew_param *param) {
  return strcmp(param->name, "path") != 0 ||
         (table != strew_reader_table(context) && table != strew_writer_table(context));
}

flag flag_named(strew_context *context, const options *given, const char *name) {
  for (flag_owner owner = FOR_STEP; owner < OWNER_COUNT; owner++) {
    const strew_param_table *table = flag_table(context, given, owner);
    const strew_param *param = table ? strew_param_named(table, name) : NULL;
    if (param && is_flag(context, table, param))
      return (flag){owner, param, NULL};
  }
  return (flag){0};
}

static const common_option *option_at(size_t index) {
  return index < COMMON_COUNT ? &common_options[index] : &compare_options[index - COMMON_COUNT];
}

const char *option_name_at(size_t index, bool compares) {
  return index < (compares ? COMMON_COUNT + COMPARE_COUNT : COMMON_COUNT) ? option_at(index)->name
                                                                          : NULL;
}

bool option_takes_value(const char *name) {
  for (size_t index = 0; index < COMMON_COUNT + COMPARE_COUNT; index++)
    if (answers_to(option_at(index), name))
      return option_at(index)->kind != SWITCH;
  return false;
}

/* Where a step's single number has a namesake in the domain, as a size may, several numbers are
 * the domain's. */
static flag owner_by_value(flag found) {
  const strew_param *other = strew_param_named(strew_domain_table(), found.param->name);
  const bool is_domains = other && found.value && other->type == STREW_PARAM_NUMBERS &&
                          found.param->type == STREW_PARAM_NUMBER && strchr(found.value, ',');
  return is_domains ? (flag){FOR_DOMAIN, other, found.value} : found;
}

static int take_flag(flag found, cursor *at, options *given) {
  bool unused;
  if (found.param->type == STREW_PARAM_BOOLEAN && !at->value)
    at->value = *at->rest && strew_boolean_word(*at->rest, &unused) ? *at->rest++ : "true";
  int exit_status = take_value(at);
  found.value = at->value;
  given->flags[given->flag_count++] = owner_by_value(found);
  return exit_status;
}

static int take_option(strew_context *context, cursor *at, options *given) {
  for (const common_option *option = common_options; option < common_options + COMMON_COUNT;
       option++)
    if (answers_to(option, at->name))
      return take_common(option, at, given);
  const flag found = flag_named(context, given, at->name);
  if (found.param)
    return take_flag(found, at, given);
  for (size_t index = 0; index < COMPARE_COUNT && !given->step; index++)
    if (strew_same_word(at->name, compare_options[index].name)) {
      given->for_compare = compare_options[index].name;
      return take_common(&compare_options[index], at, given);
    }
  given->unknown = at->typed;
  return 0;
}

int parse_options(strew_context *context, int count, char **arguments, options *given) {
  size_t room = (size_t)count + 1;
  given->operands.words = calloc(room, sizeof(const char *));
  given->settings.words = calloc(room, sizeof(const char *));
  given->outputs.words = calloc(room, sizeof(const char *));
  given->reports.words = calloc(room, sizeof(const char *));
  given->flags = calloc(room, sizeof(flag));
  if (!given->operands.words || !given->settings.words || !given->outputs.words ||
      !given->reports.words || !given->flags)
    return complain(EXIT_FAILED, "out of memory");

  cursor at = {.rest = arguments + (count > 0)};
  bool are_options_over = false;
  int exit_status = 0;
  while (*at.rest && exit_status == 0 && !given->unknown) {
    const char *argument = *at.rest++;
    if (!are_options_over && strcmp(argument, "--") == 0) {
      are_options_over = true;
    } else if (!are_options_over && is_option(argument)) {
      split(argument, &at);
      exit_status = take_option(context, &at, given);
    } else if (!given->command) {
      given->command = argument;
      given->step = strew_step_table_named(context, argument);
    } else {
      given->operands.words[given->operands.count++] = argument;
    }
  }
  return exit_status;
}

int complain_of_option(strew_context *context, const options *given) {
  cursor at;
  split(given->unknown, &at);
  for (size_t index = 0; !given->step; index++) {
    const strew_param_table *step = strew_step_table_at(context, index);
    const strew_param_table *table = step ? step : strew_domain_table();
    const strew_param *param = strew_param_named(table, at.name);
    if (param)
      return complain(EXIT_USAGE,
                      "--%s goes after a step's name; with a config, use --set %s.%s=VALUE",
                      at.name, table->name, param->name);
    if (!step)
      break;
  }
  const char *names[MOST_NAMES];
  size_t count = 0;
  for (flag_owner owner = FOR_STEP; owner < OWNER_COUNT; owner++) {
    const strew_param_table *table = flag_table(context, given, owner);
    for (const strew_param *param = table ? table->params : NULL; param && param->name; param++)
      if (is_flag(context, table, param) && count + COMMON_COUNT < MOST_NAMES)
        names[count++] = param->name;
  }
  for (size_t index = 0; option_name_at(index, !given->step); index++)
    names[count++] = option_name_at(index, !given->step);
  if (strew_likely_word(at.name, names, count))
    return complain_unknown("option", "--", at.name, names, count);
  return complain(EXIT_USAGE, "unknown option '%.*s'; see strew help%s%s",
                  (int)strcspn(at.typed, "="), at.typed, given->step ? " " : "",
                  given->step ? given->step->name : "");
}

void free_options(options *given) {
  free(given->operands.words);
  free(given->settings.words);
  free(given->outputs.words);
  free(given->reports.words);
  free(given->flags);
}
