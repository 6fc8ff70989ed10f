#include "page.h"

#include "common/text.h"

#include <string.h>
#include <strings.h>

const char *const strew_page_endings[] = {".svg", ".html", ".htm", NULL};

strew_page_kind strew_page_kind_of(const char *path) {
  const char *ending = strrchr(path, '.');
  for (size_t index = 0; ending && strew_page_endings[index]; index++)
    if (strcasecmp(ending, strew_page_endings[index]) == 0)
      return index == 0 ? STREW_PAGE_SVG : STREW_PAGE_HTML;
  return STREW_PAGE_NONE;
}

strew_status strew_page_check(strew_context *context, const char *param, const char *path) {
  if (!path || strew_page_kind_of(path) != STREW_PAGE_NONE)
    return STREW_OK;
  return strew_fail_param(context, param, "cannot draw %s: the name must end in .svg or .html",
                          path);
}

/* XML bars U+FFFE and U+FFFF. */
static bool is_unicode(const char *text) {
  return strew_is_utf8(text) && !strstr(text, "\xEF\xBF\xBE") && !strstr(text, "\xEF\xBF\xBF");
}

/* Writes text for an element or a quoted attribute. What XML cannot hold becomes a "?". */
static void escape(FILE *file, const char *text) {
  const unsigned highest = is_unicode(text) ? 0xFF : 0x7F;
  for (const unsigned char *at = (const unsigned char *)text; *at; at++) {
    if (strchr("<>&\"'\t\n\r", *at))
      fprintf(file, "&#%d;", *at);
    else
      fputc(*at < ' ' || *at > highest ? '?' : *at, file);
  }
}

static void write_title(FILE *file, const char *title) {
  fputs("<title>", file);
  escape(file, title);
  fputs("</title>\n", file);
}

void strew_page_begin(FILE *file, strew_page_kind kind, const char *title, double width,
                      double height) {
  if (kind == STREW_PAGE_HTML) {
    fputs("<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\"/>\n"
          "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\"/>\n",
          file);
    write_title(file, title);
    fputs("<style>svg { display: block; margin: auto; max-width: 100%; height: auto }</style>\n"
          "</head>\n<body>\n",
          file);
  }
  fprintf(file,
          "<svg xmlns=\"http://www.w3.org/2000/svg\" xmlns:xlink=\"http://www.w3.org/1999/xlink\" "
          "width=\"%.0f\" height=\"%.0f\" viewBox=\"0 0 %.0f %.0f\" font-family=\"sans-serif\" "
          "font-size=\"12\" fill=\"#222\">\n",
          width, height, width, height);
  if (kind != STREW_PAGE_HTML)
    write_title(file, title);
  fputs("<rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n", file);
}

void strew_page_end(FILE *file, strew_page_kind kind) {
  fputs(kind == STREW_PAGE_HTML ? "</svg>\n</body>\n</html>\n" : "</svg>\n", file);
}

void strew_page_text(FILE *file, strew_text_style style, double x, double y, const char *text) {
  static const char *const attributes[] = {
      [STREW_TEXT_HEADING] = " font-size=\"20\" font-weight=\"bold\"",
      [STREW_TEXT_TITLE] = " font-size=\"14\" font-weight=\"bold\"",
      [STREW_TEXT_PLAIN] = "",
      [STREW_TEXT_NOTE] = " fill=\"#666\"",
      [STREW_TEXT_CENTRED] = " text-anchor=\"middle\"",
      [STREW_TEXT_ENDING] = " text-anchor=\"end\"",
      [STREW_TEXT_UPWARDS] = " text-anchor=\"middle\"",
  };
  if (!text)
    return;
  fprintf(file, "<text x=\"%.1f\" y=\"%.1f\"%s", x, y, attributes[style]);
  if (style == STREW_TEXT_UPWARDS)
    fprintf(file, " transform=\"rotate(-90 %.1f %.1f)\"", x, y);
  fputc('>', file);
  escape(file, text);
  fputs("</text>\n", file);
}
