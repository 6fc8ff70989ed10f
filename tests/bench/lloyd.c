#include "lloyd.h"

#include <math.h>

#include "peers.h"

static strew_domain unit_box(int dimensions) {
  strew_domain domain = strew_domain_defaults();
  domain.size = (strew_numbers){dimensions, {1, 1, 1}};
  domain.periodic = dimensions == 3;
  return domain;
}

static strew_result *random_points(strew_context *context, int dimensions, int count) {
  const strew_domain domain = unit_box(dimensions);
  strew_sample_params params = strew_sample_defaults();
  params.method = STREW_SAMPLE_RANDOM;
  params.count = count;
  strew_points *points;
  must(context, strew_sample(context, &domain, &params, &points));
  return points;
}

strew_result *lloyd_square(strew_context *context) { return random_points(context, 2, 100000); }
strew_result *lloyd_cube(strew_context *context) { return random_points(context, 3, 50000); }

double our_lloyd(strew_context *context, const strew_result *input) {
  const strew_domain domain = unit_box(strew_result_dimensions(input));
  strew_relax_params params = strew_relax_defaults();
  params.iterations = 1;
  must(context, strew_relax(context, &domain, input, &params, NULL));
  return (double)strew_result_count(input);
}

double their_lloyd(const double *positions, size_t count) {
  return isfinite(peer_lloyd(positions, count)) ? (double)count : 0;
}
