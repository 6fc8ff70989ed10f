/* For functions that take no context and are too short to change the floating-point modes in every
 * call. They do so only where the host has left the default ones. */
#ifndef STREW_COMMON_FLOAT_MODES_H
#define STREW_COMMON_FLOAT_MODES_H

#include <fenv.h>
#include <stdbool.h>
#include <stdint.h>

static inline bool strew_has_default_float_modes(void) {
#if defined __x86_64__
  enum { STICKY_FLAGS = 0x3F, DEFAULT_MODES = 0x1F80 };
  return (__builtin_ia32_stmxcsr() | STICKY_FLAGS) == (DEFAULT_MODES | STICKY_FLAGS);
#elif defined __aarch64__
  uint64_t control;
  __asm__ volatile("mrs %0, fpcr" : "=r"(control));
  return !control;
#else
  return false;
#endif
}

/* Returns the host's, for fesetenv(). The work between the two must be a call that is not inlined,
 * or the compiler may move it out. */
static inline fenv_t strew_set_default_float_modes(void) {
  fenv_t before;
  fegetenv(&before);
  fesetenv(FE_DFL_ENV);
  return before;
}

#endif
