/* The parameters of `noise`, and which of them go together. */
#ifndef STREW_NOISE_PARAMS_H
#define STREW_NOISE_PARAMS_H

#include <strew/noise.h>
#include <strew/step.h>

extern const strew_step strew_noise_step;
extern const strew_param strew_noise_param_table[];
extern const strew_noise_params strew_noise_default_params;

bool strew_noise_is_perlin(const strew_noise_params *params);

/* As given, or else the kind's default. */
int strew_noise_octave_count(const strew_noise_params *params);

/* `dimensions` is 0 if not known yet. */
strew_status strew_noise_check(strew_context *context, const strew_noise_params *params,
                               int dimensions);

#endif
