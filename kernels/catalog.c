#include "catalog.h"

#include "all_args.h"
#include "kernel_fingerprint.h"
#include "kernel_sources.h"

/* Stands for any width above 1 in list.h. */
#undef LANES
#define LANES 2

enum {
#define KERNEL_ENTRY(family, name, ...) INDEX_##name,
#include "list.h"
#undef KERNEL_ENTRY
};

#define KERNEL_ENTRY(family, name, args, step, buffers, written) \
  const strew_kernel strew_kernel_##name = {                     \
      INDEX_##name, #name,   #args,      sizeof(args),           \
      buffers,      written, (step) > 1, (const char *)source_##family};
#include "list.h"
#undef KERNEL_ENTRY

const char strew_kernel_fingerprint[] = KERNEL_FINGERPRINT;
