/* A word into which any number of a launch's items store the same value. */
#ifndef STREW_FLAGS_H
#define STREW_FLAGS_H

#ifdef __OPENCL_VERSION__
#define RAISE_FLAG(flag, value) (*(flag) = (value))
#else
/* The same instruction as a plain store, which in C would be a data race. */
#define RAISE_FLAG(flag, value) __atomic_store_n(flag, value, __ATOMIC_RELAXED)
#endif

#endif
