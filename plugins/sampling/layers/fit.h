#ifndef STREW_SAMPLE_FIT_H
#define STREW_SAMPLE_FIT_H

#include "scene.h"

/* Fills a layer by the scene's method, with exactly its count if it has one, and sets its stretch.
 * `peers` are the fixed points that have no radius. `name` is for messages, and may be NULL. */
strew_discs strew_fill_layer(strew_scene *scene, strew_layer *layer, const strew_discs *peers,
                             const char *name);

#endif
