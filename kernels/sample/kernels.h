/* Maximal Poisson-disk sampling in the plane, in parallel rounds.
 *
 * Hashed turns settle conflicts between darts, as priorities do in "Simplified 3D terrain meshes
 * using Poisson Disk Sampling and Perlin Noise on GPU" by Cayro Cuadros and others. Gaps are found
 * by subdividing cells. */
#include "sample/cells.h"
#include "sample/rounds.h"
#include "sample/search.h"
