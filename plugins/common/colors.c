#include "common/colors.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <strings.h>

typedef struct named_text {
  const char *name, *text;
} named_text;

/* `terrain` has the order of colours that the terrain paper gives. Its shore lies at 0.3. */
static const named_text ramps[] = {
    {"terrain", "0:#1b4a94,0.27:#4f9bd6,0.3:#e8d98a,0.34:#dbd27a,0.42:#5fa548,0.6:#2f7535,"
                "0.72:#7d6240,0.85:#8a6a50,0.95:#ffffff"},
    {"grey", "black,white"},
    {"gray", "black,white"},
    {"heat", "black,#8c1414,#f07814,#ffdc50,white"},
};

/* The values are those of CSS. */
static const named_text colors[] = {
    {"aqua", "#00ffff"},          {"beige", "#f5f5dc"},     {"black", "#000000"},
    {"blue", "#0000ff"},          {"brown", "#a52a2a"},     {"cyan", "#00ffff"},
    {"darkblue", "#00008b"},      {"darkgreen", "#006400"}, {"forestgreen", "#228b22"},
    {"fuchsia", "#ff00ff"},       {"gold", "#ffd700"},      {"gray", "#808080"},
    {"green", "#008000"},         {"grey", "#808080"},      {"khaki", "#f0e68c"},
    {"lightblue", "#add8e6"},     {"lime", "#00ff00"},      {"magenta", "#ff00ff"},
    {"maroon", "#800000"},        {"navy", "#000080"},      {"olive", "#808000"},
    {"orange", "#ffa500"},        {"pink", "#ffc0cb"},      {"purple", "#800080"},
    {"red", "#ff0000"},           {"sienna", "#a0522d"},    {"silver", "#c0c0c0"},
    {"skyblue", "#87ceeb"},       {"snow", "#fffafa"},      {"tan", "#d2b48c"},
    {"teal", "#008080"},          {"white", "#ffffff"},     {"yellow", "#ffff00"},
    {"transparent", "#00000000"},
};

enum { RAMP_COUNT = sizeof ramps / sizeof *ramps, COLOR_COUNT = sizeof colors / sizeof *colors };

/* The text behind a name, or else the name itself. */
static const char *expanded(const named_text *list, size_t count, const char *name) {
  for (size_t index = 0; index < count; index++)
    if (!strcasecmp(list[index].name, name))
      return list[index].text;
  return name;
}

/* #rgb, #rgba, #rrggbb or #rrggbbaa. Six or eight digits may go without the #. */
static bool read_hexadecimal(const char *text, u32 *color) {
  const bool has_mark = *text == '#';
  const size_t length = strlen(text + has_mark);
  const bool is_short = has_mark && (length == 3 || length == 4);
  if (strspn(text + has_mark, "0123456789abcdefABCDEF") != length ||
      !(is_short || length == 6 || length == 8))
    return false;
  const size_t width = is_short ? 1 : 2;
  *color = length / width == 3 ? 0xFF000000U : 0;
  for (size_t channel = 0; channel < length / width; channel++) {
    const char *digits = text + has_mark + channel * width;
    const char pair[3] = {digits[0], digits[width - 1], '\0'};
    *color |= (u32)strtoul(pair, NULL, 16) << 8 * channel;
  }
  return true;
}

static strew_status refuse_word(strew_context *context, const char *word, bool is_alone) {
  const char *names[RAMP_COUNT + COLOR_COUNT];
  size_t count = 0;
  for (size_t index = 0; is_alone && index < RAMP_COUNT; index++)
    names[count++] = ramps[index].name;
  for (size_t index = 0; index < COLOR_COUNT; index++)
    names[count++] = colors[index].name;
  const char *what = is_alone ? "ramp" : "colour";
  const char *likely = strew_likely_word(word, names, count);
  if (likely)
    return strew_fail_param(context, "ramp", "unknown %s '%s'; did you mean '%s'?", what, word,
                            likely);
  return strew_fail_param(context, "ramp",
                          "unknown %s '%s'; a ramp is terrain, grey, heat, or a list of colours "
                          "such as navy, \"#ffd080\", white",
                          what, word);
}

strew_status strew_color_parse(strew_context *context, const char *param, const char *text,
                               u32 *color) {
  if (read_hexadecimal(expanded(colors, COLOR_COUNT, text), color))
    return STREW_OK;
  return strew_fail_param(
      context, param, "unknown colour '%s'; give a common name such as gold, or \"#rrggbb\"", text);
}

static char *trimmed(char *text) {
  for (size_t end = strlen(text); end && isspace((unsigned char)text[end - 1]);)
    text[--end] = '\0';
  return text + strspn(text, " \t\r\n");
}

/* A stop without a place gets NaN. */
static strew_status add_stop(strew_context *context, char *item, bool is_alone, strew_ramp *ramp) {
  if (ramp->count == STREW_MAX_STOPS)
    return strew_fail_param(context, "ramp", "a ramp has at most %d colours", STREW_MAX_STOPS);
  char *colon = strchr(item, ':');
  double place = NAN;
  if (colon) {
    *colon = '\0';
    char *end = NULL;
    place = strtod(trimmed(item), &end);
    if (*end || end == trimmed(item) || !(place >= 0 && place <= 1))
      return strew_fail_param(context, "ramp",
                              "a colour's place is a number from 0 to 1, not '%s'; range says "
                              "which values those two stand for",
                              trimmed(item));
  }
  const char *word = trimmed(colon ? colon + 1 : item);
  u32 color = 0;
  if (!read_hexadecimal(expanded(colors, COLOR_COUNT, word), &color))
    return refuse_word(context, word, is_alone && !colon);
  if (ramp->count && !isnan(place) != !isnan(ramp->places[0]))
    return strew_fail_param(context, "ramp",
                            "give a place for every colour of the ramp, or for none");
  size_t at = ramp->count++;
  for (; at && ramp->places[at - 1] > place; at--) {
    ramp->places[at] = ramp->places[at - 1];
    ramp->colors[at] = ramp->colors[at - 1];
  }
  ramp->places[at] = place;
  ramp->colors[at] = color;
  return STREW_OK;
}

strew_status strew_ramp_parse(strew_context *context, const char *text, strew_ramp *ramp) {
  text = expanded(ramps, RAMP_COUNT, text);
  const bool is_alone = !strchr(text, ',');
  ramp->count = 0;
  do {
    char item[96];
    const size_t length = strcspn(text, ",");
    snprintf(item, sizeof item, "%.*s", (int)length, text);
    const strew_status status = add_stop(context, item, is_alone, ramp);
    if (status != STREW_OK)
      return status;
    text += length;
  } while (*text++);
  for (size_t index = 0; index < ramp->count; index++)
    if (isnan(ramp->places[index]))
      ramp->places[index] = index ? (double)index / (double)(ramp->count - 1) : 0;
  return STREW_OK;
}

void strew_ramp_tabulate(const strew_ramp *ramp, u32 *table, u32 size) {
  size_t next = 0;
  for (u32 entry = 0; entry < size; entry++) {
    const double place = entry / (size - 1.0);
    while (next < ramp->count && ramp->places[next] <= place)
      next++;
    const size_t from = next ? next - 1 : 0;
    const size_t to = next < ramp->count ? next : from;
    const double share =
        from == to ? 0 : (place - ramp->places[from]) / (ramp->places[to] - ramp->places[from]);
    table[entry] = 0;
    for (u32 shift = 0; shift < 32; shift += 8) {
      const double low = ramp->colors[from] >> shift & 0xFF;
      const double high = ramp->colors[to] >> shift & 0xFF;
      table[entry] |= (u32)lrint(low + share * (high - low)) << shift;
    }
  }
}
