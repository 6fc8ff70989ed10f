/* A pipeline's reports, as lines and as JSON. */
#include "cli.h"

static const char *describe_result(const strew_stage_report *report, char text[80]) {
  if (!report->is_known)
    return "known once what it needs is made";
  if (report->tetrahedron_count > 0)
    snprintf(text, 80, "%.0f vertices, %.0f tetrahedra", report->count, report->tetrahedron_count);
  else if (report->kind == STREW_KIND_MESH)
    snprintf(text, 80, "%.0f vertices, %.0f triangles", report->count, report->triangle_count);
  else
    snprintf(text, 80, "%.0f %s%s", report->count,
             report->kind == STREW_KIND_GRID      ? "sample"
             : report->kind == STREW_KIND_TILESET ? "tile"
                                                  : "point",
             report->count == 1 ? "" : "s");
  return text;
}

void print_stage_line(void *user, const strew_stage_report *report) {
  char result[80];
  clear_progress();
  fprintf(stderr, "%-12s %-9s %7.3f s  %s\n", report->step, report->run.device, report->run.seconds,
          describe_result(report, result));
  if (*(const bool *)user)
    fprintf(stderr, "%12s %s\n", "", report->run.why);
}

void print_chunk_line(const strew_pipeline *pipeline, const char *shard) {
  const strew_chunk_summary *chunks = strew_pipeline_chunks(pipeline);
  if (chunks->made || chunks->kept)
    fprintf(stderr, "%s%s%smade %zu chunk%s and kept %zu; %s lists %.0f of %.0f\n",
            shard ? "shard " : "", shard ? shard : "", shard ? " " : "", chunks->made,
            chunks->made == 1 ? "" : "s", chunks->kept,
            plain(chunks->manifest, (char[PLAIN_SIZE]){0}), chunks->count - (double)chunks->missing,
            chunks->count);
}

void print_estimates(const strew_pipeline *pipeline, bool says_why) {
  const strew_chunk_summary *chunks = strew_pipeline_chunks(pipeline);
  if (chunks)
    printf("%.0f chunks, listed in %s. One of them, with its margin:\n", chunks->count,
           plain(chunks->manifest, (char[PLAIN_SIZE]){0}));
  printf("%-12s %-9s %9s  %s\n", "step", "device", "memory", "result (estimated)");
  const strew_stage_report *report;
  for (size_t index = 0; (report = strew_pipeline_report_at(pipeline, index)); index++) {
    char result[80], memory[32];
    printf("%-12s %-9s %9s  %s\n", report->step, report->run.device,
           report->is_known ? strew_bytes_text(report->bytes, memory) : "",
           describe_result(report, result));
    if (says_why)
      printf("%12s %s\n", "", report->run.why);
  }
  const char *path;
  for (size_t index = 0; (path = strew_pipeline_output_at(pipeline, index)); index++)
    printf("would write %s\n", plain(path, (char[PLAIN_SIZE]){0}));
}

static json_t *stage_json(const strew_stage_report *report) {
  json_t *stage =
      json_pack("{ss so}", "step", report->step, "device", text_json(report->run.device));
  if (report->has_run)
    stage = with_member(stage, "seconds", json_real(report->run.seconds));
  stage = with_member(stage, "count", report->is_known ? number_json(report->count) : json_null());
  if (report->has_run)
    stage = with_member(stage, "digest", json_string(report->digest));
  else
    stage = with_member(stage, "memory_bytes",
                        report->is_known ? json_integer((json_int_t)report->bytes) : json_null());
  if (report->is_known)
    stage = with_member(stage, "kind", json_string(strew_kind_name(report->kind)));
  if (report->kind == STREW_KIND_MESH)
    stage = with_member(stage, "triangles", number_json(report->triangle_count));
  if (report->tetrahedron_count > 0)
    stage = with_member(stage, "tetrahedra", number_json(report->tetrahedron_count));
  if (report->name)
    stage = with_member(stage, "as", text_json(report->name));
  stage = with_member(stage, "why", text_json(report->run.why));
  if (!report->has_run)
    return stage;
  const strew_transfers *transfers = &report->run.transfers;
  stage = with_member(stage, "compile_seconds", json_real(report->run.compile_seconds));
  stage = with_member(stage, "transfer_seconds", json_real(transfers->seconds));
  stage = with_member(stage, "uploaded_bytes", number_json((double)transfers->uploaded_bytes));
  stage = with_member(stage, "downloaded_bytes", number_json((double)transfers->downloaded_bytes));
  json_t *figures = json_object();
  for (size_t index = 0; index < report->run.figure_count; index++)
    figures = with_member(figures, report->run.figures[index].name,
                          number_json(report->run.figures[index].value));
  return with_member(stage, "figures", figures);
}

json_t *pipeline_json(const strew_pipeline *pipeline) {
  json_t *steps = json_array(), *outputs = json_array();
  const strew_stage_report *report;
  for (size_t index = 0; (report = strew_pipeline_report_at(pipeline, index)); index++)
    steps = with_item(steps, stage_json(report));
  const char *path;
  for (size_t index = 0; (path = strew_pipeline_output_at(pipeline, index)); index++)
    outputs = with_item(outputs, text_json(path));
  json_t *whole = with_member(with_member(json_object(), "steps", steps), "outputs", outputs);
  const strew_chunk_summary *chunks = strew_pipeline_chunks(pipeline);
  return !chunks
             ? whole
             : with_member(
                   whole, "chunks",
                   json_pack("{so sI sI sI so}", "count", number_json(chunks->count), "made",
                             (json_int_t)chunks->made, "kept", (json_int_t)chunks->kept, "missing",
                             (json_int_t)chunks->missing, "manifest", text_json(chunks->manifest)));
}
