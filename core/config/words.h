/* Names as people type them, and what to say when one is unknown. */
#ifndef STREW_CONFIG_WORDS_H
#define STREW_CONFIG_WORDS_H

#include "document.h"

#include <strew/pipeline.h>
#include <strew/step.h>

enum { STREW_MAX_WORDS = 128 };

/* The words that would have been right. Starts out zeroed; any beyond its room are left out. */
typedef struct strew_words {
  const char *list[STREW_MAX_WORDS];
  size_t count;
} strew_words;

/* The word that `typed` stands for in a list of synonyms, which may be NULL; or else `typed`. */
const char *strew_meant_word(const char *const *synonyms, const char *typed);

/* An order, as from strcmp(), in which the same words are equal. */
int strew_compare_words(const char *first, const char *second);

void strew_words_add(strew_words *words, const char *word);
void strew_words_add_params(strew_words *words, const strew_param_table *table);

/* "unknown WHAT 'TYPED'", and then the likely intended word or else all of them. */
strew_status strew_fail_unknown(strew_context *context, strew_place place, const char *what,
                                const char *typed, const strew_words *words);

/* These return NULL if there is no such step. */
const strew_step *strew_step_named(strew_context *context, const char *name);
const strew_step *strew_step_with_role(strew_context *context, unsigned role);

/* The error for a name that is no step's. */
strew_status strew_fail_unknown_step(strew_context *context, strew_place place, const char *typed);

#endif
