/* The step `read`. */
#include "common/levels.h"
#include "common/normals.h"
#include "formats.h"

#include <errno.h>
#include <float.h>
#include <math.h>
#include <stdarg.h>
#include <string.h>
#include <sys/stat.h>

static const char *const kinds[] = {"auto", "points", "grid", "mesh", NULL};
static const char *const up_axes[] = {"auto", "y", "z", NULL};
static const char *const decimal_marks[] = {"auto", "point", "comma", NULL};
static const char *const units[] = {"auto", "meters", "degrees", NULL};
static const char *const level_endings[] = {".png", ".r16", ".raw", NULL};

static const strew_read_params defaults = {.struct_size = sizeof defaults, .no_data = NAN};

static const strew_param table[] = {
    {.name = "path",
     .help = "The file: .asc, .csv, .jpg, .npy, .obj, .ply, .png, .r16, .stl, .tif or .tiles.",
     .type = STREW_PARAM_INPUT_PATH,
     .flags = STREW_PARAM_REQUIRED,
     .offset = offsetof(strew_read_params, path)},
    {.name = "kind",
     .help = "What an NPY array is. By default, one of two or three columns is points. points also "
             "takes a mesh's vertices alone.",
     .type = STREW_PARAM_CHOICE,
     .offset = offsetof(strew_read_params, kind),
     .choices = kinds},
    {.name = "decimal",
     .help = "The decimal mark of a CSV file whose numbers leave it open.",
     .type = STREW_PARAM_CHOICE,
     .offset = offsetof(strew_read_params, decimal),
     .choices = decimal_marks},
    {.name = "up",
     .help =
         "The upward axis of an OBJ, PLY or STL file. By default y in OBJ, and z in the others.",
     .type = STREW_PARAM_CHOICE,
     .offset = offsetof(strew_read_params, up),
     .choices = up_axes},
    {.name = "dimensions",
     .help = "For OBJ, PLY and STL: 2 makes z a height, as in a terrain. By default 3, unless "
             "strew wrote the file from 2D.",
     .type = STREW_PARAM_INTEGER,
     .flags = STREW_PARAM_OPTIONAL,
     .offset = offsetof(strew_read_params, dimensions),
     .minimum = 2,
     .maximum = 3},
    {.name = "spacing",
     .help = "The distance between a heightmap's samples, or that along x and y. It replaces a "
             "georeference. By default the file's own, or 1.",
     .type = STREW_PARAM_NUMBERS,
     .flags = STREW_PARAM_OPTIONAL,
     .offset = offsetof(strew_read_params, spacing),
     .minimum = 1e-15,
     .maximum = 1e15,
     .counts = STREW_ONE_NUMBER | STREW_TWO_NUMBERS},
    {.name = "range",
     .help = "The heights at black and at white of a PNG, R16 or unsigned TIFF. By default values "
             "are as stored.",
     .type = STREW_PARAM_NUMBERS,
     .flags = STREW_PARAM_OPTIONAL,
     .offset = offsetof(strew_read_params, range),
     .minimum = -1e30,
     .maximum = 1e30,
     .choices = level_endings,
     .counts = STREW_TWO_NUMBERS},
    {.name = "no_data",
     .help = "A stored value that marks a hole, beside the file's own.",
     .type = STREW_PARAM_NUMBER,
     .flags = STREW_PARAM_OPTIONAL | STREW_PARAM_NAN_IF_ABSENT,
     .offset = offsetof(strew_read_params, no_data),
     .minimum = -DBL_MAX,
     .maximum = DBL_MAX},
    {.name = "units",
     .help = "What x and y of an ASC or TIFF file are in. degrees become metres; metres, or any "
             "other length, stay as they are.",
     .type = STREW_PARAM_CHOICE,
     .offset = offsetof(strew_read_params, units),
     .choices = units},
    {.name = "columns",
     .help = "Samples in a row of an R16 file. By default it is square.",
     .type = STREW_PARAM_INTEGER,
     .flags = STREW_PARAM_OPTIONAL,
     .offset = offsetof(strew_read_params, columns),
     .minimum = 1,
     .maximum = STREW_MAX_COUNT},
    {0},
};

strew_status strew_source_fail(const strew_source *source, const char *format, ...) {
  char cause[400];
  va_list arguments;
  va_start(arguments, format);
  (void)vsnprintf(cause, sizeof cause, format, arguments);
  va_end(arguments);
  return strew_fail(source->context, STREW_ERROR_INPUT, "%s: %s", source->path, cause);
}

strew_status strew_source_read(const strew_source *source, void *to, size_t size) {
  if (fread(to, 1, size, source->file) == size)
    return STREW_OK;
  return strew_source_fail(source, "%s",
                           ferror(source->file) ? strerror(errno) : "the file is cut short");
}

/* Returns the file's format, or NULL with an error message and no open file. */
static const strew_format *open_source(strew_context *context, const strew_read_params *params,
                                       strew_source *source) {
  *source = (strew_source){.context = context, .params = params, .path = params->path};
  const strew_format *format = strew_format_of(params->path);
  if (!format || !format->read) {
    char list[STREW_FORMAT_LIST_SIZE];
    strew_fail_param(context, "path", "cannot read %s: the name must end in %s", params->path,
                     strew_format_list(0, list));
    return NULL;
  }

  /* Opening a pipe could wait for ever, so look first. */
  struct stat facts;
  bool exists = stat(params->path, &facts) == 0;
  const char *cause = NULL;
  if (exists && !S_ISREG(facts.st_mode))
    cause = S_ISDIR(facts.st_mode) ? "it is a folder" : "it is not a regular file";
  else if (exists && facts.st_size == 0)
    cause = "the file is empty";
  else if (exists)
    source->file = fopen(params->path, "rbe");
  if (!source->file) {
    strew_fail_param(context, "path", "cannot read %s: %s", params->path,
                     cause ? cause : strerror(errno));
    return NULL;
  }
  source->size = (uint64_t)facts.st_size;
  return format;
}

static strew_status check_heightmap_params(strew_context *context, const strew_read_params *params,
                                           unsigned takes) {
  const struct {
    const char *name, *files;
    bool is_given;
    unsigned bit;
  } keys[] = {{"spacing", "ASC, PNG, R16 and TIFF", params->spacing.count, STREW_TAKES_SPACING},
              {"no_data", "ASC, PNG, R16 and TIFF", !isnan(params->no_data), STREW_TAKES_SPACING},
              {"range", "PNG, R16 and TIFF", params->range.count, STREW_TAKES_RANGE},
              {"units", "ASC and TIFF", params->units, STREW_TAKES_UNITS},
              {"columns", "R16", params->columns, STREW_TAKES_COLUMNS}};
  for (size_t key = 0; key < sizeof keys / sizeof *keys; key++)
    if (keys[key].is_given && !(takes & keys[key].bit))
      return strew_fail_param(context, keys[key].name, "%s is for %s files", keys[key].name,
                              keys[key].files);
  if (params->spacing.count && params->units)
    return strew_fail_param(context, "units", "units has no effect beside spacing");
  return strew_check_level_range(context, &params->range);
}

static strew_status plan_read(strew_context *context, const strew_request *request,
                              strew_plan *plan) {
  const strew_read_params *params = request->params;
  strew_source source;
  const strew_format *format = open_source(context, params, &source);
  if (!format)
    return STREW_ERROR_INPUT;
  *plan = (strew_plan){.is_on_host = true, .ignores_input = true};
  if (format != &strew_csv_format)
    strew_note_idle(context, "decimal", "CSV");
  strew_status status = check_heightmap_params(context, params, format->takes);
  if (status == STREW_OK)
    status = format->peek(&source, plan);
  (void)fclose(source.file);

  strew_kind wanted = params->kind == STREW_READ_POINTS ? STREW_KIND_POINTS
                      : params->kind == STREW_READ_MESH ? STREW_KIND_MESH
                                                        : STREW_KIND_GRID;
  if (status == STREW_OK && params->kind != STREW_READ_AUTO && plan->kind != wanted)
    return strew_fail_param(context, "kind", "%s can only be read with kind %s", params->path,
                            strew_kind_name(plan->kind));
  if (status == STREW_OK && params->dimensions && plan->dimensions != params->dimensions)
    return strew_fail_param(context, "dimensions", "%s can only be read in %dD", params->path,
                            plan->dimensions);
  if (status == STREW_OK && params->up && !format->has_up_axis)
    return strew_fail_param(context, "up", "up is for OBJ, PLY and STL files");
  return status;
}

static strew_result *run_read(strew_job *job, const strew_request *request) {
  strew_source source;
  const strew_format *format = open_source(strew_job_context(job), request->params, &source);
  if (!format) {
    strew_job_check(job, STREW_ERROR_INPUT);
    return NULL;
  }
  strew_result *result = format->read(job, &source);
  (void)fclose(source.file);
  return strew_job_ok(job) ? strew_join_normal_columns(job, result) : NULL;
}

const strew_step strew_read_step = {
    .table = {.name = "read",
              .summary = "Reads points, a mesh or a grid from a file.",
              .params = table,
              .defaults = &defaults,
              .struct_size = sizeof defaults},
    .roles = STREW_STEP_READS_FILES,
    .plan = plan_read,
    .run = run_read,
};

void strew_read_init(strew_read_params *params, size_t struct_size) {
  strew_params_init(&strew_read_step.table, params, struct_size);
}

strew_status strew_read(strew_context *context, const strew_read_params *params,
                        strew_result **output) {
  return strew_step_call(context, &strew_read_step, NULL, NULL, params, output);
}
