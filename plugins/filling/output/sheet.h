/* A flat filling on a sheet of pixels, as closed loops. PNG and SVG draw the same. */
#ifndef STREW_FILLING_SHEET_H
#define STREW_FILLING_SHEET_H

#include <strew/files.h>

#include "figures.h"

typedef struct strew_sheet {
  strew_figures figures;
  size_t width, height;
  double left, top, scale[2]; /* A box's sides are whole pixels, so that it tiles. */
  uint32_t paper;             /* A colour. */
  strew_vector *corners;      /* Room for any one loop. */
  strew_station *stations;
  strew_turn *circle;
} strew_sheet;

bool strew_sheet_of(strew_job *job, const strew_result *result, const strew_write_params *params,
                    strew_sheet *sheet);

/* In pixels, with y down. */
static inline strew_vector strew_on_sheet(const strew_sheet *sheet, strew_vector at) {
  return (strew_vector){(at.x - sheet->left) * sheet->scale[0],
                        (sheet->top - at.y) * sheet->scale[1], 0};
}

/* Calls `visit` with each loop of a shape, in pixels. Holes go the other way round. */
void strew_each_loop(const strew_sheet *sheet, const strew_figure_pose *pose,
                     void (*visit)(void *user, const strew_vector *corners, size_t count),
                     void *user);

/* Both write the file. */
void strew_paint_sheet(strew_job *job, const strew_sheet *sheet, const strew_write_params *params);
void strew_draw_sheet(strew_job *job, const strew_sheet *sheet, const strew_write_params *params);

#endif
