/* Finding the loadable modules of one kind: files named strew-KIND-NAME.so. */
#ifndef STREW_CORE_MODULES_H
#define STREW_CORE_MODULES_H

/* `name` and `path` are valid during the call only. */
typedef void strew_module_fn(void *user, const char *name, const char *path);

/* Goes through STREW_PLUGIN_PATH and then the installed modules. The first of a name should win. */
void strew_find_modules(const char *kind, strew_module_fn *found, void *user);

#endif
