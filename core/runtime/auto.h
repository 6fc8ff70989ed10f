/* `auto`: the device that should finish first. */
#ifndef STREW_CORE_AUTO_H
#define STREW_CORE_AUTO_H

#include "runtime/drivers.h"

/* Opens nothing, and leaves its reasons in the context's `why`. NULL if every device has failed. */
strew_device *strew_soonest_device(strew_context *context, const strew_work *work,
                                   const strew_tried_devices *tried);

#endif
