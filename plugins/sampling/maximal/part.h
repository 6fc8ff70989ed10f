/* One part of a maximal sample, bit for bit as the whole has it.
 *
 * A round lets a cell see a fixed number of cells farther. So a margin of that many for each round
 * holds all that can matter, and a run that needs more rounds starts again with a wider one. */
#ifndef STREW_MAXIMAL_PART_H
#define STREW_MAXIMAL_PART_H

#include <strew/sample.h>

#include "task.h"

/* The rounds that the general sampler allows for at first: at most so many. It may add more. */
u32 strew_part_rounds(const strew_domain *domain, const strew_sample_params *params);
enum { STREW_PART_MOST_ROUNDS = 15, STREW_PART_MORE_ROUNDS = 2 };

/* Sets what a plan says about parts, for a plan that is otherwise made. */
void strew_plan_part(const strew_domain *domain, const strew_sample_params *params,
                     strew_plan *plan);

/* The narrowest and the widest spacing, where a range or a number tells them. Else 0. */
double strew_least_spacing(double spacing, const strew_field *field);
double strew_greatest_spacing(double spacing, const strew_field *field);

/* How far around its part the general sampler looks, for one class. */
double strew_part_reach(const strew_domain *domain, double greatest, u32 rounds);

/* Cuts points to the domain's part. In an unbounded domain each gets its "id". */
strew_points *strew_finish_part(strew_job *job, const strew_domain *domain,
                                const strew_sample_params *params, const strew_points *points);

#endif
