#include "params.h"

#include <math.h>

#include "octaves.h"

#define LONGEST 1e100

/* With the default wavelength, both end with 512 cells along the longest side. */
enum { DIAMOND_SQUARE_OCTAVES = 8, CELLULAR_OCTAVES = 5 };

static const char *const kinds[] = {"perlin", "perlin_classic", "diamond_square", "cellular", NULL};
static const char *const fractals[] = {"plain", "ridged", "billow", NULL};

const strew_param strew_noise_param_table[] = {
    {.name = "kind",
     .help = "perlin hashes its gradients and shifts each octave. perlin_classic is Perlin's own: "
             "it is zero on its lattice and repeats after 256 wavelengths. diamond_square halves a "
             "lattice of random corners. cellular is an automaton whose cells take the median of "
             "their neighbours. The last two are 2D.",
     .type = STREW_PARAM_CHOICE,
     .offset = offsetof(strew_noise_params, kind),
     .choices = kinds},
    {.name = "wavelength",
     .help = "The first octave's lattice spacing; for cellular, eight cells. If not given, a "
             "quarter of the longest side of the domain, or else of the input.",
     .type = STREW_PARAM_NUMBER,
     .flags = STREW_PARAM_OPTIONAL | STREW_PARAM_ABOVE_MINIMUM,
     .offset = offsetof(strew_noise_params, wavelength),
     .maximum = INFINITY},
    {.name = "octaves",
     .help = "How many layers of ever finer noise are added up. If not given: 8 for "
             "diamond_square, 5 for cellular, else 1.",
     .type = STREW_PARAM_INTEGER,
     .flags = STREW_PARAM_OPTIONAL,
     .offset = offsetof(strew_noise_params, octaves),
     .minimum = 1,
     .maximum = STREW_MAX_OCTAVES},
    {.name = "gain",
     .help = "Each octave's strength over that of the one before.",
     .type = STREW_PARAM_NUMBER,
     .offset = offsetof(strew_noise_params, gain),
     .maximum = 16},
    {.name = "lacunarity",
     .help = "Each octave's frequency over that of the one before.",
     .type = STREW_PARAM_NUMBER,
     .offset = offsetof(strew_noise_params, lacunarity),
     .minimum = 1,
     .maximum = 16},
    {.name = "amplitude",
     .help = "No height passes this, up or down. With many octaves most stay within half of it.",
     .type = STREW_PARAM_NUMBER,
     .offset = offsetof(strew_noise_params, amplitude),
     .maximum = 1e30},
    {.name = "resolution",
     .help = "Makes a grid over the domain, with this many samples per axis, or along the longest.",
     .type = STREW_PARAM_INTEGERS,
     .flags = STREW_PARAM_OPTIONAL,
     .offset = offsetof(strew_noise_params, resolution),
     .minimum = 1,
     .maximum = STREW_MAX_COUNT},
    {.name = "generations",
     .help = "For cellular: how often each cell takes the median.",
     .type = STREW_PARAM_INTEGER,
     .offset = offsetof(strew_noise_params, generations),
     .maximum = 64},
    {.name = "fractal",
     .help = "For the Perlin kinds. ridged has sharp crests and smooth valleys; billow has round "
             "tops and sharp creases.",
     .type = STREW_PARAM_CHOICE,
     .offset = offsetof(strew_noise_params, fractal),
     .choices = fractals},
    {.name = "warp",
     .help = "For the Perlin kinds: more noise moves each position by up to this along each axis. "
             "Try a fifth of the wavelength.",
     .type = STREW_PARAM_NUMBER,
     .offset = offsetof(strew_noise_params, warp),
     .maximum = LONGEST},
    {.name = "warp_wavelength",
     .help = "The wavelength of that noise. If not given, the same as the height's.",
     .type = STREW_PARAM_NUMBER,
     .flags = STREW_PARAM_OPTIONAL | STREW_PARAM_ABOVE_MINIMUM,
     .offset = offsetof(strew_noise_params, warp_wavelength),
     .maximum = INFINITY},
    {.name = "warp_octaves",
     .help = "The octaves of that noise.",
     .type = STREW_PARAM_INTEGER,
     .offset = offsetof(strew_noise_params, warp_octaves),
     .minimum = 1,
     .maximum = STREW_MAX_OCTAVES},
    {.name = "island",
     .help = "Sinks the ground towards a rim, beyond which all is below 0.",
     .type = STREW_PARAM_BOOLEAN,
     .offset = offsetof(strew_noise_params, island)},
    {.name = "island_center",
     .help = "Makes an island here. If not given, the middle of the domain, or else of the input.",
     .type = STREW_PARAM_NUMBERS,
     .flags = STREW_PARAM_OPTIONAL,
     .offset = offsetof(strew_noise_params, island_center),
     .minimum = -LONGEST,
     .maximum = LONGEST},
    {.name = "island_radius",
     .help = "Makes an island with its rim this far out: one number, or one per axis. If not "
             "given, half of each side.",
     .type = STREW_PARAM_NUMBERS,
     .flags = STREW_PARAM_OPTIONAL,
     .offset = offsetof(strew_noise_params, island_radius),
     .minimum = 1e-100,
     .maximum = LONGEST},
    {.name = "sea_level",
     .help = "The share of the amplitude that becomes height 0. More leaves less land.",
     .type = STREW_PARAM_NUMBER,
     .offset = offsetof(strew_noise_params, sea_level),
     .minimum = -1,
     .maximum = 1},
    {.name = "plains",
     .help = "Flattens low land and steepens high land. The coast stays where it is.",
     .type = STREW_PARAM_NUMBER,
     .offset = offsetof(strew_noise_params, plains),
     .maximum = 1},
    {.name = "seed",
     .help = "Picks one of the possible results.",
     .type = STREW_PARAM_SEED,
     .offset = offsetof(strew_noise_params, seed)},
    {0},
};

const strew_noise_params strew_noise_default_params = {.struct_size = sizeof(strew_noise_params),
                                                       .gain = 0.5,
                                                       .lacunarity = 2,
                                                       .amplitude = 1,
                                                       .generations = 5,
                                                       .warp_octaves = 3};

bool strew_noise_is_perlin(const strew_noise_params *params) {
  return params->kind == STREW_NOISE_PERLIN || params->kind == STREW_NOISE_PERLIN_CLASSIC;
}

int strew_noise_octave_count(const strew_noise_params *params) {
  if (params->octaves)
    return params->octaves;
  if (params->kind == STREW_NOISE_CELLULAR)
    return CELLULAR_OCTAVES;
  return params->kind == STREW_NOISE_DIAMOND_SQUARE ? DIAMOND_SQUARE_OCTAVES : 1;
}

/* A parameter that would do nothing is more likely a slip than a wish. */
static strew_status check_kind(strew_context *context, const strew_noise_params *params,
                               int dimensions) {
  const strew_noise_params *usual = &strew_noise_default_params;
  const char *kind = kinds[params->kind];
  if (params->kind != STREW_NOISE_CELLULAR && params->generations != usual->generations)
    return strew_fail_param(context, "generations", "generations is for the kind cellular, not %s",
                            kind);
  if (strew_noise_is_perlin(params))
    return STREW_OK;
  if (dimensions == 3)
    return strew_fail_param(context, "kind", "%s is 2D; in 3D use perlin or perlin_classic", kind);
  const char *unfit = params->fractal != usual->fractal ? "fractal"
                      : params->warp > 0                ? "warp"
                                                        : NULL;
  if (unfit)
    return strew_fail_param(context, unfit, "%s is for the kinds perlin and perlin_classic, not %s",
                            unfit, kind);
  if (params->kind == STREW_NOISE_DIAMOND_SQUARE && params->lacunarity != 2)
    return strew_fail_param(context, "lacunarity",
                            "diamond_square halves its squares, so lacunarity must be 2");
  return STREW_OK;
}

strew_status strew_noise_check(strew_context *context, const strew_noise_params *params,
                               int dimensions) {
  if (params->amplitude > 0 && params->amplitude < 1e-12)
    return strew_fail_param(context, "amplitude", "amplitude must be 0 or at least 1e-12");
  const int centres = params->island_center.count;
  if (dimensions && centres && centres != dimensions)
    return strew_fail_param(context, "island_center", "in %dD, island_center needs %d numbers",
                            dimensions, dimensions);
  const int radii = params->island_radius.count;
  if (dimensions && radii > 1 && radii != dimensions)
    return strew_fail_param(context, "island_radius",
                            "in %dD, island_radius needs one number or %d", dimensions, dimensions);
  if (params->warp == 0)
    strew_note_idle(context, "warp_wavelength warp_octaves", "a warp above 0");
  if (strew_noise_octave_count(params) == 1 && (params->warp == 0 || params->warp_octaves == 1))
    strew_note_idle(context, "gain lacunarity", "two or more octaves");
  return check_kind(context, params, dimensions);
}
