/* The parameters of `instance`, and their checks. */
#include "instance.h"

#include "common/colors.h"
#include "common/vertex_normals.h"

enum { MOST_MODELS = 4096 };

const char *const strew_model_shape_names[] = {"mesh",   "pine",   "tree",     "bush",
                                               "grass",  "rock",   "asteroid", "snowflake",
                                               "planet", "sphere", "cube",     NULL};

static const char *const aligns[] = {"auto", "upright", "normal", "random", NULL};

#define SPAN(owner, member, most)                                                         \
  .type = STREW_PARAM_NUMBERS, .flags = STREW_PARAM_OPTIONAL | STREW_PARAM_ABOVE_MINIMUM, \
  .offset = offsetof(owner, member), .maximum = (most),                                   \
  .counts = STREW_ONE_NUMBER | STREW_TWO_NUMBERS

static const strew_param model_table[] = {
    {.name = "shape",
     .help = "A built-in model. Each has a radius of 1, and most come in several variants.",
     .type = STREW_PARAM_CHOICE,
     .flags = STREW_PARAM_BARE,
     .offset = offsetof(strew_instance_model, shape),
     .choices = strew_model_shape_names},
    {.name = "mesh",
     .help = "A mesh of your own. Its origin lands on the point, unless that is outside its box.",
     .type = STREW_PARAM_RESULT,
     .flags = STREW_PARAM_OPTIONAL | STREW_PARAM_BARE,
     .offset = offsetof(strew_instance_model, mesh)},
    {.name = "name",
     .help = "For files and for --set.",
     .type = STREW_PARAM_TEXT,
     .flags = STREW_PARAM_OPTIONAL,
     .offset = offsetof(strew_instance_model, name)},
    {.name = "weight",
     .help = "Its chance, against the other models of a point's class.",
     .type = STREW_PARAM_NUMBER,
     .flags = STREW_PARAM_BARE,
     .offset = offsetof(strew_instance_model, weight),
     .maximum = 1e30},
    {.name = "class",
     .help = "The classes that it is for; if not given, those that no other model is for.",
     .type = STREW_PARAM_LIST,
     .flags = STREW_PARAM_OPTIONAL,
     .offset = offsetof(strew_instance_model, classes)},
    {.name = "color",
     .help =
         "Of the model, or of a plant's leaves. A model with no colour at all takes its point's.",
     .type = STREW_PARAM_TEXT,
     .flags = STREW_PARAM_OPTIONAL,
     .offset = offsetof(strew_instance_model, color),
     .noun = "a colour's name or #rrggbb"},
    {.name = "size", .help = "In place of the step's.", SPAN(strew_instance_model, size, 1e6)},
    {.name = "scale", .help = "In place of the step's.", SPAN(strew_instance_model, scale, 1e30)},
    {.name = "align",
     .help = "In place of the step's.",
     .type = STREW_PARAM_CHOICE,
     .offset = offsetof(strew_instance_model, align),
     .choices = aligns},
    {0},
};

static const strew_instance_model model_defaults = {.struct_size = sizeof model_defaults,
                                                    .weight = 1};

static const strew_param_group model_group = {{"instance_model", "One thing to put on points.",
                                               model_table, &model_defaults, sizeof model_defaults},
                                              (const char *const[]){"path", "mesh", "file", "mesh",
                                                                    "classes", "class", "ball",
                                                                    "sphere", "box", "cube", NULL}};

const strew_param strew_instance_table[] = {
    {.name = "models",
     .help = "Built-in shapes, mesh files or named meshes; spheres if not given.",
     .type = STREW_PARAM_GROUPS,
     .flags = STREW_PARAM_OPTIONAL,
     .offset = offsetof(strew_instance_params, models),
     .second_offset = offsetof(strew_instance_params, model_count),
     .group = &model_group},
    {.name = "size",
     .help = "The share of its point's room that a model takes: a number or a range, by default "
             "0.7 to 1. Up to 1, no two models overlap.",
     SPAN(strew_instance_params, size, 1e6)},
    {.name = "scale",
     .help = "In place of size: the factor on the model as it is, a number or a range.",
     SPAN(strew_instance_params, scale, 1e30)},
    {.name = "rotate",
     .help = "Turns each model at random.",
     .type = STREW_PARAM_BOOLEAN,
     .offset = offsetof(strew_instance_params, rotate)},
    {.name = "align",
     .help = "Where a model's z points. auto is random for points in space that have no normal, "
             "else upright.",
     .type = STREW_PARAM_CHOICE,
     .offset = offsetof(strew_instance_params, align),
     .choices = aligns},
    {.name = "at",
     .help = "Points to use in place of the input, such as [0, 0, 0] for one object.",
     .type = STREW_PARAM_POINTS,
     .flags = STREW_PARAM_OPTIONAL,
     .offset = offsetof(strew_instance_params, at)},
    {.name = "seed",
     .help = "Picks the models, scales and rotations, together with each point's id or position.",
     .type = STREW_PARAM_SEED,
     .offset = offsetof(strew_instance_params, seed)},
    {0},
};

const strew_instance_params strew_instance_usual = {.struct_size = sizeof strew_instance_usual,
                                                    .rotate = true};

void strew_instance_model_init(strew_instance_model *model, size_t struct_size) {
  strew_params_init(&model_group.table, model, struct_size);
}

strew_instance_params strew_instance_with_models(const strew_instance_params *params) {
  static const strew_instance_model sphere = {
      .struct_size = sizeof sphere, .shape = STREW_MODEL_SPHERE, .weight = 1};
  strew_instance_params whole = *params;
  if (!whole.model_count) {
    whole.models = &sphere;
    whole.model_count = 1;
  }
  return whole;
}

strew_align strew_model_align(const strew_instance_params *params,
                              const strew_instance_model *model, const strew_plan *input) {
  const strew_align given = model->align ? model->align : params->align;
  if (given)
    return given;
  /* A planet's bands stay level with its ring. */
  const bool is_adrift = input->dimensions == 3 && !strew_may_have_normals(input);
  return is_adrift && params->rotate && model->shape != STREW_MODEL_PLANET ? STREW_ALIGN_RANDOM
                                                                           : STREW_ALIGN_UPRIGHT;
}

static strew_status check_spans(strew_context *context, const strew_numbers *size,
                                const strew_numbers *scale) {
  const strew_numbers *span = size->count ? size : scale;
  const char *name = size->count ? "size" : "scale";
  if (size->count && scale->count)
    return strew_fail_param(context, "scale",
                            "give size, a share of the room, or scale, a factor, but not both");
  if (span->count == 2 && span->values[0] > span->values[1])
    return strew_fail_param(context, name, "%s needs one number, or [least, greatest]", name);
  if (span->count && span->values[0] < 1e-30)
    return strew_fail_param(context, name, "%s must be at least 1e-30", name);
  return STREW_OK;
}

static strew_status check_align(strew_context *context, strew_align align, bool rotates,
                                const strew_plan *input) {
  if (align == STREW_ALIGN_NORMAL && !strew_may_have_normals(input))
    return strew_fail_param(context, "align",
                            "the input has no normal to align with; drape adds one, and so does "
                            "sample on a surface");
  if (align == STREW_ALIGN_RANDOM && !rotates)
    return strew_fail_param(context, "align", "align is random, but rotate is false");
  return STREW_OK;
}

static strew_status check_model(strew_context *context, const strew_instance_model *model,
                                bool rotates, const strew_plan *input) {
  if ((model->shape == STREW_MODEL_MESH) != (model->mesh != NULL))
    return strew_fail_param(context, "shape",
                            "a model needs either a mesh or a built-in shape, such as rock");
  const strew_plan *awaited = strew_result_stands_in_for(model->mesh);
  const strew_plan mesh = awaited ? *awaited : strew_plan_of(model->mesh);
  if (model->mesh && mesh.kind != STREW_KIND_MESH &&
      (mesh.kind != STREW_KIND_GRID || mesh.dimensions == 3))
    return strew_fail_param(context, "mesh", "a model needs triangles, but this is %s%s",
                            mesh.kind == STREW_KIND_POINTS ? "" : "a ", strew_kind_name(mesh.kind));
  if (model->classes && !strew_plan_may_have(input, "class"))
    return strew_fail_param(context, "class", "the input has no classes; sample gives them");
  uint32_t color = 0;
  strew_status status =
      model->color ? strew_color_parse(context, "color", model->color, &color) : STREW_OK;
  if (status == STREW_OK)
    status = check_spans(context, &model->size, &model->scale);
  return status == STREW_OK ? check_align(context, model->align, rotates, input) : status;
}

strew_status strew_instance_check(strew_context *context, const strew_instance_params *params,
                                  const strew_plan *input) {
  if (input->kind == STREW_KIND_NONE || input->kind == STREW_KIND_TILESET)
    return strew_fail(context, STREW_ERROR_INPUT,
                      "instance needs points, a mesh or a grid to put models on");
  if (params->model_count > MOST_MODELS)
    return strew_fail_param(context, "models", "there are %zu models, but the limit is %d",
                            params->model_count, MOST_MODELS);
  strew_status status = check_spans(context, &params->size, &params->scale);
  if (status == STREW_OK)
    status = check_align(context, params->align, params->rotate, input);
  double weight = 0;
  for (size_t index = 0; index < params->model_count && status == STREW_OK; index++) {
    weight += params->models[index].weight;
    status = strew_fail_within(context,
                               check_model(context, &params->models[index], params->rotate, input),
                               "models", index);
  }
  if (status == STREW_OK && params->model_count && weight == 0)
    return strew_fail_param(context, "models", "every model has a weight of 0");
  return status;
}
