/* clang-format off */
KERNEL_ENTRY(noise, noise_points, noise_args, LANES, 4, 1)
KERNEL_ENTRY(noise, noise_rows, noise_args, LANES, 2, 1)
KERNEL_ENTRY(noise, noise_grid, noise_args, LANES, 4, 1)
/* clang-format on */
