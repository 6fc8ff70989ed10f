/* ThreadSanitizer cannot see how libgomp starts and ends a team, so this tells it. */
#include <dlfcn.h>

#if defined __SANITIZE_THREAD__ && defined _OPENMP
#include <sanitizer/tsan_interface.h>

typedef void work_fn(void *shared);
typedef void parallel_fn(work_fn *work, void *shared, unsigned threads, unsigned flags);
parallel_fn GOMP_parallel;

typedef struct team {
  work_fn *work;
  void *shared;
} team;

static void work_in_order(void *user) {
  team *own = user;
  __tsan_acquire(&own->work);
  own->work(own->shared);
  __tsan_release(&own->shared);
}

void GOMP_parallel(work_fn *work, void *shared, unsigned threads, unsigned flags) {
  parallel_fn *real;
  *(void **)&real = dlsym(dlopen("libgomp.so.1", RTLD_NOW), "GOMP_parallel");
  team own = {work, shared};
  __tsan_release(&own.work);
  real(work_in_order, &own, threads, flags);
  __tsan_acquire(&own.shared);
}
#endif
