/* clang-format off */
KERNEL_ENTRY(instance, instance_pick, instance_args, 1, 10, 2)
KERNEL_ENTRY(instance, instance_pose, instance_args, 1, 11, 4)
/* clang-format on */
