/* clang-format off */
KERNEL_ENTRY(thin, thin_cull, cull_args, 1, 6, 1)
KERNEL_ENTRY(thin, thin_settle, settle_args, 1, 6, 3)
KERNEL_ENTRY(thin, thin_finish, settle_args, 1, 5, 2)
/* clang-format on */
