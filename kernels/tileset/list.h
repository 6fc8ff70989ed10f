/* clang-format off */
KERNEL_ENTRY(tileset, tileset_relax, tileset_args, LANES, 4, 1)
/* clang-format on */
