/* The parts of the step `instance`. */
#ifndef STREW_SCATTERING_INSTANCE_H
#define STREW_SCATTERING_INSTANCE_H

#include <strew/instance.h>

#include "common/instances.h"
#include "instance/args.h"

extern const strew_param strew_instance_table[];
extern const strew_instance_params strew_instance_usual;
extern const char *const strew_model_shape_names[];

/* Refuses parameters that cannot work on such an input. */
strew_status strew_instance_check(strew_context *context, const strew_instance_params *params,
                                  const strew_plan *input);

/* The parameters with at least one model. */
strew_instance_params strew_instance_with_models(const strew_instance_params *params);

/* Never auto. */
strew_align strew_model_align(const strew_instance_params *params,
                              const strew_instance_model *model, const strew_plan *input);

/* The models' shapes, and what the kernels need to know of each model. */
typedef struct strew_gallery {
  strew_shape *shapes;
  size_t shape_count;
  instance_model *models;
} strew_gallery;

strew_gallery strew_job_gallery(strew_job *job, const strew_instance_params *params,
                                const strew_plan *input);

/* Which models each class draws from. */
typedef struct strew_choices {
  strew_buffer *firsts, *list;
  u32 class_end;
} strew_choices;

strew_choices strew_job_choices(strew_job *job, const strew_instance_params *params,
                                const strew_result *input);

#endif
