/* strew help, for the terminal and as the manual's reference page. */
#include "cli.h"

#include <string.h>

enum { LINE_WIDTH = 80, HELP_INDENT = 6, MOST_TOPICS = 128 };

static const char usage[] =
    "strew run CONFIG                  Runs a pipeline.\n"
    "strew check CONFIG                Validates it, and estimates counts and memory.\n"
    "strew STEP [INPUT] [--PARAM VALUE]... -o FILE\n"
    "                                  Runs one step. -o may repeat; -o - prints CSV.\n"
    "strew compare CONFIG...           Times each step on every device, and checks that\n"
    "                                  the results agree. Takes saved reports too.\n"
    "strew devices                     Lists devices, and why any driver is unusable.\n"
    "strew help [STEP|domain|config]   Lists parameters, with defaults and ranges.\n"
    "strew schema                      Prints a JSON Schema for configs.\n";

static const char common_options[] =
    "--backend SELECTOR   auto, scalar, openmp, opencl, opencl:gpu, opencl:cpu,\n"
    "                     opencl:INDEX, opencl:TEXT, or several joined by commas.\n"
    "--threads N          Threads for drivers that run on the host.\n"
    "--seed N             Replaces the config's top-level seed.\n"
    "--set KEY=VALUE      Replaces one value, such as sample.min_distance=2.\n"
    "--out DIR            The folder for outputs; by default the working one.\n"
    "--shard I/N          Makes one Nth of a config's chunks; I runs from 0 or from 1.\n"
    "--json               Prints the report as JSON, on standard output.\n"
    "--why                Says why each step has its device.\n"
    "--quiet, -q          Prints only warnings and errors.\n"
    "--version, --help\n"
    "\n"
    "For compare:\n"
    "--backend LIST       Every device that an entry covers; also all, auto, config.\n"
    "--runs N             Warm runs after the cold one; by default 5.\n"
    "--report FILE        Saves the report as .html or .json. May repeat.\n"
    "--machine NAME       This machine's name in the report.\n"
    "--baseline FILE      Fails on a new digest or a slowdown since that report.\n"
    "--max-slowdown X     The slowdown that a baseline allows; by default 1.25.\n"
    "--remember           Lets auto choose by the measured speeds from now on.\n";

/* The tables that help knows: those that are not a step's, then the steps'. NULL past the last. */
static const strew_param_table *topic_at(strew_context *context, size_t index) {
  const strew_param_table *first[] = {strew_config_table(), strew_domain_table(),
                                      strew_common_table()};
  const size_t count = sizeof first / sizeof first[0];
  return index < count ? first[index] : strew_step_table_at(context, index - count);
}

/* Goes on from column `indent`, and wraps back to it. */
static void print_wrapped(FILE *stream, const char *text, int indent) {
  for (int column = indent; *text;) {
    int length = (int)strcspn(text, " ");
    if (column > indent && column + 1 + length > LINE_WIDTH)
      column = fprintf(stream, "\n%*s", indent, "") - 1;
    column += fprintf(stream, "%s%.*s", column > indent ? " " : "", length, text);
    text += length + (text[length] == ' ');
  }
  fputc('\n', stream);
}

void print_usage(strew_context *context, FILE *stream) {
  fprintf(stream, "Usage:\n%s\nOptions, in any position:\n%s\nSteps:\n", usage, common_options);
  const strew_param_table *step;
  for (size_t index = 0; (step = strew_step_table_at(context, index)); index++)
    print_wrapped(stream, step->summary, fprintf(stream, "%-20s ", step->name));
  fputs("\nExample:\nstrew sample --size 1,1 --min-distance 0.01 -o points.csv\n", stream);
}

/* Such as "region." or "classes.ITEM.": what --set takes before the keys of a group. */
static const char *key_prefix(const char *outer, const strew_param *param, char prefix[NAME_SIZE]) {
  snprintf(prefix, NAME_SIZE, "%s%s.%s", outer, param->name,
           param->type == STREW_PARAM_GROUPS ? "ITEM." : "");
  return prefix;
}

/* Of neighbours that have the same keys, the first shows them. */
static bool shows_keys(const strew_param_table *table, const strew_param *param) {
  return param->group && (param == table->params || param[-1].group != param->group ||
                          param[-1].type != param->type);
}

/* NOLINTNEXTLINE(misc-no-recursion): as deep as tables are nested. */
static void print_params(strew_context *context, const strew_param_table *table, const char *prefix,
                         bool are_flags) {
  for (const strew_param *param = table->params; param->name; param++) {
    char values[DESCRIPTION_SIZE], initial[DESCRIPTION_SIZE], spelling[NAME_SIZE];
    char line[3 * DESCRIPTION_SIZE];
    describe_default(table, param, initial);
    snprintf(line, sizeof line, "%s%s%s%s", describe_values(param, values),
             param->flags & STREW_PARAM_REQUIRED ? "; required" : "", *initial ? "; default " : "",
             initial);
    printf("  %s%s", prefix, param->name);
    if (are_flags && is_flag(context, table, param))
      printf(", --%s", flag_spelling(param->name, spelling));
    printf("\n%*s", HELP_INDENT, "");
    print_wrapped(stdout, param->help, HELP_INDENT);
    printf("%*sTakes ", HELP_INDENT, "");
    print_wrapped(stdout, line, HELP_INDENT + 6);
    if (shows_keys(table, param))
      print_params(context, &param->group->table, key_prefix(prefix, param, spelling), false);
  }
}

void print_table_help(strew_context *context, const strew_param_table *table) {
  bool is_step = strew_step_table_named(context, table->name) == table;
  print_wrapped(stdout, table->summary, printf("%s: ", table->name));
  putchar('\n');
  print_params(context, table, "", is_step || table == strew_domain_table());
  if (is_step)
    printf("\nAlone: strew %s [INPUT] [--PARAM VALUE]... -o FILE\n"
           "The domain's keys, such as --size and --mask:        strew help domain\n"
           "The output's keys, such as --width and --page-width: strew help write\n"
           "The keys that every step takes in a config:          strew help step\n",
           table->name);
}

/* Keeps Markdown from taking a character for markup or for a cell's end. */
static void print_cell(const char *text) {
  putchar(' ');
  for (; *text; text++)
    printf("%s%c", strchr("|<*\\", *text) ? "\\" : "", *text);
  fputs(" |", stdout);
}

/* NOLINTNEXTLINE(misc-no-recursion): as deep as tables are nested. */
static void print_rows(const strew_param_table *table, const char *prefix) {
  for (const strew_param *param = table->params; param->name; param++) {
    char text[DESCRIPTION_SIZE];
    printf("| `%s%s` |", prefix, param->name);
    print_cell(describe_values(param, text));
    print_cell(param->flags & STREW_PARAM_REQUIRED ? "required"
                                                   : describe_default(table, param, text));
    print_cell(param->help);
    putchar('\n');
    if (shows_keys(table, param))
      print_rows(&param->group->table, key_prefix(prefix, param, text));
  }
}

static void print_markdown(strew_context *context) {
  printf("# Reference\n\n"
         "`./dev docs` makes this page from the parameter tables. In the one-step form a key such "
         "as\n`min_distance` is the flag `--min-distance`. [Configs](configs.md) explains how "
         "steps fit together.\n\n"
         "## Commands\n\n```text\n%s```\n\n## Options\n\n```text\n%s```\n",
         usage, common_options);
  const strew_param_table *table;
  for (size_t index = 0; (table = topic_at(context, index)); index++) {
    printf("\n## %s\n\n%s\n\n| Key | Takes | Default | Meaning |\n| --- | --- | --- | --- |\n",
           table->name, table->summary);
    print_rows(table, "");
  }
}

int help_command(strew_context *context, const options *given) {
  const char *topic = given->operands.words[0];
  if (given->markdown) {
    print_markdown(context);
    return 0;
  }
  if (!topic || is_command(topic)) {
    print_usage(context, stdout);
    return 0;
  }
  const char *names[MOST_TOPICS];
  size_t count = 0;
  for (const strew_param_table *table; count < MOST_TOPICS && (table = topic_at(context, count));) {
    names[count++] = table->name;
    if (strew_same_word(table->name, topic)) {
      print_table_help(context, table);
      return 0;
    }
  }
  if (strew_check_step_module(context, topic) != STREW_OK)
    return complain(EXIT_USAGE, "%s", strew_error_message(context));
  return complain_unknown("step", "", topic, names, count);
}
