/* strew --complete WORD...: what the last word could become, for the shells' scripts. It prints
 * "files", "folders" or "configs", or else "words" and a line for each: the word, a tab, its help.
 */
#include "cli.h"

#include <string.h>

/* The word being typed, of which the first `kept` characters are settled, as in "--method=". */
typedef struct ending {
  const char *word;
  size_t kept;
} ending;

static void offer(ending typed, const char *name, const char *suffix, const char *help) {
  const char *rest = typed.word + typed.kept;
  if (strncmp(name, rest, strlen(rest)) == 0)
    printf("%.*s%s%s\t%s\n", (int)typed.kept, typed.word, name, suffix, help);
}

static void offer_list(ending typed, const char *const *names) {
  for (; names && *names; names++)
    offer(typed, *names, "", "");
}

static void offer_steps(strew_context *context, ending typed, const char *suffix) {
  const strew_param_table *step;
  for (size_t index = 0; (step = strew_step_table_at(context, index)); index++)
    offer(typed, step->name, suffix, step->summary);
}

static void complete_param(ending typed, const strew_param *param) {
  const strew_param_type type = param->type;
  const bool takes_file = type == STREW_PARAM_INPUT_PATH || type == STREW_PARAM_OUTPUT_PATH ||
                          type == STREW_PARAM_RESULT || type == STREW_PARAM_POINTS;
  puts(takes_file ? "files" : "words");
  if (type == STREW_PARAM_CHOICE)
    offer_list(typed, param->choices);
  if (type == STREW_PARAM_BOOLEAN)
    offer_list(typed, (const char *const[]){"true", "false", NULL});
  for (const strew_param *key = param->group ? param->group->table.params : NULL; key && key->name;
       key++)
    if (key->flags & STREW_PARAM_BARE && key->type == STREW_PARAM_CHOICE)
      offer_list(typed, key->choices);
}

/* Settles the name before the next of `marks`, and returns that mark or 0. */
static char take_name(ending *typed, const char *marks, char name[NAME_SIZE]) {
  const char *rest = typed->word + typed->kept;
  const size_t length = strcspn(rest, marks);
  snprintf(name, NAME_SIZE, "%.*s", (int)length, rest);
  typed->kept += rest[length] ? length + 1 : 0;
  return rest[length];
}

/* What --set takes, such as sample.method=bridson. */
static void complete_setting(strew_context *context, ending typed) {
  const strew_param_table *table = strew_config_table();
  char name[NAME_SIZE];
  for (char mark; table && (mark = take_name(&typed, ".=", name));) {
    const strew_param *param = strew_param_named(table, name);
    if (param && mark == '=') {
      complete_param(typed, param);
      return;
    }
    if (mark == '=' || (param && param->type != STREW_PARAM_GROUP))
      table = NULL;
    else if (param)
      table = &param->group->table;
    else if (strew_same_word(name, strew_domain_table()->name))
      table = strew_domain_table();
    else
      table = strew_step_table_named(context, name);
  }
  puts("words");
  for (const strew_param *param = table ? table->params : NULL; param && param->name; param++)
    offer(typed, param->name, param->type == STREW_PARAM_GROUP ? "." : "=", param->help);
  if (table == strew_config_table()) {
    offer(typed, strew_domain_table()->name, ".", strew_domain_table()->summary);
    offer_steps(context, typed, ".");
  }
}

static void complete_value(strew_context *context, const options *given, const char *option,
                           ending typed) {
  static const char *const selectors[] = {"auto",       "scalar",     "openmp", "opencl",
                                          "opencl:gpu", "opencl:cpu", NULL};
  const strew_param *param = flag_named(context, given, option).param;
  if (!strcmp(option, "set")) {
    complete_setting(context, typed);
  } else if (!strcmp(option, "out")) {
    puts("folders");
  } else if (param) {
    complete_param(typed, param);
  } else if (!strcmp(option, "o") || !strcmp(option, "output") || !strcmp(option, "report") ||
             !strcmp(option, "baseline")) {
    puts("files");
  } else {
    puts("words");
    offer_list(typed, strcmp(option, "backend") ? NULL : selectors);
  }
}

static bool is_named(const char *word, const char *name) {
  return word && strew_same_word(word, name);
}

static void complete_option(strew_context *context, const options *given, const char *word) {
  const ending typed = {word[1] ? word : "--", 2};
  char spelling[NAME_SIZE];
  puts("words");
  if (typed.word[1] != '-')
    return;
  for (flag_owner owner = FOR_STEP; owner < OWNER_COUNT; owner++) {
    const strew_param_table *table = flag_table(context, given, owner);
    for (const strew_param *param = table ? table->params : NULL; param && param->name; param++) {
      const flag first = flag_named(context, given, param->name);
      if (first.param == param && first.owner == owner)
        offer(typed, flag_spelling(param->name, spelling), "", param->help);
    }
  }
  const char *name;
  for (size_t index = 0; (name = option_name_at(index, is_named(given->command, "compare")));
       index++)
    if (!flag_named(context, given, name).param)
      offer(typed, name, "", "");
}

static void complete_operand(strew_context *context, const options *given, ending typed) {
  const char *command = given->command;
  if (given->step) {
    puts("files");
  } else if (is_named(command, "run") || is_named(command, "check") ||
             is_named(command, "compare")) {
    puts("configs");
  } else {
    puts("words");
    const char *name;
    for (size_t index = 0; !command && (name = command_name_at(index)); index++)
      offer(typed, name, "", "");
    if (is_named(command, "help"))
      offer_list(typed, (const char *const[]){strew_config_table()->name,
                                              strew_domain_table()->name, NULL});
    if (!command || is_named(command, "help"))
      offer_steps(context, typed, "");
  }
}

int complete_words(strew_context *context, char **words) {
  options given = {0};
  const char *option = NULL; /* One that waits for its value. */
  for (; words[0] && words[1]; words++) {
    const char *word = *words, *name = word + strspn(word, "-");
    if (name == word && !option && !given.command) {
      given.command = word;
      given.step = strew_step_table_named(context, word);
    }
    const strew_param *param = flag_named(context, &given, name).param;
    const bool waits = param ? param->type != STREW_PARAM_BOOLEAN : option_takes_value(name);
    option = name != word && waits ? name : NULL;
  }
  ending typed = {*words ? *words : "", 0};
  char name[NAME_SIZE];
  if (option)
    complete_value(context, &given, option, typed);
  else if (*typed.word != '-')
    complete_operand(context, &given, typed);
  else if (take_name(&typed, "=", name))
    complete_value(context, &given, name + strspn(name, "-"), typed);
  else
    complete_option(context, &given, typed.word);
  return 0;
}
