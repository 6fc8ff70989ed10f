/* Game engines' heightmaps: 16-bit little-endian levels, row by row from the top, with no header.
 */
#include "../common/sink.h"
#include "common/levels.h"
#include "heightmap.h"

static strew_status find_size(const strew_source *source, size_t *columns, size_t *rows) {
  const size_t count = source->size / 2;
  const size_t given = (size_t)source->params->columns;
  *columns = given ? given : (size_t)ceil(sqrt((double)count));
  *rows = *columns ? count / *columns : 0;
  if (source->size % 2)
    return strew_source_fail(source, "the file is cut short, or not of 16 bits: it has %zu bytes",
                             (size_t)source->size);
  if (given && given * *rows != count)
    return strew_source_fail(source,
                             "the file is cut short, or has other columns: %zu samples are no "
                             "whole rows of %zu",
                             count, given);
  if (!given && *columns * *columns != count)
    return strew_source_fail(
        source, "the file is cut short, or needs columns: %zu samples are no square", count);
  return STREW_OK;
}

static strew_type type_for(const strew_source *source) {
  return strew_wants_heights(source->params, 1) ? STREW_F32 : STREW_U16;
}

static strew_status peek_raw(const strew_source *source, strew_plan *plan) {
  size_t columns;
  size_t rows;
  const strew_status status = find_size(source, &columns, &rows);
  return status == STREW_OK ? strew_plan_heights(source, (double)columns, (double)rows,
                                                 strew_type_size(type_for(source)), plan)
                            : status;
}

static strew_result *read_raw(strew_job *job, const strew_source *source) {
  enum { BATCH = 1 << 20 };
  size_t columns;
  size_t rows;
  strew_job_check(job, find_size(source, &columns, &rows));
  const size_t count = columns * rows;
  const strew_type type = type_for(source);
  strew_buffer *buffer = strew_job_buffer(job, count, strew_type_size(type));
  char *values = strew_job_fill(job, buffer);
  for (size_t at = 0; strew_goes_on(job, at, count, 0, 1); at += BATCH) {
    const size_t size = count - at < BATCH ? count - at : BATCH;
    void *batch = values + at * strew_type_size(type);
    if (strew_job_check(job, strew_source_read(source, batch, 2 * size)) && type == STREW_F32)
      strew_heights_from_levels(source->params, batch, STREW_U16, 1, size, batch);
  }
  const strew_grid_shape shape = strew_unplaced_shape(source->params, columns, rows);
  strew_grid *grid = strew_job_grid(job, &shape);
  strew_job_set_attribute(job, grid, (strew_attribute){"height", type, 1}, buffer);
  return grid;
}

static void write_raw(strew_job *job, const strew_result *grid, const strew_write_params *params) {
  const strew_levels levels = strew_height_levels(job, grid, &params->range);
  const strew_values alpha = strew_height_alpha_of(job, grid);
  strew_sink *sink = strew_sink_open(job, params->path);
  if (!sink)
    return;
  const size_t count = strew_result_count(grid);
  for (size_t at = 0; strew_goes_on(job, at, count, 0, 1); at++) {
    const uint16_t level = strew_is_clear(&alpha, at) ? 0 : strew_level_of(&levels, at, 0);
    strew_sink_values(sink, &level, 1, sizeof level);
  }
  strew_sink_flush(sink);
  const strew_grid_shape *shape = strew_result_grid_shape(grid);
  strew_log(strew_job_context(job), STREW_LOG_INFO,
            "%s has %zu x %zu samples across %.7g x %.7g, from height %.7g to %.7g%s", params->path,
            shape->columns, shape->rows, shape->spacing[0] * (double)(shape->columns - 1),
            shape->spacing[1] * (double)(shape->rows - 1), levels.black, levels.white,
            levels.has_holes ? "; holes are at the first" : "");
}

static strew_status plan_raw(strew_context *context, const strew_write_params *params,
                             strew_plan *plan) {
  (void)plan;
  if (params->depth && params->depth != 16)
    return strew_fail_param(context, "depth", "%s has a depth of 16, not %d", params->path,
                            params->depth);
  return strew_check_level_range(context, &params->range);
}

#define RAW_FORMAT(ending)                                                     \
  {                                                                            \
    .extension = (ending), .peek = peek_raw, .read = read_raw,                 \
    .takes = STREW_TAKES_SPACING | STREW_TAKES_RANGE | STREW_TAKES_COLUMNS,    \
    .holds = STREW_HOLDS_HEIGHTMAP, .plan_write = plan_raw, .write = write_raw \
  }

const strew_format strew_r16_format = RAW_FORMAT(".r16");
const strew_format strew_raw_format = RAW_FORMAT(".raw");
