/* Configs with their settings, and the manifests of chunks. */
#include "targets.h"

#include <string.h>

/* A form feed begins lines of KEY=VALUE, as for --set. The check reaches every step's plan, and so
 * selectors, colours and the other small parsers. It writes nothing. */
bool feed_config(strew_context *context, input given) {
  char *settings = cut_off_second(&given).bytes;
  strew_pipeline *pipeline = NULL;
  strew_status status =
      strew_pipeline_parse(context, "input.yaml", given.bytes, given.size, &pipeline);
  for (char *value, *key; status == STREW_OK && (key = strsep(&settings, "\n"));)
    if ((value = strchr(key, '='))) {
      *value = '\0';
      status = strew_pipeline_set(context, pipeline, key, value + 1);
    }
  if (status == STREW_OK)
    status = strew_pipeline_check(context, pipeline);
  strew_pipeline_free(pipeline);
  return is_accepted(context, status);
}

/* A form feed begins the journal. */
bool feed_manifest(strew_context *context, input given) {
  static const char config[] =
      "{domain: {size: [2, 1]}, chunks: 1, steps: [noise: {resolution: [2, 1], wavelength: 1}, "
      "write: '{chunk}.npy']}";
  save("manifest.json.journal", cut_off_second(&given));
  save("manifest.json", given);
  strew_pipeline *pipeline = NULL;
  require(strew_pipeline_parse(context, "world.yaml", config, sizeof config - 1, &pipeline) ==
              STREW_OK,
          strew_error_message(context));
  const strew_status status = strew_pipeline_run(context, pipeline, NULL);
  strew_pipeline_free(pipeline);
  return is_accepted(context, status);
}
