/* On AMD's Zen, Mesa unloads llvmpipe with a table still allocated, and no suppression can name a
 * library that is gone. So under ASan the tests unload nothing. */
#include <dlfcn.h>

#ifdef __SANITIZE_ADDRESS__
int dlclose(void *library) {
  (void)library;
  return 0;
}
#endif
