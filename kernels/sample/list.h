/* clang-format off */
KERNEL_ENTRY(sample, sample_clear, sample_args, 1, 4, 2)
KERNEL_ENTRY(sample, sample_plant, sample_args, 1, 2, 1)
KERNEL_ENTRY(sample, sample_throw, sample_args, LANES, 5, 2)
KERNEL_ENTRY(sample, sample_search, sample_args, LANES, 5, 2)
KERNEL_ENTRY(sample, sample_accept, sample_args, LANES, 4, 2)
KERNEL_ENTRY(sample, sample_count, sample_args, 1, 2, 1)
KERNEL_ENTRY(sample, sample_collect, sample_args, 1, 3, 1)
KERNEL_ENTRY(sample, sample_name, name_args, 1, 3, 1)
/* clang-format on */
