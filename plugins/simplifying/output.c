/* The finished mesh as a result, with its vertices in rows from the south-west. */
#include "common/gather.h"
#include "stages.h"

/* A bit for each site that is a vertex, and the number of vertices before each word. */
typedef struct numbering {
  u32 *words, *starts;
  u32 words_per_row;
} numbering;

static u32 word_of(const numbering *numbers, u32 site) {
  return (u32)site_y(site) * numbers->words_per_row + (u32)site_x(site) / 32;
}

/* Baseline x86 has no instruction for this, and the compiler's stand-in is a call. */
static u32 ones_in(u32 bits) {
  bits -= bits >> 1 & 0x55555555U;
  bits = (bits & 0x33333333U) + (bits >> 2 & 0x33333333U);
  return ((bits + (bits >> 4)) & 0x0F0F0F0FU) * 0x01010101U >> 24;
}

static void number_vertices(const strew_tin *tin, const numbering *numbers, u32 row_count,
                            u32 *sites) {
  for (u32 triangle = 0; triangle < tin->count; triangle++) {
    for (u32 corner = 0; corner < 3; corner++) {
      const u32 site = tin->triangles[triangle].corners[corner];
      numbers->words[word_of(numbers, site)] |= 1U << site % 32;
    }
  }
  u32 count = 0;
  for (u32 y = 0, at = 0; y < row_count; y++) {
    for (u32 x = 0; x < numbers->words_per_row; x++, at++) {
      numbers->starts[at] = count;
      for (u32 bits = numbers->words[at]; bits; bits &= bits - 1)
        sites[count++] = site_at((i32)(32 * x + lowest_one(bits)), (i32)y);
    }
  }
}

typedef struct triangle_list {
  const strew_tin *tin;
  const numbering *numbers;
  u32 *indices;
} triangle_list;

static void number_corners(void *user, size_t first, size_t end) {
  const triangle_list *list = user;
  const numbering *numbers = list->numbers;
  u32 *indices = list->indices + 3 * first;
  for (size_t triangle = first; triangle < end; triangle++) {
    for (u32 corner = 0; corner < 3; corner++) {
      const u32 site = list->tin->triangles[triangle].corners[corner];
      const u32 word = word_of(numbers, site);
      *indices++ = numbers->starts[word] + ones_in(numbers->words[word] & ((1U << site % 32) - 1));
    }
  }
}

static strew_buffer *list_triangles(const strew_tin *tin, const numbering *numbers) {
  strew_buffer *buffer = strew_job_buffer(tin->job, tin->count, 3 * sizeof(u32));
  triangle_list list = {tin, numbers, strew_job_fill(tin->job, buffer)};
  strew_job_split(tin->job, tin->count, 2048, number_corners, &list);
  return buffer;
}

static strew_buffer *list_positions(strew_job *job, const strew_ground *ground, const u32 *sites,
                                    size_t count) {
  strew_buffer *buffer = strew_job_buffer(job, count, 2 * sizeof(double));
  double *positions = strew_job_fill(job, buffer);
  for (size_t vertex = 0; positions && vertex < count; vertex++) {
    positions[2 * vertex] = strew_ground_position(ground, 0, site_x(sites[vertex]));
    positions[2 * vertex + 1] = strew_ground_position(ground, 1, site_y(sites[vertex]));
  }
  return buffer;
}

/* Integers become floats, or doubles where a float could not hold them. */
static void set_heights(strew_job *job, strew_mesh *mesh, const strew_ground *ground,
                        const u32 *indices, size_t count) {
  const strew_type type = strew_ground_is_narrow(ground) ? STREW_F32 : STREW_F64;
  strew_buffer *buffer = strew_job_buffer(job, count, strew_type_size(type));
  void *heights = strew_job_fill(job, buffer);
  for (size_t vertex = 0; heights && vertex < count; vertex++) {
    const double height = strew_ground_height(ground, indices[vertex]);
    if (type == STREW_F32)
      ((float *)heights)[vertex] = (float)height;
    else
      ((double *)heights)[vertex] = height;
  }
  strew_job_set_attribute(job, mesh, (strew_attribute){"height", type, 1}, buffer);
}

strew_mesh *strew_tin_result(strew_tin *tin, const strew_ground *ground, const strew_grid *grid) {
  strew_job *job = tin->job;
  const size_t count = tin->vertex_count;
  const size_t word_count = (size_t)ground->strip_rows * ground->words_per_row;
  strew_job_free(job, tin->errors);
  strew_job_free(job, tin->changed.items);
  const numbering numbers = {.words = strew_job_allocate(job, word_count, sizeof(u32)),
                             .starts = strew_job_allocate(job, word_count, sizeof(u32)),
                             .words_per_row = ground->words_per_row};
  u32 *sites = strew_job_allocate(job, count, sizeof *sites);
  if (!sites)
    return NULL;
  number_vertices(tin, &numbers, ground->strip_rows, sites);
  strew_buffer *triangles = list_triangles(tin, &numbers);
  strew_job_free(job, tin->triangles);
  strew_mesh *mesh = strew_job_points(job, 2, count, list_positions(job, ground, sites, count));
  strew_job_set_triangles(job, mesh, tin->count, triangles);
  for (size_t vertex = 0; vertex < count; vertex++)
    sites[vertex] = (u32)strew_ground_index(ground, sites[vertex]);
  strew_job_gather_attributes(job, mesh, grid, sites, count);
  if (ground->type != STREW_F32 && ground->type != STREW_F64)
    set_heights(job, mesh, ground, sites, count);
  return strew_job_ok(job) ? mesh : NULL;
}
