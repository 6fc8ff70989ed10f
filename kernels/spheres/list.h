/* clang-format off */
KERNEL_ENTRY(spheres, spheres_start, spheres_args, 1, 6, 2)
KERNEL_ENTRY(spheres, spheres_offer, spheres_args, LANES, 9, 1)
KERNEL_ENTRY(spheres, spheres_accept, spheres_args, LANES, 4, 2)
KERNEL_ENTRY(spheres, spheres_tally, spheres_args, 1, 2, 1)
KERNEL_ENTRY(spheres, spheres_merge, spheres_args, 1, 7, 2)
KERNEL_ENTRY(spheres, spheres_collect, spheres_args, 1, 6, 2)
/* clang-format on */
