/* A file is named after its key, and holds the binary and then a checksum of both. */
#include "runtime/cache.h"

#include <fcntl.h>
#include <inttypes.h>
#include <limits.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define XXH_INLINE_ALL
#define XXH_NO_INLINE_HINTS 1
#include <xxhash.h>

enum { LARGEST_FILE = 256 << 20 };

strew_cache_key strew_cache_key_of(const char *const *texts) {
  XXH3_state_t state;
  XXH3_128bits_reset(&state);
  for (; *texts; texts++)
    XXH3_128bits_update(&state, *texts, strlen(*texts) + 1);
  const XXH128_hash_t hash = XXH3_128bits_digest(&state);
  return (strew_cache_key){hash.high64, hash.low64};
}

static uint64_t checksum_of(strew_cache_key key, const unsigned char *binary, size_t size) {
  return XXH64(binary, size, key.low);
}

static bool path_of(strew_cache_key key, const char *suffix, char path[PATH_MAX]) {
  static const struct {
    const char *variable, *below;
  } places[] = {{"STREW_CACHE_DIR", ""}, {"XDG_CACHE_HOME", "/strew"}, {"HOME", "/.cache/strew"}};
  for (size_t index = 0; index < sizeof places / sizeof *places; index++) {
    const char *folder = secure_getenv(places[index].variable);
    /* By the XDG rules a relative path counts as none. Our own variable may hold one. */
    if (folder && (index ? *folder == '/' : *folder != '\0'))
      return snprintf(path, PATH_MAX, "%s%s/%016" PRIx64 "%016" PRIx64 ".bin%s", folder,
                      places[index].below, key.high, key.low, suffix) < PATH_MAX;
  }
  return false;
}

static unsigned char *read_checked(int file, strew_cache_key key, size_t *size) {
  struct stat status;
  uint64_t checksum = 0;
  if (fstat(file, &status) != 0 || status.st_size <= (off_t)sizeof checksum ||
      status.st_size > LARGEST_FILE)
    return NULL;
  *size = (size_t)status.st_size - sizeof checksum;
  unsigned char *binary = malloc(*size);
  if (binary && read(file, binary, *size) == (ssize_t)*size &&
      read(file, &checksum, sizeof checksum) == sizeof checksum &&
      checksum == checksum_of(key, binary, *size))
    return binary;
  free(binary);
  return NULL;
}

unsigned char *strew_cache_load(strew_cache_key key, size_t *size) {
  char path[PATH_MAX];
  const int file = path_of(key, "", path) ? open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK) : -1;
  if (file < 0)
    return NULL;
  unsigned char *binary = read_checked(file, key, size);
  close(file);
  return binary;
}

/* Private, since what they hold is run as code. */
static void make_folders_above(char *path) {
  for (char *slash = strchr(path + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
    *slash = '\0';
    mkdir(path, 0700);
    *slash = '/';
  }
}

static bool write_checked(int file, strew_cache_key key, const unsigned char *binary, size_t size) {
  const uint64_t checksum = checksum_of(key, binary, size);
  return write(file, binary, size) == (ssize_t)size &&
         write(file, &checksum, sizeof checksum) == sizeof checksum;
}

/* So that a kill leaves nothing behind. False where the system has no unnamed files. */
static bool store_unnamed(char *path, strew_cache_key key, const unsigned char *binary,
                          size_t size) {
#ifdef O_TMPFILE
  char *slash = strrchr(path, '/');
  *slash = '\0';
  const int file = open(path, O_TMPFILE | O_WRONLY | O_CLOEXEC, 0600);
  *slash = '/';
  if (file < 0)
    return false;
  char source[64];
  snprintf(source, sizeof source, "/proc/self/fd/%d", file);
  const bool has_name = access(source, F_OK) == 0;
  if (has_name && write_checked(file, key, binary, size)) {
    unlink(path);
    (void)!linkat(AT_FDCWD, source, AT_FDCWD, path, AT_SYMLINK_FOLLOW);
  }
  close(file);
  return has_name;
#else
  (void)path, (void)key, (void)binary, (void)size;
  return false;
#endif
}

void strew_cache_store(strew_cache_key key, const unsigned char *binary, size_t size) {
  char path[PATH_MAX];
  char temporary[PATH_MAX];
  if (!binary || !path_of(key, "", path) || !path_of(key, ".XXXXXX", temporary))
    return;
  make_folders_above(path);
  const int file = store_unnamed(path, key, binary, size) ? -1 : mkostemp(temporary, O_CLOEXEC);
  if (file < 0)
    return;
  const bool is_whole = write_checked(file, key, binary, size);
  if (close(file) != 0 || !is_whole || rename(temporary, path) != 0)
    unlink(temporary);
}
