/* Refuses a compiler or a flag with which results would differ from every other build's. */
#include <float.h>
#include <strew/base.h>

#if defined(__FAST_MATH__) || __FINITE_MATH_ONLY__
#error "strew cannot be built with -ffast-math, -Ofast or -ffinite-math-only"
#endif

/* 16 differs from 0 only for half floats. */
_Static_assert(FLT_EVAL_METHOD == 0 || FLT_EVAL_METHOD == 16,
               "strew cannot be built for x87 arithmetic; use -msse2 -mfpmath=sse");
_Static_assert(_Generic(0.1, double : 1, default : 0),
               "strew cannot be built with -fsingle-precision-constant");
_Static_assert(sizeof(strew_status) == sizeof(int), "strew cannot be built with -fshort-enums");
