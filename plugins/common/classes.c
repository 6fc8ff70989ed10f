#include "common/classes.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* Each name in turn, ended by a zero. */
static const char extra[] = "class_names";

void strew_job_name_classes(strew_job *job, strew_result *result, const char *const *names,
                            size_t count) {
  size_t size = count;
  for (size_t index = 0; index < count; index++)
    size += names[index] ? strlen(names[index]) : 0;
  strew_buffer *buffer = size > count ? strew_job_buffer(job, size, 1) : NULL;
  char *text = buffer ? strew_job_fill(job, buffer) : NULL;
  for (size_t index = 0; text && index < count; index++)
    text = stpcpy(text, names[index] ? names[index] : "") + 1;
  strew_job_set_extra(job, result, extra, buffer);
}

typedef struct name_list {
  const char *first, *end;
} name_list;

static void refuse(strew_job *job, const char *param, const char *word, name_list names) {
  char known[256] = "";
  for (const char *name = names.first; name != names.end; name += strlen(name) + 1)
    if (*name)
      snprintf(known + strlen(known), sizeof known - strlen(known), "%s%s", *known ? ", " : "",
               name);
  strew_job_check(
      job, strew_fail_param(strew_job_context(job), param, "the input has no class '%.64s'%s%s",
                            word, *known ? ", only " : "; its classes are numbers from 0", known));
}

/* STREW_MOST_CLASSES if there is none. */
static size_t number_of(const char *word, name_list names) {
  size_t number = 0;
  for (const char *name = names.first; name != names.end; name += strlen(name) + 1, number++)
    if (*name && strcasecmp(name, word) == 0)
      return number;
  const bool is_number = *word && !word[strspn(word, "0123456789")];
  const size_t typed = is_number ? strtoul(word, NULL, 10) : STREW_MOST_CLASSES;
  return names.first && typed >= number ? STREW_MOST_CLASSES : typed;
}

static char *trimmed(char *word) {
  word += strspn(word, " ");
  for (size_t length = strlen(word); length && word[length - 1] == ' ';)
    word[--length] = '\0';
  return word;
}

strew_class_list strew_job_find_classes(strew_job *job, const strew_result *result,
                                        const char *param, const char *list) {
  if (!strew_result_attribute(result, "class") && strew_job_ok(job))
    strew_job_check(job, strew_fail_param(strew_job_context(job), param,
                                          "the input has no classes; sample gives them"));
  size_t size = 0;
  strew_buffer *buffer = strew_result_extra(result, extra, &size);
  const char *first = buffer ? strew_job_view(job, buffer) : NULL;
  const name_list names = {first, first ? first + size : NULL};
  char *words = strew_job_allocate(job, strlen(list) + 1, 1);
  strew_class_list found = {.numbers = strew_job_allocate(job, strlen(list) + 1, sizeof(uint32_t))};
  if (!words || !found.numbers)
    return found;
  memcpy(words, list, strlen(list) + 1);
  while (words) {
    const char *word = trimmed(strsep(&words, ","));
    const size_t number = number_of(word, names);
    if (number >= STREW_MOST_CLASSES) {
      refuse(job, param, word, names);
      break;
    }
    found.numbers[found.count++] = (uint32_t)number;
    found.end = number < found.end ? found.end : number + 1;
  }
  return found;
}
