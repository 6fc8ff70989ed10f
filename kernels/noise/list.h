/* clang-format off */
KERNEL_ENTRY(noise, noise_rows, noise_args, LANES, 2, 1)
KERNEL_ENTRY(noise, noise_grid, noise_args, LANES, 4, 1)
KERNEL_ENTRY(noise, noise_scattered, scattered_args, LANES, 4, 1)
KERNEL_ENTRY(noise, noise_relief, relief_args, LANES, 2, 1)
KERNEL_ENTRY(noise, lattice_start, lattice_args, LANES, 2, 1)
KERNEL_ENTRY(noise, lattice_lookup, lattice_args, LANES, 4, 1)
KERNEL_ENTRY(noise, diamond_level, lattice_args, LANES, 3, 1)
KERNEL_ENTRY(noise, diamond_descent, lattice_args, LANES, 3, 1)
KERNEL_ENTRY(noise, cellular_generation, lattice_args, LANES, 2, 1)
KERNEL_ENTRY(noise, cellular_patch, lattice_args, LANES, 4, 2)
/* clang-format on */
