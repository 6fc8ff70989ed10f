#include "runtime/modules.h"

#include <dirent.h>
#include <dlfcn.h>
#include <errno.h>
#include <limits.h>
#include <link.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "module_folders.h"

static const char suffix[] = ".so";

typedef struct search {
  char prefix[32];
  strew_module_fn *found;
  void *user;
  bool *is_complete;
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
  if (count < 0 && errno == ENOMEM)
    *wanted->is_complete = false;
  for (int index = 0; index < count; index++) {
    consider(wanted, folder, entries[index]->d_name);
    free(entries[index]);
  }
  free(entries);
}

/* The file that holds this code: libstrew.so, or whatever linked libstrew.a. Empty if unknown. */
static void find_own_file(char path[PATH_MAX]) {
  Dl_info unused;
  struct link_map *object = NULL;
  const bool is_library =
      dladdr1(suffix, &unused, (void **)&object, RTLD_DL_LINKMAP) && *object->l_name;
  if (!realpath(is_library ? object->l_name : "/proc/self/exe", path))
    *path = '\0';
}

static bool is_shared_library(const char *path) {
  static const char name[] = "/libstrew.so";
  return *path && strncmp(strrchr(path, '/'), name, strlen(name)) == 0;
}

/* Modules lie beside the library wherever it is: in strew/ once installed, in backends/ before.
 * A static library has left its modules behind, and so also looks where they were installed. */
static void find_own_modules(const search *wanted) {
  char path[PATH_MAX];
  find_own_file(path);
  const size_t length = *path ? (size_t)(strrchr(path, '/') - path) : 0;
  if (*path) {
    find_in(wanted, path, length, "/strew");
    find_in(wanted, path, length, "/backends");
  }
  if (is_shared_library(path))
    return;
  if (*path)
    find_in(wanted, path, length, MODULES_FROM_PROGRAM);
  find_in(wanted, "", 0, INSTALLED_MODULES);
}

void strew_find_modules(const char *kind, strew_module_fn *found, void *user, bool *is_complete) {
  *is_complete = true;
  search wanted = {.found = found, .user = user, .is_complete = is_complete};
  snprintf(wanted.prefix, sizeof wanted.prefix, "strew-%s-", kind);
  for (const char *path = secure_getenv("STREW_PLUGIN_PATH"); path && *path;) {
    /* An empty entry does not stand for the working directory, as it would in PATH. */
    const size_t length = strcspn(path, ":");
    if (length)
      find_in(&wanted, path, length, "");
    path += length + (path[length] == ':');
  }
  find_own_modules(&wanted);
}

void strew_explain_missing_driver(const char *name, char *reason, size_t size) {
  char path[PATH_MAX];
  find_own_file(path);
  if (is_shared_library(path))
    snprintf(reason, size,
             "this build has no strew-driver-%s.so; install that driver's development files and "
             "build with -D%s=enabled",
             name, name);
  else
    snprintf(reason, size,
             "strew is linked statically, and finds no strew-driver-%s.so in STREW_PLUGIN_PATH, in "
             "a folder strew beside the program, or in %s",
             name, INSTALLED_MODULES);
}
