/* The built-in steps, in the order in which help lists them. */
#include <strew/step.h>

extern const strew_step *const strew_built_in_steps[];

const strew_step *const strew_built_in_steps[] = {
    NULL,
};
