/* What the tests of file formats share. */
#ifndef STREW_TEST_FILES_H
#define STREW_TEST_FILES_H

#include "support.h"

typedef struct file_bytes {
  uint8_t *bytes; /* Followed by a zero. The caller frees them. */
  size_t size;
} file_bytes;

file_bytes load_file(const char *path);
void save_file(const char *path, const void *bytes, size_t size);
void assert_file_text(const char *path, const char *text);

strew_status try_read(strew_context *context, const char *path, strew_result **result);
strew_status try_write(strew_context *context, const strew_result *result, const char *path);
strew_result *read_file(strew_context *context, const char *path);
void assert_unreadable(strew_context *context, const char *path, const char *cause);

strew_points *make_points(strew_context *context, int dimensions, size_t count,
                          const double *positions);

/* With a spacing of 1, and a "height" of floats unless `heights` is NULL. */
strew_grid *make_grid(strew_context *context, size_t columns, size_t rows, const float *heights);

strew_mesh *make_mesh(strew_context *context, size_t count, const double *positions,
                      size_t triangle_count, const uint32_t *triangles);

/* Replaces `*result` by one with the attribute. */
void add_attribute(strew_context *context, strew_result **result, const char *name, strew_type type,
                   int components, const void *values);

/* Paints it all in one opaque colour. */
void add_color(strew_context *context, strew_result **result, uint8_t red, uint8_t green,
               uint8_t blue);

/* Also frees both. */
void assert_same_result(strew_context *context, strew_result *one, strew_result *other);

/* A PNG as libpng alone reads it, in 8-bit RGBA. */
typedef struct picture {
  size_t width, height;
  uint8_t (*pixels)[4]; /* The caller frees them. */
} picture;

picture load_picture(const char *path);

#endif
