/* Surrounds each piece of C in the manual that is not a whole program. */
#include <stdio.h>
#include <strew/strew.h>

/* What the pieces take as given. They may declare their own. */
static strew_context *context;
static strew_domain domain;
static strew_points *points;

static void piece(void) {
  // ...
}

int main(void) {
  context = strew_context_create();
  domain = strew_rectangle(1, 1);
  strew_sample_params params = strew_sample_defaults();
  params.min_distance = 0.05;
  if (strew_sample(context, &domain, &params, &points) == STREW_OK)
    piece();
  const bool has_failed = *strew_error_message(context);
  fputs(strew_error_message(context), stderr);
  strew_result_free(points);
  strew_context_free(context);
  return has_failed;
}
