/* Lloyd's method. An iteration sorts the points into a tree, finds the way from each to the
 * centroid of its Voronoi cell, and moves them. No cell depends on another. */
#include "relax/cells/careful.h"
#include "relax/cells/plane.h"
#include "relax/cells/space.h"
#include "relax/move.h"
#include "relax/push.h"

/* Lists the slots that were marked, after a scan of the marks. */
KERNEL relax_list(u32 x, u32 y, const relax_args *args, GLOBAL const u32 *starts,
                  GLOBAL u32 *slots) {
  if (starts[x] != starts[x + 1])
    slots[starts[x]] = x;
}

KERNEL relax_summarize(u32 x, u32 y, const relax_args *args, GLOBAL const u32 *marks,
                       GLOBAL marks_summary *summaries) {
  const u32 end = lesser((x + 1) * MARKS_BLOCK, args->count);
  u32 least = ~0U;
  u64 sum = 0;
  for (u32 slot = x * MARKS_BLOCK; slot < end; slot++) {
    least = lesser(least, marks[slot]);
    sum += marks[slot];
  }
  summaries[x].least = least;
  summaries[x].sum = sum;
}
