/* A grid of noise in an unbounded domain stands for noise without end, as a field. */
#ifndef STREW_NOISE_ENDLESS_H
#define STREW_NOISE_ENDLESS_H

#include <strew/noise.h>

#include "common/fields.h"

/* Lets the grid remember its parameters. */
void strew_job_note_noise(strew_job *job, strew_grid *grid, const strew_noise_params *params);

/* As strew_job_field(). In an unbounded domain it makes the noise anew over the part, on pixels
 * that are anchored at the world's origin: about a 64th of the wavelength wide, or `finest` if that
 * is more. */
strew_field_values strew_job_part_field(strew_job *job, const char *param, strew_field field,
                                        double constant, const strew_domain *domain,
                                        bool allows_zero, double finest);

#endif
