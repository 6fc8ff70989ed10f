/* For authors of drivers. A driver owns memory and launches kernels; it knows no geometry.
 * It is a module named strew-driver-NAME.so that exports one strew_driver, `strew_driver_entry`. */
#ifndef STREW_DRIVER_H
#define STREW_DRIVER_H

#include <strew/context.h>
#include <strew/items.h>

/* Rises only with a change that compiled drivers would not survive. */
enum { STREW_DRIVER_VERSION = 1 };

enum {
  STREW_MAX_KERNEL_BUFFERS = 12,
  /* OpenCL promises 1024 bytes for these, the buffers and the rest together. */
  STREW_MAX_ARGS_SIZE = 800,
  STREW_KERNEL_VARIANTS = 5,
  /* Every buffer is this much longer than asked, so that the last vector may overhang. */
  STREW_BUFFER_SLACK = 512,
};

/* A kernel is a function (x, y, args, buffer...), called once per item of a rectangle.
 * Descriptors are static, so a driver may know one by its address. */
typedef struct strew_kernel {
  unsigned index; /* Its place among the library's kernels. */
  const char *name;
  const char *args_type;
  size_t args_size;
  unsigned buffer_count;
  unsigned written_count; /* The last buffers are the written ones. */
  bool uses_lanes;        /* One call does LANES items along x. */
  const char *source;     /* OpenCL C, complete. Kernels of one family share the pointer. */
  /* A variant is the same kernel for one case only, and may compile far sooner. A driver that
   * compiles defines VARIANT as this number, which is 0 for the general kernel. */
  unsigned variant;
  const struct strew_kernel *variants; /* Numbers 1 to STREW_KERNEL_VARIANTS. */
  strew_host_entry *own_entry; /* Only for a kernel outside the library, which has no index. */
  uint64_t reserved[4];
} strew_kernel;

/* Any kernel as plain C. Threads may call it at the same time for different items. */
STREW_API strew_host_entry *strew_kernel_entry(const strew_kernel *kernel);

/* sums (rows by columns) += left (rows by depth) times right (depth by columns).
 * Each matrix is packed row by row, and each element is a real and an imaginary float. */
typedef struct strew_product {
  size_t rows, columns, depth;
} strew_product;

/* Where a driver says why a call failed. */
typedef struct strew_reason {
  char text[480];
} strew_reason;

typedef struct strew_driver_device {
  strew_device_info info; /* The core fills in `selector`. */
  double speed;           /* A guess, in multiples of the scalar driver's. */
  bool shares_memory;     /* With the host. The core then calls `share` in place of `allocate`. */
  uint64_t reserved[4];
} strew_driver_device;

typedef struct strew_driver {
  uint32_t version;        /* STREW_DRIVER_VERSION; always the first member. */
  const char *kernels;     /* The fingerprint of its compiled-in kernels, or NULL if it has none. */
  double start_up_seconds; /* `auto` does not start a driver that cannot earn this back. */
  bool has_many_devices;   /* Its selectors are NAME:INDEX. */

  /* Describes up to `capacity` devices and returns how many. With none, gives the reason.
   * `capacity` is at least 1. */
  size_t (*list)(strew_driver_device *devices, size_t capacity, strew_reason *reason);
  /* Both may be NULL if there is nothing to set up. */
  strew_status (*open)(size_t index, void **device, strew_reason *reason);
  void (*close)(void *device);

  /* These four are NULL in a driver that works in host memory: `launch` then gets host pointers.
   * `upload` and `download` return when the host's array may be used again. */
  strew_status (*allocate)(void *device, size_t bytes, void **memory, strew_reason *reason);
  void (*release)(void *device, void *memory);
  strew_status (*upload)(void *device, void *memory, const void *from, size_t bytes,
                         strew_reason *reason);
  strew_status (*download)(void *device, void *memory, size_t offset, void *to, size_t bytes,
                           strew_reason *reason);

  /* Launches run in order, and may return before they are done. `threads` is 0 for the default. */
  strew_status (*launch)(void *device, const strew_kernel *kernel, const void *args,
                         void *const *memories, strew_items items, int threads,
                         strew_reason *reason);
  /* Optional, for buffers over the device's largest. As `launch`, but memories[n] holds only a
   * window of its buffer, from byte origins[n] on. The items touch nothing outside the windows. */
  strew_status (*launch_batch)(void *device, const strew_kernel *kernel, const void *args,
                               void *const *memories, const uint64_t *origins, strew_items items,
                               strew_reason *reason);
  /* Waits for all launches. NULL if `launch` does. */
  strew_status (*finish)(void *device, strew_reason *reason);

  /* Optional: a product through a BLAS library, in order with the launches. `memories` are left,
   * right and sums. STREW_ERROR_BACKEND says that the library is missing or cannot serve this
   * device, and that the sums are untouched. */
  strew_status (*multiply)(void *device, strew_product shape, void *const *memories,
                           strew_reason *reason);

  /* For devices with `shares_memory`. `share` makes device memory of the host's array, whose
   * contents it keeps; the array outlives it. `reclaim` waits for all launches, and makes what they
   * wrote to the first `bytes`, which may be 0, readable in that array. */
  strew_status (*share)(void *device, void *host, size_t bytes, void **memory,
                        strew_reason *reason);
  strew_status (*reclaim)(void *device, void *memory, size_t bytes, strew_reason *reason);

  /* Optional: the time that it has spent on building and loading kernels since it was opened. */
  double (*compile_seconds)(void *device);
  uint64_t reserved[16];
} strew_driver;

STREW_API const strew_driver strew_driver_entry;

#endif
