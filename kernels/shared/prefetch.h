/* Asking a CPU for memory ahead of time. OpenCL devices overlap the loads of their items instead.
 */
#ifndef STREW_PREFETCH_H
#define STREW_PREFETCH_H

#ifdef __OPENCL_VERSION__
#define PREFETCHES false
#define PREFETCH(address) (void)(address)
#else
#define PREFETCHES true
#define PREFETCH(address) __builtin_prefetch(address)
#endif

#endif
