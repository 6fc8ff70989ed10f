/* Output files appear whole or not at all: each is written unnamed, or under a hidden name where
 * the file system cannot do that, and renamed when its job has succeeded. */
#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <fnmatch.h>
#include <limits.h>
#include <stdlib.h>
#include <strew/compare.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "runtime/job.h"

struct strew_output {
  strew_output *next;
  FILE *file;
  bool is_stream; /* Standard output, a pipe or a device: written in place. */
  bool has_draft_name;
  char path[PATH_MAX], draft[PATH_MAX + 64];
};

static size_t folder_length(const char *path) {
  const char *slash = strrchr(path, '/');
  return slash ? (size_t)(slash - path) + 1 : 0;
}

void strew_make_folders(char *path) {
  for (char *slash = path; (slash = strchr(slash + 1, '/'));) {
    *slash = '\0';
    mkdir(path, 0777);
    *slash = '/';
  }
}

static int open_draft(strew_output *output) {
  const int length = (int)folder_length(output->path);
#ifdef O_TMPFILE
  snprintf(output->draft, sizeof output->draft, "%.*s.", length, output->path);
  const int unnamed = access("/proc/self/fd", X_OK)
                          ? -1
                          : open(output->draft, O_TMPFILE | O_WRONLY | O_CLOEXEC, 0666);
#else
  const int unnamed = -1;
#endif
  snprintf(output->draft, sizeof output->draft, "%.*s.strew-%ld-%llx.part", length, output->path,
           (long)getpid(), (unsigned long long)(strew_now() * 1e9) ^ (uintptr_t)output);
  if (unnamed >= 0)
    return unnamed;
  const int named = open(output->draft, O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, 0666);
  output->has_draft_name = named >= 0;
  return named;
}

/* The open file that a name such as /dev/fd/3 stands for, or -1. */
static int descriptor_named(const char *path) {
  static const char *const folders[] = {"/dev/fd/", "/proc/self/fd/"};
  for (size_t index = 0; index < sizeof folders / sizeof *folders; index++) {
    const size_t length = strlen(folders[index]);
    char *end = NULL;
    const long number =
        strncmp(path, folders[index], length) ? -1 : strtol(path + length, &end, 10);
    if (end > path + length && !*end && number >= 0 && number <= INT_MAX)
      return (int)number;
  }
  return -1;
}

/* A symbolic link stays, and its target is written, whether that exists yet or not. */
static bool follow_links(char path[PATH_MAX]) {
  enum { MOST_LINKS = 40 };
  char target[PATH_MAX];
  for (int count = 0; count < MOST_LINKS; count++) {
    const ssize_t length = descriptor_named(path) < 0 ? readlink(path, target, sizeof target) : -1;
    if (length <= 0)
      return true;
    const size_t kept = *target == '/' ? 0 : folder_length(path);
    errno = ENAMETOOLONG;
    if (kept + (size_t)length >= PATH_MAX)
      return false;
    *(char *)mempcpy(path + kept, target, (size_t)length) = '\0';
  }
  errno = ELOOP;
  return false;
}

static int share_descriptor(strew_output *output, int descriptor) {
  output->is_stream = true;
  if (descriptor == STDOUT_FILENO)
    fflush(stdout);
  return fcntl(descriptor, F_DUPFD_CLOEXEC, 0);
}

static int open_descriptor(strew_output *output, const char *path) {
  if (!strcmp(path, "-")) {
    snprintf(output->path, sizeof output->path, "standard output");
    return share_descriptor(output, STDOUT_FILENO);
  }
  if (!*path || strlen(path) >= sizeof output->path) {
    errno = *path ? ENAMETOOLONG : ENOENT;
    return -1;
  }
  snprintf(output->path, sizeof output->path, "%s", path);
  if (!follow_links(output->path))
    return -1;
  if (descriptor_named(output->path) >= 0)
    return share_descriptor(output, descriptor_named(output->path));
  struct stat old;
  const bool exists = stat(path, &old) == 0;
  if (exists && !S_ISREG(old.st_mode)) {
    output->is_stream = true;
    return open(path, O_WRONLY | O_CLOEXEC);
  }
  /* Renaming would get past a file's protection. */
  if (exists && faccessat(AT_FDCWD, path, W_OK, AT_EACCESS) != 0 && errno == EACCES)
    return -1;
  strew_make_folders(output->path);
  const int descriptor = open_draft(output);
  if (descriptor >= 0 && exists)
    fchmod(descriptor, old.st_mode & 0777);
  return descriptor;
}

static void fail_with_errno(strew_job *job, const char *path) {
  strew_job_fail(job, errno == ENOMEM ? STREW_ERROR_MEMORY : STREW_ERROR_RUN, "cannot write %s: %s",
                 path, strerror(errno ? errno : EIO));
}

FILE *strew_job_output(strew_job *job, const char *path) {
  strew_output *output = strew_job_allocate(job, 1, sizeof *output);
  if (!output)
    return NULL;
  output->next = job->outputs;
  job->outputs = output;
  const int descriptor = open_descriptor(output, path);
  output->file = descriptor < 0 ? NULL : fdopen(descriptor, "wb");
  if (!output->file)
    fail_with_errno(job, path);
  if (!output->file && descriptor >= 0)
    close(descriptor);
  return output->file;
}

/* A network's file system may report a full disk only when the file is closed. */
static bool finish_draft(strew_output *output) {
  if (fflush(output->file) || ferror(output->file))
    return false;
  if (!output->is_stream && !output->has_draft_name)
    return true;
  FILE *file = output->file;
  output->file = NULL;
  return fclose(file) == 0;
}

/* A new file needs no other name on its way, so that not even a kill can leave one behind. */
static bool publish(strew_output *output) {
  if (!output->has_draft_name) {
    char source[64];
    snprintf(source, sizeof source, "/proc/self/fd/%d", fileno(output->file));
    if (linkat(AT_FDCWD, source, AT_FDCWD, output->path, AT_SYMLINK_FOLLOW) == 0)
      return true;
    if (linkat(AT_FDCWD, source, AT_FDCWD, output->draft, AT_SYMLINK_FOLLOW) != 0)
      return false;
  }
  output->has_draft_name = rename(output->draft, output->path) != 0;
  return !output->has_draft_name;
}

void strew_job_close_outputs(strew_job *job) {
  for (strew_output *output = job->outputs; output; output = output->next)
    if (strew_job_ok(job) && !finish_draft(output))
      fail_with_errno(job, output->path);
  for (strew_output *output = job->outputs; output; output = output->next) {
    if (strew_job_ok(job) && !output->is_stream && !publish(output))
      fail_with_errno(job, output->path);
    if (output->has_draft_name)
      unlink(output->draft);
    if (output->file)
      fclose(output->file);
  }
  job->outputs = NULL;
}

strew_status strew_save_bytes(strew_context *context, const char *path, const void *bytes,
                              size_t size) {
  strew_job job = strew_job_begin(context, "save", NULL);
  FILE *file = strew_job_output(&job, path);
  if (file && size)
    fwrite(bytes, 1, size, file);
  return strew_job_end(&job);
}

void strew_remove_drafts(const char *path, time_t before) {
  char name[PATH_MAX];
  snprintf(name, sizeof name, "%.*s.", (int)folder_length(path), path);
  DIR *folder = opendir(name);
  for (const struct dirent *entry = NULL; folder && (entry = readdir(folder));) {
    struct stat facts;
    if (!fnmatch(".strew-*.part", entry->d_name, 0) &&
        !fstatat(dirfd(folder), entry->d_name, &facts, 0) && facts.st_mtime < before)
      unlinkat(dirfd(folder), entry->d_name, 0);
  }
  if (folder)
    closedir(folder);
}
