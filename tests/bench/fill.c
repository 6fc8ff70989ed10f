#include "fill.h"

#include "peers.h"

enum { COMPARED_COUNT = 20000 };

static double fill(strew_context *context, const strew_result *input, int count) {
  (void)input;
  const strew_domain domain = strew_rectangle(1, 1);
  strew_fill_params params = strew_fill_defaults();
  params.c = 1.3;
  params.offset = 1;
  params.count = count;
  must(context, strew_fill(context, &domain, &params, NULL));
  return count;
}

double our_fill(strew_context *context, const strew_result *input) {
  return fill(context, input, COMPARED_COUNT);
}

double their_fill(const double *positions, size_t count) {
  (void)positions, (void)count;
  return peer_fill(COMPARED_COUNT) > 0.94 ? COMPARED_COUNT : 0;
}

double our_fill_10k(strew_context *context, const strew_result *input) {
  return fill(context, input, 10000);
}

double our_fill_100k(strew_context *context, const strew_result *input) {
  return fill(context, input, 100000);
}

double our_fill_1m(strew_context *context, const strew_result *input) {
  return fill(context, input, 1000000);
}
