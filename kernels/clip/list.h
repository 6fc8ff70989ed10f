/* clang-format off */
KERNEL_ENTRY(clip, clip_judge, clip_args, 1, 5, 1)
/* clang-format on */
