/* What the readers and writers of heightmaps and elevation models share. */
#ifndef STREW_FORMATS_HEIGHTMAP_H
#define STREW_FORMATS_HEIGHTMAP_H

#include "../formats.h"
#include "common/georeference.h"

#include <math.h>

/* Files mark gaps with the least float, and do not always say so. */
#define STREW_HIGHEST 1e30

/* The value for no data in an ESRI grid that names none. */
#define STREW_USUAL_GAP (-9999.0)

/* ---- Heights ---- */

/* Turns stored values into heights. */
typedef struct strew_height_rule {
  double scale, offset;
  double gaps[2]; /* The file's own value for no data, and the user's. NaN for none. */
} strew_height_rule;

/* `white` is the greatest level, which the parameter range maps, or 0 if values are no levels. */
strew_height_rule strew_height_rule_of(const strew_read_params *params, double white, double gap);

static inline float strew_height_from(const strew_height_rule *rule, double stored) {
  const double height = rule->offset + rule->scale * stored;
  return stored == rule->gaps[0] || stored == rule->gaps[1] || !(fabs(height) <= STREW_HIGHEST)
             ? NAN
             : (float)height;
}

/* Whether the parameters turn an image of so many channels into heights of floats. */
bool strew_wants_heights(const strew_read_params *params, size_t channels);

/* Does so, for pixels of grey, grey and alpha, or four channels. It works from the end, so
 * pixels of up to four bytes may lie at the start of `heights`. */
void strew_heights_from_levels(const strew_read_params *params, const void *pixels, strew_type type,
                               size_t channels, size_t count, float *heights);

/* Fills a plan for a grid with `bytes` per height, or refuses its size. */
strew_status strew_plan_heights(const strew_source *source, double columns, double rows,
                                size_t bytes, strew_plan *plan);

/* ---- Places ---- */

/* A grid that says nothing of its place: at the origin, with the parameter spacing or 1. */
strew_grid_shape strew_unplaced_shape(const strew_read_params *params, size_t columns, size_t rows);

/* A grid in a file's coordinates. */
typedef struct strew_placement {
  strew_grid_shape shape;
  bool is_in_degrees;
  strew_georeference reference; /* Its coordinate system, if it has keys. */
} strew_placement;

/* Makes the grid of `heights`, in metres if the file is in degrees. The parameters go first. */
strew_grid *strew_job_placed_grid(strew_job *job, const strew_source *source,
                                  strew_placement *placement, strew_buffer *heights);

/* The way back. NULL once the job has failed. */
const strew_placement *strew_job_placement_of(strew_job *job, const strew_grid *grid);

/* The GeoTIFF keys that strew looks at, and their values. */
enum { GEO_MODEL = 1024, GEO_RASTER = 1025, GEO_DATUM = 2048, GEO_ANGLE = 2054, GEO_NAME = 3073 };
enum { GEO_GEOGRAPHIC = 2, GEO_OTHER = 32767, GEO_POINTS = 2, GEO_AREAS = 1, GEO_WGS_84 = 4326 };

/* The tags for places, coordinate systems and no-data. */
enum {
  GEO_SCALE_TAG = 33550,
  GEO_TIE_TAG = 33922,
  GEO_MATRIX_TAG = 34264,
  GEO_KEYS_TAG = 34735,
  GEO_NUMBERS_TAG = 34736,
  GEO_TEXT_TAG = 34737,
  GEO_NOTES_TAG = 42112,
  GEO_GAP_TAG = 42113
};

/* How GeoTIFF files carry a .prj file's text. */
#define GEO_PRJ_MARK "ESRI PE String = "

/* A key's value, or 0. */
unsigned strew_geo_key(const strew_georeference *reference, unsigned key);

bool strew_is_geographic(const strew_georeference *reference);

/* A value for no data that none of the heights has. */
double strew_gap_for(const float *heights, size_t count);

/* ---- Formats ---- */

strew_status strew_asc_peek(const strew_source *source, strew_plan *plan);
strew_result *strew_asc_read(strew_job *job, const strew_source *source);
strew_status strew_tiff_peek(const strew_source *source, strew_plan *plan);
strew_result *strew_tiff_read(strew_job *job, const strew_source *source);

#endif
