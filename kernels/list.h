/* Every kernel, once. Include this with KERNEL_ENTRY defined as
 * (family, name, args type, items along x per call, buffers, of which written). */
/* clang-format off */
KERNEL_ENTRY(probe, probe, probe_args, LANES, 1, 1)

KERNEL_ENTRY(scan, scan_sum, scan_args, 1, 2, 1)
KERNEL_ENTRY(scan, scan_spread, scan_args, 1, 2, 1)

KERNEL_ENTRY(sample, sample_clear, sample_args, 1, 4, 2)
KERNEL_ENTRY(sample, sample_plant, sample_args, 1, 2, 1)
KERNEL_ENTRY(sample, sample_throw, sample_args, LANES, 5, 2)
KERNEL_ENTRY(sample, sample_search, sample_args, LANES, 5, 2)
KERNEL_ENTRY(sample, sample_accept, sample_args, LANES, 4, 2)
KERNEL_ENTRY(sample, sample_count, sample_args, 1, 2, 1)
KERNEL_ENTRY(sample, sample_collect, sample_args, 1, 3, 1)

KERNEL_ENTRY(thin, thin_cull, cull_args, 1, 6, 1)
KERNEL_ENTRY(thin, thin_settle, settle_args, 1, 6, 3)
KERNEL_ENTRY(thin, thin_finish, settle_args, 1, 5, 2)

KERNEL_ENTRY(surface, surface_judge, surface_args, 1, 10, 1)
KERNEL_ENTRY(surface, surface_count_children, surface_args, 1, 2, 1)
KERNEL_ENTRY(surface, surface_split, surface_args, 1, 4, 1)
KERNEL_ENTRY(surface, surface_count_darts, surface_args, 1, 4, 1)
KERNEL_ENTRY(surface, surface_throw, surface_args, 1, 7, 1)

KERNEL_ENTRY(spheres, spheres_start, spheres_args, 1, 6, 2)
KERNEL_ENTRY(spheres, spheres_offer, spheres_args, LANES, 9, 1)
KERNEL_ENTRY(spheres, spheres_accept, spheres_args, LANES, 3, 1)
KERNEL_ENTRY(spheres, spheres_tally, spheres_args, 1, 2, 1)
KERNEL_ENTRY(spheres, spheres_merge, spheres_args, 1, 7, 2)
KERNEL_ENTRY(spheres, spheres_collect, spheres_args, 1, 6, 2)

KERNEL_ENTRY(noise, noise_points, noise_args, LANES, 4, 1)
KERNEL_ENTRY(noise, noise_rows, noise_args, LANES, 2, 1)
KERNEL_ENTRY(noise, noise_grid, noise_args, LANES, 4, 1)

KERNEL_ENTRY(mesh, mesh_clear, mesh_args, LANES, 1, 1)
KERNEL_ENTRY(mesh, mesh_settle, mesh_args, 1, 3, 2)
KERNEL_ENTRY(mesh, mesh_find, mesh_args, 1, 5, 2)
KERNEL_ENTRY(mesh, mesh_write, mesh_args, 1, 6, 1)
KERNEL_ENTRY(mesh, mesh_judge, trim_args, 1, 7, 1)
KERNEL_ENTRY(mesh, mesh_keep, trim_args, 1, 3, 1)

KERNEL_ENTRY(clip, clip_judge, clip_args, 1, 5, 1)

KERNEL_ENTRY(color, color_extremes, color_args, 1, 2, 1)
KERNEL_ENTRY(color, color_paint, color_args, 1, 3, 1)

KERNEL_ENTRY(spectrum, spectrum_waves, waves_args, LANES, 3, 1)
KERNEL_ENTRY(spectrum, spectrum_product, product_args, LANES, 3, 1)

KERNEL_ENTRY(relax, relax_enter, relax_args, 1, 6, 2)
KERNEL_ENTRY(relax, relax_keys, relax_args, LANES, 2, 1)
KERNEL_ENTRY(relax, relax_tally, curve_sort_args, 1, 2, 1)
KERNEL_ENTRY(relax, relax_deal, curve_sort_args, 1, 3, 1)
KERNEL_ENTRY(relax, relax_leaves, relax_args, 1, 3, 1)
KERNEL_ENTRY(relax, relax_boxes, relax_args, 1, 1, 1)
KERNEL_ENTRY(relax, relax_spacings, relax_args, 1, 3, 2)
KERNEL_ENTRY(relax, relax_plane, relax_args, LANES, 9, 2)
KERNEL_ENTRY(relax, relax_space, relax_args, 1, 9, 2)
KERNEL_ENTRY(relax, relax_list, relax_args, 1, 2, 1)
KERNEL_ENTRY(relax, relax_careful, relax_args, 1, 9, 1)
KERNEL_ENTRY(relax, relax_push, relax_args, 1, 4, 2)
KERNEL_ENTRY(relax, relax_move, relax_args, 1, 5, 1)
KERNEL_ENTRY(relax, relax_summarize, relax_args, 1, 2, 1)
/* clang-format on */
