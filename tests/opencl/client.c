/* A user of the library: client devices, or client WORK SELECTOR.
 * OpenCL runtimes read their environment once, so each case needs a process of its own. */
#include <inttypes.h>
#include <pthread.h>
#include <stdlib.h>
#include <strew/step.h>
#include <string.h>

#define XXH_INLINE_ALL
#define XXH_NO_INLINE_HINTS 1
#include <xxhash.h>

#include "catalog.h"
#include "known_answer.h"

enum { THREADS = 8, MARGIN = 32 };

typedef void work_fn(strew_job *job);

static void print_hash(strew_job *job, strew_buffer *buffer, size_t count) {
  const void *values = strew_job_view(job, buffer);
  if (values)
    printf("hash %016" PRIx64 "\n", XXH64(values, count * sizeof(u32), 0));
}

static strew_buffer *run_probe(strew_job *job, size_t count) {
  strew_buffer *answers = strew_job_buffer(job, count + 1, sizeof(u32));
  strew_job_launch(job, &strew_kernel_probe, &probe_question, count, 1, STREW_BUFFERS(answers));
  return answers;
}

static void probe(strew_job *job) { print_hash(job, run_probe(job, PROBE_ITEMS), PROBE_ITEMS); }

static void written(strew_job *job) {
  FILE *file = strew_job_output(job, "written.txt");
  if (file)
    fputs("begun\n", file);
  probe(job);
}

/* Several kernels, with and without lanes, on data that stays on the device. */
static void chain(strew_job *job) {
  FILE *file = strew_job_output(job, "chain.txt");
  if (file)
    fputs("begun\n", file);
  strew_buffer *answers = run_probe(job, PROBE_ITEMS);
  strew_job_scan(job, answers, PROBE_ITEMS);
  print_hash(job, answers, PROBE_ITEMS + 1);
}

static const strew_kernel visit = {
    .name = "visit",
    .args_type = "uint",
    .args_size = sizeof(u32),
    .buffer_count = 1,
    .written_count = 1,
    .uses_lanes = true,
    .source = "void visit(uint x, uint y, const uint *pitch, __global uint *cells) {\n"
              "  cells[y * *pitch + x] += LANES;\n"
              "}\n",
};

/* Returns the lane count if each call was made once and none fell in the margin, or else 0. */
static u32 visit_rectangle(strew_job *job, u32 width, u32 height) {
  const u32 pitch = width + MARGIN;
  const size_t count = (size_t)pitch * (height + 1);
  const u32 *zeros = strew_job_allocate(job, count, sizeof *zeros);
  strew_buffer *buffer = strew_job_buffer_from(job, zeros, count, sizeof *zeros);
  strew_job_share(
      job, buffer,
      (strew_share){.is_by_rows = height > 1, .bytes = (height > 1 ? pitch : 1) * sizeof *zeros});
  strew_job_launch(job, &visit, &pitch, width, height, STREW_BUFFERS(buffer));
  const u32 *cells = strew_job_view(job, buffer);
  const u32 lanes = cells ? cells[0] : 0;
  for (size_t at = 0; lanes && at < count; at++) {
    const bool is_call = at % pitch < width && at / pitch < height && at % pitch % lanes == 0;
    if (cells[at] != (is_call ? lanes : 0))
      return 0;
  }
  return lanes;
}

static void shapes(strew_job *job) {
  static const u32 sides[][2] = {{1009, 1}, {1, 1009}, {17, 3}, {3000017, 1}, {1009, 2003}};
  const u32 lanes = visit_rectangle(job, 1, 1);
  if (visit_rectangle(job, 0, 1))
    strew_job_fail(job, STREW_ERROR_RUN, "a call without items");
  for (size_t index = 0; index < sizeof sides / sizeof *sides; index++)
    if (visit_rectangle(job, sides[index][0], sides[index][1]) != lanes || !lanes)
      strew_job_fail(job, STREW_ERROR_RUN, "wrong calls on %u by %u", sides[index][0],
                     sides[index][1]);
  printf("lanes %u\n", lanes);
}

static void batches(strew_job *job) {
  if (!visit_rectangle(job, 100003, 1) || !visit_rectangle(job, 1009, 211))
    strew_job_fail(job, STREW_ERROR_RUN, "wrong calls");
}

/* The host and the device take turns at two arrays, and the host keeps its pointer to the first. */
static void turns(strew_job *job) {
  static const strew_kernel add = {.name = "add",
                                   .args_type = "uint",
                                   .args_size = sizeof(u32),
                                   .buffer_count = 2,
                                   .written_count = 1,
                                   .source = "void add(uint x, uint y, const uint *unused, "
                                             "__global uint *terms, __global uint *sums) {\n"
                                             "  sums[x] += terms[x];\n"
                                             "}\n"};
  strew_buffer *terms = strew_job_buffer_from(job, &(u32){7}, 1, sizeof(u32));
  strew_buffer *sums = strew_job_buffer_from(job, &(u32){0}, 1, sizeof(u32));
  const u32 *term = strew_job_view(job, terms);
  for (int turn = 0; turn < 4; turn++) {
    strew_job_launch(job, &add, &(u32){0}, 1, 1, STREW_BUFFERS(terms, sums));
    u32 *changed = turn == 2 ? strew_job_fill(job, sums) : NULL;
    if (changed)
      *changed += 100;
    const u32 *sum = strew_job_view(job, sums);
    if (sum)
      printf("%u %u, ", *term, *sum);
  }
}

static void broken(strew_job *job) {
  strew_kernel kernel = visit;
  kernel.source = "#error a slip of the pen\n";
  strew_buffer *buffer = strew_job_buffer(job, 1, sizeof(u32));
  strew_job_launch(job, &kernel, &(u32){1}, 1, 1, STREW_BUFFERS(buffer));
}

/* Items leave a loop one after the other, with the last value that they loaded. */
static void leave_loop(strew_job *job, u32 turns) {
  enum { ITEMS = 16 };
  static const strew_kernel find = {.name = "find",
                                    .args_type = "uint",
                                    .args_size = sizeof(u32),
                                    .buffer_count = 2,
                                    .written_count = 1,
                                    .source = "void find(uint x, uint y, const uint *turns, "
                                              "__global uint *steps, __global uint *found) {\n"
                                              "  uint at = 0, step;\n"
                                              "  do\n"
                                              "    step = steps[at % 2], at += step;\n"
                                              "  while (at < 2 * (*turns + x));\n"
                                              "  found[x] = at + step;\n"
                                              "}\n"};
  strew_buffer *steps = strew_job_buffer_from(job, (const u32[]){2, 9}, 2, sizeof(u32));
  strew_buffer *found = strew_job_buffer(job, ITEMS, sizeof(u32));
  strew_job_launch(job, &find, &turns, ITEMS, 1, STREW_BUFFERS(steps, found));
  const u32 *values = strew_job_view(job, found);
  for (u32 item = 0; values && item < ITEMS; item++)
    if (values[item] != 2 * (turns + item + 1))
      strew_job_fail(job, STREW_ERROR_RUN, "item %u found %u", item, values[item]);
}

static void short_loop(strew_job *job) { leave_loop(job, 5); }
static void long_loop(strew_job *job) { leave_loop(job, 70000); }

static void huge(strew_job *job) {
  strew_buffer *answers = strew_job_buffer(job, 300000000 - STREW_BUFFER_SLACK, 1);
  strew_job_launch(job, &strew_kernel_probe, &probe_question, PROBE_ITEMS, 1,
                   STREW_BUFFERS(answers));
  print_hash(job, answers, PROBE_ITEMS);
}

typedef struct task {
  size_t struct_size;
  work_fn *work;
  const char *selector;
} task;

static strew_status plan_task(strew_context *context, const strew_request *request,
                              strew_plan *plan) {
  (void)context, (void)request;
  const char *seconds = getenv("CLIENT_SCALAR_SECONDS");
  plan->scalar_seconds = seconds ? strtod(seconds, NULL) : 0.01;
  return STREW_OK;
}

static strew_result *run_task(strew_job *job, const strew_request *request) {
  const task *given = request->params;
  given->work(job);
  return strew_job_points(job, 1, 0, strew_job_buffer(job, 0, sizeof(double)));
}

static void print_log(void *user, strew_log_level level, const char *line) {
  (void)user, (void)level;
  printf("log %s\n", line);
}

static void *perform(void *given) {
  const task *job = given;
  const strew_step step = {.table = {"task", "", (strew_param[]){{0}}, job, sizeof *job},
                           .plan = plan_task,
                           .run = run_task};
  strew_context *context = strew_context_create();
  strew_set_log(context, print_log, NULL);
  strew_status status = strew_set_backend(context, job->selector);
  if (status == STREW_OK)
    status = strew_step_call(context, &step, NULL, NULL, job, NULL);
  if (status == STREW_OK)
    printf("ran on %s\n", strew_last_report(context)->device);
  else
    printf("status %d: %s\n", status, strew_error_message(context));
  strew_context_free(context);
  return NULL;
}

static int perform_on_threads(const char *selector) {
  task job = {sizeof job, probe, selector};
  pthread_t threads[THREADS];
  size_t count = 0;
  while (count < THREADS && pthread_create(&threads[count], NULL, perform, &job) == 0)
    count++;
  while (count)
    pthread_join(threads[--count], NULL);
  return 0;
}

static int print_devices(void) {
  strew_context *context = strew_context_create();
  const strew_device_info *info = NULL;
  for (size_t index = 0; (info = strew_device_at(context, index)); index++)
    printf("%s on %s: %s\n", info->selector, info->platform, info->features);
  const strew_driver_problem *problem = NULL;
  for (size_t index = 0; (problem = strew_driver_problem_at(context, index)); index++)
    printf("%s is unusable: %s\n", problem->driver, problem->reason);
  strew_context_free(context);
  return 0;
}

int main(int count, char **arguments) {
  static const struct {
    const char *name;
    work_fn *work;
  } works[] = {{"probe", probe},         {"chain", chain},     {"shapes", shapes},
               {"broken", broken},       {"huge", huge},       {"short-loop", short_loop},
               {"long-loop", long_loop}, {"written", written}, {"batches", batches},
               {"turns", turns}};
  if (count == 2 && !strcmp(arguments[1], "devices"))
    return print_devices();
  if (count == 3 && !strcmp(arguments[1], "threads"))
    return perform_on_threads(arguments[2]);
  for (size_t index = 0; count == 3 && index < sizeof works / sizeof *works; index++) {
    if (!strcmp(arguments[1], works[index].name)) {
      perform(&(task){sizeof(task), works[index].work, arguments[2]});
      return 0;
    }
  }
  return 2;
}
