/* The names of the numbers in the attribute "class". They are an extra of the result. */
#ifndef STREW_CLASSES_H
#define STREW_CLASSES_H

#include <strew/step.h>

enum { STREW_MOST_CLASSES = 65536 };

/* A name may be NULL. If all are, the result has no names. */
void strew_job_name_classes(strew_job *job, strew_result *result, const char *const *names,
                            size_t count);

typedef struct strew_class_list {
  uint32_t *numbers;
  size_t count;
  size_t end; /* One past the greatest. */
} strew_class_list;

/* The classes that a list such as "trees,2" names. Fails the job, and lays that to `param`, if
 * `result` has no classes or no such name. */
strew_class_list strew_job_find_classes(strew_job *job, const strew_result *result,
                                        const char *param, const char *list);

#endif
