/* Gathers the models' shapes, and measures them. */
#include "../instance.h"
#include "built_in.h"
#include "common/colors.h"

/* The lowest part of a model, as a share of its height, is what it stands on. */
#define FOOT_SHARE 0.05

/* A mesh is shaded smoothly if its facets stray from its vertex normals by a mean cosine this high.
 */
#define SMOOTHNESS 0.93

static const strew_numbers usual_size = {2, {0.7, 1}};

static bool looks_smooth(strew_job *job, const strew_surface *surface) {
  const float *normals = strew_surface_normals(job, surface, 1);
  const double unit = 1 / strew_surface_extent(surface);
  double agreement = 0, area = 0;
  for (size_t index = 0; normals && index < 3 * surface->triangle_count; index++) {
    double cross[3];
    strew_surface_cross(surface, index / 3, (double[]){unit, unit, unit}, cross);
    const float *normal = normals + 3 * (size_t)surface->triangles[index];
    agreement += cross[0] * normal[0] + cross[1] * normal[1] + cross[2] * normal[2];
    area += strew_length(strew_vector_at(cross));
  }
  strew_job_free(job, (void *)normals);
  return agreement > SMOOTHNESS * area;
}

/* Engines put a model's origin on its point, so that stays unless the model lies beside it. */
static strew_vector anchor_of(const strew_surface *surface, strew_align align) {
  const double tolerance = strew_surface_extent(surface) / 1000;
  bool holds_origin = true;
  double middle[3];
  for (int axis = 0; axis < 3; axis++) {
    holds_origin &= surface->low[axis] <= tolerance && surface->high[axis] >= -tolerance;
    middle[axis] = surface->low[axis] / 2 + surface->high[axis] / 2;
  }
  if (holds_origin)
    return (strew_vector){0, 0, 0};
  return (strew_vector){middle[0], middle[1],
                        align == STREW_ALIGN_RANDOM ? middle[2] : surface->low[2]};
}

/* `paint` may be NULL. */
static void copy_mesh(strew_job *job, const strew_mesh *mesh, strew_align align,
                      const uint32_t *paint, strew_shape *shape) {
  strew_surface given;
  if (!strew_surface_of(job, mesh, &given))
    return;
  const double extent = strew_surface_extent(&given);
  if (!given.triangle_count || !(extent >= 1e-30 && extent <= 1e30))
    strew_job_check(job,
                    strew_fail_param(strew_job_context(job), "mesh",
                                     "a model needs triangles, and a size from 1e-30 to 1e30"));
  const strew_vector anchor = anchor_of(&given, align);
  strew_clay clay = {.job = job};
  for (size_t vertex = 0; vertex < given.vertex_count && strew_job_ok(job); vertex++) {
    uint32_t color = paint ? *paint : 0;
    for (size_t channel = 0; !paint && given.colors.data && channel < 4; channel++)
      color |= (uint32_t)strew_level_to_byte(
                   strew_level_at(&given.colors, strew_surface_element(&given, vertex), channel))
               << 8 * channel;
    strew_clay_vertex(&clay, strew_minus(strew_vertex_of(&given, vertex), anchor), color);
  }
  shape->surface = strew_clay_surface(&clay, paint || given.colors.data);
  shape->surface.triangles = given.triangles;
  shape->surface.triangle_count = given.triangle_count;
  shape->is_smooth = strew_job_ok(job) && !given.is_solid && looks_smooth(job, &given);
}

/* Under this, lengths would meet subnormal floats. */
static float as_share(double length, double bound) { return (float)fmax(length / bound, 0x1p-30); }

static void measure(const strew_shape *shapes, instance_model *model) {
  double reach = 0, height = 0, foot = 0, slack = INFINITY;
  for (const strew_shape *shape = shapes; shape < shapes + model->variants; shape++) {
    const strew_surface *surface = &shape->surface;
    const double ankle = surface->low[2] + FOOT_SHARE * (surface->high[2] - surface->low[2]);
    for (size_t vertex = 0; vertex < surface->vertex_count; vertex++) {
      const strew_vector at = strew_vertex_of(surface, vertex);
      const double across = sqrt(at.x * at.x + at.y * at.y);
      model->bound = fmax(model->bound, strew_length(at));
      reach = fmax(reach, across);
      height = fmax(height, fabs(at.z));
      foot = at.z <= ankle ? fmax(foot, across) : foot;
    }
    /* Half of what is underground makes up for a slope. The rest is for ground that curves away. */
    slack = fmin(slack, -surface->low[2] / 2);
  }
  model->per_bound = 1 / model->bound;
  model->reach = as_share(reach, model->bound);
  model->height = as_share(height, model->bound);
  model->foot = as_share(foot, model->bound);
  model->slack = as_share(slack, model->bound);
}

/* A file's ending is left off, and a long name is cut between characters. */
static void name_shape(const strew_instance_model *model, u32 variant, strew_shape *shape) {
  const char *name = model->name ? model->name : strew_model_shape_names[model->shape];
  const char *dot = model->mesh ? strrchr(name, '.') : NULL;
  size_t length = dot && dot > name ? (size_t)(dot - name) : strlen(name);
  while (length > sizeof shape->name - 8 || (length && (name[length] & 0xC0) == 0x80))
    length--;
  snprintf(shape->name, sizeof shape->name,
           strew_variant_count(model->shape) > 1 ? "%.*s_%u" : "%.*s", (int)length, name, variant);
}

static instance_model settings_of(const strew_instance_params *params,
                                  const strew_instance_model *model, const strew_plan *input) {
  const bool has_own = model->size.count || model->scale.count;
  const strew_numbers *size = has_own ? &model->size : &params->size;
  const strew_numbers *scale = has_own ? &model->scale : &params->scale;
  const strew_numbers *span = scale->count ? scale : size->count ? size : &usual_size;
  return (instance_model){.least = span->values[0],
                          .span = span->values[span->count - 1] - span->values[0],
                          .is_fitted = !scale->count,
                          .align = strew_model_align(params, model, input),
                          .rotates = params->rotate,
                          .variants = strew_variant_count(model->shape)};
}

_Static_assert((int)STREW_ALIGN_UPRIGHT == ALIGN_UPRIGHT && (int)STREW_ALIGN_RANDOM == ALIGN_RANDOM,
               "the kernels number alignments as strew_align does");

strew_gallery strew_job_gallery(strew_job *job, const strew_instance_params *params,
                                const strew_plan *input) {
  strew_context *context = strew_job_context(job);
  strew_gallery gallery = {0};
  for (size_t index = 0; index < params->model_count; index++)
    gallery.shape_count += strew_variant_count(params->models[index].shape);
  gallery.shapes = strew_job_allocate(job, gallery.shape_count, sizeof *gallery.shapes);
  gallery.models = strew_job_allocate(job, params->model_count, sizeof *gallery.models);
  strew_shape *shapes = gallery.shapes;
  for (size_t index = 0; index < params->model_count && strew_job_progress(job, 0); index++) {
    const strew_instance_model *given = &params->models[index];
    instance_model *model = &gallery.models[index];
    *model = settings_of(params, given, input);
    uint32_t color = 0;
    if (given->color)
      strew_job_check(job, strew_color_parse(context, "color", given->color, &color));
    for (u32 variant = 0; variant < model->variants; variant++) {
      shapes[variant].model = index;
      name_shape(given, variant, &shapes[variant]);
      if (given->mesh)
        copy_mesh(job, given->mesh, (strew_align)model->align, given->color ? &color : NULL,
                  shapes);
      else
        strew_build_shape(job, given->shape, variant, given->color ? &color : NULL,
                          &shapes[variant]);
    }
    if (strew_job_ok(job))
      measure(shapes, model);
    else
      strew_fail_within(context, STREW_ERROR_INPUT, "models", index);
    shapes += model->variants;
  }
  return gallery;
}
