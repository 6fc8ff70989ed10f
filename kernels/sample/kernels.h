/* Maximal Poisson-disk sampling in the plane, in parallel rounds.
 *
 * Hashed turns settle conflicts between darts, as in "Parallel and Accurate Poisson Disk Sampling
 * on Arbitrary Surfaces" by Ying, Xin, Sun and He. Gaps are found by subdividing cells, as in "A
 * Simple Algorithm for Maximal Poisson-Disk Sampling in High Dimensions" by Ebeida and others. */
#include "sample/cells.h"
#include "sample/rounds.h"
#include "sample/search.h"
