#include "write_table.h"

#include <float.h>
#include <math.h>

#include "common/frustum.h"
#include "picture/picture.h"
#include "scenes/parts.h"

static const char *const backgrounds[] = {"auto", "sea",  "white", "transparent",
                                          "sky",  "dusk", "space", NULL};

const strew_write_params strew_write_usual = {.struct_size = sizeof strew_write_usual,
                                              .water = NAN};

const strew_param strew_write_table[] = {
    {.name = "path",
     .help = "The file: .asc, .csv, .glb, .msh, .npy, .obj, .ply, .png, .r16, .stl, .svg, .tif, "
             ".tiles or .vtk. "
             "A lone - prints CSV.",
     .type = STREW_PARAM_OUTPUT_PATH,
     .flags = STREW_PARAM_REQUIRED,
     .offset = offsetof(strew_write_params, path)},
    {.name = "depth",
     .help = "Bits per value of a PNG, 8 or 16. By default an image's own, else 8. 16 makes a "
             "heightmap of a mesh.",
     .type = STREW_PARAM_INTEGER,
     .flags = STREW_PARAM_OPTIONAL,
     .offset = offsetof(strew_write_params, depth),
     .minimum = 8,
     .maximum = 16},
    {.name = "range",
     .help = "The heights at black and at white of a PNG or R16 heightmap. By default, least and "
             "greatest.",
     .type = STREW_PARAM_NUMBERS,
     .flags = STREW_PARAM_OPTIONAL,
     .offset = offsetof(strew_write_params, range),
     .minimum = -DBL_MAX,
     .maximum = DBL_MAX,
     .counts = STREW_TWO_NUMBERS},
    {.name = "width",
     .help = "Pixels across a picture of points or a mesh. By default the longer side has 1600.",
     .type = STREW_PARAM_INTEGER,
     .flags = STREW_PARAM_OPTIONAL,
     .offset = offsetof(strew_write_params, width),
     .minimum = 1,
     .maximum = STREW_PICTURE_MAX_SIDE},
    {.name = "background",
     .help = "What surrounds a picture's subject. auto is sea with water or around a map of "
             "coloured land, else white.",
     .type = STREW_PARAM_CHOICE,
     .offset = offsetof(strew_write_params, background),
     .choices = backgrounds},
    {.name = "view",
     .help = "A picture's line of sight in degrees: its compass bearing, and how steeply it looks "
             "down. By default 0,90 for maps and terrain, and -30,24 for points and solids in 3D.",
     .type = STREW_PARAM_NUMBERS,
     .flags = STREW_PARAM_OPTIONAL,
     .offset = offsetof(strew_write_params, view),
     .minimum = -360,
     .maximum = 360,
     .counts = STREW_TWO_NUMBERS},
    {.name = "dot_radius",
     .help = "The radius of drawn points, in the domain's units. By default each point's own, or "
             "one that suits their spacing.",
     .type = STREW_PARAM_NUMBER,
     .flags = STREW_PARAM_OPTIONAL | STREW_PARAM_ABOVE_MINIMUM,
     .offset = offsetof(strew_write_params, dot_radius),
     .maximum = DBL_MAX},
    {.name = "edges",
     .help = "Draws the triangles' edges on a PNG of a terrain from above.",
     .type = STREW_PARAM_BOOLEAN,
     .offset = offsetof(strew_write_params, edges)},
    {.name = "page_width",
     .help = "An SVG's width on paper, such as 180mm or 7in. For plotters, it also leaves out the "
             "background and orders dots for a short way.",
     .type = STREW_PARAM_TEXT,
     .flags = STREW_PARAM_OPTIONAL,
     .offset = offsetof(strew_write_params, page_width),
     .noun = "a length with its unit"},
    {.name = "resolution",
     .help = "A heightmap's samples per axis, or along the longer. By default a grid's own, and "
             "1025 for a mesh.",
     .type = STREW_PARAM_INTEGERS,
     .flags = STREW_PARAM_OPTIONAL,
     .offset = offsetof(strew_write_params, resolution),
     .minimum = 2,
     .maximum = STREW_MAX_COUNT,
     .counts = STREW_ONE_NUMBER | STREW_TWO_NUMBERS},
    {.name = "uv",
     .help = "Gives GLB, OBJ and PLY texture coordinates that lay a map over the whole, north up.",
     .type = STREW_PARAM_BOOLEAN,
     .offset = offsetof(strew_write_params, uv)},
    {.name = "base",
     .help = "Makes an STL of a terrain a watertight solid, with a floor this far under its lowest "
             "point.",
     .type = STREW_PARAM_NUMBER,
     .flags = STREW_PARAM_OPTIONAL | STREW_PARAM_ABOVE_MINIMUM,
     .offset = offsetof(strew_write_params, base),
     .maximum = 1e30},
    {.name = "with",
     .help = "More results for the same file, which make a scene: earlier steps' names, or files.",
     .type = STREW_PARAM_GROUPS,
     .flags = STREW_PARAM_OPTIONAL,
     .offset = offsetof(strew_write_params, with),
     .second_offset = offsetof(strew_write_params, with_count),
     .group = &strew_write_item_group},
    {.name = "water",
     .help = "Adds a sheet of water at this height.",
     .type = STREW_PARAM_NUMBER,
     .flags = STREW_PARAM_OPTIONAL | STREW_PARAM_NAN_IF_ABSENT,
     .offset = offsetof(strew_write_params, water),
     .minimum = -1e30,
     .maximum = 1e30},
    {.name = "gpu_instancing",
     .help = "Stores a GLB's instances with EXT_mesh_gpu_instancing, in place of a node for each.",
     .type = STREW_PARAM_BOOLEAN,
     .offset = offsetof(strew_write_params, gpu_instancing)},
    {.name = "camera",
     .help = "In place of view: a PNG in perspective, of the same shape as this frustum.",
     .type = STREW_PARAM_GROUP,
     .flags = STREW_PARAM_OPTIONAL,
     .offset = offsetof(strew_write_params, camera),
     .group = &strew_frustum_group},
    {.name = "sun",
     .help =
         "Where a PNG's sun stands, in degrees: its compass bearing and its height. By default, "
         "behind the viewer's left shoulder.",
     .type = STREW_PARAM_NUMBERS,
     .flags = STREW_PARAM_OPTIONAL,
     .offset = offsetof(strew_write_params, sun),
     .minimum = -360,
     .maximum = 360,
     .counts = STREW_TWO_NUMBERS},
    {0},
};
