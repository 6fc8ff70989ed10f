/* Runs by chunks, through the real programs: the manifest, kills, shards and ranks. */
#include <stdlib.h>

#include "../cli/program.h"
#include "common.h"

#define RUN "strew run w.yaml "

static int set_up(void **state) {
  const int status = set_up_program(state);
  expect("printf 'domain: {size: [120, 80], origin: -30, unbounded: true}\\nchunks: 20\\nthreads: "
         "1\\nsteps:\\n"
         "- sample: {min_distance: 1}\\n- write: w/{chunk}.csv\\n- noise: {wavelength: 9}\\n- "
         "triangulate\\n"
         "- write: w/meshes/{chunk}.glb\\n' >w.yaml && " RUN "--out plain",
         0, "made 24 chunks and kept 0");
  return status;
}

static void the_manifest_lists_bounds_and_digests(void **state) {
  (void)state;
  json_t *manifest = json_from("cat plain/w/manifest.json");
  json_t *chunks = NULL;
  int version = 0;
  int is_complete = 0;
  assert_int_equal(json_unpack(manifest, "{si sb so}", "version", &version, "complete",
                               &is_complete, "chunks", &chunks),
                   0);
  assert_true(version == 1 && is_complete && json_array_size(chunks) == 24);
  double box[4];
  int bytes = 0;
  const char *paths[2];
  assert_int_equal(json_unpack(json_array_get(chunks, 7), "{s[FF] s[FF] s[{ss si}{ss}]}", "low",
                               &box[0], &box[1], "high", &box[2], &box[3], "files", "path",
                               &paths[0], "bytes", &bytes, "path", &paths[1]),
                   0);
  assert_true(box[0] == -10 && box[1] == -10 && box[2] == 10 && box[3] == 10);
  assert_string_equal(paths[1], "meshes/1_1.glb");
  assert_int_equal(strtol(expect("wc -c <plain/w/1_1.csv", 0, "")->out, NULL, 10), bytes);
  json_decref(manifest);
  json_t *report = json_from(RUN "--out plain --json");
  assert_int_equal(json_array_size(json_object_get(report, "outputs")), 49);
  json_decref(report);
  expect(RUN "-q --out whole --set chunks=null && sort -u plain/w/*.csv >all && sort "
             "whole/w/0_0.csv | cmp - all",
         0, "");
}

/* The file stays as version 1 wrote it. */
static void a_manifest_of_version_1_resumes(void **state) {
  (void)state;
  setenv("OLD", source_path("tests/worlds/version-1.json"), 1);
  expect("mkdir old && cp \"$OLD\" old/manifest.json && printf 'domain: {size: [8, 4]}\\nchunks: "
         "4\\nsteps: [sample: {min_distance: 1}]' | strew run - --out old",
         0, "made 1 chunk and kept 1");
}

static void only_missing_and_damaged_chunks_are_made_again(void **state) {
  (void)state;
  expect("cp -r plain again && rm again/w/0_0.csv && printf x | dd of=again/w/meshes/2_1.glb "
         "conv=notrunc status=none && "
         "touch -d yesterday again/w/.strew-1-1.part && printf '\\n{\"name\": \"3_' "
         ">again/w/manifest.json.journal && "
         "echo '# A comment' | cat w.yaml - >same.yaml && strew run same.yaml --out again "
         "--backend scalar",
         0, "made 2 chunks and kept 22");
  expect("diff -r plain again", 0, "");
}

static void a_killed_run_resumes(void **state) {
  (void)state;
  /* A pipe with no reader holds the run at its tenth chunk. */
  expect("mkdir -p killed/w && mkfifo killed/w/3_1.csv && { " RUN "--out killed & "
         "for try in $(seq 6000); do grep -qs '\"2_1\".*]}' killed/w/manifest.json.journal && "
         "break; sleep 0.01; done; "
         "kill -9 $!; wait; rm killed/w/3_1.csv; }",
         0, "");
  expect(RUN "--out killed", 0, "made 15 chunks and kept 9");
  expect("diff -r plain killed", 0, "");
}

static void another_manifest_is_refused(void **state) {
  (void)state;
  expect("cp -r plain other && " RUN "--out other --seed 2", 2, "from another config");
  expect(RUN "--out other --set chunks=40", 2, "from another config");
  expect("diff -r plain other", 0, "");
  expect("sed -i 's/\"version\": 1/\"version\": 2/' other/w/manifest.json && " RUN "--out other", 2,
         "version 2");
  expect("head -c 900 plain/w/manifest.json >other/w/manifest.json && " RUN "--out other", 2,
         "damaged in line");
  expect("echo '{}' >other/w/manifest.json && " RUN "--out other", 2, "not one of strew's");
  expect("printf '1,1\\n' >f.csv && printf 'domain: {size: [8, 4]}\\nchunks: 4\\nsteps: [sample: "
         "{min_distance: 1, fixed: f.csv}]' >f.yaml && "
         "strew run f.yaml --out inputs && printf '2,1\\n' >f.csv && strew run f.yaml --out inputs",
         2, "input file");
}

static void no_chunk_overwrites_an_input(void **state) {
  (void)state;
  expect(RUN "--out plain --set sample.fixed=plain/w/1_1.csv", 2, "would overwrite an input");
}

static void shards_and_devices_write_the_same_files(void **state) {
  (void)state;
  expect(RUN "--out shards --shard 1/3", 0, "lists 8 of 24");
  expect(RUN "--out shards --shard 2/3 & " RUN
             "--out shards --shard 3/3; wait; diff -r plain shards",
         0, "");
  expect(
      RUN
      "--out devices --set 'chunks={size: 20, devices: [scalar, auto, auto]}' && diff -r -x "
      "manifest.json plain devices && "
      "tail -n +2 plain/w/manifest.json >list && tail -n +2 devices/w/manifest.json | cmp - list",
      0, "made 24");
  expect("OCL_ICD_VENDORS=none " RUN
         "--out none --set 'chunks={size: 20, devices: [scalar, \"opencl:99\"]}'",
         3, "opencl");
  expect(RUN "--shard 4/3", 2, "I from 0 to N");
  expect(RUN "--shard 0/2 --set chunks=null", 2, "only a config with chunks");
}

static void a_failed_write_keeps_the_finished_chunks(void **state) {
  (void)state;
  expect("mkdir -p full/w && ln -s /dev/full full/w/4_0.csv && " RUN "--out full", 1,
         "No space left");
  expect("rm full/w/4_0.csv && mkdir full/w/meshes/1_2.glb && " RUN "--out full", 1, "1_2.glb");
  expect("rmdir full/w/meshes/1_2.glb && " RUN "--out full", 0, "made 11 chunks and kept 13");
  expect("diff -r plain full", 0, "");
  expect("touch wall && " RUN "--out wall", 2, "cannot write");
}

#define MPI_RUN                                                                                   \
  "ASAN_OPTIONS=detect_leaks=0 timeout 100 mpirun --allow-run-as-root --oversubscribe --bind-to " \
  "none -n 3 "                                                                                    \
  "--mca btl self,tcp --mca btl_tcp_if_include lo --mca oob_tcp_if_include lo --mca pml ob1 "

static void three_ranks_survive_the_loss_of_one(void **state) {
  (void)state;
  if (!HAS_MPI)
    skip();
  expect("ldd \"$(command -v strew)\" | grep mpi", 1, "");
  /* Rank 1 is held at its fourth chunk. */
  expect("mkdir -p ranks/w && mkfifo ranks/w/4_1.csv && { " MPI_RUN
         "sh -c 'echo $$ >rank$OMPI_COMM_WORLD_RANK; exec strew-mpi run w.yaml --out ranks' & "
         "for try in $(seq 6000); do grep -qs '\"1_1\".*]}' ranks/w/manifest.json* && break; sleep "
         "0.01; done; "
         "kill -9 \"$(cat rank1)\"; ! wait $! && rm ranks/w/4_1.csv; }",
         0, "");
  expect(MPI_RUN "strew-mpi run w.yaml --out ranks", 0, "shard 1/3 made 5 chunks and kept 3");
  expect("diff -r plain ranks", 0, "");
}

static void the_example_streams_the_same_world_with_any_threads(void **state) {
  (void)state;
  expect("for threads in 1 3; do " STREW_PROGRAM_FOLDER
         "/examples/stream w.yaml $threads 12 | grep checksum; done | uniq | wc -l | grep -x 1",
         0, "");
}

int run_chunk_tests(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(the_manifest_lists_bounds_and_digests),
      cmocka_unit_test(a_manifest_of_version_1_resumes),
      cmocka_unit_test(only_missing_and_damaged_chunks_are_made_again),
      cmocka_unit_test(a_killed_run_resumes),
      cmocka_unit_test(another_manifest_is_refused),
      cmocka_unit_test(no_chunk_overwrites_an_input),
      cmocka_unit_test(shards_and_devices_write_the_same_files),
      cmocka_unit_test(a_failed_write_keeps_the_finished_chunks),
      cmocka_unit_test(three_ranks_survive_the_loss_of_one),
      cmocka_unit_test(the_example_streams_the_same_world_with_any_threads),
  };
  return cmocka_run_group_tests(tests, set_up, tear_down_context);
}
