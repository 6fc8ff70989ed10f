/* clang-format off */
KERNEL_ENTRY(spectrum, spectrum_waves, waves_args, LANES, 3, 1)
KERNEL_ENTRY(spectrum, spectrum_product, product_args, LANES, 3, 1)
/* clang-format on */
