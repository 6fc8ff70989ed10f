/* clang-format off */
KERNEL_ENTRY(surface, surface_judge, surface_args, 1, 10, 1)
KERNEL_ENTRY(surface, surface_count_children, surface_args, 1, 2, 1)
KERNEL_ENTRY(surface, surface_split, surface_args, 1, 4, 1)
KERNEL_ENTRY(surface, surface_count_darts, surface_args, 1, 4, 1)
KERNEL_ENTRY(surface, surface_throw, surface_args, 1, 7, 1)
/* clang-format on */
