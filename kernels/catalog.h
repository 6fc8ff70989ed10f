/* The kernels' descriptors, for the host code that launches them. */
#ifndef STREW_CATALOG_H
#define STREW_CATALOG_H

#include <strew/driver.h>

#define KERNEL_ENTRY(family, name, ...) extern const strew_kernel strew_kernel_##name;
#include "list.h"
#undef KERNEL_ENTRY

/* A hash of every kernel's source. A driver that has kernels compiled in must match it. */
extern const char strew_kernel_fingerprint[];

#endif
