/* The header of a NumPy array file. */
#ifndef STREW_FORMATS_NPY_HEADER_H
#define STREW_FORMATS_NPY_HEADER_H

#include "../common/sink.h"
#include "../formats.h"

typedef struct strew_npy_header {
  char letter; /* f, i, u or b: float, signed, unsigned or bool. */
  size_t item_size;
  bool is_big_endian, is_fortran_order;
  bool is_marked_as_grid; /* By a comment, which NumPy passes over. */
  size_t axis_count;      /* 2 or 3. */
  size_t shape[3];
} strew_npy_header;

/* Also checks that the file holds the whole array, and leaves it at the first value. */
strew_status strew_npy_header_read(const strew_source *source, strew_npy_header *header);

/* For little-endian values in C order. */
void strew_npy_header_write(strew_sink *sink, const strew_npy_header *header);

#endif
