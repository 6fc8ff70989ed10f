/* What all SVG drawings share: their numbers, and their way onto paper. */
#ifndef STREW_FORMATS_SVG_PAGE_H
#define STREW_FORMATS_SVG_PAGE_H

#include "../common/sink.h"
#include "../picture/dots.h"

/* Writes `before`, and then `value` rounded to one of so many steps in a pixel. */
void strew_sink_rounded(strew_sink *sink, const char *before, double value, double steps);

/* Of a length such as "180mm" or "7.5 in". Refuses any other text. */
strew_status strew_page_millimetres(strew_context *context, const char *text, double *millimetres);

/* Sorts dots so that a pen's way from each to the next is short. */
void strew_order_for_pen(strew_job *job, const strew_scene *scene, strew_dot *dots);

#endif
