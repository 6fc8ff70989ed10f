/* A build tool: embed ROOT SOURCES.h FINGERPRINT.h DEPENDENCIES FAMILY...
 * Turns each family's kernels.h, with its includes resolved, into an array of OpenCL C. */
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct embedding {
  const char *root;
  FILE *sources, *dependencies;
  uint64_t fingerprint;
} embedding;

static FILE *open_or_quit(const char *path, const char *mode) {
  FILE *file = fopen(path, mode);
  if (!file) {
    perror(path);
    exit(1);
  }
  return file;
}

static void append(embedding *state, const char *line) {
  fputc('"', state->sources);
  for (const unsigned char *at = (const unsigned char *)line; *at; at++) {
    state->fingerprint = (state->fingerprint ^ *at) * 0x100000001B3U;
    fprintf(state->sources, *at < ' ' || *at > '~' || strchr("\"\\?", *at) ? "\\%03o" : "%c", *at);
  }
  fputs("\"\n", state->sources);
}

static void note_dependency(embedding *state, const char *path) {
  fputc(' ', state->dependencies);
  for (; *path; path++)
    fprintf(state->dependencies, *path == ' ' ? "\\%c" : "%c", *path);
}

/* Headers are pasted at every #include; their guards then work as usual. */
static void append_file(embedding *state, const char *name) { /* NOLINT(misc-no-recursion) */
  char line[4096];
  snprintf(line, sizeof line, "%s/%s", state->root, name);
  note_dependency(state, line);
  FILE *file = open_or_quit(line, "r");
  while (fgets(line, sizeof line, file)) {
    char included[256];
    if (sscanf(line, "#include \"%255[^\"]", included) == 1)
      append_file(state, included);
    else
      append(state, line);
  }
  fclose(file);
}

int main(int count, char **arguments) {
  if (count < 6)
    return 2;
  embedding state = {arguments[1], open_or_quit(arguments[2], "w"), open_or_quit(arguments[4], "w"),
                     0xCBF29CE484222325U};
  fprintf(state.dependencies, "%s:", arguments[2]);
  fputs("#pragma GCC diagnostic ignored \"-Woverlength-strings\"\n", state.sources);
  for (int family = 5; family <= count; family++) {
    /* The list goes in last, since the kernels' order is part of the fingerprint. */
    char name[256];
    snprintf(name, sizeof name, family < count ? "%s/kernels.h" : "%s.h",
             family < count ? arguments[family] : "list");
    fprintf(state.sources, "__attribute__((unused)) static const char source_%s[] =\n",
            family < count ? arguments[family] : "list");
    append_file(&state, name);
    fputs(";\n", state.sources);
  }
  FILE *fingerprint = open_or_quit(arguments[3], "w");
  fprintf(fingerprint, "#define KERNEL_FINGERPRINT \"%016llx\"\n",
          (unsigned long long)state.fingerprint);
  return (fclose(fingerprint) | fclose(state.sources) | fclose(state.dependencies)) != 0;
}
