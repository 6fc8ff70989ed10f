#include "folders.h"

#include <fcntl.h>
#include <ftw.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/sendfile.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MOST_DESCRIPTORS = 24 };

static char open_paths[MOST_DESCRIPTORS][PATH_MAX], wrong_file[PATH_MAX];
static bool must_be_finished;

static int remove_entry(const char *path, const struct stat *facts, int type, struct FTW *place) {
  (void)facts, (void)type, (void)place;
  return remove(path);
}

void remove_folder(const char *path) { nftw(path, remove_entry, 8, FTW_DEPTH | FTW_PHYS); }

static const char *moved(const char *path, const char *folder) {
  static char other[PATH_MAX];
  snprintf(other, sizeof other, "%s%s", folder, path + strcspn(path, "/"));
  return other;
}

static void copy_into(int to, const char *path) {
  const int from = open(path, O_RDONLY);
  while (sendfile(to, from, NULL, INT_MAX) > 0)
    continue;
  close(from);
}

/* Only a journal is changed in place. */
static int lend_entry(const char *path, const struct stat *facts, int type, struct FTW *place) {
  (void)facts, (void)place;
  if (type == FTW_D)
    return mkdir(moved(path, "out"), 0700);
  if (!strstr(path, ".journal"))
    return link(path, moved(path, "out"));
  const int copy = creat(moved(path, "out"), 0600);
  copy_into(copy, path);
  return close(copy);
}

static const char *path_of(int descriptor) {
  static char path[32];
  snprintf(path, sizeof path, "/proc/self/fd/%d", descriptor);
  return path;
}

void lend_folder(void) {
  for (int descriptor = 3; descriptor < MOST_DESCRIPTORS; descriptor++) {
    char *path = open_paths[descriptor];
    const ssize_t length =
        fcntl(descriptor, F_GETFL) < 0 ? 0 : readlink(path_of(descriptor), path, PATH_MAX - 1);
    path[length > 0 && *path == '/' ? length : 0] = '\0';
  }
  if (rename("out", "kept") || nftw("kept", lend_entry, 8, FTW_PHYS))
    abort();
}

void take_folder_back(void) {
  remove_folder("out");
  if (rename("kept", "out"))
    abort();
}

void detach_open_files(void) {
  for (int descriptor = 3; descriptor < MOST_DESCRIPTORS; descriptor++) {
    if (!*open_paths[descriptor])
      continue;
    int copy = open(open_paths[descriptor], fcntl(descriptor, F_GETFL) & (O_ACCMODE | O_APPEND));
    if (copy < 0) {
      copy = open("out", O_TMPFILE | O_WRONLY, 0666);
      copy_into(copy, path_of(descriptor));
    }
    lseek(copy, lseek(descriptor, 0, SEEK_CUR), SEEK_SET);
    dup2(copy, descriptor);
    close(copy);
  }
}

char *contents_of(const char *path, size_t *size) {
  struct stat facts;
  const int file = open(path, O_RDONLY);
  char *bytes = file < 0 || fstat(file, &facts) ? NULL : calloc((size_t)facts.st_size + 1, 1);
  *size = bytes ? (size_t)read(file, bytes, (size_t)facts.st_size) : 0;
  if (file >= 0)
    close(file);
  return bytes;
}

bool is_alike(const char *first, const char *second) {
  static const char number[] = "0123456789.e+-";
  for (;; first++, second++) {
    first += strspn(first, number);
    second += strspn(second, number);
    if (*first != *second || !*first)
      return *first == *second;
  }
}

static bool ends_alike(const char *first, const char *second, size_t length) {
  return strlen(first) >= length && strlen(second) >= length &&
         !strcmp(first + strlen(first) - length, second + strlen(second) - length);
}

static bool is_right(const char *path, const char *right_path) {
  size_t size, right_size;
  char *bytes = contents_of(path, &size), *right = contents_of(right_path, &right_size);
  bool is_same = bytes && right;
  if (is_same && (strstr(path, "timed.") || (strstr(path, "manifest") && !must_be_finished)))
    is_same = ends_alike(bytes, right, 4);
  else if (is_same)
    is_same = size == right_size && !memcmp(bytes, right, size);
  free(bytes);
  free(right);
  return is_same;
}

static int check_made(const char *path, const struct stat *facts, int type, struct FTW *place) {
  (void)place;
  struct stat kept;
  snprintf(wrong_file, sizeof wrong_file, "%s", path);
  const bool is_old = !stat(moved(path, "kept"), &kept) && kept.st_ino == facts->st_ino;
  /* The next run goes on from a journal, and emptying a scratch folder takes memory. */
  if (type != FTW_F || is_old || (!must_be_finished && strstr(path, ".journal")) ||
      strstr(path, "/strew-compare-"))
    return 0;
  return !is_right(path, moved(path, "right"));
}

static int check_wanted(const char *path, const struct stat *facts, int type, struct FTW *place) {
  (void)facts, (void)place;
  snprintf(wrong_file, sizeof wrong_file, "%s", path);
  return type == FTW_F && !strstr(path, "/cache/") && access(moved(path, "out"), F_OK);
}

const char *find_wrong_file(bool is_finished) {
  must_be_finished = is_finished;
  return nftw("out", check_made, 8, FTW_PHYS) ||
                 (is_finished && nftw("right", check_wanted, 8, FTW_PHYS))
             ? wrong_file
             : NULL;
}
