/* Figure 11 and Tables III and IV of "Simplified 3D terrain meshes using Poisson Disk Sampling and
 * Perlin Noise on GPU" by Cayro Cuadros and others, measured anew. */
#ifndef STREW_BENCH_RIVALS_H
#define STREW_BENCH_RIVALS_H

/* Prints the times and both tables, and draws the figure into an SVG file. */
void bench_rivals(const char *backend, const char *path);

#endif
