/* Finds things by name in logarithmic time, so that a long config costs no more than its length. */
#ifndef STREW_CONFIG_INDEX_H
#define STREW_CONFIG_INDEX_H

#include <strew/base.h>

/* Starts out zeroed, but for `is_of_words`. */
typedef struct strew_index {
  void *tree;
  bool is_of_words; /* Names are compared as strew_same_word() does, and not byte for byte. */
} strew_index;

/* Replaces any namesake. `name` must outlive the index. Returns false when memory is short. */
bool strew_index_put(strew_index *index, const char *name, void *thing);

/* NULL if there is none. */
void *strew_index_find(const strew_index *index, const char *name);

void strew_index_empty(strew_index *index);

#endif
