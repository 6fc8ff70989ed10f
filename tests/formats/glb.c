#include "glb.h"

#include <stdlib.h>
#include <string.h>

uint32_t word_at(const uint8_t *bytes) {
  uint32_t word;
  memcpy(&word, bytes, sizeof word);
  return word;
}

json_t *item(const json_t *object, const char *key, size_t index) {
  return json_array_get(json_object_get(object, key), index);
}

size_t whole(const json_t *object, const char *key) {
  assert_true(json_is_integer(json_object_get(object, key)));
  return (size_t)json_integer_value(json_object_get(object, key));
}

glb load_glb(const char *path) {
  glb model = {.file = load_file(path)};
  const uint8_t *bytes = model.file.bytes;
  size_t length = word_at(bytes + 12);
  assert_memory_equal(bytes, "glTF\2\0\0\0", 8);
  assert_int_equal(word_at(bytes + 8), model.file.size);
  assert_true(length % 4 == 0 && model.file.size % 4 == 0);
  model.root = json_loadb((const char *)bytes + 20, length, 0, NULL);
  assert_non_null(model.root);
  model.primitive = item(item(model.root, "meshes", 0), "primitives", 0);
  if (model.primitive) {
    model.buffer = bytes + 28 + length;
    assert_int_equal(word_at(bytes + 20 + length), model.file.size - 28 - length);
  } else {
    assert_int_equal(model.file.size, 20 + length);
  }
  return model;
}

void free_glb(glb model) {
  json_decref(model.root);
  free(model.file.bytes);
}

const void *glb_array(glb model, size_t number) {
  json_t *view =
      item(model.root, "bufferViews", whole(item(model.root, "accessors", number), "bufferView"));
  assert_int_equal(whole(view, "byteOffset") % 4, 0);
  assert_true(whole(view, "byteOffset") + whole(view, "byteLength") <=
              whole(item(model.root, "buffers", 0), "byteLength"));
  return model.buffer + whole(view, "byteOffset");
}
