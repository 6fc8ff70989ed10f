/* Each random number is drawn in a statement of its own, since C leaves open the order within one.
 * What stands on the ground goes on below z = 0, so that it stays rooted where the ground curves.
 */
#include "built_in.h"

#include "common/angles.h"
#include "dialect/hash.h"

#define RGB(red, green, blue) (0xFF000000U | (blue) << 16 | (green) << 8 | (red))
#define BARK RGB(104U, 74U, 48U)

static void add_trunk(strew_clay *clay, double radius, double height) {
  const strew_hoop hoops[] = {{{0, 0, -0.35}, 1.5 * radius, strew_shaded(BARK, 0.7)},
                              {{0, 0, 0.2}, radius, BARK},
                              {{0, 0, height}, 0.7 * radius, strew_shaded(BARK, 0.8)}};
  strew_clay_turn(clay, hoops, 3, 5, 0);
}

static void build_pine(strew_clay *clay, uint32_t color) {
  const int tiers = (int)strew_clay_random(clay, 4, 6);
  const double top = strew_clay_random(clay, 3.7, 4.7), bottom = 0.65;
  add_trunk(clay, 0.13, 1.2);
  for (int tier = 0; tier < tiers; tier++) {
    const double share = (double)tier / tiers, step = (top - bottom) / (tiers + 0.7);
    const double level = bottom + tier * step;
    const strew_hoop hoops[] = {
        {{0, 0, level + 0.3 * step}, 0, strew_shaded(color, 0.45)},
        {{0, 0, level}, 1 - 0.85 * share, strew_shaded(color, 1.05 + 0.25 * share)},
        {{0, 0, level + 1.7 * step}, 0, strew_shaded(color, tier + 1 < tiers ? 0.55 : 1.1)}};
    strew_clay_turn(clay, hoops, 3, 10, 0.2);
  }
}

/* Leaves are lighter the higher they are above `base`. */
static void add_foliage(strew_clay *clay, strew_vector middle, double radius, int cuts, double base,
                        uint32_t color) {
  for (size_t vertex = strew_clay_ball(clay, cuts); vertex < clay->vertex_count; vertex++) {
    strew_vector *at = &clay->positions[vertex];
    *at = strew_plus(middle, strew_times(*at, radius * strew_clay_random(clay, 0.88, 1.12)));
    clay->colors[vertex] =
        strew_shaded(color, strew_clay_random(clay, 0.62, 0.72) + 0.32 * (at->z - base));
  }
}

static void add_clumps(strew_clay *clay, int count, double level, double base, uint32_t color) {
  for (int clump = 0; clump < count; clump++) {
    const strew_turn turn = strew_turn_by(360 * (clump + strew_clay_random(clay, 0, 0.5)) / count);
    const double z = level + strew_clay_random(clay, -0.15, 0.15);
    add_foliage(clay, (strew_vector){0.52 * turn.cosine, 0.52 * turn.sine, z},
                strew_clay_random(clay, 0.46, 0.6), 1, base, color);
  }
}

static void build_tree(strew_clay *clay, uint32_t color) {
  const double level = strew_clay_random(clay, 1.25, 1.6);
  add_trunk(clay, 0.12, level);
  add_foliage(clay, (strew_vector){0, 0, level + 0.45}, 0.8, 2, level - 0.5, color);
  add_clumps(clay, 5, level, level - 0.5, color);
}

static void build_bush(strew_clay *clay, uint32_t color) {
  add_foliage(clay, (strew_vector){0, 0, 0.3}, 0.8, 1, -0.4, color);
  add_clumps(clay, 4, 0.12, -0.4, color);
}

static void build_grass(strew_clay *clay, uint32_t color) {
  for (int blade = 0; blade < 9; blade++) {
    const strew_turn turn = strew_turn_by(137.5 * blade);
    const double lean = strew_clay_random(clay, 0.3, 1);
    const double height = strew_clay_random(clay, 1.1, 1.6) - lean / 2;
    const strew_hoop hoops[] = {
        {{0.15 * turn.cosine, 0.15 * turn.sine, -0.25}, 0.13, strew_shaded(color, 0.6)},
        {{lean * turn.cosine, lean * turn.sine, height}, 0, strew_shaded(color, 1.25)}};
    strew_clay_turn(clay, hoops, 2, 3, 0);
  }
}

/* Breaks pieces off a ball, along planes. */
static void chip(strew_clay *clay, int count, double deepest) {
  for (int plane = 0; plane < count; plane++) {
    const strew_vector normal = strew_clay_direction(clay);
    const double level = strew_clay_random(clay, deepest, 0.92);
    for (size_t vertex = 0; vertex < clay->vertex_count; vertex++) {
      const double out = strew_dot_product(clay->positions[vertex], normal);
      clay->positions[vertex] = strew_times(clay->positions[vertex], out > level ? level / out : 1);
    }
  }
}

static void build_rock(strew_clay *clay, uint32_t color) {
  strew_clay_ball(clay, 2);
  chip(clay, 14, 0.55);
  const double depth = strew_clay_random(clay, 0.7, 1);
  const double height = strew_clay_random(clay, 0.65, 1);
  for (size_t vertex = 0; vertex < clay->vertex_count; vertex++) {
    strew_vector *at = &clay->positions[vertex];
    *at = (strew_vector){at->x, at->y * depth, at->z * height + 0.12};
    clay->colors[vertex] = strew_shaded(color, strew_clay_random(clay, 0.8, 0.95) + 0.25 * at->z);
  }
}

static void build_asteroid(strew_clay *clay, uint32_t color) {
  strew_clay_ball(clay, 4);
  chip(clay, 18, 0.62);
  for (size_t vertex = 0; vertex < clay->vertex_count; vertex++)
    clay->colors[vertex] = strew_shaded(color, strew_clay_random(clay, 0.92, 1.08));
  for (int crater = 0; crater < 7; crater++) {
    const strew_vector middle = strew_clay_direction(clay);
    const double width = strew_clay_random(clay, 0.25, 0.5);
    for (size_t vertex = 0; vertex < clay->vertex_count; vertex++) {
      strew_vector *at = &clay->positions[vertex];
      const double out = strew_length(strew_minus(strew_unit(*at), middle)) / width;
      const double dent = out < 1 ? 1 - out * out : out < 1.5 ? -0.2 : 0;
      *at = strew_times(*at, 1 - 0.36 * width * dent);
      clay->colors[vertex] = strew_shaded(clay->colors[vertex], 1 - 0.25 * dent);
    }
  }
  const double depth = strew_clay_random(clay, 0.7, 1);
  const double height = strew_clay_random(clay, 0.6, 0.9);
  for (size_t vertex = 0; vertex < clay->vertex_count; vertex++) {
    clay->positions[vertex].y *= depth;
    clay->positions[vertex].z *= height;
  }
}

/* A flat, double-pointed needle of ice, with a ridge on both faces. */
static void add_needle(strew_clay *clay, strew_vector from, double degrees, double length,
                       double width, uint32_t color) {
  const strew_turn turn = strew_turn_by(degrees);
  const strew_vector along = {turn.cosine, turn.sine, 0};
  const strew_vector waist = strew_plus(from, strew_times(along, 0.6 * length));
  const strew_vector outs[2] = {{-turn.sine * width, turn.cosine * width, 0}, {0, 0, width / 3}};
  const uint32_t root = strew_clay_vertex(clay, from, color);
  const uint32_t tip = strew_clay_vertex(clay, strew_plus(from, strew_times(along, length)), color);
  for (uint32_t side = 0; side < 4; side++)
    strew_clay_vertex(clay, strew_plus(waist, strew_times(outs[side % 2], side < 2 ? 1 : -1)),
                      color);
  for (uint32_t side = 0; side < 4; side++) {
    strew_clay_triangle(clay, tip, tip + 1 + side, tip + 1 + (side + 1) % 4);
    strew_clay_triangle(clay, root, tip + 1 + (side + 1) % 4, tip + 1 + side);
  }
}

static void build_snowflake(strew_clay *clay, uint32_t color) {
  const double plate = strew_clay_random(clay, 0.15, 0.4);
  const double places[2] = {plate + 0.12, strew_clay_random(clay, 0.62, 0.74)};
  const double twig = strew_clay_random(clay, 0.26, 0.4);
  for (int arm = 0; arm < 6; arm++) {
    const strew_turn turn = strew_turn_by(60 * arm);
    add_needle(clay, (strew_vector){0, 0, 0}, 60 * arm, 1, 0.055, color);
    add_needle(clay, (strew_vector){0, 0, 0}, 60 * arm + 30, plate, plate / 3, color);
    for (int index = 0; index < 4; index++) {
      const double place = places[index / 2];
      add_needle(clay, (strew_vector){place * turn.cosine, place * turn.sine, 0},
                 60 * arm + (index % 2 ? 60 : -60), index < 2 ? twig : 0.75 * twig, 0.045, color);
    }
  }
}

/* A gas giant: bands of cloud, from waves of several lengths. */
static void build_planet(strew_clay *clay, uint32_t color) {
  enum { HOOPS = 97, WAVES = 6 };
  strew_hoop hoops[HOOPS];
  double phases[WAVES];
  for (int wave = 0; wave < WAVES; wave++)
    phases[wave] = strew_clay_random(clay, 0, 360);
  for (int hoop = 0; hoop < HOOPS; hoop++) {
    const double latitude = 180.0 * hoop / (HOOPS - 1) - 90;
    const strew_turn turn = strew_turn_by(latitude);
    double band = 0;
    for (int wave = 0; wave < WAVES; wave++)
      band += strew_turn_by(latitude * (7 + 6.3 * wave) + phases[wave]).sine / (2 + wave);
    /* Dark bands lose most of their blue, and so turn rusty. */
    const double dim = 0.9 + 0.1 * turn.cosine;
    hoops[hoop] = (strew_hoop){{0, 0, turn.sine},
                               turn.cosine,
                               (strew_shaded(color, dim + 0.10 * band) & 0xFF0000FFU) |
                                   (strew_shaded(color, dim + 0.17 * band) & 0xFF00U) |
                                   (strew_shaded(color, dim + 0.28 * band) & 0xFF0000U)};
  }
  strew_clay_turn(clay, hoops, HOOPS, 128, 0);
}

static void build_sphere(strew_clay *clay, uint32_t color) {
  for (size_t vertex = strew_clay_ball(clay, 4); vertex < clay->vertex_count; vertex++)
    clay->colors[vertex] = color;
}

static void build_cube(strew_clay *clay, uint32_t color) {
  static const uint32_t faces[6][4] = {{0, 2, 3, 1}, {4, 5, 7, 6}, {0, 1, 5, 4},
                                       {2, 6, 7, 3}, {0, 4, 6, 2}, {1, 3, 7, 5}};
  for (int corner = 0; corner < 8; corner++)
    strew_clay_vertex(
        clay, (strew_vector){corner & 1 ? 1 : -1, corner & 2 ? 1 : -1, corner & 4 ? 1 : -1}, color);
  for (int face = 0; face < 6; face++) {
    strew_clay_triangle(clay, faces[face][0], faces[face][1], faces[face][2]);
    strew_clay_triangle(clay, faces[face][0], faces[face][2], faces[face][3]);
  }
}

/* What is brought to a radius of 1. */
typedef enum radius_kind { AS_BUILT, AROUND_Z, ALL_ROUND } radius_kind;

static const struct recipe {
  void (*build)(strew_clay *clay, uint32_t color);
  uint32_t variants, color; /* A colour of 0 is none. */
  radius_kind radius;
  bool is_smooth;
} recipes[] = {
    [STREW_MODEL_MESH] = {NULL, 1, 0, AS_BUILT, false},
    [STREW_MODEL_PINE] = {build_pine, 4, RGB(50U, 104U, 62U), AROUND_Z, false},
    [STREW_MODEL_TREE] = {build_tree, 4, RGB(98U, 150U, 56U), AROUND_Z, false},
    [STREW_MODEL_BUSH] = {build_bush, 4, RGB(92U, 132U, 54U), AROUND_Z, false},
    [STREW_MODEL_GRASS] = {build_grass, 3, RGB(134U, 168U, 72U), AROUND_Z, false},
    [STREW_MODEL_ROCK] = {build_rock, 6, RGB(146U, 142U, 136U), AROUND_Z, false},
    [STREW_MODEL_ASTEROID] = {build_asteroid, 8, RGB(160U, 146U, 132U), ALL_ROUND, false},
    [STREW_MODEL_SNOWFLAKE] = {build_snowflake, 6, RGB(240U, 246U, 255U), ALL_ROUND, false},
    [STREW_MODEL_PLANET] = {build_planet, 1, RGB(216U, 182U, 138U), AS_BUILT, true},
    [STREW_MODEL_SPHERE] = {build_sphere, 1, 0, AS_BUILT, true},
    [STREW_MODEL_CUBE] = {build_cube, 1, 0, AS_BUILT, false},
};

uint32_t strew_variant_count(strew_model_shape kind) { return recipes[kind].variants; }

void strew_build_shape(strew_job *job, strew_model_shape kind, uint32_t variant,
                       const uint32_t *paint, strew_shape *shape) {
  const struct recipe *recipe = &recipes[kind];
  strew_clay clay = {.job = job, .key = hash_with(key_for(kind, PURPOSE_MODEL), variant)};
  /* Variants go from a little darker to a little lighter. */
  const double tone = recipe->variants > 1 ? 0.88 + 0.24 * variant / (recipe->variants - 1) : 1;
  recipe->build(&clay, strew_shaded(paint ? *paint : recipe->color, tone));
  double radius = 0;
  for (size_t vertex = 0; vertex < clay.vertex_count; vertex++) {
    const strew_vector at = clay.positions[vertex];
    radius = fmax(radius,
                  strew_length((strew_vector){at.x, at.y, recipe->radius == ALL_ROUND ? at.z : 0}));
  }
  for (size_t vertex = 0; recipe->radius != AS_BUILT && vertex < clay.vertex_count; vertex++)
    clay.positions[vertex] = strew_times(clay.positions[vertex], 1 / radius);
  shape->surface = strew_clay_surface(&clay, paint || recipe->color);
  shape->is_smooth = recipe->is_smooth;
}
