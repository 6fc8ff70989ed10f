/* clang-format off */
KERNEL_ENTRY(select, select_range, select_range_args, 1, 3, 1)
KERNEL_ENTRY(select, select_place, select_place_args, 1, 6, 1)
/* clang-format on */
