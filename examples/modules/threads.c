/* A driver that runs kernels on threads of its own, as it might on an engine's job system.
 *
 *   cc -std=c11 -O2 -shared -fPIC -pthread threads.c -o strew-driver-threads.so \
 *      $(pkg-config --cflags --libs strew)
 */
#include <pthread.h>
#include <strew/driver.h>

enum { THREADS = 4 };

typedef struct piece {
  strew_host_entry *entry;
  const void *args;
  void *const *memories;
  strew_items items;
  pthread_t thread;
  bool has_thread;
} piece;

static size_t list(strew_driver_device *devices, size_t capacity, strew_reason *reason) {
  (void)capacity, (void)reason;
  /* Threads that start anew for each launch gain little, so `auto` should pass this over. */
  devices[0] = (strew_driver_device){
      .info = {.name = "Four threads", .platform = "host", .compute_units = THREADS}, .speed = 0.9};
  return 1;
}

static void *run_piece(void *given) {
  const piece *own = given;
  if (own->items.width && own->items.height)
    own->entry(own->args, own->memories, own->items);
  return NULL;
}

static uint32_t edge(uint32_t length, uint32_t index) {
  return (uint32_t)((uint64_t)length * index / THREADS);
}

/* Items are independent, so any cut gives the same bytes. */
static strew_items part_of(strew_items items, uint32_t index) {
  uint32_t *start = items.height >= THREADS ? &items.y : &items.x;
  uint32_t *length = items.height >= THREADS ? &items.height : &items.width;
  *start += edge(*length, index);
  *length = edge(*length, index + 1) - edge(*length, index);
  return items;
}

static strew_status launch(void *device, const strew_kernel *kernel, const void *args,
                           void *const *memories, strew_items items, int threads,
                           strew_reason *reason) {
  (void)device, (void)threads, (void)reason;
  piece pieces[THREADS];
  for (uint32_t index = 0; index < THREADS; index++) {
    piece *own = &pieces[index];
    *own = (piece){.entry = strew_kernel_entry(kernel),
                   .args = args,
                   .memories = memories,
                   .items = part_of(items, index)};
    /* A new thread inherits the default floating-point modes. One from a pool must set them. */
    own->has_thread = pthread_create(&own->thread, NULL, run_piece, own) == 0;
    if (!own->has_thread)
      run_piece(own);
  }
  for (uint32_t index = 0; index < THREADS; index++)
    if (pieces[index].has_thread)
      pthread_join(pieces[index].thread, NULL);
  return STREW_OK;
}

const strew_driver strew_driver_entry = {
    .version = STREW_DRIVER_VERSION, .list = list, .launch = launch};
