/* clang-format off */
KERNEL_ENTRY(keep, keep_part, keep_part_args, 1, 2, 1)
KERNEL_ENTRY(keep, keep_copy, keep_args, 1, 3, 1)
KERNEL_ENTRY(keep, keep_grid, keep_grid_args, 1, 2, 1)
/* clang-format on */
