/* The step's parameters: the public ones, and where strew_analyze() wants the figures. */
#ifndef STREW_ANALYSIS_CALL_H
#define STREW_ANALYSIS_CALL_H

#include <strew/analyze.h>

typedef struct strew_analysis_call {
  strew_analyze_params params;
  strew_analysis **destination; /* NULL in a pipeline. */
} strew_analysis_call;

/* `params` are those of a request. */
static inline strew_analysis **strew_analysis_destination(const strew_analyze_params *params) {
  return ((const strew_analysis_call *)params)->destination;
}

#endif
