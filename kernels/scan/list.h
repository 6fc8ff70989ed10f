/* clang-format off */
KERNEL_ENTRY(scan, scan_sum, scan_args, 1, 2, 1)
KERNEL_ENTRY(scan, scan_spread, scan_args, 1, 2, 1)
/* clang-format on */
