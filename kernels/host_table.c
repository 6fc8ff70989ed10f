/* The host functions of one instruction set, which the build names as SET. */
#include "host_entries.h"

#define KERNEL_ENTRY(family, name, ...) strew_host_entry STREW_ENTRY_NAME(SET, name);
#include "list.h"
#undef KERNEL_ENTRY

extern strew_host_entry *const STREW_ENTRY_NAME(SET, entries)[];
strew_host_entry *const STREW_ENTRY_NAME(SET, entries)[] = {
#define KERNEL_ENTRY(family, name, ...) STREW_ENTRY_NAME(SET, name),
#include "list.h"
};
