/* sweep MODE ARGUMENT...
 *
 * Runs strew's command, and forks at its allocations. In each child that one fails, and the parent
 * judges how the child ends: with the right files, or else with an error that names memory, no
 * wrong or partial file, and in both cases no leak. The modes:
 *
 *   sites    The first allocation from each call stack fails.
 *   lasting  The same, and so do all after it.
 *   every    Each allocation fails in turn.
 *
 * The command writes into the folder "out". A file there named timed.* need only be whole. */
#include <dlfcn.h>
#include <execinfo.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#include "cli.h"
#include "folders.h"
#include "heap.h"

enum { DEEPEST = 48, SITE_SLOTS = 1 << 17, EXIT_LEAKED = 99, MOST_TOLD = 40 };

/* Shared between processes. */
static struct tally {
  uint64_t sites[SITE_SLOTS];
  long tried, survived, foreign, faults;
} * tally;

static bool tries_every, is_lasting, is_child;
static int report;
static char *right_output;

static bool is_new_site(void *const *frames, int depth) {
  uint64_t hash = 1;
  for (int index = 0; index < depth; index++)
    hash = (hash ^ hash >> 29 ^ (uintptr_t)frames[index]) * 0x9E3779B97F4A7C15U;
  uint64_t *slot = &tally->sites[hash >> 47];
  while (*slot && *slot != hash)
    slot = &tally->sites[(slot + 1 - tally->sites) % SITE_SLOTS];
  const bool is_new = !*slot;
  *slot = hash;
  return is_new;
}

/* libgomp and OpenCL's loader end the process when they lack the few bytes that they start with. */
static bool is_in_runtime(void *const *frames, int depth) {
  Dl_info place;
  for (int index = 0; index < depth && index < 6; index++)
    if (dladdr(frames[index], &place) &&
        (strstr(place.dli_fname, "omp.so") || strstr(place.dli_fname, "libOpenCL")))
      return true;
  return false;
}

static const char *last_line_of(const char *text) {
  for (const char *end; (end = strchr(text, '\n')) && end[1];)
    text = end + 1;
  return text;
}

static const char *fault_of(int status, const char *output, const char *message) {
  if (!WIFEXITED(status) || strstr(message, "Sanitizer") || strstr(message, "runtime error"))
    return "it crashed";
  const int code = WEXITSTATUS(status);
  if (code == EXIT_LEAKED)
    return "it leaked";
  if (code && (!strstr(last_line_of(message), "memory") ||
               (code != EXIT_FAILED && code != EXIT_NO_BACKEND)))
    return "its error is not one of memory";
  if (!code && !is_alike(output, right_output))
    return "it printed something else";
  return find_wrong_file(!code);
}

/* Bugs of libtiff 4.5 and Qhull 8.0, which no caller can mend: the first crashes or leaks if it
 * cannot enlarge its tables of tags, and the second leaks the set that it was building. */
static bool is_foreign(int status, void *const *frames, int depth) {
  const bool has_leaked = WIFEXITED(status) && WEXITSTATUS(status) == EXIT_LEAKED;
  Dl_info place;
  for (int index = 0; index < depth; index++) {
    const char *name = dladdr(frames[index], &place) && place.dli_sname ? place.dli_sname : "";
    if (!strcmp(name, "TIFFClientOpenExt") || !strcmp(name, "TIFFSetField") ||
        !strcmp(name, "TIFFMergeFieldInfo"))
      return has_leaked || WIFSIGNALED(status);
    if (!strcmp(name, "qh_new_qhull"))
      return has_leaked;
  }
  return false;
}

static void judge(int status, void *const *frames, int depth) {
  size_t size;
  char *output = contents_of("output", &size), *message = contents_of("messages", &size);
  const char *fault = fault_of(status, output, message);
  tally->tried++;
  tally->survived += !status;
  if (fault && is_foreign(status, frames, depth)) {
    tally->foreign++;
  } else if (fault && tally->faults++ < MOST_TOLD) {
    dprintf(report, "fault: %s; status %#x; it said: %.2000s\n", fault, (unsigned)status, message);
    backtrace_symbols_fd(frames, depth, report);
  }
  free(output);
  free(message);
}

static bool try_failing(void) {
  if (is_child)
    return is_lasting;
  void *frames[DEEPEST];
  const int depth = backtrace(frames, DEEPEST);
  if ((!is_new_site(frames, depth) && !tries_every) || is_in_runtime(frames, depth))
    return false;
  const off_t printed = lseek(STDOUT_FILENO, 0, SEEK_END), said = lseek(STDERR_FILENO, 0, SEEK_END);
  lend_folder();
  /* Not fork(), which would reset the locks that this allocation's callers hold. */
  const pid_t child = (pid_t)syscall(SYS_clone, SIGCHLD, 0, 0, 0, 0);
  if (!child) {
    is_child = true;
    detach_open_files();
    setrlimit(RLIMIT_CPU, &(struct rlimit){60, 60});
    return true;
  }
  int status = -1;
  waitpid(child, &status, 0);
  judge(status, frames, depth);
  take_folder_back();
  if (ftruncate(STDOUT_FILENO, printed) || ftruncate(STDERR_FILENO, said))
    abort();
  return false;
}

static void redirect(int descriptor, const char *path) {
  const int file = open(path, O_WRONLY | O_CREAT | O_TRUNC | O_APPEND, 0600);
  dup2(file, descriptor);
  close(file);
}

static void run(char **arguments, bool (*should_fail)(void), bool counts_blocks) {
  int count = 0;
  while (arguments[count])
    count++;
  remove_folder("out");
  mkdir("out", 0700);
  redirect(STDOUT_FILENO, "output");
  redirect(STDERR_FILENO, "messages");
  const long blocks = heap_block_count();
  heap_should_fail = should_fail;
  const int code = run_program(count, arguments, NULL, -1);
  heap_should_fail = NULL;
  while (dlerror()) /* The C library keeps its last one. */
    continue;
  if (is_child)
    _exit(counts_blocks && heap_block_count() > blocks ? EXIT_LEAKED : code);
  size_t size;
  if (code) {
    dprintf(report, "it fails by itself: %s", contents_of("messages", &size));
    tally->faults++;
  }
}

/* What a process's first run leaves with the C library is no leak. So the sweep is of a second run,
 * and another, in a new process, takes the allocations that only a first run makes. */
static void sweep(char **arguments, bool is_warm) {
  if (is_warm) {
    run(arguments, NULL, false);
    rename("out", "right");
    rename("output", "right-output");
  }
  right_output = contents_of("right-output", &(size_t){0});
  tries_every = is_warm && !strcmp(*arguments, "every");
  if (!tally->faults)
    run(arguments, try_failing, is_warm);
}

int main(int count, char **arguments) {
  char scratch[4096];
  snprintf(scratch, sizeof scratch, "%s/strew-sweep-XXXXXX",
           getenv("TMPDIR") ? getenv("TMPDIR") : "/tmp");
  tally = mmap(NULL, sizeof *tally, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
  report = fcntl(STDOUT_FILENO, F_DUPFD, 100);
  if (count < 3 || tally == MAP_FAILED || !mkdtemp(scratch) || chdir(scratch))
    return 2;
  is_lasting = !strcmp(arguments[1], "lasting");
  setenv("OMP_NUM_THREADS", "1", 1);
  setenv("STREW_CACHE_DIR", "out/cache", 1);
  setenv("OCL_ICD_VENDORS", ".", 1); /* No OpenCL runtime would survive this. */
  setenv("TMPDIR", "out", 1);
  backtrace((void *[1]){0}, 1); /* Its first call loads a library. */

  for (int round = 0; round < 2 && !tally->faults; round++) {
    const pid_t child = fork();
    if (!child) {
      sweep(arguments + 1, round == 0);
      _exit(0);
    }
    int status = -1;
    waitpid(child, &status, 0);
    tally->faults += status != 0;
  }
  remove_folder(scratch);
  dprintf(
      report,
      "%ld allocations failed, %ld of them harmlessly; %ld known faults of libraries, %ld others\n",
      tally->tried, tally->survived, tally->foreign, tally->faults);
  return tally->faults || !tally->tried;
}
