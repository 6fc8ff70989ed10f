/* The relative radius after each iteration, as a table and as a chart. */
#ifndef STREW_RELAX_HISTORY_H
#define STREW_RELAX_HISTORY_H

#include <strew/relax.h>

#include "relaxation.h"

/* Writes the `history` and the `plot` that `params` asks for. */
void strew_relax_write_history(strew_job *job, const strew_relax_params *params,
                               const strew_relaxation *task, const strew_relaxed *outcome,
                               double densest);

#endif
