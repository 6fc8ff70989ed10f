#include "words.h"

#include "steps/steps.h"

#include <string.h>

/* Not tolower(), which follows the host's locale. */
static int folded(char character) {
  if (character >= 'A' && character <= 'Z')
    return character - 'A' + 'a';
  return character == '-' || character == ' ' ? '_' : character;
}

static bool begins_with(const char *text, const char *start) {
  while (*start && folded(*text) == *start) {
    text++;
    start++;
  }
  return !*start;
}

typedef struct speller {
  const char *text;
  const char *instead; /* What is left of a word that it gives in another spelling. */
} speller;

/* Gives every word in one country's spelling, so that words can be put in order. */
static int next_letter(speller *own) {
  static const char *const pairs[][2] = {{"colour", "color"},
                                         {"centre", "center"},
                                         {"grey", "gray"},
                                         {"metre", "meter"},
                                         {"analyse", "analyze"}};
  const int letter = folded(*own->text);
  for (size_t index = 0; !*own->instead && index < sizeof pairs / sizeof *pairs; index++)
    if (letter == *pairs[index][0] && begins_with(own->text, pairs[index][0])) {
      own->text += strlen(pairs[index][0]);
      own->instead = pairs[index][1];
    }
  if (*own->instead)
    return *own->instead++;
  own->text += letter != 0;
  return letter;
}

int strew_compare_words(const char *first, const char *second) {
  if (folded(*first) != folded(*second))
    return folded(*first) - folded(*second);
  for (speller one = {first, ""}, other = {second, ""};;) {
    const int letter = next_letter(&one), difference = letter - next_letter(&other);
    if (difference || !letter)
      return difference;
  }
}

bool strew_same_word(const char *first, const char *second) {
  return strew_compare_words(first, second) == 0;
}

const char *strew_meant_word(const char *const *synonyms, const char *typed) {
  for (const char *const *pair = synonyms; pair && *pair; pair += 2)
    if (strew_same_word(typed, pair[0]))
      return pair[1];
  return typed;
}

bool strew_boolean_word(const char *word, bool *value) {
  static const char *const words[] = {"false", "true", "no", "yes", "off", "on", "0", "1"};
  for (size_t index = 0; index < sizeof words / sizeof *words; index++) {
    if (strew_same_word(word, words[index])) {
      *value = index % 2 == 1;
      return true;
    }
  }
  return false;
}

const strew_param *strew_param_named(const strew_param_table *table, const char *name) {
  for (const strew_param *param = table->params; param->name; param++)
    if (strew_same_word(param->name, name))
      return param;
  return NULL;
}

const strew_step *strew_step_named(strew_context *context, const char *name) {
  for (size_t index = 0;; index++) {
    const strew_step *step = strew_step_at(context, index);
    if (!step || strew_same_word(step->table.name, name))
      return step;
  }
}

const strew_step *strew_step_with_role(strew_context *context, unsigned role) {
  for (size_t index = 0;; index++) {
    const strew_step *step = strew_step_at(context, index);
    if (!step || step->roles & role)
      return step;
  }
}

static const strew_param_table *table_of(const strew_step *step) {
  return step ? &step->table : NULL;
}

const strew_param_table *strew_step_table_named(strew_context *context, const char *name) {
  return table_of(strew_step_named(context, name));
}

const strew_param_table *strew_reader_table(strew_context *context) {
  return table_of(strew_step_with_role(context, STREW_STEP_READS_FILES));
}

const strew_param_table *strew_writer_table(strew_context *context) {
  return table_of(strew_step_with_role(context, STREW_STEP_WRITES_FILES));
}

void strew_words_add(strew_words *words, const char *word) {
  for (size_t index = 0; index < words->count; index++)
    if (strcmp(words->list[index], word) == 0)
      return;
  if (words->count < STREW_MAX_WORDS)
    words->list[words->count++] = word;
}

void strew_words_add_params(strew_words *words, const strew_param_table *table) {
  for (const strew_param *param = table->params; param->name; param++)
    strew_words_add(words, param->name);
}

strew_status strew_fail_unknown(strew_context *context, strew_place place, const char *what,
                                const char *typed, const strew_words *words) {
  char description[80];
  strew_node node = {.kind = STREW_NODE_TEXT, .text = typed};
  strew_fail(context, STREW_ERROR_INPUT, "unknown %s %s", what,
             strew_node_describe(&node, description));
  const char *message = strew_error_message(context);
  const char *likely = strew_likely_word(typed, words->list, words->count);
  if (strpbrk(typed, ":="))
    return strew_fail_at(context, place, "%s; a colon and a space go between a key and its value",
                         message);
  if (likely)
    return strew_fail_at(context, place, "%s; did you mean '%s'?", message, likely);
  for (size_t index = 0; index < words->count; index++)
    strew_fail(context, STREW_ERROR_INPUT, "%s%s%s", message, index == 0 ? "; choose from " : ", ",
               words->list[index]);
  return strew_place_error(context, STREW_ERROR_INPUT, place);
}

strew_status strew_fail_unknown_step(strew_context *context, strew_place place, const char *typed) {
  if (strew_check_step_module(context, typed) != STREW_OK)
    return strew_place_error(context, STREW_ERROR_INPUT, place);
  strew_words words = {0};
  for (size_t index = 0; strew_step_at(context, index); index++)
    strew_words_add(&words, strew_step_at(context, index)->table.name);
  return strew_fail_unknown(context, place, "step", typed, &words);
}
