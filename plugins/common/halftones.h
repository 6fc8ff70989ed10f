/* What halftoning leaves on its results for the writers. */
#ifndef STREW_HALFTONES_H
#define STREW_HALFTONES_H

/* A threshold map's attribute: a float between 0 and 1 for each of its channels. */
#define STREW_THRESHOLD_ATTRIBUTE "threshold"

/* Up to 256 opaque colours as 32 bits each, red lowest, that the image was reduced to. */
#define STREW_PALETTE_EXTRA "palette"

/* Four doubles: the lowest and the highest corner of the page that 2D points are drawn on. */
#define STREW_PAGE_EXTRA "page"

#endif
