/* ESRI ASCII grids. */
#include "../common/sink.h"
#include "elevation/heights.h"
#include "heightmap.h"

/* The double with the fewest decimals that reads back as this float. */
static double shortest_twin(float height) {
  double scale = 1;
  for (int decimals = 0; decimals <= 22; decimals++, scale *= 10) {
    const double twin = nearbyint(height * scale) / scale;
    if ((float)twin == height)
      return twin;
  }
  return height;
}

static void put_header(strew_sink *sink, const strew_grid_shape *shape, double gap) {
  const double *cell = shape->spacing;
  strew_sink_print(sink, "ncols %zu\nnrows %zu\nxllcorner %.15g\nyllcorner %.15g\n", shape->columns,
                   shape->rows, shape->origin[0] - cell[0] / 2, shape->origin[1] - cell[1] / 2);
  if (fabs(cell[0] - cell[1]) <= 1e-13 * cell[0]) {
    strew_sink_print(sink, "cellsize %.15g\n", cell[0]);
  } else {
    strew_sink_print(sink, "dx %.15g\ndy %.15g\n", cell[0], cell[1]);
    strew_log(strew_job_context(sink->job), STREW_LOG_WARNING,
              "%s has cells of %g by %g, which GDAL reads but ArcGIS does not; .tif suits both",
              sink->path, cell[0], cell[1]);
  }
  strew_sink_print(sink, "NODATA_value ");
  strew_sink_decimal(sink, gap);
  strew_sink_letter(sink, '\n');
}

static void write_asc(strew_job *job, const strew_result *grid, const strew_write_params *params) {
  const strew_placement *placement = strew_job_placement_of(job, grid);
  const float *heights = strew_job_view(job, strew_job_heights(job, grid));
  strew_sink *sink = strew_sink_open(job, params->path);
  if (!sink)
    return;
  const size_t count = strew_result_count(grid);
  const double gap = strew_gap_for(heights, count);
  put_header(sink, &placement->shape, gap);
  for (size_t at = 0; strew_goes_on(job, at, count, 0, 1); at++) {
    strew_sink_decimal(sink, isfinite(heights[at]) ? shortest_twin(heights[at]) : gap);
    strew_sink_letter(sink, (at + 1) % placement->shape.columns ? ' ' : '\n');
  }
  strew_sink_flush(sink);
}

const strew_format strew_asc_format = {.extension = ".asc",
                                       .peek = strew_asc_peek,
                                       .read = strew_asc_read,
                                       .takes = STREW_TAKES_SPACING | STREW_TAKES_UNITS,
                                       .holds = STREW_HOLDS_HEIGHTMAP,
                                       .write = write_asc};
