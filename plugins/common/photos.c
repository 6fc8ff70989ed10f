#include "common/photos.h"

#include <math.h>
#include <stdatomic.h>

#include "levels.h"
#include "light.h"

strew_status strew_photo_check(strew_context *context, const strew_plan *plan, const char *user,
                               const char *param) {
  const char *flaw = NULL;
  if (plan->kind == STREW_KIND_NONE)
    flaw = ": give it a PNG or JPEG file, or put a step first that makes a grid";
  else if (plan->kind != STREW_KIND_GRID)
    flaw = plan->kind == STREW_KIND_MESH ? ", not a mesh" : ", not points";
  else if (plan->dimensions == 3)
    flaw = ", not a 3D grid";
  else if (!strew_plan_may_have(plan, "color") && !strew_plan_may_have(plan, "height"))
    flaw = ", but the grid has neither colours nor heights";
  if (!flaw)
    return STREW_OK;
  return param ? strew_fail_param(context, param, "%s needs an image%s", user, flaw)
               : strew_fail(context, STREW_ERROR_INPUT, "%s needs an image%s", user, flaw);
}

u32 strew_light_of(u32 level, u32 white, bool is_linear) {
  const double share = (double)level / white;
  return (u32)lrint(WHITE_LIGHT * (is_linear ? strew_srgb_to_linear(share) : share));
}

/* One channel as levels of one or two bytes. */
static strew_buffer *channel_of(strew_job *job, const strew_levels *levels, size_t channel,
                                size_t count, size_t size) {
  strew_buffer *buffer = strew_job_buffer(job, count, size);
  void *to = strew_job_fill(job, buffer);
  for (size_t pixel = 0; to && pixel < count; pixel++) {
    const u16 level = strew_level_of(levels, pixel, channel);
    if (size == 1)
      ((u8 *)to)[pixel] = strew_level_to_byte(level);
    else
      ((u16 *)to)[pixel] = level;
  }
  return buffer;
}

typedef struct alpha_search {
  const strew_values *colors;
  atomic_bool has_alpha;
} alpha_search;

static void search_alpha(void *user, size_t first, size_t end) {
  alpha_search *search = user;
  strew_values part = *search->colors;
  part.data = (const char *)part.data + first * 4 * strew_type_size(part.type);
  if (strew_colors_have_alpha(&part, end - first))
    search->has_alpha = true;
}

static bool has_alpha(strew_job *job, const strew_values *colors, size_t count) {
  alpha_search search = {colors, false};
  strew_job_split(job, count, 1 << 16, search_alpha, &search);
  return search.has_alpha;
}

strew_photo strew_job_photo(strew_job *job, const strew_grid *grid, bool is_linear) {
  const strew_grid_shape *shape = strew_result_grid_shape(grid);
  const size_t count = strew_result_count(grid);
  strew_levels levels = {.values = strew_colors_of(job, grid)};
  const bool is_color = levels.values.data != NULL;
  if (!is_color)
    levels = strew_height_levels(job, grid, &(strew_numbers){0});
  if (!strew_job_ok(job))
    return (strew_photo){0};
  const bool is_converted = !is_color && (levels.is_scaled || levels.values.components > 1);
  strew_photo photo = {
      .map = {.columns = (u32)shape->columns,
              .rows = (u32)shape->rows,
              .is_color = is_color,
              .is_deep = is_converted || levels.values.type == STREW_U16,
              .has_alpha = is_color ? has_alpha(job, &levels.values, count)
                                    : levels.has_holes || levels.alpha.data},
      .pixels = is_converted ? channel_of(job, &levels, 0, count, sizeof(u16))
                             : strew_result_attribute_buffer(grid, is_color ? "color" : "height")};
  photo.alphas = channel_of(job, &levels, is_color ? 3 : 1, photo.map.has_alpha ? count : 1, 1);
  const u32 white = photo.map.is_deep ? UINT16_MAX : UINT8_MAX;
  photo.lights = strew_job_buffer(job, white + 1, sizeof(u32));
  u32 *lights = strew_job_fill(job, photo.lights);
  for (u32 level = 0; lights && level <= white; level++)
    lights[level] = strew_light_of(level, white, is_linear);
  return photo;
}
