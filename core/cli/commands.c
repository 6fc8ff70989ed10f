/* Picks the command. */
#include "cli.h"

#include <stdlib.h>
#include <string.h>

typedef struct command {
  const char *name;
  int (*perform)(strew_context *context, const options *given);
  size_t most_operands;
} command;

static const command commands[] = {
    {"run", run_command, 1},
    {"check", check_command, 1},
    {"compare", compare_command, SIZE_MAX},
    {"devices", devices_command, 0},
    {"help", help_command, 1},
    {"schema", schema_command, 0},
};

enum { COMMAND_COUNT = sizeof commands / sizeof *commands, MOST_NAMES = 128 };

static const command *command_named(const char *word) {
  for (size_t index = 0; word && index < COMMAND_COUNT; index++)
    if (strew_same_word(word, commands[index].name))
      return &commands[index];
  return NULL;
}

bool is_command(const char *word) { return command_named(word) != NULL; }

const char *command_name_at(size_t index) {
  return index < COMMAND_COUNT ? commands[index].name : NULL;
}

static int complain_of_command(strew_context *context, const char *typed) {
  if (strcasestr(typed, ".yaml") || strcasestr(typed, ".yml"))
    return complain(EXIT_USAGE, "to run a config, type: strew run %s", typed);
  if (strew_check_step_module(context, typed) != STREW_OK)
    return complain(EXIT_USAGE, "%s", strew_error_message(context));
  const char *names[MOST_NAMES];
  size_t count = 0;
  for (; count < COMMAND_COUNT; count++)
    names[count] = commands[count].name;
  for (size_t index = 0; count < MOST_NAMES && strew_step_table_at(context, index); index++)
    names[count++] = strew_step_table_at(context, index)->name;
  return complain_unknown("command", "", typed, names, count);
}

int apply_to_context(strew_context *context, const char *threads, const char *backend) {
  if (threads) {
    char *end;
    long count = strtol(threads, &end, 10);
    if (end == threads || *end || count != (int)count)
      return complain(EXIT_USAGE, "--threads needs a whole number, not '%s'", threads);
    if (strew_set_threads(context, (int)count) != STREW_OK)
      return complain(EXIT_USAGE, "%s", strew_error_message(context));
  }
  return conclude(context, strew_set_backend(context, backend), NULL);
}

static bool is_number(const char *word) {
  char *end;
  (void)strtod(word, &end);
  return strchr("0123456789-.", *word) && end != word && !*end;
}

static int refuse_operands(const options *given, const command *chosen) {
  for (size_t index = 0; given->step && index < given->operands.count; index++)
    if (is_number(given->operands.words[index]))
      return complain(EXIT_USAGE, "'%s' stands alone; join numbers with commas, as in --size 1,1",
                      given->operands.words[index]);
  if (given->operands.count <= chosen->most_operands)
    return 0;
  const char *extra = given->operands.words[chosen->most_operands];
  if (given->step)
    return complain(EXIT_USAGE,
                    "'%s' is one argument too many for %s; an output follows -o, and any other "
                    "file its flag in strew help %s",
                    extra, chosen->name, chosen->name);
  return complain(EXIT_USAGE, "'%s' is one argument too many for %s%s", extra, chosen->name,
                  chosen->perform == run_command
                      ? "; to replace a config's input, use --set, as in --set read.path=FILE"
                      : "");
}

static int perform(strew_context *context, const options *given) {
  const command *named = command_named(given->command);
  const command chosen =
      named ? *named : (command){given->command, given->step ? step_command : NULL, 1};
  if (given->command && !chosen.perform)
    return complain_of_command(context, given->command);
  if (given->unknown)
    return complain_of_option(context, given);

  if (given->version)
    printf("strew %s\n", strew_version());
  else if (given->help && given->step)
    print_table_help(context, given->step);
  else if (given->help || !chosen.perform)
    print_usage(context, given->help ? stdout : stderr);
  if (given->version || given->help)
    return 0;
  if (!chosen.perform)
    return EXIT_USAGE;

  if (refuse_operands(given, &chosen) != 0)
    return EXIT_USAGE;
  const bool compares = chosen.perform == compare_command;
  if (given->outputs.count > 0 && !given->step)
    return complain(EXIT_USAGE, "-o goes with a single step; %s",
                    compares ? "compare saves with --report FILE"
                             : "a config's outputs go to --out DIR");
  if (given->for_compare && !compares)
    return complain(EXIT_USAGE, "--%s goes with strew compare", given->for_compare);
  watch(context, given->quiet);
  int exit_status = apply_to_context(context, given->threads, compares ? NULL : given->backend);
  return exit_status != 0 ? exit_status : chosen.perform(context, given);
}

int run_program(int count, char **arguments, const char *shard, int seat) {
  strew_context *context = strew_context_create();
  if (!context)
    return complain(EXIT_FAILED, "out of memory");
  watch_json();
  options given = {.seat = seat};
  const bool completes = count > 1 && strcmp(arguments[1], "--complete") == 0;
  int exit_status = completes ? complete_words(context, arguments + 2)
                              : parse_options(context, count, arguments, &given);
  if (exit_status == 0 && shard && given.shard)
    exit_status = complain(EXIT_USAGE, "the ranks are the shards here, so leave out --shard");
  given.shard = shard ? shard : given.shard;
  if (exit_status == 0 && !completes)
    exit_status = perform(context, &given);
  free_options(&given);
  strew_context_free(context);
  return finish(exit_status);
}
