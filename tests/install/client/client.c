/* A user's program, in C and C++ alike: client BACKEND prints a sample's device and digest. */
#include <stdio.h>
#include <strew/strew.h>

int main(int count, char **arguments) {
  strew_context *context = strew_context_create();
  if (!context || count != 2)
    return 2;
  strew_domain domain = strew_rectangle(1, 1);
  strew_sample_params params = strew_sample_defaults();
  params.min_distance = 0.01;
  strew_points *points = NULL;
  char digest[STREW_DIGEST_SIZE];
  strew_status status = strew_set_backend(context, arguments[1]);
  if (status == STREW_OK)
    status = strew_sample(context, &domain, &params, &points);
  if (status == STREW_OK)
    printf("%s ", strew_last_report(context)->device);
  if (status == STREW_OK)
    status = strew_result_digest(context, points, digest);
  puts(status == STREW_OK ? digest : strew_error_message(context));
  strew_result_free(points);
  strew_context_free(context);
  return (int)status;
}
