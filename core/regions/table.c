/* A region's parameters. */
#include "built_in.h"
#include "regions/regions.h"
#include "steps/steps.h"

const char *const strew_region_shapes[] = {"auto",    "ball", "ring", "torus",
                                           "polygon", "mesh", NULL};

#define LENGTH(member, more_flags)                                          \
  .type = STREW_PARAM_NUMBER,                                               \
  .flags = STREW_PARAM_OPTIONAL | STREW_PARAM_ABOVE_MINIMUM | (more_flags), \
  .offset = offsetof(strew_region, member), .maximum = LARGEST_COORDINATE

static const strew_param params[] = {
    {.name = "shape",
     .help = "In 2D a ball is a disc and a ring an annulus. In 3D a ring is a hollow ball and a "
             "polygon a prism. auto follows from the other keys.",
     .type = STREW_PARAM_CHOICE,
     .flags = STREW_PARAM_BARE,
     .offset = offsetof(strew_region, shape),
     .choices = strew_region_shapes},
    {.name = "center",
     .help = "Of a ball, ring or torus; the middle of the domain if not given.",
     .type = STREW_PARAM_NUMBERS,
     .flags = STREW_PARAM_OPTIONAL,
     .offset = offsetof(strew_region, center),
     .minimum = -LARGEST_COORDINATE,
     .maximum = LARGEST_COORDINATE},
    {.name = "radius",
     .help = "Of a ball, of a ring's outside, or to the middle of a torus's tube; the largest that "
             "fits the domain if not given.",
     LENGTH(radius, STREW_PARAM_BARE)},
    {.name = "inner_radius",
     .help = "Of a ring's hole; half the radius if not given.",
     LENGTH(inner_radius, 0)},
    {.name = "tube_radius",
     .help = "Of a torus's tube; a third of the radius, or what fits, if not given.",
     LENGTH(tube_radius, 0)},
    {.name = "thickness",
     .help = "In 3D, makes a ring a flat washer this high, and a ball a cylinder.",
     LENGTH(thickness, 0)},
    {.name = "polygon",
     .help = "Its corners in order. A loop ends where its first corner comes again, or where a "
             "column named loop changes.",
     .type = STREW_PARAM_POINTS,
     .flags = STREW_PARAM_OPTIONAL | STREW_PARAM_BARE,
     .offset = offsetof(strew_region, polygon)},
    {.name = "holes",
     .help = "Loops to cut out of the polygon.",
     .type = STREW_PARAM_POINTS,
     .flags = STREW_PARAM_OPTIONAL,
     .offset = offsetof(strew_region, holes)},
    {.name = "mesh",
     .help = "A closed mesh.",
     .type = STREW_PARAM_RESULT,
     .flags = STREW_PARAM_OPTIONAL,
     .offset = offsetof(strew_region, mesh)},
    {0},
};

static const strew_region defaults = {.struct_size = sizeof defaults};

/* clang-format off */
static const char *const synonyms[] = {
    "type", "shape",              "kind", "shape",
    "outer_radius", "radius",     "major_radius", "radius",      "minor_radius", "tube_radius",
    "height", "thickness",        "points", "polygon",           "vertices", "polygon",
    "disc", "ball",               "disk", "ball",                "circle", "ball",
    "sphere", "ball",             "annulus", "ring",             "shell", "ring",
    NULL};
/* clang-format on */

const strew_param_group strew_region_group = {
    {"region", "A shape to stay inside.", params, &defaults, sizeof defaults}, synonyms};

void strew_region_init(strew_region *region, size_t struct_size) {
  strew_params_init(&strew_region_group.table, region, struct_size);
}
