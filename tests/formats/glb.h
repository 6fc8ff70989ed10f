/* Reading GLB files back. */
#ifndef STREW_TEST_GLB_H
#define STREW_TEST_GLB_H

#include "files.h"

#include <jansson.h>

typedef struct glb {
  file_bytes file;
  json_t *root, *primitive; /* The first mesh's, or NULL. */
  const uint8_t *buffer;
} glb;

glb load_glb(const char *path);
void free_glb(glb model);

uint32_t word_at(const uint8_t *bytes);
json_t *item(const json_t *object, const char *key, size_t index);
size_t whole(const json_t *object, const char *key);

/* The contents of the accessor with this number. */
const void *glb_array(glb model, size_t number);

#endif
