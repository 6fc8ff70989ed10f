#include "paths.h"

#include "runtime/context.h"

#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

const char *strew_path_folder(strew_pool *pool, const char *config_path) {
  /* A config that comes through a pipe or standard input lies in no folder. */
  struct stat status;
  const char *slash = strrchr(config_path, '/');
  if (!slash || strcmp(config_path, "/dev/stdin") == 0 ||
      (stat(config_path, &status) == 0 && !S_ISREG(status.st_mode)))
    return "";
  return strew_pool_text(pool, config_path, (size_t)(slash + 1 - config_path));
}

const char *strew_path_join(strew_pool *pool, const char *folder, const char *name) {
  const char *home = getenv("HOME");
  if (home && strncmp(name, "~/", 2) == 0)
    return strew_pool_format(pool, "%s%s", home, name + 1);
  if (name[0] == '/' || strcmp(name, "-") == 0)
    return name;
  return strew_pool_format(pool, "%s%s", folder, name);
}

/* Follows `path` as far as it exists. Gives that part in `found` and the remainder in `missing`,
 * which then has no "." or ".." in it. Returns 0 or an errno. */
static int walk(const char *path, char found[PATH_MAX], char missing[PATH_MAX],
                struct stat *status) {
  if (strlen(path) + 4 > PATH_MAX)
    return ENAMETOOLONG;
  size_t found_length = (size_t)snprintf(found, PATH_MAX, "%s", path[0] == '/' ? "/." : ".");
  size_t missing_length = 0;
  missing[0] = '\0';
  if (stat(found, status) != 0)
    return errno;
  for (path += strspn(path, "/"); *path; path += strspn(path, "/")) {
    int length = (int)strcspn(path, "/");
    struct stat deeper;
    snprintf(found + found_length, PATH_MAX - found_length, "/%.*s", length, path);
    if (missing_length == 0 && stat(found, &deeper) == 0) {
      *status = deeper;
      found_length = strlen(found);
    } else if (missing_length == 0 && errno != ENOENT) {
      return errno;
    } else if (missing_length > 0 && length == 2 && strncmp(path, "..", 2) == 0) {
      missing_length = (size_t)(strrchr(missing, '/') - missing);
    } else if (length != 1 || path[0] != '.') {
      missing_length += (size_t)snprintf(missing + missing_length, PATH_MAX - missing_length,
                                         "/%.*s", length, path);
    }
    found[found_length] = missing[missing_length] = '\0';
    path += length;
  }
  return 0;
}

const char *strew_path_identity(strew_pool *pool, const char *path) {
  char found[PATH_MAX], missing[PATH_MAX];
  struct stat status;
  if (walk(path, found, missing, &status) != 0)
    return path;
  return strew_pool_format(pool, "%jx:%jx%s", (uintmax_t)status.st_ino, (uintmax_t)status.st_dev,
                           missing);
}

int strew_path_read_error(const char *path) {
  struct stat status;
  if (stat(path, &status) != 0 || access(path, R_OK) != 0)
    return errno;
  return S_ISDIR(status.st_mode) ? EISDIR : 0;
}

int strew_path_write_error(const char *path) {
  char found[PATH_MAX], missing[PATH_MAX];
  struct stat status;
  int error = walk(path, found, missing, &status);
  if (error != 0)
    return error;
  if (path[strlen(path) - 1] == '/' || (!*missing && S_ISDIR(status.st_mode)))
    return EISDIR;
  return *missing && access(found, W_OK) != 0 ? errno : 0;
}

strew_status strew_fail_file(strew_context *context, const char *action, const char *path,
                             int error) {
  if (error == ENOMEM)
    return strew_fail_memory(context);
  return strew_fail(context, STREW_ERROR_INPUT, "cannot %s '%.700s': %s", action, path,
                    strerror_l(error, context->c_locale));
}
