/* clang-format off */
KERNEL_ENTRY(tile, tile_color, tile_args, LANES, 2, 1)
KERNEL_ENTRY(tile, tile_judge, judge_tile_args, 1, 7, 2)
KERNEL_ENTRY(tile, tile_write, tile_args, 1, 8, 3)
/* clang-format on */
