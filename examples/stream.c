/* stream CONFIG [THREADS [FRAMES]]
 *
 * A camera wanders over the endless world of a 2D config with chunks. Each frame it asks worker
 * threads for the chunks that have come into view, and they fill the buffers of those that left. */
#include <math.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <strew/strew.h>
#include <time.h>

enum { VIEW = 5, SLOTS = VIEW * VIEW, MOST_THREADS = 64, MOST_FRAMES = 1000 };

/* Where an engine would have a vertex buffer. A chunk always takes the slot of its index modulo
 * the view, so one that comes into view replaces one that has left. */
typedef struct slot {
  int64_t index[2];
  enum { EMPTY, WANTED, BUSY, READY } state;
  float *vertices; /* x, y and height, from the chunk's corner. */
  size_t count, room;
} slot;

typedef struct stream {
  const char *config;
  pthread_mutex_t lock;
  pthread_cond_t changed;
  slot slots[SLOTS];
  bool is_over;
  double latencies[SLOTS * MOST_FRAMES];
  size_t made;
} stream;

static double milliseconds(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return 1e3 * (double)time.tv_sec + 1e-6 * (double)time.tv_nsec;
}

static void must(const strew_context *context, bool is_well) {
  if (is_well)
    return;
  fprintf(stderr, "stream: %s\n", context ? strew_error_message(context) : "out of memory");
  _Exit(1);
}

static void fill_slot(strew_context *context, strew_pipeline *pipeline, slot *own) {
  strew_result *chunk = NULL;
  const int64_t index[3] = {own->index[0], own->index[1], 0};
  must(context, strew_pipeline_make_chunk(context, pipeline, index, 1, NULL, &chunk) == STREW_OK);
  own->count = strew_result_count(chunk);
  if (own->count > own->room) {
    free(own->vertices);
    own->room = own->count + own->count / 4;
    own->vertices = malloc(3 * own->room * sizeof *own->vertices);
    must(NULL, own->vertices);
  }
  const strew_chunk_summary *layout = strew_pipeline_chunks(pipeline);
  const size_t axes = (size_t)strew_result_dimensions(chunk);
  const double *positions = strew_result_positions(context, chunk);
  const float *heights = strew_result_attribute(chunk, "height")
                             ? strew_result_values(context, chunk, "height")
                             : NULL;
  must(context, positions || !own->count);
  for (size_t vertex = 0; vertex < own->count; vertex++) {
    for (size_t axis = 0; axis < 2; axis++)
      own->vertices[3 * vertex + axis] =
          (float)(positions[vertex * axes + axis] - layout->origin[axis] -
                  (double)index[axis] * layout->size[axis]);
    own->vertices[3 * vertex + 2] = heights ? heights[vertex] : 0;
  }
  strew_result_free(chunk);
}

/* With the lock held. NULL when all is over. */
static slot *await_wish(stream *all) {
  for (; !all->is_over; pthread_cond_wait(&all->changed, &all->lock))
    for (slot *own = all->slots; own < all->slots + SLOTS; own++)
      if (own->state == WANTED)
        return own;
  return NULL;
}

/* Each thread has a context and a pipeline of its own, and computes on that thread alone. */
static void *work(void *user) {
  stream *all = user;
  strew_context *context = strew_context_create();
  strew_pipeline *pipeline = NULL;
  must(NULL, context);
  must(context, strew_set_threads(context, 1) == STREW_OK &&
                    strew_pipeline_load(context, all->config, &pipeline) == STREW_OK);
  pthread_mutex_lock(&all->lock);
  for (slot *own = NULL; (own = await_wish(all));) {
    own->state = BUSY;
    pthread_mutex_unlock(&all->lock);
    const double start = milliseconds();
    fill_slot(context, pipeline, own);
    const double latency = milliseconds() - start;
    pthread_mutex_lock(&all->lock);
    own->state = READY;
    all->latencies[all->made++] = latency;
    pthread_cond_broadcast(&all->changed);
  }
  pthread_mutex_unlock(&all->lock);
  strew_pipeline_free(pipeline);
  strew_context_free(context);
  return NULL;
}

/* Waits for the whole view, where a game would draw what is ready. Returns a sum of what it sees.
 */
static double look_from(stream *all, double x, double y) {
  double sum = 0;
  pthread_mutex_lock(&all->lock);
  for (int64_t seen = 0; seen < SLOTS; seen++) {
    const int64_t index[2] = {(int64_t)floor(x) + seen % VIEW - VIEW / 2,
                              (int64_t)floor(y) + seen / VIEW - VIEW / 2};
    slot *own =
        &all->slots[(index[0] % VIEW + VIEW) % VIEW + (index[1] % VIEW + VIEW) % VIEW * VIEW];
    if (own->state == EMPTY || own->index[0] != index[0] || own->index[1] != index[1])
      *own = (slot){{index[0], index[1]}, WANTED, own->vertices, 0, own->room};
  }
  pthread_cond_broadcast(&all->changed);
  for (const slot *own = all->slots; own < all->slots + SLOTS; own++) {
    while (own->state != READY)
      pthread_cond_wait(&all->changed, &all->lock);
    for (size_t number = 0; number < 3 * own->count; number++)
      sum += own->vertices[number];
  }
  pthread_mutex_unlock(&all->lock);
  return sum;
}

static int compare_numbers(const void *a, const void *b) {
  return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

int main(int count, char **arguments) {
  static stream all = {.lock = PTHREAD_MUTEX_INITIALIZER, .changed = PTHREAD_COND_INITIALIZER};
  const long thread_count = count > 2 ? strtol(arguments[2], NULL, 10) : 2;
  const long frames = count > 3 ? strtol(arguments[3], NULL, 10) : 120;
  if (count < 2 || thread_count < 1 || thread_count > MOST_THREADS || frames < 1 ||
      frames > MOST_FRAMES) {
    fputs("usage: stream CONFIG [THREADS, to 64 [FRAMES, to 1000]]\n", stderr);
    return 2;
  }
  all.config = arguments[1];
  pthread_t threads[MOST_THREADS];
  for (long thread = 0; thread < thread_count; thread++)
    must(NULL, !pthread_create(&threads[thread], NULL, work, &all));
  double checksum = 0;
  for (long frame = 0; frame < frames; frame++)
    checksum += look_from(&all, 0.25 * (double)frame, 4 * sin(0.05 * (double)frame));
  pthread_mutex_lock(&all.lock);
  all.is_over = true;
  pthread_cond_broadcast(&all.changed);
  pthread_mutex_unlock(&all.lock);
  for (long thread = 0; thread < thread_count; thread++)
    pthread_join(threads[thread], NULL);

  qsort(all.latencies, all.made, sizeof *all.latencies, compare_numbers);
  printf("%zu chunks, checksum %.17g\n", all.made, checksum);
  printf("latency per chunk: median %.1f ms, 95%% within %.1f ms, longest %.1f ms\n",
         all.latencies[all.made / 2], all.latencies[all.made * 95 / 100],
         all.latencies[all.made - 1]);
  for (size_t index = 0; index < SLOTS; index++)
    free(all.slots[index].vertices);
  return 0;
}
