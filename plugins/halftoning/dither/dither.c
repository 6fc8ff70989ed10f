/* The step `dither`. */
#include <limits.h>

#include "catalog.h"
#include "common/halftones.h"
#include "common/photos.h"
#include "common/ranking.h"
#include "halftoning/maps/maps.h"
#include "palette.h"

enum { BUILT_IN_SIDE = 128 };

static const char *const matches[] = {"color", "tone", NULL};

static const strew_param param_table[] = {
    {.name = "seed",
     .help = "Picks the built-in map.",
     .type = STREW_PARAM_SEED,
     .offset = offsetof(strew_dither_params, seed)},
    {.name = "map",
     .help = "A threshold map to tile: a file, or an earlier step's name. By default blue noise.",
     .type = STREW_PARAM_RESULT,
     .flags = STREW_PARAM_OPTIONAL,
     .offset = offsetof(strew_dither_params, map)},
    {.name = "layer",
     .help = "Of a 3D map. It wraps around, so a frame's number will do.",
     .type = STREW_PARAM_INTEGER,
     .offset = offsetof(strew_dither_params, layer),
     .maximum = INT_MAX},
    {.name = "levels",
     .help = "How many greys; or how many levels of red, green and blue. By default 2 greys.",
     .type = STREW_PARAM_INTEGERS,
     .flags = STREW_PARAM_OPTIONAL,
     .offset = offsetof(strew_dither_params, levels),
     .minimum = 2,
     .maximum = MOST_STEPS,
     .counts = STREW_ONE_NUMBER | STREW_THREE_NUMBERS},
    {.name = "palette",
     .help = "epaper3, epaper4, epaper6, epaper7, rgb, or a list of up to 256 colours. A colour is "
             "a common name or #rrggbb.",
     .type = STREW_PARAM_LIST,
     .flags = STREW_PARAM_OPTIONAL,
     .offset = offsetof(strew_dither_params, palette),
     .noun = "a palette's name, or colours"},
    {.name = "match",
     .help = "color keeps luminance, and hue as far as the palette can. tone runs from the "
             "palette's darkest colour at black to its lightest at white.",
     .type = STREW_PARAM_CHOICE,
     .offset = offsetof(strew_dither_params, match),
     .choices = matches},
    {.name = "linear",
     .help = "Mixes in linear light, as the eye does. false mixes the sRGB numbers, which comes "
             "out lighter.",
     .type = STREW_PARAM_BOOLEAN,
     .offset = offsetof(strew_dither_params, linear)},
    {0},
};

static const strew_dither_params defaults = {.struct_size = sizeof defaults, .linear = true};

/* What the image is dithered to: one palette, or one for each channel. */
typedef struct target {
  strew_palette palettes[3];
  u32 count;
  bool is_grey;
} target;

static strew_status choose_target(strew_context *context, const strew_dither_params *params,
                                  target *chosen) {
  const strew_numbers *levels = &params->levels;
  *chosen = (target){.count = levels->count == 3 ? 3 : 1};
  if (levels->count && params->palette)
    return strew_fail_param(context, "levels", "give levels or a palette, not both");
  if (params->match == STREW_MATCH_TONE && !params->palette)
    return strew_fail_param(context, "match", "match is for a palette");
  for (u32 index = 0; index < chosen->count; index++)
    chosen->palettes[index] = strew_even_palette(levels->count ? (u32)levels->values[index] : 2,
                                                 chosen->count == 3 ? 1U << 8 * index : 0x010101);
  const strew_status status =
      params->palette ? strew_palette_parse(context, params->palette, chosen->palettes) : STREW_OK;
  chosen->is_grey = strew_palette_is_grey(chosen->palettes);
  return status;
}

static strew_status check_map(strew_context *context, const strew_dither_params *params) {
  const strew_plan *awaited = strew_result_stands_in_for(params->map);
  strew_plan map = awaited ? *awaited : strew_plan_of(params->map);
  if (params->layer && (!params->map || map.dimensions == 2))
    return strew_fail_param(context, "layer", "layer needs a 3D map");
  map.dimensions = 2;
  return params->map ? strew_photo_check(context, &map, "map", "map") : STREW_OK;
}

static strew_status plan_dither(strew_context *context, const strew_request *request,
                                strew_plan *plan) {
  const strew_dither_params *params = request->params;
  target chosen;
  strew_status status = choose_target(context, params, &chosen);
  if (status == STREW_OK)
    status = strew_photo_check(context, plan, "dither", NULL);
  if (status == STREW_OK)
    status = check_map(context, params);
  const double count = plan->count;
  *plan = (strew_plan){.kind = STREW_KIND_GRID,
                       .dimensions = 2,
                       .count = count,
                       .scratch_bytes = 2 * count,
                       .scalar_seconds = count * 5e-9 + !params->map * BUILT_IN_SIDE *
                                                            BUILT_IN_SIDE * STREW_VOID_SECONDS};
  strew_plan_add(plan, chosen.is_grey ? "height" : "color", chosen.is_grey ? 1 : 4);
  if (chosen.is_grey)
    strew_plan_add(plan, "alpha", 1);
  return status;
}

/* Equalised, so that any map keeps the tone. */
static strew_buffer *thresholds_of(strew_job *job, const strew_grid *map, size_t layer) {
  const strew_grid_shape *shape = strew_result_grid_shape(map);
  const size_t count = shape->columns * shape->rows;
  const float *shares = strew_job_equalize(job, map, layer % shape->layers * count, count);
  const size_t stride = shape->columns + DITHER_MAP_OVERLAP;
  strew_buffer *buffer = strew_job_buffer(job, shape->rows, stride * sizeof(u16));
  u16 *thresholds = strew_job_fill(job, buffer);
  for (size_t row = 0; shares && thresholds && row < shape->rows; row++) {
    for (size_t column = 0; column < stride; column++) {
      const float share = shares[row * shape->columns + column % shape->columns];
      *thresholds++ = (u16)lesser((u32)(share * (1 << THRESHOLD_BITS)), UINT16_MAX);
    }
  }
  return buffer;
}

static strew_buffer *built_in_thresholds(strew_job *job, uint64_t seed) {
  const strew_table_key key = {"thresholds", &seed, sizeof seed};
  strew_buffer *thresholds = strew_job_recall(job, key);
  if (thresholds)
    return thresholds;
  strew_threshold_map_params params = strew_threshold_map_defaults();
  params.seed = seed;
  params.resolution = (strew_numbers){1, {BUILT_IN_SIDE}};
  const strew_grid *map = strew_job_threshold_map(job, &params, 0.2);
  thresholds = map ? thresholds_of(job, map, 0) : NULL;
  strew_job_remember(job, key, thresholds);
  return thresholds;
}

static strew_buffer *thresholds_for(strew_job *job, const strew_dither_params *params,
                                    dither_args *args) {
  const strew_grid_shape *shape = params->map ? strew_result_grid_shape(params->map) : NULL;
  args->map_columns = shape ? (u32)shape->columns : BUILT_IN_SIDE;
  args->map_rows = shape ? (u32)shape->rows : BUILT_IN_SIDE;
  return shape ? thresholds_of(job, params->map, (size_t)params->layer)
               : built_in_thresholds(job, params->seed);
}

/* A ladder of one channel goes by that channel's light, and any other by luminance. */
static void make_ladder(const strew_dither_params *params, const target *chosen, u32 which,
                        dither_ladder *ladder) {
  const strew_palette *palette = &chosen->palettes[which];
  *ladder = (dither_ladder){.count = palette->count};
  for (u32 index = 0; index < palette->count; index++) {
    u32 parts[3];
    strew_color_light(palette->colors[index], params->linear, parts);
    const u32 light =
        chosen->count == 3 ? parts[which] : luminance_of(parts[0], parts[1], parts[2]);
    u32 place = index;
    for (; place > 0 && ladder->lights[place - 1] > light; place--) {
      ladder->lights[place] = ladder->lights[place - 1];
      ladder->values[place] = ladder->values[place - 1];
    }
    ladder->lights[place] = light;
    ladder->values[place] = palette->colors[index];
  }
  const u64 darkest = ladder->lights[0], span = ladder->lights[palette->count - 1] - darkest;
  for (u32 index = 0; params->match == STREW_MATCH_TONE && index < palette->count; index++)
    ladder->lights[index] = span ? (u32)((ladder->lights[index] - darkest) * WHITE_LIGHT / span)
                                 : index * WHITE_LIGHT / (palette->count - 1);
  for (u32 guess = 0, step = 0; guess < sizeof ladder->guesses; guess++) {
    while (step + 2 < palette->count && ladder->lights[step + 1] <= guess << LADDER_GUESS_SHIFT)
      step++;
    ladder->guesses[guess] = (u8)step;
  }
}

/* For writers of indexed files, unless the colours are too many. */
static void note_palette(strew_job *job, const target *chosen, strew_grid *image) {
  u32 count = 1, colors[MOST_STEPS];
  for (u32 which = 0; which < chosen->count; which++)
    count *= chosen->palettes[which].count;
  for (u32 index = 0; count <= MOST_STEPS && index < count; index++) {
    colors[index] = 0xFF000000U;
    for (u32 which = 0, rest = index; which < chosen->count; which++) {
      colors[index] |= chosen->palettes[which].colors[rest % chosen->palettes[which].count];
      rest /= chosen->palettes[which].count;
    }
  }
  strew_job_set_extra(
      job, image, STREW_PALETTE_EXTRA,
      count <= MOST_STEPS ? strew_job_buffer_from(job, colors, count, sizeof *colors) : NULL);
}

static strew_result *run_dither(strew_job *job, const strew_request *request) {
  const strew_dither_params *params = request->params;
  target chosen;
  if (!strew_job_check(job, choose_target(strew_job_context(job), params, &chosen)))
    return NULL;
  const strew_photo photo = strew_job_photo(job, request->input, params->linear);
  dither_args args = {.photo = photo.map,
                      .has_three_ladders = chosen.count == 3,
                      .gives_color = !chosen.is_grey,
                      .is_black_and_white =
                          !params->palette && chosen.count == 1 && chosen.palettes->count == 2};
  const size_t items = (photo.map.columns + DITHER_ITEM_PIXELS - 1) / DITHER_ITEM_PIXELS;
  strew_buffer *map = thresholds_for(job, params, &args);
  strew_buffer *output =
      strew_job_buffer(job, strew_result_count(request->input), args.gives_color ? 4 : 1);
  strew_job_expect(job, 1);
  if (params->palette && !chosen.is_grey && params->match == STREW_MATCH_COLOR) {
    strew_buffer *mixes, *starts;
    strew_job_mixes(job, chosen.palettes, params->linear, &mixes, &starts);
    strew_job_share_by_rows(job, STREW_BUFFERS(photo.pixels, photo.alphas, output));
    strew_job_launch(
        job, &strew_kernel_dither_mixes, &args, items, photo.map.rows,
        STREW_BUFFERS(photo.pixels, photo.alphas, photo.lights, map, mixes, starts, output));
  } else {
    dither_ladder ladders[3];
    for (u32 which = 0; which < chosen.count; which++)
      make_ladder(params, &chosen, which, &ladders[which]);
    strew_buffer *steps = strew_job_buffer_from(job, ladders, chosen.count, sizeof *ladders);
    strew_job_share_by_rows(job, STREW_BUFFERS(photo.pixels, photo.alphas, output));
    strew_job_launch(job, &strew_kernel_dither_steps, &args, items, photo.map.rows,
                     STREW_BUFFERS(photo.pixels, photo.alphas, photo.lights, map, steps, output));
  }
  strew_grid *image = strew_job_grid(job, strew_result_grid_shape(request->input));
  if (!image)
    return NULL;
  const strew_attribute greys = {"height", STREW_U8, 1}, colors = {"color", STREW_U8, 4};
  strew_job_set_attribute(job, image, chosen.is_grey ? greys : colors, output);
  if (chosen.is_grey && photo.map.has_alpha)
    strew_job_set_attribute(job, image, (strew_attribute){"alpha", STREW_U8, 1}, photo.alphas);
  strew_job_copy_extras(job, image, request->input);
  note_palette(job, &chosen, image);
  return image;
}

const strew_step strew_dither_step = {
    .table = {"dither", "Reduces an image to black and white, a few levels or a palette.",
              param_table, &defaults, sizeof defaults},
    .plan = plan_dither,
    .run = run_dither,
};

void strew_dither_init(strew_dither_params *params, size_t struct_size) {
  strew_params_init(&strew_dither_step.table, params, struct_size);
}

strew_status strew_dither(strew_context *context, const strew_grid *image,
                          const strew_dither_params *params, strew_grid **output) {
  return strew_step_call(context, &strew_dither_step, NULL, image, params, output);
}
