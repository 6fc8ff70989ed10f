/* clang-format off */
KERNEL_ENTRY(objects, objects_find, objects_args, LANES, 10, 5)
/* clang-format on */
