#include "runtime/modules.h"

#include <dirent.h>
#include <dlfcn.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char suffix[] = ".so";

typedef struct search {
  char prefix[32];
  strew_module_fn *found;
  void *user;
} search;

static void consider(const search *wanted, const char *folder, const char *file) {
  const size_t length = strlen(file), start = strlen(wanted->prefix);
  if (length <= start + strlen(suffix) || strncmp(file, wanted->prefix, start) != 0 ||
      strcmp(file + length - strlen(suffix), suffix) != 0)
    return;
  char name[NAME_MAX + 1], path[PATH_MAX];
  snprintf(name, sizeof name, "%.*s", (int)(length - start - strlen(suffix)), file + start);
  snprintf(path, sizeof path, "%s/%s", folder, file);
  wanted->found(wanted->user, name, path);
}

static void find_in(const search *wanted, const char *parent, size_t length, const char *child) {
  char folder[PATH_MAX];
  snprintf(folder, sizeof folder, "%.*s%s", (int)length, parent, child);
  struct dirent **entries = NULL;
  const int count = scandir(folder, &entries, NULL, alphasort);
  for (int index = 0; index < count; index++) {
    consider(wanted, folder, entries[index]->d_name);
    free(entries[index]);
  }
  free(entries);
}

/* Modules lie beside the library wherever it is: in strew/ once installed, in backends/ before. */
static void find_beside_library(const search *wanted) {
  Dl_info library;
  char path[PATH_MAX];
  if (!dladdr(suffix, &library) || !realpath(library.dli_fname, path))
    return;
  const size_t length = (size_t)(strrchr(path, '/') - path);
  find_in(wanted, path, length, "/strew");
  find_in(wanted, path, length, "/backends");
}

void strew_find_modules(const char *kind, strew_module_fn *found, void *user) {
  search wanted = {.found = found, .user = user};
  snprintf(wanted.prefix, sizeof wanted.prefix, "strew-%s-", kind);
  for (const char *path = secure_getenv("STREW_PLUGIN_PATH"); path && *path;) {
    /* An empty entry does not stand for the working directory, as it would in PATH. */
    const size_t length = strcspn(path, ":");
    if (length)
      find_in(&wanted, path, length, "");
    path += length + (path[length] == ':');
  }
  find_beside_library(&wanted);
}
