/* clang-format off */
KERNEL_ENTRY(halftone, voids_begin, voids_args, LANES, 5, 4)
KERNEL_ENTRY(halftone, voids_offer, voids_args, LANES, 5, 4)
KERNEL_ENTRY(halftone, voids_stamp, voids_args, LANES, 4, 3)
KERNEL_ENTRY(halftone, dither_steps, dither_args, LANES, 6, 1)
KERNEL_ENTRY(halftone, dither_mixes, dither_args, LANES, 7, 1)
KERNEL_ENTRY(halftone, stipple_ink, ink_args, 1, 4, 1)
/* clang-format on */
