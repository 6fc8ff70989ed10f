/* A pass over a config's text before libyaml's, which knows just enough YAML to tell comments and
 * quoted text from the rest. Every character keeps its line and column. */
#include "document.h"

#include <string.h>

typedef struct scan {
  char quote;         /* The quote that is open, or 0. */
  int brackets;       /* How many are open. */
  char last;          /* The last character that was neither blank nor in a comment. */
  bool is_line_blank; /* So far. */
} scan;

static bool is_among(char character, const char *set) {
  return character && strchr(set, character);
}

static bool is_at_value(const scan *state) {
  return state->is_line_blank || is_among(state->last, ":,-[{");
}

/* Text pasted from a web page has no-break spaces for indentation and after colons. */
static void replace_no_break_spaces(char *text) {
  char *to = text;
  for (const char *from = text; *from; from++, to++) {
    *to = *from;
    if (from[0] == '\xC2' && from[1] == '\xA0' &&
        (to == text || is_among(to[-1], " \r\n:,-[]{}") || !from[2] ||
         is_among(from[2], " \r\n#\xC2"))) {
      *to = ' ';
      from++;
    }
  }
  *to = '\0';
}

/* The length of a comment's opening such as "#ffeecc" if it stands where a value would, else 0. */
static int misread_color_length(const scan *state, const char *comment) {
  size_t digits = strspn(comment + 1, "0123456789abcdefABCDEF");
  const char *after = comment + 1 + digits;
  after += strspn(after, " \t");
  bool is_color = (digits == 3 || digits == 4 || digits == 6 || digits == 8) &&
                  (!*after || is_among(*after, "\r\n,]}#"));
  bool is_value_due =
      is_among(state->last, ":,-[{") && (state->brackets > 0 || !state->is_line_blank);
  return is_color && is_value_due ? (int)digits + 1 : 0;
}

/* A comment may be in any code page. Returns its last character. */
static char *make_comment_ascii(char *at) {
  for (; at[1] && !is_among(at[1], "\r\n"); at++)
    if ((unsigned char)at[1] > '~' || (unsigned char)at[1] < ' ')
      at[1] = '?';
  return at;
}

/* Returns the last character of the blanks at `at`, or NULL if they indent with a tab. */
static char *pass_blanks(const scan *state, char *at) {
  size_t length = strspn(at, " \t");
  bool has_content = at[length] && !is_among(at[length], "#\r\n");
  if (has_content && state->brackets == 0 && (state->is_line_blank || state->last == '-') &&
      memchr(at, '\t', length))
    return NULL;
  if (!has_content)
    memset(at, ' ', length);
  return at + length - 1;
}

static void pass_character(scan *state, char character) {
  if (is_among(character, "\"'") && is_at_value(state))
    state->quote = character;
  else if (is_among(character, "[{") && (state->brackets > 0 || is_at_value(state)))
    state->brackets++;
  else if (is_among(character, "]}") && state->brackets > 0)
    state->brackets--;
  state->last = character;
  state->is_line_blank = false;
}

static char *pass_quoted(scan *state, char *at) {
  bool is_escape = state->quote == '"' ? at[0] == '\\' && at[1] : at[0] == '\'' && at[1] == '\'';
  if (is_escape)
    return at + 1;
  if (*at == state->quote)
    state->quote = 0;
  return at;
}

/* libyaml compares each of these with all before it. */
static const char *directive_past_limit(const char *text) {
  int count = 0;
  for (const char *at = text; (at = strchr(at, '%')); at++)
    if (strncmp(at, "%TAG", 4) == 0 && ++count > STREW_CONFIG_MAX_DIRECTIVES)
      return at;
  return NULL;
}

strew_status strew_config_proofread(strew_context *context, strew_place start, char *text) {
  const char *directive = directive_past_limit(text);
  if (directive)
    return strew_fail_at(context, strew_place_within(start, text, (size_t)(directive - text)),
                         "a config may have at most %d directives", STREW_CONFIG_MAX_DIRECTIVES);
  replace_no_break_spaces(text);
  scan state = {.is_line_blank = true};
  for (char *at = text; *at; at++) {
    /* A config pasted from Markdown may still have its fences. */
    if (!state.quote && state.is_line_blank && strncmp(at, "```", 3) == 0)
      *at = '#';
    if (state.quote) {
      at = pass_quoted(&state, at);
    } else if (is_among(*at, "\r\n")) {
      state.is_line_blank = true;
    } else if (is_among(*at, " \t")) {
      char *end = pass_blanks(&state, at);
      if (!end)
        return strew_fail_at(context,
                             strew_place_within(start, text, (size_t)(strchr(at, '\t') - text)),
                             "YAML does not allow a tab for indentation; use spaces");
      at = end;
    } else if (*at == '#' &&
               (at == text || is_among(at[-1], state.brackets > 0 ? " \t\r\n[{," : " \t\r\n"))) {
      int length = misread_color_length(&state, at);
      if (length > 0)
        return strew_fail_at(context, strew_place_within(start, text, (size_t)(at - text)),
                             "YAML takes %.*s for a comment; put a colour in quotes: \"%.*s\"",
                             length, at, length, at);
      at = make_comment_ascii(at);
    } else {
      pass_character(&state, *at);
    }
  }
  return STREW_OK;
}
