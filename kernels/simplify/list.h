/* clang-format off */
KERNEL_ENTRY(simplify, simplify_levels, levels_args, 1, 6, 3)
KERNEL_ENTRY(simplify, simplify_search, search_args, 1, 3, 1)
/* clang-format on */
