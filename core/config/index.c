#include "index.h"

#include "words.h"

#include <search.h>
#include <stdlib.h>
#include <string.h>

typedef struct pair {
  const char *name;
  void *thing;
} pair;

static int by_bytes(const void *first, const void *second) {
  return strcmp(((const pair *)first)->name, ((const pair *)second)->name);
}

static int by_words(const void *first, const void *second) {
  return strew_compare_words(((const pair *)first)->name, ((const pair *)second)->name);
}

bool strew_index_put(strew_index *index, const char *name, void *thing) {
  pair *fresh = malloc(sizeof *fresh);
  if (!fresh)
    return false;
  fresh->name = name;
  pair **held = tsearch(fresh, &index->tree, index->is_of_words ? by_words : by_bytes);
  if (held)
    (*held)->thing = thing;
  if (!held || *held != fresh)
    free(fresh);
  return held != NULL; /* NOLINT(clang-analyzer-unix.Malloc): the tree has it. */
}

void *strew_index_find(const strew_index *index, const char *name) {
  pair *const *held =
      tfind(&(pair){name, NULL}, &index->tree, index->is_of_words ? by_words : by_bytes);
  return held ? (*held)->thing : NULL;
}

void strew_index_empty(strew_index *index) {
  tdestroy(index->tree, free);
  index->tree = NULL;
}
