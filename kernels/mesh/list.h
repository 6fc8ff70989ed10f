/* clang-format off */
KERNEL_ENTRY(mesh, mesh_clear, mesh_args, LANES, 1, 1)
KERNEL_ENTRY(mesh, mesh_settle, mesh_args, 1, 3, 2)
KERNEL_ENTRY(mesh, mesh_find, mesh_args, 1, 5, 2)
KERNEL_ENTRY(mesh, mesh_write, mesh_args, 1, 6, 1)
KERNEL_ENTRY(mesh, mesh_judge, trim_args, 1, 7, 1)
KERNEL_ENTRY(mesh, mesh_keep, trim_args, 1, 3, 1)
/* clang-format on */
