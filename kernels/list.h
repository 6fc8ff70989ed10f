/* Every kernel, once. Include this with KERNEL_ENTRY defined as
 * (family, name, args type, items along x per call, buffers, of which written). */
/* clang-format off */
KERNEL_ENTRY(probe, probe, probe_args, LANES, 1, 1)

KERNEL_ENTRY(scan, scan_sum, scan_args, 1, 2, 1)
KERNEL_ENTRY(scan, scan_spread, scan_args, 1, 2, 1)
/* clang-format on */
