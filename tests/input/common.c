#include "common.h"

#include <stdio.h>
#include <string.h>

void save_text(const char *path, const char *text) { save_pattern(&(pattern){path, {text}}, 0); }

void save_pattern(const pattern *file, size_t count) {
  FILE *out = fopen(file->path, "we");
  assert_non_null(out);
  for (size_t piece = 0; piece < COUNT_OF(file->pieces) && file->pieces[piece]; piece++) {
    if (piece % 2 == 0)
      fputs(file->pieces[piece], out);
    for (size_t index = 0; piece % 2 && index < count; index++)
      fprintf(out, file->pieces[piece], index, index, index);
  }
  assert_int_equal(fclose(out), 0);
}

const char *command_for(const char *path) {
  static char command[200];
  snprintf(command, sizeof command,
           strstr(path, ".yaml")   ? "strew check %s -q --backend scalar"
           : strstr(path, ".json") ? "strew compare %s --report page.html >/dev/null"
                                   : "echo 'steps: [read: %s]' | strew run - -q",
           path);
  return command;
}
