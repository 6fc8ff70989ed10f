/* Running configs that are given as text. */
#ifndef STREW_TEST_CONFIGS_H
#define STREW_TEST_CONFIGS_H

#include <support.h>

/* A config's text, and a part of the message that refuses it. */
typedef struct refusal {
  const char *text, *message;
} refusal;

void save_text(const char *path, const char *text);
bool file_exists(const char *path);

/* The config is called "job.yaml". */
strew_pipeline *parse_config(strew_context *context, const char *text);

/* Runs and frees a pipeline, and gives the digest of its last step. */
typedef struct digest {
  char text[STREW_DIGEST_SIZE];
} digest;
digest pipeline_digest(strew_context *context, strew_pipeline *pipeline);
digest config_digest(strew_context *context, const char *text);

void assert_same_result(strew_context *context, const char *text, const char *other_text);

/* Parses and checks. */
strew_status check_config(strew_context *context, const void *bytes, size_t size);
void assert_refused(strew_context *context, const refusal *refusals, size_t count);

#endif
