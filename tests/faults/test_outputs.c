/* Writing that is cut short, and outputs that are no plain new files. */
#include "runs.h"

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

typedef enum mishap { FILE_TOO_LARGE, KILLED } mishap;

typedef struct trap {
  mishap kind;
  size_t files_before; /* So many are written in peace. */
  rlim_t bytes;
  const strew_pipeline *pipeline;
} trap;

static void die(int number) {
  (void)number;
  raise(SIGKILL);
}

static void limit_files(rlim_t bytes) {
  struct rlimit limit;
  getrlimit(RLIMIT_FSIZE, &limit);
  limit.rlim_cur = bytes;
  setrlimit(RLIMIT_FSIZE, &limit);
}

static void spring_when_due(void *user, const strew_stage_report *report) {
  (void)report;
  const trap *set = user;
  if (!set->files_before || strew_pipeline_output_at(set->pipeline, set->files_before - 1))
    limit_files(set->bytes);
}

/* To the writer a size limit is a full disk, and its signal kills in the middle of a write. */
static void run_into(trap set, strew_context *context, strew_pipeline *pipeline) {
  set.pipeline = pipeline;
  const pid_t child = fork();
  if (child == 0) {
    signal(SIGXFSZ, set.kind == KILLED ? die : SIG_IGN);
    strew_pipeline_set_observer(pipeline, spring_when_due, &set);
    _exit(strew_pipeline_run(context, pipeline, NULL) != STREW_ERROR_RUN ||
          !strstr(strew_error_message(context), "File too large"));
  }
  assert_int_equal(await_command(child)->status, set.kind == KILLED ? -1 : 0);
}

/* A second run writes what the first did, so any change in the folder is damage. */
static void every_writer_leaves_its_old_file_whole(void **state) {
  assert_ok(*state, strew_set_threads(*state, 1));
  for (size_t index = 0; index < 2; index++) {
    const char *folder = index ? "steps" : "files";
    strew_pipeline *pipeline = load_config(*state, index, folder);
    assert_ok(*state, strew_pipeline_run(*state, pipeline, NULL));
    const uint64_t before = hash_folder(folder);
    const char *path;
    for (size_t output = 0; (path = strew_pipeline_output_at(pipeline, output)); output++) {
      struct stat old, now;
      assert_int_equal(stat(path, &old), 0);
      /* A step's files stand or fall together, so its first stands for them. */
      if (strstr(path, "report.html") || strstr(path, "relax.svg"))
        continue;
      run_into((trap){FILE_TOO_LARGE, output, (rlim_t)old.st_size - 1, NULL}, *state, pipeline);
      run_into((trap){KILLED, output, (rlim_t)old.st_size / 2, NULL}, *state, pipeline);
      assert_int_equal(stat(path, &now), 0);
      if (hash_folder(folder) != before || now.st_ino != old.st_ino)
        fail_msg("writing %s left its mark", path);
    }
    strew_pipeline_free(pipeline);
  }
}

#define CHUNKS "strew run $SOURCE/tests/faults/chunks.yaml -q "

static void chunks_go_on_after_a_full_disk(void **state) {
  (void)state;
  expect(CHUNKS "--set chunks.size=2 --out right", 0, "");
  /* Blocks of 512 bytes: too few for the journal, and then for the manifest. */
  expect("(ulimit -f 2; " CHUNKS "--set chunks.size=2 --out cut) 2>&1 | cat >&2", 0,
         "File too large");
  expect("for file in cut/world/*.ply; do cmp $file right/${file#*/} || exit; done", 0, "");
  expect(CHUNKS "--set chunks.size=2 --out cut && diff -r cut right", 0, "");
}

static void reports_and_caches_are_whole_or_absent(void **state) {
  assert_string_equal(expect("mkdir told; echo old >told/r.html; (ulimit -f 8; strew compare "
                             "$SOURCE/tests/faults/chunks.yaml -q --backend scalar --runs 1 --out "
                             "told --report told/r.html) 2>&1 | cat >&2; ls -A told; cat told/*",
                             0, "File too large")
                          ->out,
                      "r.html\nold\n");
  setenv("STREW_CACHE_DIR", "cache", 1);
  const pid_t child = fork();
  if (child == 0) {
    signal(SIGXFSZ, die);
    limit_files(sizeof(double));
    strew_remember_speed(*state, strew_device_at(*state, 0), "noise", 2);
    _exit(0);
  }
  assert_int_equal(await_command(child)->status, -1);
  expect("rmdir cache", 0, "");
}

/* All of files.yaml up to its first reader. */
static void write_config_of_writers(void) {
  expect("sed '/- read:/,$d' $SOURCE/tests/faults/files.yaml >writers.yaml;"
         "strew run writers.yaml -q --out plain",
         0, "");
}

static void every_format_goes_through_a_pipe(void **state) {
  (void)state;
  write_config_of_writers();
  expect(
      "mkdir pipes heard; for name in $(ls plain); do mkfifo pipes/$name;"
      "timeout 20 cat pipes/$name >heard/$name & done;"
      "strew run writers.yaml -q --out pipes; wait; diff -r plain heard && test -p pipes/mesh.glb",
      0, "");
}

static void every_format_says_that_a_device_is_full(void **state) {
  (void)state;
  write_config_of_writers();
  expect("mkdir full; for name in $(ls plain); do ln -sf /dev/full full/$name;"
         "strew run writers.yaml -q --out full 2>said; test $? = 1 && grep -q 'No space left' said"
         " || { echo $name >&2; exit 1; }; rm full/$name; done",
         0, "");
}

#define SAMPLE "strew sample --size 3,3 --min-distance 1 -q "

static void links_stay_and_their_targets_are_written(void **state) {
  (void)state;
  expect(
      SAMPLE
      "-o p.csv; mkdir -p a/b; ln -s b/next.csv a/link.csv; ln -s ../new.csv a/b/next.csv;" SAMPLE
      "-o a/link.csv && test -L a/link.csv -a -L a/b/next.csv && cmp a/new.csv p.csv",
      0, "");
  expect("echo old >a/new.csv; chmod 640 a/new.csv;" SAMPLE
         "-o a/link.csv && cmp a/new.csv p.csv && test $(stat -c %a a/new.csv) = 640",
         0, "");
  expect("ln -s loop.csv loop.csv;" SAMPLE "-o loop.csv", 2, "Too many levels of symbolic links");
}

static void standard_output_may_be_named(void **state) {
  (void)state;
  expect(SAMPLE "-o p.csv -o p.npy;" SAMPLE "-o /dev/stdout | cmp - p.csv", 0, "");
  expect("ln -s /dev/stdout out.npy;" SAMPLE "-o out.npy | cmp - p.npy", 0, "");
  expect("echo old >log; cat log p.npy >both;" SAMPLE "-o out.npy >>log; cmp log both", 0, "");
}

static void a_protected_file_is_not_replaced(void **state) {
  expect("mkdir -m 777 open; echo old >open/kept.json; chmod 444 open/kept.json", 0, "");
  const pid_t child = fork();
  if (child == 0)
    _exit(chdir("open") || (geteuid() == 0 && setuid(65534)) ||
          strew_save_bytes(*state, "new.json", "1", 1) != STREW_OK ||
          strew_save_bytes(*state, "kept.json", "1", 1) != STREW_ERROR_RUN);
  assert_int_equal(await_command(child)->status, 0);
  expect("grep old open/kept.json", 0, "");
}

static void no_output_replaces_an_input(void **state) {
  expect(
      "mkdir in; cd in; strew noise --size 9,9 --resolution 9 -o m.png;" SAMPLE "-o p.csv;"
      "strew triangulate p.csv -o t.obj; ln -s m.png soft.png; ln m.png hard.png; ln -s . here;"
      "ln -s m.png 1_0.png; echo '{domain: {size: [9, 9], mask: m.png}, steps: [sample: "
      "{min_distance: 1}, instance: {models: {mesh: t.obj}}, write: m.png]}' >c.yml;"
      "echo '{domain: {size: [9, 9], mask: m.png}, chunks: {size: 5}, steps: [sample: "
      "{min_distance: 1}, write: \"{chunk}.png\"]}' >k.yml; ln -s k.yml k.json; ln -s c.yml c.csv",
      0, "");
  static const char *const commands[] = {
      "dither m.png -o m.png",
      "dither m.png -o ./here/nowhere/../m.png",
      "dither m.png -o $PWD/m.png",
      "dither m.png -o soft.png",
      "dither soft.png -o m.png",
      "dither m.png -o hard.png",
      "dither m.png -o m.png --out ../in",
      "dither 1_0.png --map m.png -o hard.png",
      "sample --mask m.png --min-distance 1 -o m.png",
      "relax p.csv --history p.csv -o other.csv",
      "run c.yml",
      "run c.yml --out here",
      "run c.yml --set write.path=t.obj",
      "run c.yml --set write.path=c.csv",
      "compare c.yml --set write.path=$PWD/m.png",
      "compare k.yml --report here/k.json",
      "run k.yml --set chunks.manifest=k.json",
      "run k.yml --shard 1/4",
  };
  expect("cp -a in before", 0, "");
  for (size_t index = 0; index < COUNT_OF(commands); index++) {
    char command[200];
    snprintf(command, sizeof command, "cd in; strew %s", commands[index]);
    const char *message = expect(command, 2, "")->err;
    if (!strstr(message, "would"))
      fail_msg("%s: %s", command, message);
  }
  assert_fails(*state, strew_run_file(*state, "in/c.yml", "in/here"), STREW_ERROR_INPUT,
               "would overwrite an input");
  expect("diff -r --no-dereference -x manifest.json before in", 0, "");
}

/* compare would start every OpenCL runtime. */
static int set_up(void **state) {
  return setenv("OCL_ICD_VENDORS", "/nonexistent", 1) || set_up_program(state);
}

int test_outputs(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(every_writer_leaves_its_old_file_whole),
      cmocka_unit_test(chunks_go_on_after_a_full_disk),
      cmocka_unit_test(reports_and_caches_are_whole_or_absent),
      cmocka_unit_test(every_format_goes_through_a_pipe),
      cmocka_unit_test(every_format_says_that_a_device_is_full),
      cmocka_unit_test(links_stay_and_their_targets_are_written),
      cmocka_unit_test(standard_output_may_be_named),
      cmocka_unit_test(a_protected_file_is_not_replaced),
      cmocka_unit_test(no_output_replaces_an_input),
  };
  return cmocka_run_group_tests(tests, set_up, tear_down_context);
}
