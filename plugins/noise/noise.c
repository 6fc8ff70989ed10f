/* The step `noise`. */
#include <math.h>

#include "catalog.h"
#include "octaves.h"

/* The kernels' conversions hold up to 2^51 cells; a period and its cells must fit 31 bits. */
#define FARTHEST_CELL 0x1p50
#define FARTHEST_PERIODIC_CELL 0x1p30

/* Heights pass this many standard deviations on about one hundredth of the ground. */
#define USUAL_DEVIATIONS 2.5

static const char *const kinds[] = {"perlin", "perlin_classic", NULL};

static const strew_param param_table[] = {
    {.name = "kind",
     .help = "perlin hashes its gradients and shifts each octave. perlin_classic is Perlin's own: "
             "it is zero on its lattice and repeats after 256 wavelengths.",
     .type = STREW_PARAM_CHOICE,
     .offset = offsetof(strew_noise_params, kind),
     .choices = kinds},
    {.name = "wavelength",
     .help = "The first octave's lattice spacing. If not given, a quarter of the longest side of "
             "the domain, or else of the input.",
     .type = STREW_PARAM_NUMBER,
     .flags = STREW_PARAM_OPTIONAL | STREW_PARAM_ABOVE_MINIMUM,
     .offset = offsetof(strew_noise_params, wavelength),
     .maximum = INFINITY},
    {.name = "octaves",
     .help = "How many layers of ever finer noise are added up.",
     .type = STREW_PARAM_INTEGER,
     .offset = offsetof(strew_noise_params, octaves),
     .minimum = 1,
     .maximum = STREW_MAX_OCTAVES},
    {.name = "gain",
     .help = "Each octave's strength over that of the one before.",
     .type = STREW_PARAM_NUMBER,
     .offset = offsetof(strew_noise_params, gain),
     .maximum = 16},
    {.name = "lacunarity",
     .help = "Each octave's frequency over that of the one before.",
     .type = STREW_PARAM_NUMBER,
     .offset = offsetof(strew_noise_params, lacunarity),
     .minimum = 1,
     .maximum = 16},
    {.name = "amplitude",
     .help = "No height passes this, up or down. With many octaves most stay within half of it.",
     .type = STREW_PARAM_NUMBER,
     .offset = offsetof(strew_noise_params, amplitude),
     .maximum = 1e30},
    {.name = "resolution",
     .help = "Makes a grid over the domain, with this many samples per axis, or along the longest.",
     .type = STREW_PARAM_INTEGERS,
     .flags = STREW_PARAM_OPTIONAL,
     .offset = offsetof(strew_noise_params, resolution),
     .minimum = 1,
     .maximum = STREW_MAX_COUNT},
    {.name = "seed",
     .help = "Picks one of the possible results.",
     .type = STREW_PARAM_SEED,
     .offset = offsetof(strew_noise_params, seed)},
    {0},
};

static const strew_noise_params defaults = {
    .struct_size = sizeof defaults, .octaves = 1, .gain = 0.5, .lacunarity = 2, .amplitude = 1};

static double longest_of(const double sides[3]) { return fmax(fmax(sides[0], sides[1]), sides[2]); }

/* Without a size, a grid has one unit per sample. */
static strew_grid_shape shape_for(const strew_domain *domain, strew_numbers resolution) {
  strew_grid_shape shape = {.dimensions = domain->size.count     ? domain->size.count
                                          : resolution.count > 1 ? resolution.count
                                                                 : 2};
  size_t counts[3] = {1, 1, 1};
  for (int axis = 0; axis < shape.dimensions; axis++) {
    const double size = domain->size.values[axis];
    double count = resolution.values[resolution.count > 1 ? axis : 0];
    if (resolution.count == 1 && domain->size.count)
      count = fmax(1, floor(count * size / longest_of(domain->size.values) + 0.5));
    counts[axis] = (size_t)count;
    shape.origin[axis] = domain->origin.values[axis];
    shape.spacing[axis] = domain->size.count ? size / count : 1;
  }
  shape.columns = counts[0];
  shape.rows = counts[1];
  shape.layers = counts[2];
  return shape;
}

static strew_status plan_grid(strew_context *context, const strew_domain *domain,
                              strew_numbers resolution, strew_plan *plan) {
  if (domain->size.count == 1)
    return strew_fail_param(context, "size", "noise needs a size of two or three numbers");
  if (resolution.count > 1 && domain->size.count && resolution.count != domain->size.count)
    return strew_fail_param(context, "resolution", "resolution has %d numbers, but size has %d",
                            resolution.count, domain->size.count);
  const strew_grid_shape shape = shape_for(domain, resolution);
  *plan = (strew_plan){.kind = STREW_KIND_GRID,
                       .dimensions = shape.dimensions,
                       .count = (double)shape.columns * (double)shape.rows * (double)shape.layers,
                       .ignores_input = true};
  return STREW_OK;
}

static strew_status plan_noise(strew_context *context, const strew_request *request,
                               strew_plan *plan) {
  const strew_noise_params *params = request->params;
  const strew_domain *domain = request->domain;
  if (params->resolution.count) {
    const strew_status status = plan_grid(context, domain, params->resolution, plan);
    if (status != STREW_OK)
      return status;
  } else if (plan->kind == STREW_KIND_NONE) {
    return strew_fail(context, STREW_ERROR_INPUT,
                      "noise needs points to work on, or a resolution to make a grid");
  }
  if (domain->periodic && plan->dimensions && domain->size.count != plan->dimensions)
    return strew_fail_param(context, "periodic", "periodic noise in %dD needs a size of %d numbers",
                            plan->dimensions, plan->dimensions);
  if (params->amplitude > 0 && params->amplitude < 1e-12)
    return strew_fail_param(context, "amplitude", "amplitude must be 0 or at least 1e-12");
  strew_plan_add(plan, "height", sizeof(float));
  plan->scalar_seconds =
      plan->count * params->octaves * (plan->kind == STREW_KIND_GRID ? 6e-9 : 3e-8);
  return strew_plan_check_size(context, plan, "resolution");
}

static double default_wavelength(const strew_domain *domain, const double low[3],
                                 const double high[3]) {
  const double extent[3] = {high[0] - low[0], high[1] - low[1], high[2] - low[2]};
  const double side = longest_of(domain->size.count ? domain->size.values : extent);
  return side > 0 ? side / 4 : 1;
}

static bool check_reach(strew_job *job, const strew_domain *domain, const noise_args *args,
                        const double low[3], const double high[3], double most_cells) {
  double farthest = domain->periodic ? longest_of(domain->size.values) : 0;
  for (u32 axis = 0; axis < args->dimensions; axis++)
    farthest = fmax(farthest, fmax(fabs(low[axis] - args->centre[axis]),
                                   fabs(high[axis] - args->centre[axis])));
  const double limit = domain->periodic ? FARTHEST_PERIODIC_CELL : FARTHEST_CELL;
  if (fmax(farthest, 1e-100) * most_cells <= limit)
    return true;
  return strew_job_check(
      job, strew_fail_param(strew_job_context(job), "octaves",
                            "the finest octave has a wavelength of %.3g, but positions up to %.3g "
                            "allow none under %.3g; use fewer octaves or a longer wavelength",
                            1 / most_cells, farthest, farthest / limit));
}

static void launch_on_grid(strew_job *job, noise_args args, const strew_grid_shape *shape,
                           strew_buffer *octaves, strew_buffer *table, strew_buffer *heights) {
  memcpy(args.origin, shape->origin, sizeof args.origin);
  memcpy(args.spacing, shape->spacing, sizeof args.spacing);
  args.columns = (u32)shape->columns;
  args.rows = (u32)shape->rows;
  args.bands = (args.rows + NOISE_BAND - 1) / NOISE_BAND;
  strew_buffer *rows = strew_job_buffer(
      job, (size_t)args.bands * NOISE_BAND * args.octave_count * ROW_LINES, sizeof(u32));
  strew_job_launch(job, &strew_kernel_noise_rows, &args, shape->rows, 1,
                   STREW_BUFFERS(octaves, rows));
  strew_job_expect(job, 1);
  strew_job_launch(job, &strew_kernel_noise_grid, &args, shape->columns, args.bands * shape->layers,
                   STREW_BUFFERS(octaves, table, rows, heights));
}

/* The greatest float that does not pass `value`. */
static float float_within(double value) {
  return (float)value > value ? nextafterf((float)value, 0) : (float)value;
}

static strew_result *run_noise(strew_job *job, const strew_request *request) {
  strew_noise_params params = *(const strew_noise_params *)request->params;
  const strew_domain *domain = request->domain;
  const strew_grid_shape shape = shape_for(domain, params.resolution);
  strew_result *result =
      params.resolution.count ? strew_job_grid(job, &shape) : strew_job_derive(job, request->input);
  double low[3];
  double high[3];
  if (!result || !strew_job_bounds(job, result, low, high))
    return NULL;
  if (params.wavelength == 0)
    params.wavelength = default_wavelength(domain, low, high);
  const int dimensions = strew_result_dimensions(result);
  const strew_octaves octaves = strew_octaves_for(&params, domain, dimensions);
  noise_args args = {.dimensions = (u32)dimensions,
                     .octave_count = (u32)params.octaves,
                     .is_classic = params.kind == STREW_NOISE_PERLIN_CLASSIC,
                     .is_periodic = domain->periodic,
                     .amplitude = float_within(params.amplitude)};
  if (domain->periodic)
    memcpy(args.centre, domain->origin.values, sizeof args.centre);
  if (!check_reach(job, domain, &args, low, high, octaves.most_cells))
    return NULL;

  u32 permutation[NOISE_TABLE];
  strew_shuffle_table(params.seed, permutation);
  strew_buffer *table = strew_job_buffer_from(job, permutation, NOISE_TABLE, sizeof(u32));
  strew_buffer *list =
      strew_job_buffer_from(job, octaves.list, args.octave_count, sizeof(noise_octave));
  strew_buffer *heights = strew_job_buffer(job, strew_result_count(result), sizeof(float));
  if (strew_result_kind(result) == STREW_KIND_GRID) {
    launch_on_grid(job, args, strew_result_grid_shape(result), list, table, heights);
  } else {
    strew_job_expect(job, 1);
    strew_job_launch(job, &strew_kernel_noise_points, &args, strew_result_count(result), 1,
                     STREW_BUFFERS(list, table, strew_result_position_buffer(result), heights));
  }
  strew_job_set_attribute(job, result, (strew_attribute){"height", STREW_F32, 1}, heights);
  const double usual = params.amplitude * fmin(1, USUAL_DEVIATIONS * octaves.deviation);
  strew_result_set_usual_range(result, "height", -usual, usual);
  return result;
}

const strew_step strew_noise_step = {
    .table = {"noise", "Gives points a height from Perlin noise, or makes a grid of it.",
              param_table, &defaults, sizeof defaults},
    .plan = plan_noise,
    .run = run_noise,
};

void strew_noise_init(strew_noise_params *params, size_t struct_size) {
  strew_params_init(&strew_noise_step.table, params, struct_size);
}

strew_status strew_noise(strew_context *context, const strew_domain *domain,
                         const strew_result *input, const strew_noise_params *params,
                         strew_result **output) {
  return strew_step_call(context, &strew_noise_step, domain, input, params, output);
}
