#ifndef STREW_TEST_COMPARING_H
#define STREW_TEST_COMPARING_H

#include "../cli/program.h"

/* The member at a path such as "results.1.steps.0.digest", or NULL. */
json_t *member(const json_t *json, const char *path);
double number(const json_t *json, const char *path);
const char *text(const json_t *json, const char *path);

/* As set_up_program(), with the card of card.c, and with hills.yaml in the working folder:
 * 1000 random points, their heights, their colours and a file. */
int set_up_card(void **state);

int test_compare(void);
int test_mixing(void);

#endif
