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

static int open_descriptor(strew_output *output, const char *path) {
  if (!strcmp(path, "-")) {
    output->is_stream = true;
    snprintf(output->path, sizeof output->path, "standard output");
    fflush(stdout);
    return fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 0);
  }
  if (!*path || strlen(path) >= sizeof output->path) {
    errno = *path ? ENAMETOOLONG : ENOENT;
    return -1;
  }
  /* A symbolic link stays, and its target is replaced. */
  if (!realpath(path, output->path))
    snprintf(output->path, sizeof output->path, "%s", path);
  struct stat old;
  const bool exists = stat(output->path, &old) == 0;
  if (exists && !S_ISREG(old.st_mode)) {
    output->is_stream = true;
    return open(output->path, O_WRONLY | O_CLOEXEC);
  }
  strew_make_folders(output->path);
  const int descriptor = open_draft(output);
  if (descriptor >= 0 && exists)
    fchmod(descriptor, old.st_mode & 0777);
  return descriptor;
}

static void fail_with_errno(strew_job *job, const char *path) {
  strew_job_fail(job, STREW_ERROR_RUN, "cannot write %s: %s", path, strerror(errno ? errno : EIO));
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

static bool finish_draft(strew_output *output) {
  if (fflush(output->file) || ferror(output->file))
    return false;
  if (output->is_stream || output->has_draft_name)
    return true;
  char source[64];
  snprintf(source, sizeof source, "/proc/self/fd/%d", fileno(output->file));
  output->has_draft_name = !linkat(AT_FDCWD, source, AT_FDCWD, output->draft, AT_SYMLINK_FOLLOW);
  return output->has_draft_name;
}

void strew_job_close_outputs(strew_job *job) {
  for (strew_output *output = job->outputs; output; output = output->next) {
    if (strew_job_ok(job) && !finish_draft(output))
      fail_with_errno(job, output->path);
    if (output->file && fclose(output->file))
      fail_with_errno(job, output->path);
  }
  for (const strew_output *output = job->outputs; output; output = output->next) {
    if (output->has_draft_name && strew_job_ok(job) && rename(output->draft, output->path))
      fail_with_errno(job, output->path);
    if (output->has_draft_name && !strew_job_ok(job))
      unlink(output->draft);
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
