/* How much ink an image asks for, over the page. */
#ifndef STREW_INK_H
#define STREW_INK_H

#include <strew/halftoning.h>
#include <strew/step.h>

typedef struct strew_ink {
  size_t columns, rows;
  float *shares; /* Of each cell, that ink should cover. Row 0 is the top. */
  float darkest;
} strew_ink;

/* About how many cells that takes. */
double strew_ink_cells(double pixels, int dots);

/* Cells outside the page's mask or region get none. `shares` is NULL once the job has failed. */
strew_ink strew_job_ink(strew_job *job, const strew_grid *image, const strew_domain *page,
                        const strew_stipple_params *params);

#endif
