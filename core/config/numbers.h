/* Numbers as people type them. Call these between strew_enter() and strew_leave().
 * `name` is the parameter's, for messages. */
#ifndef STREW_CONFIG_NUMBERS_H
#define STREW_CONFIG_NUMBERS_H

#include "document.h"

/* Always finite. */
strew_status strew_read_number(strew_context *context, const char *name, const strew_node *node,
                               double *number);

/* One to three: a list, or text such as "3, 4" or "3x4". Outside a file, "3,4" too. */
strew_status strew_read_numbers(strew_context *context, const char *name, unsigned counts,
                                const strew_node *node, strew_numbers *numbers);

/* Exact over all 64 bits. */
strew_status strew_read_seed(strew_context *context, const char *name, const strew_node *node,
                             uint64_t *seed);

#endif
