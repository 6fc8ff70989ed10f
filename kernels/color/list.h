/* clang-format off */
KERNEL_ENTRY(color, color_extremes, color_args, 1, 2, 1)
KERNEL_ENTRY(color, color_paint, color_args, 1, 3, 1)
KERNEL_ENTRY(color, color_restore, restore_args, 1, 4, 1)
/* clang-format on */
