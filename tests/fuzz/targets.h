/* One entry point for each parser. libFuzzer and the tests both go through these. */
#ifndef STREW_TEST_FUZZ_TARGETS_H
#define STREW_TEST_FUZZ_TARGETS_H

#include <strew/strew.h>

typedef struct input {
  char *bytes; /* The target may change them. A zero follows them. */
  size_t size;
} input;

typedef struct target {
  const char *name; /* Also that of its folder under inputs/, and of its dictionary. */
  bool (*feed)(strew_context *context, input given); /* Returns whether the input was accepted. */
} target;

/* Ends with a NULL name. */
extern const target targets[];

/* Fills the working directory with the files that configs name, and keeps jobs small. */
void prepare_targets(strew_context *context);

bool feed(const target *chosen, strew_context *context, const void *bytes, size_t size);

/* Each program defines what happens when a property does not hold. It does not return. */
void broken(const char *property, const char *detail);

/* ---- For the targets ---- */

#define require(property, detail) ((property) ? (void)0 : broken(#property, detail))

void save(const char *path, input contents);

/* Cuts `whole` at its first form feed, and returns the rest, which may be empty. */
input cut_off_second(input *whole);

/* A refusal lays the blame on the input, in one line. Returns whether `status` is none. */
bool is_accepted(strew_context *context, strew_status status);

bool feed_asc(strew_context *context, input given);
bool feed_config(strew_context *context, input given);
bool feed_csv(strew_context *context, input given);
bool feed_jpeg(strew_context *context, input given);
bool feed_manifest(strew_context *context, input given);
bool feed_npy(strew_context *context, input given);
bool feed_obj(strew_context *context, input given);
bool feed_ply(strew_context *context, input given);
bool feed_png(strew_context *context, input given);
bool feed_report(strew_context *context, input given);
bool feed_stl(strew_context *context, input given);
bool feed_tiff(strew_context *context, input given);
bool feed_tiles(strew_context *context, input given);

#endif
