/* Reads an ESRI ASCII grid: keys with a number each, then the heights from the north-west on. */
#include "../common/sink.h"
#include "../csv/number.h"
#include "heightmap.h"
#include "words.h"

#include <errno.h>
#include <limits.h>
#include <sys/stat.h>

enum { COLUMNS, ROWS, WEST, SOUTH, CELL_X, CELL_Y, GAP, FACT_COUNT };

static const struct {
  const char *name;
  int first, last; /* The facts that it gives. */
  bool is_corner;
} keys[] = {
    {"ncols", COLUMNS, COLUMNS, false},  {"nrows", ROWS, ROWS, false},
    {"xllcorner", WEST, WEST, true},     {"yllcorner", SOUTH, SOUTH, true},
    {"cellsize", CELL_X, CELL_Y, false}, {"dx", CELL_X, CELL_X, false},
    {"dy", CELL_Y, CELL_Y, false},       {"xllcenter", WEST, WEST, false},
    {"yllcenter", SOUTH, SOUTH, false},  {"xllcentre", WEST, WEST, false},
    {"yllcentre", SOUTH, SOUTH, false},  {"nodata_value", GAP, GAP, false},
    {"nodata", GAP, GAP, false},
};

enum { KEY_COUNT = sizeof keys / sizeof *keys };

typedef struct asc_file {
  const strew_source *source;
  strew_word_stream words;
  strew_cell word; /* The next that is not taken. */
  double facts[FACT_COUNT];
  bool is_given[FACT_COUNT], is_corner[FACT_COUNT];
  bool has_point, has_comma; /* Among the heights so far. */
} asc_file;

#define fail_here(file, ...) strew_csv_fail((file)->source, (file)->words.line, __VA_ARGS__)

/* Some locales write a decimal comma. None groups thousands here. */
static bool is_number(strew_cell word, double *value) {
  const strew_number number = strew_number_of(word);
  *value = number.value;
  return number.spelling != STREW_SPELLING_TEXT && !number.has_thousands;
}

static strew_status take_key(asc_file *file) {
  size_t key = 0;
  while (key < KEY_COUNT && !strew_is_word(file->word.text, file->word.length, keys[key].name))
    key++;
  if (strew_words_end_bare(&file->words) && file->words.line > 1)
    return fail_here(file, "the file is cut short, in its header");
  if (key == KEY_COUNT)
    return fail_here(file, "'%.*s' is no key of an ESRI ASCII grid, such as ncols or cellsize",
                     strew_quoted_length(file->word), file->word.text);
  const size_t line = file->words.line;
  const strew_cell word = strew_next_word(&file->words);
  double value = NAN;
  if (file->words.line != line || !word.length)
    return strew_csv_fail(file->source, line, "%s has no value", keys[key].name);
  const int first = keys[key].first;
  const bool is_fit = is_number(word, &value) && (first == GAP || isfinite(value)) &&
                      (first > ROWS || (value >= 1 && value == floor(value))) &&
                      ((first != CELL_X && first != CELL_Y) || value > 0);
  if (!is_fit)
    return fail_here(file, "%s cannot be '%.*s'", keys[key].name, strew_quoted_length(word),
                     word.text);
  for (int fact = first; fact <= keys[key].last; fact++) {
    if (file->is_given[fact])
      return fail_here(file, "%s repeats what the header has said", keys[key].name);
    file->is_given[fact] = true;
    file->is_corner[fact] = keys[key].is_corner;
    file->facts[fact] = value;
  }
  return STREW_OK;
}

static strew_status read_header(const strew_source *source, asc_file *file) {
  *file = (asc_file){.source = source, .facts[GAP] = STREW_USUAL_GAP};
  strew_words_start(&file->words, source->file);
  double value;
  while ((file->word = strew_next_word(&file->words)).length && !is_number(file->word, &value) &&
         !strew_is_digit(*file->word.text) && *file->word.text != '-') {
    const strew_status status = take_key(file);
    if (status != STREW_OK)
      return status;
  }
  for (int fact = 0; fact < GAP; fact++)
    if (!file->is_given[fact])
      return strew_source_fail(source, "the header has no %s%s",
                               keys[fact == CELL_Y ? fact + 1 : fact].name,
                               file->word.length ? "" : "; the file is cut short");
  if (2 * file->facts[COLUMNS] * file->facts[ROWS] > (double)source->size)
    return strew_source_fail(source,
                             "the file is cut short: it has no room for %.0f x %.0f heights",
                             file->facts[COLUMNS], file->facts[ROWS]);
  return STREW_OK;
}

strew_status strew_asc_peek(const strew_source *source, strew_plan *plan) {
  asc_file file;
  const strew_status status = read_header(source, &file);
  return status == STREW_OK ? strew_plan_heights(source, file.facts[COLUMNS], file.facts[ROWS],
                                                 sizeof(float), plan)
                            : status;
}

static bool take_height(strew_job *job, asc_file *file, double *value) {
  const strew_number number = strew_number_of(file->word);
  *value = number.value;
  file->has_point |=
      number.spelling == STREW_SPELLING_POINT || number.spelling == STREW_SPELLING_MAYBE_POINT;
  file->has_comma |= number.spelling == STREW_SPELLING_MAYBE_COMMA;
  if (number.spelling == STREW_SPELLING_TEXT || number.has_thousands)
    return strew_job_check(job, fail_here(file, "'%.*s' is not a height",
                                          strew_quoted_length(file->word), file->word.text));
  return !(file->has_point && file->has_comma) ||
         strew_job_check(job, fail_here(file, "the heights up to here have both points and commas; "
                                              "write them with no mark between thousands"));
}

/* The heights on each line. A row may run over several, so these only give cause for doubt. */
typedef struct line_lengths {
  size_t count, last, first, on_last, odd_line;
} line_lengths;

static void note_height(line_lengths *lines, size_t line) {
  if (line != lines->last) {
    if (lines->count > 1 && lines->on_last != lines->first && !lines->odd_line)
      lines->odd_line = lines->last;
    lines->count++;
    lines->last = line;
    lines->on_last = 0;
  }
  lines->on_last++;
  lines->first += lines->count == 1;
}

static void warn_of_lines(const asc_file *file, line_lengths lines) {
  const double columns = file->facts[COLUMNS], rows = file->facts[ROWS];
  const char *path = file->source->path;
  const size_t odd_line = lines.odd_line                 ? lines.odd_line
                          : lines.on_last != lines.first ? lines.last
                                                         : 0;
  if ((double)lines.count == rows && odd_line)
    strew_log(file->source->context, STREW_LOG_WARNING,
              "%s:%zu: this line is not as long as the first, so heights move into other rows",
              path, odd_line);
  else if (!odd_line && columns != rows && rows > 1 && columns > 1 && (double)lines.first == rows)
    strew_log(file->source->context, STREW_LOG_WARNING,
              "%s has %.0f lines of %.0f heights; are ncols and nrows swapped?", path, columns,
              rows);
}

/* A first pass, so that a file that is cut short is known before the grid is allocated. */
static bool count_heights(strew_job *job, asc_file *file, size_t count) {
  double value;
  size_t found = 0;
  line_lengths lines = {0};
  const bool has_comma = memchr(file->word.text, ',', file->word.length) != NULL;
  for (; file->word.length && strew_goes_on(job, found, count, 0, 0.2); found++) {
    /* Rows that are joined by commas would otherwise pass for too few heights. */
    if ((found == 0 || file->word.length > 24) && !take_height(job, file, &value))
      return false;
    note_height(&lines, file->words.line);
    file->word = strew_next_word(&file->words);
  }
  if (strew_job_ok(job) && has_comma && 2 * found == count)
    strew_job_check(job, strew_source_fail(
                             file->source,
                             "it has half of its heights; set them apart with spaces, not commas"));
  else if (strew_job_ok(job) && found < count)
    strew_job_check(
        job, strew_source_fail(file->source, "the file %s: it has %zu of its %.0f x %.0f heights",
                               ferror(file->source->file) ? "cannot be read on" : "is cut short",
                               found, file->facts[COLUMNS], file->facts[ROWS]));
  else if (strew_job_ok(job) && file->word.length)
    strew_job_check(job, fail_here(file, "'%.*s' follows the last of %.0f x %.0f heights",
                                   strew_quoted_length(file->word), file->word.text,
                                   file->facts[COLUMNS], file->facts[ROWS]));
  else if (strew_job_ok(job))
    warn_of_lines(file, lines);
  return strew_job_ok(job);
}

/* The format has no end mark, so a cut inside the last number shows only as a spike: a step far
 * beyond any other along a row, in a grid large enough to tell. */
static bool ends_in_spike(const float *heights, size_t columns, size_t count) {
  enum { FEWEST_STEPS = 64, SPIKE = 2 };
  size_t steps = 0;
  double greatest = 0;
  float before = NAN;
  for (size_t at = 0; at + 1 < count; at++) {
    before = at % columns ? before : NAN;
    if (isnan(heights[at]))
      continue;
    greatest = fmax(greatest, fabs((double)heights[at] - before));
    before = heights[at];
    steps++;
  }
  return steps > FEWEST_STEPS && fabs((double)heights[count - 1] - before) > SPIKE * greatest;
}

/* Takes the coordinate system from the .prj file beside the grid, if there is one. */
static void read_projection(strew_job *job, const char *path, strew_georeference *reference) {
  char name[PATH_MAX];
  const int stem = (int)(strrchr(path, '.') - path);
  (void)snprintf(name, sizeof name, "%.*s.%s", stem, path, path[stem + 1] == 'A' ? "PRJ" : "prj");
  struct stat facts;
  if (stat(name, &facts) != 0 || !S_ISREG(facts.st_mode))
    return;
  FILE *file = fopen(name, "rbe");
  if (!file) {
    strew_job_fail(job, STREW_ERROR_INPUT, "cannot read %s: %s", name, strerror(errno));
    return;
  }
  char text[STREW_MOST_GEO_TEXT - sizeof GEO_PRJ_MARK - 1] = "";
  const bool is_whole = fread(text, 1, sizeof text - 1, file) < sizeof text - 1;
  (void)fclose(file);
  const char *start = text + strspn(text, "\xEF\xBB\xBF \r\n");
  const char *end = strrchr(start, ']');
  if (!is_whole || !end || !strpbrk(start, "["))
    return;
  const int length = snprintf(reference->text, sizeof reference->text, GEO_PRJ_MARK "%.*s|",
                              (int)(end + 1 - start), start);
  const uint16_t words[] = {1,
                            1,
                            0,
                            3,
                            GEO_MODEL,
                            0,
                            1,
                            GEO_OTHER,
                            GEO_RASTER,
                            0,
                            1,
                            GEO_AREAS,
                            GEO_NAME,
                            GEO_TEXT_TAG,
                            (uint16_t)length,
                            0};
  memcpy(reference->keys, words, sizeof words);
  reference->key_word_count = sizeof words / sizeof *words;
}

/* Small cells that fit on the globe, under heights that would make a tower of so narrow a plot. */
static bool looks_like_degrees(const strew_grid_shape *shape, double relief) {
  const double width = shape->spacing[0] * (double)(shape->columns - 1);
  const double depth = shape->spacing[1] * (double)(shape->rows - 1);
  return fmax(shape->spacing[0], shape->spacing[1]) <= 0.1 && shape->origin[0] >= -180.1 &&
         shape->origin[0] + width <= 360.1 && shape->origin[1] >= -90.1 &&
         shape->origin[1] + depth <= 90.1 && relief > 10 * fmax(width, depth);
}

strew_result *strew_asc_read(strew_job *job, const strew_source *source) {
  asc_file file;
  strew_placement *placement = strew_job_allocate(job, 1, sizeof *placement);
  if (!placement || !strew_job_check(job, read_header(source, &file)))
    return NULL;
  strew_grid_shape *shape = &placement->shape;
  *shape =
      (strew_grid_shape){2, (size_t)file.facts[COLUMNS], (size_t)file.facts[ROWS], .layers = 1};
  for (int axis = 0; axis < 2; axis++) {
    shape->spacing[axis] = file.facts[CELL_X + axis];
    shape->origin[axis] =
        file.facts[WEST + axis] + (file.is_corner[WEST + axis] ? shape->spacing[axis] / 2 : 0);
  }
  const size_t count = shape->columns * shape->rows;
  if (!count_heights(job, &file, count) || !strew_job_check(job, read_header(source, &file)))
    return NULL;

  strew_buffer *buffer = strew_job_buffer(job, count, sizeof(float));
  float *heights = strew_job_fill(job, buffer);
  const strew_height_rule rule = strew_height_rule_of(source->params, 0, file.facts[GAP]);
  const float gap = fabs(file.facts[GAP]) < STREW_HIGHEST ? (float)file.facts[GAP] : NAN;
  float low = INFINITY;
  float high = -INFINITY;
  double value;
  for (size_t at = 0; strew_goes_on(job, at, count, 0.2, 1) && take_height(job, &file, &value);
       at++) {
    heights[at] = strew_height_from(&rule, value);
    /* GDAL prints a float's no-data with more digits among the heights than in the header. */
    if (heights[at] == gap)
      heights[at] = NAN;
    low = heights[at] < low ? heights[at] : low;
    high = heights[at] > high ? heights[at] : high;
    if (at + 1 == count && strew_words_end_bare(&file.words) &&
        ends_in_spike(heights, shape->columns, count))
      strew_job_check(job, fail_here(&file,
                                     "the file seems cut short in its last height, '%.*s'; if it "
                                     "is whole, give it a line end",
                                     strew_quoted_length(file.word), file.word.text));
    file.word = strew_next_word(&file.words);
  }
  read_projection(job, source->path, &placement->reference);
  placement->is_in_degrees = placement->reference.key_word_count
                                 ? strew_is_geographic(&placement->reference)
                                 : looks_like_degrees(shape, (double)high - low);
  if (placement->is_in_degrees && !placement->reference.key_word_count && strew_job_ok(job) &&
      !source->params->units && !source->params->spacing.count)
    strew_log(source->context, STREW_LOG_INFO,
              "%s has no .prj file, and looks as if it is in degrees; if not, set units: meters",
              source->path);
  return strew_job_placed_grid(job, source, placement, buffer);
}
