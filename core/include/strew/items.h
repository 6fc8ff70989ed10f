/* What it takes to call a kernel on the host. */
#ifndef STREW_ITEMS_H
#define STREW_ITEMS_H

#include <stdint.h>

/* Items [x, x + width) by [y, y + height). `x` is a multiple of 16, and no side is 0. */
typedef struct strew_items {
  uint32_t x, y, width, height;
} strew_items;

/* Runs a kernel on the calling thread, with buffers in host memory. */
typedef void strew_host_entry(const void *args, void *const *buffers, strew_items items);

/* An array's first elements, as arguments. */
#define STREW_FIRST_1(list) (list)[0]
#define STREW_FIRST_2(list) STREW_FIRST_1(list), (list)[1]
#define STREW_FIRST_3(list) STREW_FIRST_2(list), (list)[2]
#define STREW_FIRST_4(list) STREW_FIRST_3(list), (list)[3]
#define STREW_FIRST_5(list) STREW_FIRST_4(list), (list)[4]
#define STREW_FIRST_6(list) STREW_FIRST_5(list), (list)[5]
#define STREW_FIRST_7(list) STREW_FIRST_6(list), (list)[6]
#define STREW_FIRST_8(list) STREW_FIRST_7(list), (list)[7]
#define STREW_FIRST_9(list) STREW_FIRST_8(list), (list)[8]
#define STREW_FIRST_10(list) STREW_FIRST_9(list), (list)[9]
#define STREW_FIRST_11(list) STREW_FIRST_10(list), (list)[10]
#define STREW_FIRST_12(list) STREW_FIRST_11(list), (list)[11]

#endif
