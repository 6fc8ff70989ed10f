#include "palette.h"

#include <strings.h>

#include "common/colors.h"
#include "common/photos.h"

enum { NAMED_COUNT = 5 };

static const char *const names[NAMED_COUNT] = {"epaper3", "epaper4", "epaper6", "epaper7", "rgb"};

/* The nominal colours, by which the drivers of e-paper panels know their inks. */
static const char *const lists[NAMED_COUNT] = {
    "black,white,red",
    "black,white,yellow,red",
    "black,white,yellow,red,blue,lime",
    "black,white,lime,blue,red,yellow,#ff8000",
    "black,red,lime,yellow,blue,magenta,cyan,white",
};

static strew_status refuse_name(strew_context *context, const char *text) {
  const char *likely = strew_likely_word(text, names, NAMED_COUNT);
  if (likely)
    return strew_fail_param(context, "palette", "unknown palette '%s'; did you mean '%s'?", text,
                            likely);
  return strew_fail_param(context, "palette",
                          "'%s' is no palette; give epaper3, epaper4, epaper6, epaper7, rgb, or "
                          "two or more colours such as black, white, \"#c02020\"",
                          text);
}

static strew_status add_color(strew_context *context, const char *word, strew_palette *palette) {
  u32 color = 0;
  const strew_status status = strew_color_parse(context, "palette", word, &color);
  if (status != STREW_OK)
    return status;
  if (color >> 24 != UINT8_MAX)
    return strew_fail_param(context, "palette",
                            "a palette's colours are opaque, but '%s' is not; the image keeps its "
                            "own alpha",
                            word);
  color &= 0xFFFFFF;
  for (u32 index = 0; index < palette->count; index++)
    if (palette->colors[index] == color)
      return STREW_OK;
  if (palette->count == MOST_STEPS)
    return strew_fail_param(context, "palette", "a palette has at most %d colours", MOST_STEPS);
  palette->colors[palette->count++] = color;
  return STREW_OK;
}

strew_status strew_palette_parse(strew_context *context, const char *text, strew_palette *palette) {
  static const char gaps[] = ", \t\r\n";
  for (size_t index = 0; index < NAMED_COUNT; index++)
    if (!strcasecmp(text, names[index]))
      text = lists[index];
  if (!strpbrk(text, gaps))
    return refuse_name(context, text);
  palette->count = 0;
  for (text += strspn(text, gaps); *text; text += strspn(text, gaps)) {
    char word[64];
    const size_t length = strcspn(text, gaps);
    snprintf(word, sizeof word, "%.*s", (int)length, text);
    const strew_status status = add_color(context, word, palette);
    if (status != STREW_OK)
      return status;
    text += length;
  }
  if (palette->count < 2)
    return strew_fail_param(context, "palette", "a palette needs two different colours");
  return STREW_OK;
}

strew_palette strew_even_palette(u32 count, u32 unit) {
  strew_palette palette = {.count = count};
  for (u32 step = 0; step < count; step++)
    palette.colors[step] = (2 * UINT8_MAX * step + count - 1) / (2 * (count - 1)) * unit;
  return palette;
}

bool strew_palette_is_grey(const strew_palette *palette) {
  for (u32 index = 0; index < palette->count; index++)
    if (palette->colors[index] != (palette->colors[index] & UINT8_MAX) * 0x010101)
      return false;
  return true;
}

void strew_color_light(u32 color, bool is_linear, u32 light[3]) {
  for (int channel = 0; channel < 3; channel++)
    light[channel] = strew_light_of(color >> 8 * channel & UINT8_MAX, UINT8_MAX, is_linear);
}
