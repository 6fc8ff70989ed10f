/* clang-format off */
KERNEL_ENTRY(drape, drape_on_grid, drape_args, 1, 6, 4)
KERNEL_ENTRY(drape, drape_on_mesh, drape_args, 1, 11, 4)
KERNEL_ENTRY(drape, drape_lower, drape_args, 1, 3, 1)
KERNEL_ENTRY(drape, relief_map, relief_map_args, 1, 3, 1)
KERNEL_ENTRY(drape, relief_grade, relief_grade_args, 1, 2, 1)
/* clang-format on */
