/* The question that every device must answer before it is trusted. */
#ifndef STREW_OPENCL_KNOWN_ANSWER_H
#define STREW_OPENCL_KNOWN_ANSWER_H

#include "probe/args.h"

/* A prime, so that the last vector and the last work-group are partly empty. */
enum { PROBE_ITEMS = 1009 };

static const probe_args probe_question = {
    .key = 0x51A7E5U, .scale = 0.0137, .factor = 0.3F, .salt = 0x0123456789ABCDEFU};

/* XXH64, with seed 0, of what the scalar driver answers. tests/opencl/ derives it again. */
#define PROBE_ANSWER_HASH 0x7240B3FC5C92A1F9U

#endif
