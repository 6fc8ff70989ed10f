#include "targets.h"

#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

const target targets[] = {{"asc", feed_asc},           {"config", feed_config},
                          {"csv", feed_csv},           {"jpeg", feed_jpeg},
                          {"manifest", feed_manifest}, {"npy", feed_npy},
                          {"obj", feed_obj},           {"ply", feed_ply},
                          {"png", feed_png},           {"report", feed_report},
                          {"stl", feed_stl},           {"tiff", feed_tiff},
                          {"tiles", feed_tiles},       {NULL, NULL}};

#define SEED(path) STREW_SOURCE_ROOT "/tests/fuzz/inputs/" path

void prepare_targets(strew_context *context) {
  /* Small stand-ins for the inputs of the example configs. */
  static const char *const links[][2] = {
      {"balls.jpg", SEED("jpeg/baseline.jpg")}, {"cloud.csv", SEED("csv/space.csv")},
      {"coast.png", SEED("png/mask.png")},      {"model.tif", SEED("tiff/floats.tif")},
      {"pawn.obj", SEED("obj/cube.obj")},       {"set.tiles", SEED("tiles/plane.tiles")},
      {"spiral.csv", SEED("csv/plain.csv")}};
  for (size_t index = 0; index < sizeof links / sizeof *links; index++)
    require(symlink(links[index][1], links[index][0]) == 0, links[index][0]);
  /* strew plans within this limit and Linux does not enforce it, so the sanitizers still run. */
  struct rlimit limit;
  getrlimit(RLIMIT_RSS, &limit);
  limit.rlim_cur = 32 << 20;
  require(setrlimit(RLIMIT_RSS, &limit) == 0, "");
  require(strew_set_threads(context, 1) == STREW_OK, "");
}

bool feed(const target *chosen, strew_context *context, const void *bytes, size_t size) {
  const input copy = {calloc(size + 1, 1), size};
  if (!copy.bytes)
    abort();
  memcpy(copy.bytes, bytes, size);
  const bool was_accepted = chosen->feed(context, copy);
  free(copy.bytes);
  return was_accepted;
}

void save(const char *path, input contents) {
  /* Truncating to nothing first would make some file systems write to the disk. */
  const int file = open(path, O_WRONLY | O_CREAT | O_CLOEXEC, 0600);
  require(write(file, contents.bytes, contents.size) == (ssize_t)contents.size &&
              ftruncate(file, (off_t)contents.size) == 0 && close(file) == 0,
          path);
}

input cut_off_second(input *whole) {
  char *mark = memchr(whole->bytes, '\f', whole->size);
  if (!mark)
    return (input){whole->bytes + whole->size, 0};
  const input second = {mark + 1, whole->size - (size_t)(mark + 1 - whole->bytes)};
  whole->size = (size_t)(mark - whole->bytes);
  *mark = '\0';
  return second;
}

bool is_accepted(strew_context *context, strew_status status) {
  if (status == STREW_OK)
    return true;
  const char *message = strew_error_message(context);
  require(status == STREW_ERROR_INPUT || status == STREW_ERROR_BACKEND, message);
  require(*message && !strpbrk(message, "\n\r\033"), message);
  return false;
}
