/* The step `raise`. */
#include "common/colors.h"
#include "common/grids.h"
#include "common/progress.h"
#include "dialect/hash.h"
#include "formats/views.h"
#include "output/mesh.h"

enum { PURPOSE_RAISE = 71 };

static const char *const profiles[] = {"pyramid", "cone", "dome", "prism", NULL};

static const strew_param table[] = {
    {.name = "profile",
     .help = "What stands on each shape. A pyramid on a disc is a cone.",
     .type = STREW_PARAM_CHOICE,
     .offset = offsetof(strew_raise_params, profile),
     .choices = profiles},
    {.name = "height",
     .help = "Over the shape's radius: one number, or a range to draw from.",
     .type = STREW_PARAM_NUMBERS,
     .flags = STREW_PARAM_ABOVE_MINIMUM,
     .offset = offsetof(strew_raise_params, height),
     .maximum = 1e6,
     .counts = STREW_ONE_NUMBER | STREW_TWO_NUMBERS},
    {.name = "resolution",
     .help = "Makes a heightmap, not a mesh: samples along the longer side, or per axis.",
     .type = STREW_PARAM_INTEGERS,
     .flags = STREW_PARAM_OPTIONAL,
     .offset = offsetof(strew_raise_params, resolution),
     .minimum = 1,
     .maximum = 1 << 20,
     .counts = STREW_ONE_NUMBER | STREW_TWO_NUMBERS},
    {.name = "ground_color",
     .help = "The colour between the shapes. transparent leaves a mesh without ground.",
     .type = STREW_PARAM_TEXT,
     .offset = offsetof(strew_raise_params, ground_color),
     .noun = "a colour's name or #rrggbb"},
    {.name = "seed",
     .help = "Picks the heights.",
     .type = STREW_PARAM_SEED,
     .offset = offsetof(strew_raise_params, seed)},
    {0},
};

static const strew_raise_params defaults = {
    .struct_size = sizeof defaults, .height = {1, {1}}, .ground_color = "#d9d4c7"};

static const char needs_filling[] = "raise needs the shapes of a fill in 2D";

static strew_status plan_raise(strew_context *context, const strew_request *request,
                               strew_plan *plan) {
  const strew_raise_params *params = request->params;
  const strew_numbers height = params->height;
  if (plan->kind != STREW_KIND_POINTS || plan->dimensions == 3 || !strew_plan_may_be_filling(plan))
    return strew_fail(context, STREW_ERROR_INPUT, needs_filling);
  if (height.count == 2 && height.values[0] > height.values[1])
    return strew_fail_param(context, "height", "height needs one number, or [least, greatest]");
  if (params->resolution.count)
    strew_note_idle(context, "ground_color", "a mesh, which has no resolution");
  const strew_plan input = *plan;
  *plan = (strew_plan){.kind = STREW_KIND_MESH,
                       .dimensions = 3,
                       .count = 40 * input.count,
                       .triangle_count = 40 * input.count,
                       .result_bytes = 40 * 36 * input.count};
  const strew_domain box =
      request->domain->size.count == 2 ? *request->domain : strew_rectangle(1, 1);
  if (params->resolution.count) {
    if (strew_plan_grid(context, &box, params->resolution, plan) != STREW_OK)
      return STREW_ERROR_INPUT;
    strew_plan_add(plan, "height", sizeof(float));
  }
  if (!params->resolution.count || strew_plan_may_have(&input, "color"))
    strew_plan_add(plan, "color", sizeof(uint32_t));
  plan->scratch_bytes = 100 * input.count + (params->resolution.count ? 0 : 2 * plan->result_bytes);
  plan->is_on_host = true;
  plan->ignores_input = false;
  uint32_t color = 0;
  return strew_color_parse(context, "ground_color", params->ground_color, &color);
}

/* Drawn from the shape's number, so that it stays as the filling grows. */
static double height_of(const strew_raise_params *params, const strew_figure_pose *pose) {
  const double least = params->height.count ? params->height.values[0] : 1;
  const double share =
      (double)(hash_with(key_for(params->seed, PURPOSE_RAISE), pose->order) >> 11) * 0x1p-53;
  return params->height.count == 2 ? least + share * (params->height.values[1] - least) : least;
}

typedef struct heightmap {
  strew_grid_shape shape;
  strew_raise_profile profile;
  bool has_apex;
  double height;
  float *heights;
  uint32_t *colors;
} heightmap;

static void stamp(void *user, const strew_figure_pose *pose) {
  const heightmap *map = user;
  const strew_grid_shape *grid = &map->shape;
  const double centre[2] = {pose->at.x - grid->origin[0], pose->at.y - grid->origin[1]};
  size_t spans[2][2];
  for (int axis = 0; axis < 2; axis++)
    for (int end = 0; end < 2; end++) {
      const double at = (centre[axis] + (end ? pose->radius : -pose->radius)) / grid->spacing[axis];
      spans[axis][end] =
          (size_t)fmax(0, fmin(ceil(at), (double)(axis ? grid->rows : grid->columns)));
    }
  for (size_t line = spans[1][0]; line < spans[1][1]; line++)
    for (size_t column = spans[0][0]; column < spans[0][1]; column++) {
      const double x = ((double)column * grid->spacing[0] - centre[0]) / pose->radius;
      const double y = ((double)line * grid->spacing[1] - centre[1]) / pose->radius;
      const double share = strew_raised_height(pose->outline, map->has_apex, map->profile,
                                               x * pose->turn.cosine + y * pose->turn.sine,
                                               y * pose->turn.cosine - x * pose->turn.sine);
      const size_t sample = (grid->rows - 1 - line) * grid->columns + column;
      if (share >= 0)
        map->heights[sample] = (float)(pose->at.z + share * map->height * pose->radius);
      if (share >= 0 && map->colors)
        map->colors[sample] = pose->color;
    }
}

static strew_grid *make_heightmap(strew_job *job, const strew_raise_params *params,
                                  const strew_figures *figures, uint32_t ground) {
  const strew_filling_head *head = &figures->filling.head;
  strew_domain box = strew_rectangle(head->size[0], head->size[1]);
  box.origin = (strew_numbers){2, {head->low[0], head->low[1]}};
  heightmap map = {.shape = strew_grid_over(&box, params->resolution), .profile = params->profile};
  strew_grid *grid = strew_job_grid(job, &map.shape);
  map.heights = strew_job_new_attribute(job, grid, (strew_attribute){"height", STREW_F32, 1});
  if (figures->has_own_colors)
    map.colors = strew_job_new_attribute(job, grid, (strew_attribute){"color", STREW_U8, 4});
  if (!strew_job_ok(job))
    return NULL;
  for (size_t sample = 0; sample < map.shape.columns * map.shape.rows; sample++) {
    map.heights[sample] = 0;
    if (map.colors)
      map.colors[sample] = ground;
  }
  for (size_t index = 0;
       index < figures->count && strew_job_progress(job, (double)index / (double)figures->count);
       index++) {
    const strew_figure_pose *pose = figures->poses + index;
    map.has_apex = strew_has_apex(pose->outline);
    map.height = height_of(params, pose);
    strew_each_image(figures, pose, stamp, &map);
  }
  return grid;
}

/* A slab under the box, a hundredth as thick as it is long. */
static void add_ground(strew_clay *mesh, const strew_figures *figures, uint32_t color) {
  const strew_filling_head *head = &figures->filling.head;
  const double extent = figures->extent;
  const double x = head->size[0] / 2 / extent, y = head->size[1] / 2 / extent;
  const strew_fill_outline outline = {
      {.type = STREW_OUTLINE_POLYGON, .corner_count = 4, .core = fmin(x, y)},
      (const strew_vector[]){{-x, -y, 0}, {x, -y, 0}, {x, y, 0}, {-x, y, 0}},
      (const uint32_t[]){1, 2, 3, 0}};
  strew_clay slab = {.job = mesh->job};
  strew_clay_raise(&slab, &outline, STREW_PROFILE_PRISM, 0);
  const strew_figure_pose pose = {
      .at = {head->low[0] + head->size[0] / 2, head->low[1] + head->size[1] / 2, -0.01 * extent},
      .radius = extent,
      .turn = {1, 0},
      .color = color};
  strew_clay_copy(mesh, &slab, &pose, 0.01);
}

/* `models` has a place for each outline's details, which is filled on first use. */
static const strew_clay *model_for(strew_job *job, const strew_figures *figures, size_t index,
                                   strew_raise_profile profile, strew_clay *models) {
  const strew_figure_pose *pose = figures->poses + index;
  const int detail = strew_detail_of(figures, pose);
  strew_clay *model = models + (pose->outline - figures->filling.outlines) * STREW_DETAILS + detail;
  if (!model->job) {
    model->job = job;
    strew_clay_raise(model, pose->outline, profile, detail);
  }
  return model;
}

static strew_mesh *make_mesh(strew_job *job, const strew_raise_params *params,
                             const strew_figures *figures, uint32_t ground) {
  strew_clay *models = strew_job_allocate(
      job, (size_t)figures->filling.head.outline_count * STREW_DETAILS, sizeof *models);
  strew_plan size = {.kind = STREW_KIND_MESH};
  for (size_t index = 0; models && index < figures->count; index++) {
    const strew_clay *model = model_for(job, figures, index, params->profile, models);
    size.count += (double)model->vertex_count;
    size.triangle_count += (double)model->triangle_count;
  }
  size.result_bytes = 28 * size.count + 12 * size.triangle_count;
  size.scratch_bytes = 2 * size.result_bytes;
  if (!models || !strew_job_ok(job) ||
      !strew_job_check(job, strew_plan_check_size(strew_job_context(job), &size, NULL)))
    return NULL;
  strew_clay mesh = {.job = job};
  for (size_t index = 0; strew_goes_on(job, index, figures->count, 0, 1); index++)
    strew_clay_copy(&mesh, model_for(job, figures, index, params->profile, models),
                    figures->poses + index, height_of(params, figures->poses + index));
  if (ground >> 24)
    add_ground(&mesh, figures, ground);
  return strew_clay_mesh(&mesh);
}

static strew_result *run_raise(strew_job *job, const strew_request *request) {
  const strew_raise_params *params = request->params;
  const strew_figures figures = strew_is_filling(request->input)
                                    ? strew_job_figures(job, request->input)
                                    : (strew_figures){0};
  uint32_t ground = 0;
  if (figures.filling.head.axes != 2)
    strew_job_fail(job, STREW_ERROR_INPUT, "%s%s", needs_filling,
                   figures.filling.head.axes ? "" : ", which a file of points does not hold");
  if (!strew_job_ok(job) ||
      !strew_job_check(job, strew_color_parse(strew_job_context(job), "ground_color",
                                              params->ground_color, &ground)))
    return NULL;
  return params->resolution.count ? make_heightmap(job, params, &figures, ground)
                                  : make_mesh(job, params, &figures, ground);
}

const strew_step strew_raise_step = {
    .table = {"raise", "Raises pyramids, cones, domes or prisms on the shapes of a filling.", table,
              &defaults, sizeof defaults},
    .plan = plan_raise,
    .run = run_raise,
};

void strew_raise_init(strew_raise_params *params, size_t struct_size) {
  strew_params_init(&strew_raise_step.table, params, struct_size);
}

strew_status strew_raise(strew_context *context, const strew_points *filling,
                         const strew_raise_params *params, strew_result **output) {
  return strew_step_call(context, &strew_raise_step, NULL, filling, params, output);
}
