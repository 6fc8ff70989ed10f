/* The tables that a context keeps for later jobs. */
#ifndef STREW_CORE_TABLES_H
#define STREW_CORE_TABLES_H

#include <strew/step.h>

enum { STREW_MOST_TABLES = 16 };

/* The one used last comes first. */
typedef struct strew_tables {
  struct strew_kept_table {
    uint64_t hash[2];
    strew_buffer *buffer;
  } list[STREW_MOST_TABLES];
  size_t count, bytes;
} strew_tables;

void strew_tables_empty(strew_tables *tables);

#endif
