/* Status codes and the few types that every other header needs.
 *
 * Growth: a compiled caller keeps working when a later version adds to a struct.
 * A struct that begins with `struct_size` grows at its end. Start from its defaults function.
 * A struct that ends with `reserved` keeps its size, and grows into that room. Leave it zero.
 * A struct that only the library makes, and hands out by pointer, grows at its end.
 * Any other struct, such as strew_numbers, never changes. Nor does an enum constant's value. */
#ifndef STREW_BASE_H
#define STREW_BASE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
#define STREW_LINKAGE extern "C"
#else
#define STREW_LINKAGE extern
#endif

#define STREW_API STREW_LINKAGE __attribute__((visibility("default")))
#define STREW_PRINTF(format_at) __attribute__((format(printf, format_at, (format_at) + 1)))

typedef enum strew_status {
  STREW_OK = 0,
  STREW_ERROR_RUN = 1,     /* The work failed, as when a disk is full. */
  STREW_ERROR_INPUT = 2,   /* A parameter, config or input file is wrong. */
  STREW_ERROR_BACKEND = 3, /* The requested backend is not available. */
  STREW_ERROR_MEMORY = 4,  /* An allocation failed. */
  STREW_ERROR_DEVICE = 5,  /* A device failed in the middle of the work. */
  STREW_CANCELLED = 6      /* The progress callback asked to stop. */
} strew_status;

/* Up to three numbers, such as one per axis. A count of 0 means "not given". */
typedef struct strew_numbers {
  int count;
  double values[3];
} strew_numbers;

/* The library's version, such as "0.1.0". */
STREW_API const char *strew_version(void);

/* Writes a size such as "1.5 GB", and returns `text`. */
STREW_API const char *strew_bytes_text(double bytes, char text[32]);

#endif
