/* OpenCL's error codes as words. */
#ifndef STREW_OPENCL_ERRORS_H
#define STREW_OPENCL_ERRORS_H

#define CL_TARGET_OPENCL_VERSION 120
#include <CL/cl.h>
#include <strew/driver.h>

/* Writes the reason and returns `status`. */
strew_status strew_opencl_fail(strew_reason *reason, strew_status status, const char *format, ...)
    STREW_PRINTF(3);

/* STREW_OK for CL_SUCCESS. Otherwise the reason reads "<what was tried> gave <the code's name>". */
strew_status strew_opencl_check(strew_reason *reason, cl_int code, const char *format, ...)
    STREW_PRINTF(3);

/* Adds to the end of a reason, as far as there is room. */
void strew_opencl_append(strew_reason *reason, const char *format, ...) STREW_PRINTF(2);

#endif
