/* Maximal Poisson-disk sampling in the plane, in parallel rounds.
 *
 * Hashed turns settle conflicts between darts, as priorities do in "Simplified 3D terrain meshes
 * using Poisson Disk Sampling and Perlin Noise on GPU" by Cayro Cuadros and others. Gaps are found
 * by subdividing cells. */
#include "sample/cells.h"
#include "sample/rounds.h"
#include "sample/spans.h"
#include "shared/ids.h"

/* For the points of either sampler. */
KERNEL sample_name(u32 x, u32 y, const name_args *args, GLOBAL const f64 *positions,
                   GLOBAL const u32 *classes, GLOBAL u64 *ids) {
  u64 box[3] = {0, 0, 0};
  for (u32 axis = 0; axis < 3 && axis < args->dimensions; axis++)
    box[axis] = (u64)nearest_integer(
        double_multiply(positions[(u64)x * args->dimensions + axis], args->per_box));
  ids[x] = id_of_box(args->has_classes ? hash_with(args->key, classes[x]) : args->key, box[0],
                     box[1], box[2]);
}
