/* For steps outside the library: a kernel that is written once and runs on every driver. */
#ifndef STREW_KERNEL_H
#define STREW_KERNEL_H

#include <strew/driver.h>

/* Goes before the type that a buffer points to. */
#define STREW_GLOBAL

/* Defines the strew_kernel `name`_kernel. The last argument is code in what C11 and OpenCL C 1.2
 * share, with no macro or directive. It declares the type `args_type` and the function
 *
 *   static void name(uint32_t x, uint32_t y, const args_type *args, STREW_GLOBAL T *buffer...)
 *
 * which has `buffer_count` buffers and writes the last `written_count` of them.
 * Compile it with -ffp-contract=off, or its results will depend on the machine. */
#define STREW_KERNEL(name, args_type, buffer_count, written_count, ...)                 \
  __VA_ARGS__                                                                           \
  static void name##_on_host(const void *given, void *const *list, strew_items items) { \
    const args_type args = *(const args_type *)given;                                   \
    for (uint32_t y = items.y; y < items.y + items.height; y++)                         \
      for (uint32_t x = items.x; x < items.x + items.width; x++)                        \
        name(x, y, &args, STREW_FIRST_##buffer_count(list));                            \
  }                                                                                     \
  static const strew_kernel name##_kernel = {0,                                         \
                                             #name,                                     \
                                             #args_type,                                \
                                             sizeof(args_type),                         \
                                             buffer_count,                              \
                                             written_count,                             \
                                             false,                                     \
                                             STREW_KERNEL_PRELUDE #__VA_ARGS__,         \
                                             0,                                         \
                                             NULL,                                      \
                                             name##_on_host,                            \
                                             {0}}

#define STREW_KERNEL_PRELUDE                                                    \
  "#pragma OPENCL FP_CONTRACT OFF\n"                                            \
  "#ifdef cl_khr_fp64\n#pragma OPENCL EXTENSION cl_khr_fp64 : enable\n#endif\n" \
  "#define STREW_GLOBAL __global\n"                                             \
  "#define int8_t char\n#define uint8_t uchar\n#define int16_t short\n"         \
  "#define uint16_t ushort\n#define int32_t int\n#define uint32_t uint\n"       \
  "#define int64_t long\n#define uint64_t ulong\n"

#endif
