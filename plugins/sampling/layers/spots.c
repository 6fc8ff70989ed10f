/* Uniform random spots of the ground, however little of its box that fills, or of a surface. */
#include <math.h>

#include "scene.h"

enum { ENOUGH_TILES = 1 << 15, MOST_HALVINGS = 96, MOST_MISSES = 1 << 22 };

typedef struct strew_ground_tile {
  double offset[3]; /* From the scene's low corner. */
  bool has_water;
} ground_tile;

static u32 survey_tile(const strew_scene *scene, const ground_tile *tile) {
  double low[3];
  double high[3];
  for (int axis = 0; axis < 3; axis++) {
    low[axis] = scene->low[axis] + tile->offset[axis];
    high[axis] = fmin(low[axis] + scene->tile_size[axis], scene->high[axis]);
  }
  return strew_ground_survey(&scene->ground, low, high);
}

/* Halves the scene's box until few of the pieces that hold ground hold anything else. */
static bool lay_tiles(strew_scene *scene) {
  ground_tile *tiles = strew_job_allocate(scene->job, 2 * ENOUGH_TILES, sizeof *tiles);
  ground_tile *halves = strew_job_allocate(scene->job, 2 * ENOUGH_TILES, sizeof *tiles);
  if (!halves)
    return false;
  double *size = scene->tile_size;
  for (int axis = 0; axis < 3; axis++)
    size[axis] = scene->high[axis] - scene->low[axis];
  tiles->has_water = survey_tile(scene, tiles) & SOME_WATER;
  size_t count = 1;
  size_t wet = tiles->has_water;
  for (int step = 0; step < MOST_HALVINGS && count <= ENOUGH_TILES && 4 * wet > count; step++) {
    const int axis = size[2] > fmax(size[0], size[1]) ? 2 : size[1] > size[0];
    size[axis] /= 2;
    size_t kept = wet = 0;
    for (size_t index = 0; index < 2 * count; index++) {
      ground_tile half = tiles[index / 2];
      half.offset[axis] += index % 2 ? size[axis] : 0;
      const u32 found = half.has_water ? survey_tile(scene, &half) : SOME_LAND;
      half.has_water = found & SOME_WATER;
      if (found & SOME_LAND) {
        halves[kept++] = half;
        wet += half.has_water;
      }
    }
    ground_tile *spare = tiles;
    tiles = halves;
    halves = spare;
    count = kept;
  }
  scene->tiles = tiles;
  scene->tile_count = count;
  return true;
}

static void draw_from_tiles(const strew_scene *scene, u64 *stream, thin_disc *disc) {
  const ground_tile *tile =
      &scene->tiles[scene->tile_count > 1 ? strew_draw_below(stream, scene->tile_count) : 0];
  disc->at[2] = 0;
  for (int axis = 0; axis < scene->dimensions; axis++)
    disc->at[axis] = scene->low[axis] + (tile->offset[axis] + surface_share(strew_draw(stream)) *
                                                                  scene->tile_size[axis]);
}

static void draw_from_wedges(const strew_scene *scene, u64 *stream, thin_disc *disc) {
  const double area = surface_share(strew_draw(stream)) * scene->areas[scene->wedge_count - 1];
  size_t first = 0;
  for (size_t count = scene->wedge_count; count > 1; count -= count / 2)
    first += scene->areas[first + count / 2 - 1] <= area ? count / 2 : 0;
  disc->source = (u32)first;
  surface_dart(&scene->wedges[first], &(surface_fragment){0}, strew_draw(stream), disc->at);
}

bool strew_draw_spot(strew_scene *scene, u64 *stream, thin_disc *disc) {
  if (!scene->wedges && !scene->tiles && !lay_tiles(scene))
    return false;
  for (int miss = 0; miss < MOST_MISSES && (scene->wedges || scene->tile_count); miss++) {
    (scene->wedges ? draw_from_wedges : draw_from_tiles)(scene, stream, disc);
    if (strew_ground_holds(&scene->ground, disc->at))
      return true;
  }
  return strew_job_fail(scene->job, STREW_ERROR_INPUT,
                        "next to nothing is inside the domain's box, mask and region at once");
}
