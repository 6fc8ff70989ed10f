/* The kernels as host functions. */
#ifndef STREW_HOST_ENTRIES_H
#define STREW_HOST_ENTRIES_H

#include <strew/driver.h>

/* Runs a kernel on a rectangle of items. Tables of these are indexed by strew_kernel's `index`. */
typedef void strew_host_entry(const void *args, void *const *buffers, strew_items items);

#define STREW_JOINED_NAME(set, name) strew_##set##_##name
#define STREW_ENTRY_NAME(set, name) STREW_JOINED_NAME(set, name)

#endif
