/* The built-in steps, in the order in which help lists them. */
#include <strew/step.h>

extern const strew_step strew_analyze_step;
extern const strew_step strew_color_step;
extern const strew_step strew_dither_step;
extern const strew_step strew_crop_step;
extern const strew_step strew_drape_step;
extern const strew_step strew_fill_step;
extern const strew_step strew_instance_step;
extern const strew_step strew_noise_step;
extern const strew_step strew_objects_step;
extern const strew_step strew_raise_step;
extern const strew_step strew_read_step;
extern const strew_step strew_relax_step;
extern const strew_step strew_relief_step;
extern const strew_step strew_sample_step;
extern const strew_step strew_select_step;
extern const strew_step strew_simplify_step;
extern const strew_step strew_stipple_step;
extern const strew_step strew_subdivide_step;
extern const strew_step strew_threshold_map_step;
extern const strew_step strew_tile_step;
extern const strew_step strew_tileset_step;
extern const strew_step strew_triangulate_step;
extern const strew_step strew_write_step;

extern const strew_step *const strew_built_in_steps[];

const strew_step *const strew_built_in_steps[] = {
    /* clang-format off */
    &strew_read_step,
    &strew_sample_step,
    &strew_relax_step,
    &strew_tileset_step,
    &strew_tile_step,
    &strew_objects_step,
    &strew_noise_step,
    &strew_drape_step,
    &strew_relief_step,
    &strew_triangulate_step,
    &strew_simplify_step,
    &strew_subdivide_step,
    &strew_select_step,
    &strew_crop_step,
    &strew_color_step,
    &strew_instance_step,
    &strew_fill_step,
    &strew_raise_step,
    &strew_threshold_map_step,
    &strew_dither_step,
    &strew_stipple_step,
    &strew_analyze_step,
    &strew_write_step,
    NULL,
    /* clang-format on */
};
