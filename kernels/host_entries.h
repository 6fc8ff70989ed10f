/* The kernels as host functions. host_entries.c is compiled once per instruction set. */
#ifndef STREW_HOST_ENTRIES_H
#define STREW_HOST_ENTRIES_H

#include <strew/driver.h>

/* Runs a kernel on a rectangle of items. Tables of these are indexed by strew_kernel's `index`. */
typedef void strew_host_entry(const void *args, void *const *buffers, strew_items items);

#endif
