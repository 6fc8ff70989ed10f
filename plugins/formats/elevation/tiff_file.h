/* A TIFF file through libtiff, whose messages go to the caller and not to standard error. */
#ifndef STREW_FORMATS_TIFF_FILE_H
#define STREW_FORMATS_TIFF_FILE_H

#include "heightmap.h"

#include <tiffio.h>

typedef struct strew_tiff {
  TIFF *handle;
  FILE *file;
  uint64_t size;
  char error[200]; /* The first, or empty. */
} strew_tiff;

/* `mode` is TIFFOpen()'s. Returns false with `error` set. `tiff` must stay where it is. */
bool strew_tiff_open(strew_tiff *tiff, FILE *file, uint64_t size, const char *mode);

/* Writes nothing more, and leaves the FILE open. */
void strew_tiff_close(strew_tiff *tiff);

/* The values of a tag of this type that libtiff need not know, or NULL. Text ends with a zero. */
const void *strew_tiff_values(const strew_tiff *tiff, uint32_t tag, TIFFDataType type,
                              size_t *count);

/* Which way a file's rows and columns run, if not from the north-west. */
typedef struct strew_tiff_flips {
  bool rows, columns;
} strew_tiff_flips;

/* Fills in all of a placement but the numbers of columns and rows, which it needs. */
strew_status strew_tiff_read_place(const strew_source *source, const strew_tiff *tiff,
                                   strew_placement *placement, strew_tiff_flips *flips);

bool strew_tiff_write_place(const strew_tiff *tiff, const strew_placement *placement);

#endif
