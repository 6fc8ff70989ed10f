/* Finding the loadable modules of one kind: files named strew-KIND-NAME.so. */
#ifndef STREW_CORE_MODULES_H
#define STREW_CORE_MODULES_H

#include <stdbool.h>
#include <stddef.h>

/* `name` and `path` are valid during the call only. */
typedef void strew_module_fn(void *user, const char *name, const char *path);

/* Goes through STREW_PLUGIN_PATH and then the installed modules. The first of a name should win.
 * Where memory is short, the search is not complete, and may be repeated. */
void strew_find_modules(const char *kind, strew_module_fn *found, void *user, bool *is_complete);

/* Says why no module of a driver that strew can build was found. */
void strew_explain_missing_driver(const char *name, char *reason, size_t size);

#endif
