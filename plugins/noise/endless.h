/* A grid of noise in an unbounded domain stands for noise without end, as a field. */
#ifndef STREW_NOISE_ENDLESS_H
#define STREW_NOISE_ENDLESS_H

#include <strew/noise.h>
#include <strew/step.h>

/* Lets the grid remember its parameters. */
void strew_job_note_noise(strew_job *job, strew_grid *grid, const strew_noise_params *params);

/* Whether a grid, or the one that it stands in for, does. */
bool strew_is_endless_noise(const strew_grid *grid);

/* That noise over the domain's part, on pixels that are anchored at the world's origin. They are
 * about a 64th of the wavelength wide, or `finest` if that is more. */
strew_grid *strew_job_noise_over(strew_job *job, const strew_grid *endless,
                                 const strew_domain *domain, double finest);

#endif
