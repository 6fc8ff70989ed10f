/* What a PLY file's header says. */
#ifndef STREW_FORMATS_PLY_HEADER_H
#define STREW_FORMATS_PLY_HEADER_H

#include "model.h"

enum { PLY_MAX_ELEMENTS = 32, PLY_MAX_PROPERTIES = 512 };

typedef struct ply_type {
  enum { PLY_UNSIGNED, PLY_SIGNED, PLY_FLOAT } kind;
  size_t size; /* 0 for none. */
} ply_type;

typedef struct ply_property {
  strew_cell name;
  ply_type type, count_type; /* The second is for lists. */
} ply_property;

typedef struct ply_element {
  strew_cell name;
  size_t count;
  const ply_property *properties;
  size_t property_count;
} ply_element;

typedef struct ply_file {
  char *bytes; /* The caller frees them, also after a failure. */
  size_t size;
  enum { PLY_UNSTATED, PLY_TEXT, PLY_LITTLE_ENDIAN, PLY_BIG_ENDIAN } form;
  bool is_flat, is_decoded;
  ply_element elements[PLY_MAX_ELEMENTS];
  ply_property properties[PLY_MAX_PROPERTIES];
  size_t element_count, property_count;
  const ply_element *vertices;
  const ply_property *axes[3]; /* z may be NULL. */
  strew_scanner scanner;       /* On the header's last line or, if binary, at the data. */
} ply_file;

/* Loads up to `size` bytes, and refuses a header that states more than the file can hold. */
strew_status strew_ply_open(const strew_source *source, size_t size, ply_file *file);

/* NULL if the element has no such property, or if it is a list and that is not asked for. */
const ply_property *strew_ply_property(const ply_element *element, const char *name, bool is_list);

/* Makes attributes of the vertices' other properties. `columns` has the values of each, or NULL. */
void strew_ply_add_attributes(strew_job *job, const ply_file *file, double **columns,
                              strew_result *result);

#endif
