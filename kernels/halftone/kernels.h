/* Threshold maps, dithering and stippling. */
#include "halftone/dither.h"
#include "halftone/ink.h"
#include "halftone/voids.h"
