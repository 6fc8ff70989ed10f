/* The step `fill`. */
#include "common/regions.h"
#include "dialect/hash.h"
#include "points.h"
#include "table.h"

enum { PURPOSE_FILL = 70 };

/* A curve's points that have a height lie in space. */
static int dimensions_of(const strew_fill_params *params, const strew_domain *domain) {
  if (!params->curve)
    return domain->size.count == 3 ? 3 : 2;
  const strew_plan *awaited = strew_result_stands_in_for(params->curve);
  const strew_plan curve = awaited ? *awaited : strew_plan_of(params->curve);
  for (size_t index = 0; index < STREW_MAX_PLAN_ATTRIBUTES && curve.attributes[index]; index++)
    if (!strcmp(curve.attributes[index], "height"))
      return 3;
  return curve.dimensions;
}

/* `size` is the domain's. */
static strew_status find_law(strew_context *context, const strew_fill_params *params, int axes,
                             double size, strew_law *law, double *count) {
  const double total = params->coverage * size;
  const double c = params->c > 0 ? params->c : strew_fill_usual_c(params, axes);
  *law = params->first_size > 0
             ? strew_law_with_first_size(total, params->offset, params->first_size)
             : strew_law_with_c(total, params->offset, c);
  *count = params->count           ? params->count
           : params->last_size > 0 ? HUGE_VAL
                                   : STREW_FILL_USUAL_COUNT;
  if (params->last_size > 0)
    *count = fmin(*count, strew_law_count(law, params->last_size));
  if (law->first_size < params->first_size)
    return strew_fail_param(context, "first_size",
                            "first_size is %g, but all shapes together fill %g; with an offset of "
                            "%g it must be below %g",
                            params->first_size, total, params->offset, law->first_size);
  if (*count == 0)
    return strew_fail_param(context, "last_size",
                            "last_size is %g, but the first shape's size is only %g",
                            params->last_size, law->first_size);
  if (*count > STREW_FILL_MOST_SHAPES)
    return strew_fail_param(context, "last_size",
                            "a last_size of %g takes %s%.3g shapes, but the limit is %d",
                            params->last_size, *count > 1e12 ? "over " : "", fmin(*count, 1e12),
                            STREW_FILL_MOST_SHAPES);
  return STREW_OK;
}

static strew_status plan_fill(strew_context *context, const strew_request *request,
                              strew_plan *plan) {
  const strew_fill_params *params = request->params;
  const strew_domain *domain = request->domain;
  const int axes = strew_fill_axes(params, domain);
  strew_status status = strew_fill_check(context, params, domain);
  if (status != STREW_OK)
    return status;
  double size = 1;
  const bool is_known = !params->curve && !strew_result_stands_in_for(domain->mask);
  if (is_known && (params->last_size > 0 || params->first_size > 0))
    status = strew_domain_share(context, domain, &size);
  for (int axis = 0; axis < domain->size.count; axis++)
    size *= domain->size.values[axis];
  for (int axis = 0; !params->curve && axis < axes && status == STREW_OK; axis++)
    if (domain->size.values[axis] < 1e-60)
      return strew_fail_param(context, "size", "fill needs a size of at least 1e-60");
  strew_law law;
  double count = params->count ? params->count : STREW_FILL_USUAL_COUNT;
  if (status == STREW_OK && is_known && size > 0) {
    /* Only the run knows the size of a cut domain well enough to refuse. */
    const strew_status found = find_law(context, params, axes, size, &law, &count);
    status = domain->mask || domain->region ? STREW_OK : found;
    count = fmin(count, STREW_FILL_MOST_SHAPES);
  }
  *plan = (strew_plan){.kind = STREW_KIND_POINTS,
                       .dimensions = dimensions_of(params, domain),
                       .count = count,
                       .result_bytes = count * (axes == 3 ? 3 : 2) * sizeof(double),
                       .scratch_bytes = count * (axes == 3 ? 700 : 300),
                       .scalar_seconds = count * (axes == 3 ? 1e-5 : 4e-6),
                       .ignores_input = true};
  strew_plan_add(plan, "radius", sizeof(double));
  strew_plan_add(plan, "shape", sizeof(u32));
  strew_plan_add(plan, "rotation", axes == 3 ? 4 * sizeof(float) : sizeof(double));
  strew_plan_add(plan, "size", sizeof(double));
  strew_plan_add(plan, "order", sizeof(u32));
  strew_plan_add(plan, "level", sizeof(float));
  strew_plan_add(plan, "trials", sizeof(u32));
  if (params->curve)
    strew_plan_add(plan, "along", sizeof(double));
  for (size_t index = 0; index < params->shape_count; index++) {
    if (params->shapes[index].color)
      strew_plan_add(plan, "color", sizeof(u32));
    if (strew_fill_kind_of(params->shapes + index) > STREW_FILL_SEGMENT)
      plan->scalar_seconds = count * 1e-4;
  }
  return status == STREW_OK ? strew_plan_check_size(context, plan, "count") : status;
}

/* Sets the box or the curve, and returns the size of what is to be filled. */
static double measure_domain(strew_job *job, const strew_fill_params *params,
                             const strew_domain *domain, strew_filling *filling) {
  strew_filling_head *head = &filling->head;
  if (params->curve) {
    strew_job_trace_curve(job, params->curve, filling);
    return head->size[0];
  }
  double high[3];
  strew_job_check(job, strew_domain_bounds(strew_job_context(job), domain, head->low, high));
  for (int axis = 0; axis < 3; axis++)
    head->size[axis] = domain->region ? high[axis] - head->low[axis] : domain->size.values[axis];
  head->is_periodic = domain->periodic && !domain->region;
  return strew_job_domain_measure(job, domain);
}

static void make_outlines(strew_job *job, const strew_fill_params *params, strew_filling *filling) {
  strew_fill_outline *outlines = strew_job_allocate(job, params->shape_count, sizeof *outlines);
  for (size_t index = 0; index < params->shape_count && strew_job_ok(job); index++) {
    outlines[index] = strew_job_outline(job, params->shapes + index, (int)filling->head.axes);
    if (!strew_job_ok(job))
      strew_fail_within(strew_job_context(job), STREW_ERROR_INPUT, "shape", index);
  }
  filling->outlines = outlines;
  filling->head.outline_count = (u32)params->shape_count;
}

/* Doubles must be able to tell where the smallest shape is. */
static void check_precision(strew_job *job, const strew_filler *filler) {
  const strew_filling_head *head = &filler->filling->head;
  double least = STREW_FILL_LEAST_SPAN * strew_fill_step_for(head);
  const double width = least;
  bool is_box_wide = true;
  for (u32 axis = 0; axis < head->axes; axis++) {
    least *= axis ? width : 1;
    is_box_wide &= head->size[axis] >= width;
  }
  const double most = is_box_wide && least > 0 ? strew_law_count(&filler->law, least) : 0;
  if (most < (double)filler->wanted)
    strew_job_check(job, strew_fail_param(strew_job_context(job), "count",
                                          "only the first %.0f shapes are large enough for the "
                                          "digits of their positions; ask for fewer or larger "
                                          "ones, or move the domain nearer to 0",
                                          most));
}

/* The gap that shapes keep from a round border grows with its radius. */
static void check_region(strew_job *job, const strew_region *region,
                         const strew_filling_head *head) {
  const double limit = 1000 * strew_length(strew_vector_at(head->size));
  if (region && region->radius + region->tube_radius + region->thickness > limit &&
      strew_job_ok(job))
    strew_job_check(job, strew_fail_param(strew_job_context(job), "region",
                                          "fill takes no round region that is over a thousand "
                                          "times as large as the domain's box"));
}

/* Early on, the large shapes are at fault. This offset makes the first at most half the size of the
 * one that failed, and narrow enough for the box. */
static double advise_offset(const strew_filler *filler, double c) {
  const strew_filling_head *head = &filler->filling->head;
  const strew_law *law = &filler->law;
  const strew_fill_draw failed = strew_filler_draw(filler, filler->count < 16 ? filler->count : 0);
  double shrink = 1;
  for (u32 axis = 0; axis < head->axes; axis++)
    shrink = fmin(shrink, head->size[axis] / (4 * failed.radius));
  double size = law->first_size * strew_portable_exp(-failed.decay) / 2;
  for (u32 axis = 0; axis < head->axes; axis++)
    size *= shrink;
  double offset = ceil(2 * law->offset + 2);
  while (offset < 5e8 && strew_law_with_c(strew_law_rest(law, 0), offset, c).first_size > size)
    offset *= 2;
  return fmin(offset, 1e9);
}

static void report_lack_of_room(const strew_filler *filler, const strew_fill_params *params) {
  const strew_law *law = &filler->law;
  const double usual = strew_fill_usual_c(params, (int)filler->world.axes);
  const double c = law->c > usual + 0.005 ? usual : 1 + (law->c - 1) / 2;
  char text[256];
  snprintf(text, sizeof text,
           "fill ran out of room at shape %zu of %zu, with c = %.4g and offset = %g; try c = %.4g "
           "with offset = %.0f",
           filler->count + 1, filler->wanted, law->c, law->offset, c, advise_offset(filler, c));
  if (params->keep_partial)
    strew_log(strew_job_context(filler->job), STREW_LOG_WARNING, "%s", text);
  else
    strew_job_fail(filler->job, STREW_ERROR_RUN, "%s%s", text,
                   filler->count ? "; keep_partial keeps the shapes before it" : "");
}

static void report_figures(const strew_filler *filler, double size) {
  const strew_law *law = &filler->law;
  const double filled =
      (strew_law_rest(law, 0) - strew_law_rest(law, (double)filler->count)) / size;
  strew_job_figure(filler->job, "filled", filled);
  strew_job_figure(filler->job, "fractal_dimension", filler->world.axes / law->c);
  strew_job_figure(filler->job, "c", law->c);
  strew_job_figure(filler->job, "first_size", law->first_size);
  strew_job_figure(filler->job, "trials", filler->trials);
}

static strew_result *run_fill(strew_job *job, const strew_request *request) {
  const strew_fill_params params = strew_fill_with_shapes(request->params);
  const strew_domain none = strew_domain_defaults();
  const int axes = strew_fill_axes(&params, request->domain);
  strew_filling filling = {.head.axes = (u32)axes};
  const double size = measure_domain(job, &params, request->domain, &filling);
  make_outlines(job, &params, &filling);
  strew_filler filler = {.job = job,
                         .filling = &filling,
                         .unclaimed = (1 - params.coverage) * size,
                         .key = key_for(params.seed, PURPOSE_FILL),
                         .rotates = params.rotate};
  double count = 0;
  if (!strew_job_ok(job) || !strew_job_check(job, find_law(strew_job_context(job), &params, axes,
                                                           size, &filler.law, &count)))
    return NULL;
  filler.wanted = (size_t)count;
  check_precision(job, &filler);
  check_region(job, params.curve ? NULL : request->domain->region, &filling.head);
  strew_filler_start(&filler, params.curve ? &none : request->domain, params.shapes);
  if (!strew_job_ok(job))
    return NULL;
  filling.head.fingerprint = strew_filler_fingerprint(&filler);
  const size_t known_count =
      params.resume ? (size_t)fmin((double)strew_result_count(params.resume), count) : 0;
  const strew_landing *known =
      params.resume ? strew_filler_read_points(&filler, params.resume, known_count) : NULL;
  strew_filler_run(&filler, known, known_count);
  if (strew_job_ok(job) && filler.count < filler.wanted)
    report_lack_of_room(&filler, &params);
  report_figures(&filler, size);
  return strew_filler_points(&filler, dimensions_of(&params, request->domain));
}

const strew_step strew_fill_step = {
    .table = {"fill", "Fills the domain with ever smaller shapes, at random and without overlap.",
              strew_fill_table, &strew_fill_usual, sizeof strew_fill_usual},
    .plan = plan_fill,
    .run = run_fill,
};

void strew_fill_init(strew_fill_params *params, size_t struct_size) {
  strew_params_init(&strew_fill_step.table, params, struct_size);
}

strew_status strew_fill(strew_context *context, const strew_domain *domain,
                        const strew_fill_params *params, strew_points **points) {
  return strew_step_call(context, &strew_fill_step, domain, NULL, params, points);
}
