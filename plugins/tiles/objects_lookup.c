/* The object distribution function at single positions, for a caller's own loop. */
#include <stdlib.h>

#define BATCH 1

#include "common/float_modes.h"
#include "objects.h"
#include "objects/find.h"

struct strew_object_function {
  strew_result *keeper; /* Holds the lists as extras. */
  objects_map map;
  row_lists lists;
};

static strew_status plan_lookup(strew_context *context, const strew_request *request,
                                strew_plan *plan) {
  const tiling_wish wish = strew_objects_wish(request, request->domain->size.count);
  planned_tiling planned;
  strew_status status = strew_objects_check(context, request->params);
  if (status == STREW_OK)
    status = strew_tiling_plan(context, &wish, plan, &planned);
  if (status == STREW_OK)
    plan->scratch_bytes = 2 * strew_tile_rows_bytes(&planned.header);
  return status;
}

static strew_result *run_lookup(strew_job *job, const strew_request *request) {
  const tiling_wish wish = strew_objects_wish(request, request->domain->size.count);
  const laid_tiling tiling = strew_job_tiling(job, &wish);
  if (!tiling.header)
    return NULL;
  const tile_rows rows = strew_job_tile_rows(job, tiling.header);
  objects_map map = strew_objects_map(request->params, &tiling, rows.layout);
  strew_result *keeper = strew_job_tiles(job, (int)tiling.map.axes, 0);
  strew_job_set_extra(job, keeper, "map", strew_job_buffer_from(job, &map, 1, sizeof map));
  strew_job_set_extra(job, keeper, "starts", rows.starts);
  strew_job_set_extra(job, keeper, "pairs", rows.pairs);
  strew_job_set_extra(job, keeper, "heights", rows.heights);
  return keeper;
}

strew_status strew_object_function_create(strew_context *context, const strew_domain *domain,
                                          const strew_objects_params *params,
                                          strew_object_function **function) {
  const strew_step step = {
      .table = strew_objects_step.table, .plan = plan_lookup, .run = run_lookup};
  *function = NULL;
  strew_object_function *made = calloc(1, sizeof *made);
  if (!made)
    return strew_fail(context, STREW_ERROR_MEMORY, "out of memory");
  const strew_status status = strew_step_call(context, &step, domain, NULL, params, &made->keeper);
  if (status != STREW_OK) {
    free(made);
    return status;
  }
  memcpy(&made->map, strew_result_view_extra(context, made->keeper, "map"), sizeof made->map);
  made->lists = (row_lists){strew_result_view_extra(context, made->keeper, "starts"),
                            strew_result_view_extra(context, made->keeper, "pairs"),
                            strew_result_view_extra(context, made->keeper, "heights")};
  *function = made;
  return STREW_OK;
}

void strew_object_function_free(strew_object_function *function) {
  if (function)
    strew_result_free(function->keeper);
  free(function);
}

HELPER void look_up(const strew_object_function *function, u32 axes, const double *position,
                    strew_object *object) {
  f64 at[3][1] = {{position[0]}, {position[1]}, {position[axes - 1]}};
  object_batch batch;
  enter_positions(&function->map.tiling, axes, at, 0, &batch);
  find_nearest(&function->map, &function->lists, axes, 1, &batch.search);
  found_objects found;
  describe_objects(&function->map, &function->lists, axes, &batch, 0, &found);
  *object = (strew_object){.id = found.ids[0],
                           .distance = found.distances,
                           .radius = found.radii,
                           .inside = found.insides};
  for (u32 axis = 0; axis < axes; axis++) {
    object->feature[axis] = found.features[axis][0];
    object->local[axis] = function->map.has_local
                              ? found.own_frame[axis][0]
                              : (float)(position[axis] - object->feature[axis]) / found.radii;
  }
}

__attribute__((noinline)) static void find_object(const strew_object_function *function,
                                                  const double *position, strew_object *object) {
  if (function->map.tiling.axes == 3)
    look_up(function, 3, position, object);
  else
    look_up(function, 2, position, object);
}

void strew_object_at(const strew_object_function *function, const double *position,
                     strew_object *object) {
  if (strew_has_default_float_modes()) {
    find_object(function, position, object);
    return;
  }
  const fenv_t modes = strew_set_default_float_modes();
  find_object(function, position, object);
  fesetenv(&modes);
}
