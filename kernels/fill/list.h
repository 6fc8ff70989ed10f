/* clang-format off */
KERNEL_ENTRY(fill, fill_sift, fill_sift_args, 1, 11, 3)
KERNEL_ENTRY(fill, fill_gather, fill_sift_args, 1, 8, 2)
KERNEL_ENTRY(fill, fill_survey, fill_world, 1, 9, 3)
KERNEL_ENTRY(fill, fill_list, fill_world, 1, 3, 1)
KERNEL_ENTRY(fill, fill_try, fill_try_args, 1, 11, 1)
/* clang-format on */
