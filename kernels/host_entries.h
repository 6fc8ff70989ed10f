/* The kernels as host functions. Tables of these are indexed by strew_kernel's `index`. */
#ifndef STREW_HOST_ENTRIES_H
#define STREW_HOST_ENTRIES_H

#include <strew/items.h>

#define STREW_JOINED_NAME(set, name) strew_##set##_##name
#define STREW_ENTRY_NAME(set, name) STREW_JOINED_NAME(set, name)

#endif
