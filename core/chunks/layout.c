/* The key `chunks`: where each chunk lies, and what it is called. */
#include <inttypes.h>
#include <math.h>
#include <string.h>

#include "chunks.h"
#include "config/paths.h"
#include "runtime/context.h"
#include "steps/steps.h"

static const char placeholder[] = "{chunk}";

static const strew_param chunk_keys[] = {
    {.name = "size",
     .help = "A chunk's extent: one number, or one per axis. With two in 3D, chunks are as high as "
             "the domain.",
     .type = STREW_PARAM_NUMBERS,
     .flags = STREW_PARAM_REQUIRED | STREW_PARAM_ABOVE_MINIMUM | STREW_PARAM_BARE,
     .offset = offsetof(strew_chunk_settings, size),
     .maximum = LARGEST_COORDINATE},
    {.name = "manifest",
     .help = "The file that lists the finished chunks. By default manifest.json, beside them.",
     .type = STREW_PARAM_TEXT,
     .flags = STREW_PARAM_OPTIONAL,
     .offset = offsetof(strew_chunk_settings, manifest)},
    {.name = "devices",
     .help = "Selectors that share the chunks, each taking the next when it is free. They replace "
             "the config's backend.",
     .type = STREW_PARAM_LIST,
     .flags = STREW_PARAM_OPTIONAL,
     .offset = offsetof(strew_chunk_settings, devices)},
    {0},
};

static const strew_chunk_settings defaults = {.struct_size = sizeof defaults};

const strew_param_group strew_chunks_group = {
    {"chunks", "Makes the domain piece by piece.", chunk_keys, &defaults, sizeof defaults}, NULL};

bool strew_names_chunk(const char *path) { return strstr(path, placeholder) != NULL; }

bool strew_is_chunk_file(strew_pool *pool, const char *pattern, const strew_file *file) {
  for (const char *at = file->path; strew_names_chunk(pattern) && *at; at++) {
    const size_t length = strspn(at, "0123456789_");
    const char *name = length ? strew_pool_text(pool, at, length) : NULL;
    const char *path = name ? strew_chunk_path(pool, pattern, name) : NULL;
    const char *identity = path ? strew_path_identity(pool, path) : NULL;
    if (identity && !strcmp(identity, file->identity))
      return true;
  }
  return false;
}

const char *strew_chunk_path(strew_pool *pool, const char *pattern, const char *name) {
  const size_t name_length = strlen(name), gap = strlen(placeholder);
  char *path = strew_pool_allocate(pool, (strlen(pattern) / gap + 1) * (gap + name_length));
  for (char *end = path; path && *pattern;) {
    const bool is_here = strncmp(pattern, placeholder, gap) == 0;
    end = mempcpy(end, is_here ? name : pattern, is_here ? name_length : 1);
    pattern += is_here ? gap : 1;
  }
  return path;
}

void strew_layout_note_domain(strew_context *context, strew_pipeline *pipeline,
                              const strew_stage *stage, const strew_domain *domain) {
  strew_layout *layout = &pipeline->schedule.layout;
  if (!pipeline->schedule.settings.chunks || layout->summary.dimensions ||
      strew_node_given(stage->node, "domain") || domain->size.count != stage->domain.size.count)
    return;
  strew_pool pool = {0};
  strew_domain whole;
  if (strew_domain_adopt(context, &pool, domain, &whole) == STREW_OK) {
    layout->summary.dimensions = whole.size.count;
    layout->is_unbounded = whole.unbounded;
    memcpy(layout->summary.origin, whole.origin.values, sizeof layout->summary.origin);
    memcpy(layout->domain_size, whole.size.values, sizeof layout->domain_size);
  }
  strew_pool_empty(&pool);
}

static double start_of(const strew_layout *layout, int axis, double index) {
  return layout->summary.origin[axis] + index * layout->summary.size[axis];
}

strew_chunk strew_chunk_at(const strew_layout *layout, const int64_t index[3]) {
  strew_chunk chunk = {.box = {.is_set = true,
                               .has_border = true,
                               .low = {-INFINITY, -INFINITY, -INFINITY},
                               .high = {INFINITY, INFINITY, INFINITY}}};
  for (int axis = 0; axis < layout->summary.dimensions; axis++) {
    const double number = (double)(chunk.index[axis] = index[axis]);
    if (layout->is_unbounded || number > 0)
      chunk.box.low[axis] = start_of(layout, axis, number);
    if (layout->is_unbounded || number + 1 < layout->counts[axis])
      chunk.box.high[axis] = start_of(layout, axis, number + 1);
    const size_t length = strlen(chunk.name);
    snprintf(chunk.name + length, sizeof chunk.name - length, "%s%" PRId64, axis ? "_" : "",
             index[axis]);
  }
  return chunk;
}

strew_chunk strew_chunk_numbered(const strew_layout *layout, size_t number) {
  int64_t index[3] = {0};
  for (int axis = 0; axis < layout->summary.dimensions; number /= (size_t)layout->counts[axis++])
    index[axis] = (int64_t)(number % (size_t)layout->counts[axis]);
  strew_chunk chunk = strew_chunk_at(layout, index);
  for (int axis = 0; layout->is_unbounded && axis < layout->summary.dimensions; axis++)
    if ((double)index[axis] + 1 == layout->counts[axis])
      chunk.box.high[axis] = layout->summary.origin[axis] + layout->domain_size[axis];
  return chunk;
}

static const char *manifest_path(strew_pipeline *pipeline) {
  strew_schedule *schedule = &pipeline->schedule;
  if (schedule->settings.chunks->manifest)
    return strew_path_join(&schedule->pool, pipeline->output_folder,
                           schedule->settings.chunks->manifest);
  for (const strew_file *file = schedule->outputs; file; file = file->next) {
    const char *end = strstr(file->path, placeholder);
    while (end && end > file->path && end[-1] != '/')
      end--;
    if (end)
      return strew_pool_format(&schedule->pool, "%.*smanifest.json", (int)(end - file->path),
                               file->path);
  }
  return strew_path_join(&schedule->pool, pipeline->output_folder, "manifest.json");
}

static strew_status list_devices(strew_context *context, strew_schedule *schedule,
                                 const strew_node *node) {
  const char *list = schedule->settings.chunks->devices;
  strew_layout *layout = &schedule->layout;
  for (; list && *list; list += strcspn(list, ","), list += *list == ',') {
    if (layout->device_count == STREW_MOST_CHUNK_DEVICES)
      return strew_fail_at(context, node->place, "at most %d devices can share the chunks",
                           STREW_MOST_CHUNK_DEVICES);
    const char *selector = strew_pool_text(&schedule->pool, list, strcspn(list, ","));
    const strew_status status =
        selector ? strew_selector_check(context, selector) : strew_fail_memory(context);
    if (status != STREW_OK)
      return strew_place_error(context, status, node->place);
    layout->devices[layout->device_count++] = selector;
  }
  return STREW_OK;
}

strew_status strew_layout_finish(strew_context *context, strew_pipeline *pipeline) {
  strew_schedule *schedule = &pipeline->schedule;
  strew_layout *layout = &schedule->layout;
  const strew_node *node = strew_node_given(pipeline->root, "chunks");
  const strew_numbers size = schedule->settings.chunks->size;
  const int axes = layout->summary.dimensions;
  if (!axes)
    return strew_fail_at(context, node->key_place,
                         "chunks need a top-level domain whose size is known before the run");
  if (!size.count || size.count > axes)
    return strew_fail_at(context, node->place, "chunks need a size of 1 to %d numbers", axes);
  layout->summary.count = 1;
  for (int axis = 0; axis < axes; axis++) {
    const double side = size.count == 1     ? size.values[0]
                        : axis < size.count ? size.values[axis]
                                            : layout->domain_size[axis];
    layout->summary.size[axis] = side;
    /* A sliver that only rounding leaves goes to the chunk before it. */
    layout->counts[axis] = fmax(1, ceil(layout->domain_size[axis] / side * (1 - 1e-12)));
    layout->summary.count *= layout->counts[axis];
  }
  const char *manifest = layout->summary.manifest = manifest_path(pipeline);
  const char *identity = manifest ? strew_path_identity(&schedule->pool, manifest) : NULL;
  if (!identity)
    return strew_fail_memory(context);
  for (const strew_file *file = schedule->outputs; file; file = file->next)
    if (!strcmp(file->identity, identity))
      return strew_fail_at(context, file->node->place, "'%s' is the chunks' manifest", file->path);
  const strew_status status = strew_spare_inputs(context, &schedule->pool, pipeline, manifest);
  return status == STREW_OK ? list_devices(context, schedule, node)
                            : strew_place_error(context, status, node->place);
}

const strew_chunk_summary *strew_pipeline_chunks(const strew_pipeline *pipeline) {
  return pipeline->schedule.settings.chunks ? &pipeline->schedule.layout.summary : NULL;
}

strew_status strew_pipeline_set_shard(strew_context *context, strew_pipeline *pipeline,
                                      size_t index, size_t count) {
  if (index >= count)
    return strew_fail(context, STREW_ERROR_INPUT, "there is no shard %zu among %zu", index, count);
  pipeline->shard = index;
  pipeline->shard_count = count;
  return STREW_OK;
}

void strew_pipeline_set_seat(strew_pipeline *pipeline, int seat) { pipeline->seat = seat; }
