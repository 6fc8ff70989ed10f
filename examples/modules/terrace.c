/* A step with a kernel of its own. It cuts heights into terraces.
 *
 *   cc -std=c11 -O2 -ffp-contract=off -shared -fPIC terrace.c -o strew-step-terrace.so \
 *      $(pkg-config --cflags --libs strew)
 */
#include <strew/kernel.h>
#include <strew/step.h>

/* Devices round a float's quotient differently, so the host divides and the kernel multiplies. */
/* clang-format off */
STREW_KERNEL(terrace, terrace_args, 2, 1,
  typedef struct terrace_args {
    float rise, per_rise;
  } terrace_args;

  static void terrace(uint32_t x, uint32_t y, const terrace_args *args,
                      STREW_GLOBAL const float *heights, STREW_GLOBAL float *terraced) {
    (void)y;
    const float level = heights[x] * args->per_rise;
    /* A NaN, or a height too large to count in terraces, stays as it is. */
    if (level > -1e6F && level < 1e6F) {
      const float whole = (float)(int32_t)level;
      terraced[x] = (whole > level ? whole - 1.0F : whole) * args->rise;
    } else {
      terraced[x] = heights[x];
    }
  }
);
/* clang-format on */

typedef struct terrace_params {
  size_t struct_size;
  double rise;
} terrace_params;

static const terrace_params defaults = {sizeof defaults, 1};

static const strew_param params[] = {
    {.name = "rise",
     .help = "The height from one terrace to the next.",
     .type = STREW_PARAM_NUMBER,
     .offset = offsetof(terrace_params, rise),
     .minimum = 1e-6,
     .maximum = 1e6},
    {0},
};

static strew_status plan_terrace(strew_context *context, const strew_request *request,
                                 strew_plan *plan) {
  (void)request;
  if (!strew_plan_may_have(plan, "height"))
    return strew_fail(context, STREW_ERROR_INPUT, "terrace needs an input with a height");
  plan->scalar_seconds = plan->count * 2e-9;
  plan->is_local = true;
  return STREW_OK;
}

static strew_result *run_terrace(strew_job *job, const strew_request *request) {
  const strew_attribute *height = strew_result_attribute(request->input, "height");
  if (!height || height->type != STREW_F32 || height->components != 1) {
    strew_job_fail(job, STREW_ERROR_INPUT, "terrace needs heights that are 32-bit floats");
    return NULL;
  }
  const terrace_params *given = request->params;
  const terrace_args args = {(float)given->rise, (float)(1 / given->rise)};
  const size_t count = strew_result_count(request->input);
  strew_buffer *terraced = strew_job_buffer(job, count, sizeof(float));
  const strew_buffers buffers =
      STREW_BUFFERS(strew_result_attribute_buffer(request->input, "height"), terraced);
  strew_job_share_by_items(job, buffers);
  strew_job_launch(job, &terrace_kernel, &args, count, 1, buffers);
  strew_result *result = strew_job_derive(job, request->input);
  strew_job_set_attribute(job, result, *height, terraced);
  return result;
}

static const strew_step step = {
    .table = {"terrace", "Rounds heights down to terraces.", params, &defaults, sizeof defaults},
    .plan = plan_terrace,
    .run = run_terrace,
};

const strew_step_module strew_step_entry = {STREW_STEP_VERSION, &step};
