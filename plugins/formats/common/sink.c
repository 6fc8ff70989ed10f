#include "sink.h"

#include <errno.h>
#include <stdarg.h>

strew_sink *strew_sink_open(strew_job *job, const char *path) {
  FILE *file = strew_job_output(job, path);
  strew_sink *sink = strew_job_allocate(job, 1, sizeof *sink);
  if (!sink)
    return NULL;
  sink->job = job;
  sink->path = strcmp(path, "-") == 0 ? "standard output" : path;
  sink->file = file;
  return sink;
}

void strew_sink_flush(strew_sink *sink) {
  if (strew_job_ok(sink->job) &&
      (fwrite(sink->bytes, 1, sink->used, sink->file) != sink->used || fflush(sink->file) != 0))
    strew_job_fail(sink->job, STREW_ERROR_RUN, "cannot write %s: %s", sink->path, strerror(errno));
  sink->used = 0;
}

void strew_sink_bytes(strew_sink *sink, const void *bytes, size_t size) {
  const size_t most = STREW_SINK_SIZE / 8;
  for (size_t done = 0; done < size; done += most)
    strew_sink_values(sink, (const char *)bytes + done, size - done < most ? size - done : most, 1);
}

void strew_sink_print(strew_sink *sink, const char *format, ...) {
  char text[1024] = "";
  va_list arguments;
  va_start(arguments, format);
  (void)vsnprintf(text, sizeof text, format, arguments);
  va_end(arguments);
  strew_sink_bytes(sink, text, strlen(text));
}
