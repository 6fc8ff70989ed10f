/* Results of halftoning that a PNG holds in a way of their own. Both return false, and leave the
 * grid to the plain writer, if it is of another kind. */
#ifndef STREW_FORMATS_PNG_HALFTONES_H
#define STREW_FORMATS_PNG_HALFTONES_H

#include "../formats.h"

/* With as many samples at each level, a channel for each of its own, and layers from top down. */
bool strew_png_write_map(strew_job *job, const strew_grid *grid, const strew_write_params *params);

/* An opaque image whose colours are all in its palette, in as few bits as those need. */
bool strew_png_write_indexed(strew_job *job, const strew_grid *grid,
                             const strew_write_params *params);

#endif
