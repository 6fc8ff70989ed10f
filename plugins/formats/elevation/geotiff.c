/* The tags that make a TIFF a GeoTIFF. The coordinate system is carried along, not understood. */
#include "tiff_file.h"

#include <string.h>

enum { DEGREE = 9102, OTHER_DEGREE = 9122 };

static strew_status read_keys(const strew_source *source, const strew_tiff *tiff,
                              strew_georeference *reference) {
  size_t counts[3];
  const uint16_t *keys = strew_tiff_values(tiff, GEO_KEYS_TAG, TIFF_SHORT, &counts[0]);
  const double *numbers = strew_tiff_values(tiff, GEO_NUMBERS_TAG, TIFF_DOUBLE, &counts[1]);
  const char *text = strew_tiff_values(tiff, GEO_TEXT_TAG, TIFF_ASCII, &counts[2]);
  if (!keys)
    return STREW_OK;
  if (counts[0] * sizeof *keys > sizeof reference->keys || counts[1] > STREW_MOST_GEO_NUMBERS ||
      counts[2] > sizeof reference->text)
    return strew_source_fail(
        source, "its coordinate system has more than %d keys or numbers, or %d letters",
        STREW_MOST_GEO_KEYS, STREW_MOST_GEO_TEXT);
  memcpy(reference->keys, keys, counts[0] * sizeof *keys);
  if (numbers)
    memcpy(reference->numbers, numbers, counts[1] * sizeof *numbers);
  if (text)
    memcpy(reference->text, text, strlen(text));
  reference->key_word_count = (uint32_t)counts[0];
  reference->number_count = (uint32_t)counts[1];
  const unsigned angle = strew_geo_key(reference, GEO_ANGLE);
  if (strew_is_geographic(reference) && angle && angle != DEGREE && angle != OTHER_DEGREE)
    return strew_source_fail(source, "its angles are in EPSG unit %u, and only degrees are read",
                             angle);
  return STREW_OK;
}

/* How far the first sample lies from the raster's (0, 0), in pixels. */
static double inset_of(const strew_georeference *reference) {
  return strew_geo_key(reference, GEO_RASTER) == GEO_POINTS ? 0 : 0.5;
}

strew_status strew_tiff_read_place(const strew_source *source, const strew_tiff *tiff,
                                   strew_placement *placement, strew_tiff_flips *flips) {
  size_t counts[3];
  const double *scale = strew_tiff_values(tiff, GEO_SCALE_TAG, TIFF_DOUBLE, &counts[0]);
  const double *tie = strew_tiff_values(tiff, GEO_TIE_TAG, TIFF_DOUBLE, &counts[1]);
  const double *matrix = strew_tiff_values(tiff, GEO_MATRIX_TAG, TIFF_DOUBLE, &counts[2]);
  strew_grid_shape *shape = &placement->shape;
  *shape = strew_unplaced_shape(source->params, shape->columns, shape->rows);
  double corner[2];
  double step[2];
  if (counts[0] >= 2 && counts[1] >= 6) {
    for (int axis = 0; axis < 2; axis++) {
      step[axis] = axis ? -scale[1] : scale[0];
      corner[axis] = tie[3 + axis] - tie[axis] * step[axis];
    }
  } else if (counts[2] == 16 && matrix[1] == 0 && matrix[4] == 0) {
    memcpy(step, (double[]){matrix[0], matrix[5]}, sizeof step);
    memcpy(corner, (double[]){matrix[3], matrix[7]}, sizeof corner);
  } else if ((matrix || counts[1] > 6) && !source->params->spacing.count) {
    return strew_source_fail(source, "it is %s; warp it to north up, or give a spacing",
                             matrix ? "rotated or sheared" : "placed by control points");
  } else {
    return STREW_OK;
  }
  *flips = (strew_tiff_flips){.rows = step[1] > 0, .columns = step[0] < 0};
  if (source->params->spacing.count)
    return STREW_OK;
  const strew_status status = read_keys(source, tiff, &placement->reference);
  placement->is_in_degrees = strew_is_geographic(&placement->reference);
  for (int axis = 0; axis < 2; axis++) {
    const size_t before = step[axis] > 0 ? 0 : (axis ? shape->rows : shape->columns) - 1;
    shape->origin[axis] =
        corner[axis] + ((double)before + inset_of(&placement->reference)) * step[axis];
    shape->spacing[axis] = fabs(step[axis]);
  }
  return status;
}

bool strew_tiff_write_place(const strew_tiff *tiff, const strew_placement *placement) {
  static const TIFFFieldInfo fields[] = {
      {GEO_SCALE_TAG, -1, -1, TIFF_DOUBLE, FIELD_CUSTOM, true, true, "ModelPixelScale"},
      {GEO_TIE_TAG, -1, -1, TIFF_DOUBLE, FIELD_CUSTOM, true, true, "ModelTiepoint"},
      {GEO_KEYS_TAG, -1, -1, TIFF_SHORT, FIELD_CUSTOM, true, true, "GeoKeyDirectory"},
      {GEO_NUMBERS_TAG, -1, -1, TIFF_DOUBLE, FIELD_CUSTOM, true, true, "GeoDoubleParams"},
      {GEO_TEXT_TAG, -1, -1, TIFF_ASCII, FIELD_CUSTOM, true, false, "GeoAsciiParams"},
      {GEO_GAP_TAG, -1, -1, TIFF_ASCII, FIELD_CUSTOM, true, false, "NoData"}};
  const strew_grid_shape *shape = &placement->shape;
  const strew_georeference *reference = &placement->reference;
  const double inset = inset_of(reference);
  const double scale[3] = {shape->spacing[0], shape->spacing[1], 0};
  const double tie[6] = {[3] = shape->origin[0] - inset * scale[0],
                         [4] = shape->origin[1] + ((double)(shape->rows - 1) + inset) * scale[1]};
  TIFF *file = tiff->handle;
  return TIFFMergeFieldInfo(file, fields, sizeof fields / sizeof *fields) == 0 &&
         TIFFSetField(file, GEO_SCALE_TAG, 3, scale) && TIFFSetField(file, GEO_TIE_TAG, 6, tie) &&
         (!reference->key_word_count ||
          TIFFSetField(file, GEO_KEYS_TAG, (int)reference->key_word_count, reference->keys)) &&
         (!reference->number_count ||
          TIFFSetField(file, GEO_NUMBERS_TAG, (int)reference->number_count, reference->numbers)) &&
         (!*reference->text || TIFFSetField(file, GEO_TEXT_TAG, reference->text));
}
