/* File names. The functions that return text return NULL when memory is short. */
#ifndef STREW_CONFIG_PATHS_H
#define STREW_CONFIG_PATHS_H

#include "runtime/pool.h"

/* The folder that a config's inputs are relative to: empty, or ended by a slash. */
const char *strew_path_folder(strew_pool *pool, const char *config_path);

/* `name` within `folder`, unless it is absolute, begins with "~/" or is "-". */
const char *strew_path_join(strew_pool *pool, const char *folder, const char *name);

/* Text that is equal for all paths to one file, whether that exists yet or not. */
const char *strew_path_identity(strew_pool *pool, const char *path);

/* 0 if `path` can be read, or written once its folders are made; else the errno that says why. */
int strew_path_read_error(const char *path);
int strew_path_write_error(const char *path);

/* "cannot ACTION 'PATH': reason" */
strew_status strew_fail_file(strew_context *context, const char *action, const char *path,
                             int error);

#endif
