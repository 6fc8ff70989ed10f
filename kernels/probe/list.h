/* clang-format off */
KERNEL_ENTRY(probe, probe, probe_args, LANES, 1, 1)
/* clang-format on */
