/* A grid of noise in an unbounded domain stands for noise without end, as a field. */
#ifndef STREW_NOISE_ENDLESS_H
#define STREW_NOISE_ENDLESS_H

#include <strew/noise.h>

#include "common/fields.h"

/* Lets the grid remember its parameters. */
void strew_job_note_noise(strew_job *job, strew_grid *grid, const strew_noise_params *params);

#endif
