/* Self-contained SVG drawings, alone or inside an HTML page. All text passed in stays text.
 * Nothing here reports a failed write: the file's error flag does, when the job closes it. */
#ifndef STREW_CHARTS_PAGE_H
#define STREW_CHARTS_PAGE_H

#include <strew/step.h>

/* In pixels, from the drawing's top left corner. */
typedef struct strew_area {
  double x, y, width, height;
} strew_area;

typedef enum strew_page_kind { STREW_PAGE_NONE, STREW_PAGE_SVG, STREW_PAGE_HTML } strew_page_kind;

/* The endings of a page's path, for the `choices` of the parameter that takes one. */
extern const char *const strew_page_endings[];

/* By the path's ending, in any letter case. */
strew_page_kind strew_page_kind_of(const char *path);

/* For a plan: refuses a path that names no page, and lays the error to `param`. Accepts NULL. */
strew_status strew_page_check(strew_context *context, const char *param, const char *path);

/* A file that holds one drawing on a white ground. */
void strew_page_begin(FILE *file, strew_page_kind kind, const char *title, double width,
                      double height);
void strew_page_end(FILE *file, strew_page_kind kind);

typedef enum strew_text_style {
  STREW_TEXT_HEADING, /* These four start at x. */
  STREW_TEXT_TITLE,
  STREW_TEXT_PLAIN,
  STREW_TEXT_NOTE,
  STREW_TEXT_CENTRED,
  STREW_TEXT_ENDING, /* Ends at x. */
  STREW_TEXT_UPWARDS /* Centred on y. */
} strew_text_style;

/* `y` is the base line. NULL draws nothing. */
void strew_page_text(FILE *file, strew_text_style style, double x, double y, const char *text);

/* As strew_page_check(), for a page that will have pixels, which a build may leave out. */
strew_status strew_page_check_pixels(strew_context *context, const char *param, const char *path);

/* Stretches grey pixels over an area, as an embedded PNG. Row 0 is the top. */
void strew_page_pixels(strew_job *job, FILE *file, strew_area area, const uint8_t *pixels,
                       size_t columns, size_t rows);

#endif
