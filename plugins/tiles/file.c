/* The .tiles file: a signature, a version, the set's block, and XXH64 of all those. */
#define XXH_INLINE_ALL
#define XXH_NO_INLINE_HINTS 1
#include <xxhash.h>

#include "build/pieces.h"
#include "formats/formats.h"

enum { VERSION = 1 };

typedef struct file_start {
  char signature[12];
  u32 version;
} file_start;

/* As in PNG, a copy in text mode changes the line ends. */
static const file_start our_start = {
    {'\x89', 's', 't', 'r', 'e', 'w', 'T', 'S', '\r', '\n', 26, '\n'}, VERSION};

static u64 checksum_of(const tiles_header *block) {
  XXH64_state_t state;
  XXH64_reset(&state, 0);
  XXH64_update(&state, &our_start, sizeof our_start);
  XXH64_update(&state, block, strew_tiles_bytes(block));
  return XXH64_digest(&state);
}

static bool is_possible(const tiles_header *header) {
  return (header->axes == 2 || header->axes == 3) && header->colors >= 2 &&
         header->colors <= tiles_most_colors(header->axes) &&
         header->tile_count == strew_tiles_colorings(header->colors, header->axes) &&
         header->relative_radius >= TILES_LEAST_RADIUS &&
         header->relative_radius <= TILES_MOST_RADIUS &&
         header->points_per_tile <= TILES_MOST_POINTS &&
         header->points_per_tile >= strew_tiles_fewest_points(header);
}

static strew_status read_header(const strew_source *source, tiles_header *header) {
  enum { NAME_SIZE = 8 };
  file_start start = {{0}, 0};
  const size_t got = fread(&start, 1, sizeof start, source->file);
  if (memcmp(start.signature, our_start.signature, got < NAME_SIZE ? got : NAME_SIZE) != 0)
    return strew_source_fail(source, "this is not a tile set: its signature is missing");
  const strew_status status = strew_source_read(source, header, sizeof *header);
  if (status != STREW_OK)
    return status;
  if (memcmp(start.signature, our_start.signature, sizeof start.signature) != 0)
    return strew_source_fail(source, "the signature is damaged, as by a copy in text mode");
  if (start.version != VERSION)
    return strew_source_fail(source, "it has format version %u, and this strew reads version %d",
                             start.version, VERSION);
  if (!is_possible(header))
    return strew_source_fail(source, "the header is damaged: it describes no possible set");
  const unsigned long long size = sizeof start + strew_tiles_bytes(header) + sizeof(u64);
  if (source->size != size)
    return strew_source_fail(source, "the file is %s: its header implies %llu bytes, not %llu",
                             source->size < size ? "cut short" : "too long", size,
                             (unsigned long long)source->size);
  return STREW_OK;
}

static strew_status peek_tiles(const strew_source *source, strew_plan *plan) {
  tiles_header header = {0};
  const strew_status status = read_header(source, &header);
  if (status == STREW_OK)
    *plan = strew_tiles_plan(&header);
  plan->is_on_host = true;
  return status;
}

static strew_status read_steps(const strew_source *source, const tiles_header *block, u16 *steps) {
  const size_t count = (strew_tiles_bytes(block) - sizeof *block) / sizeof *steps;
  u64 checksum = 0;
  strew_status status = strew_source_read(source, steps, count * sizeof *steps);
  if (status == STREW_OK)
    status = strew_source_read(source, &checksum, sizeof checksum);
  if (status != STREW_OK)
    return status;
  if (checksum != checksum_of(block))
    return strew_source_fail(source, "the file is damaged: its checksum does not match");
  u32 bits = 0;
  for (size_t index = 0; index < count; index++)
    bits |= steps[index];
  return bits < TILE_STEPS ? STREW_OK : strew_source_fail(source, "a point lies outside its tile");
}

static strew_result *read_tiles(strew_job *job, const strew_source *source) {
  tiles_header header = {0};
  if (!strew_job_check(job, read_header(source, &header)))
    return NULL;
  u16 *steps = NULL;
  strew_tiles *tiles = strew_job_new_tiles(job, &header, &steps);
  const tiles_header *block = strew_job_view_tiles(job, tiles);
  return block && strew_job_check(job, read_steps(source, block, steps)) ? tiles : NULL;
}

/* The job notices a failed write when it closes the file. */
static void write_tiles(strew_job *job, const strew_result *tiles,
                        const strew_write_params *params) {
  const tiles_header *block = strew_job_view_tiles(job, tiles);
  FILE *file = strew_job_output(job, params->path);
  if (!block || !file)
    return;
  const u64 checksum = checksum_of(block);
  (void)fwrite(&our_start, sizeof our_start, 1, file);
  (void)fwrite(block, strew_tiles_bytes(block), 1, file);
  (void)fwrite(&checksum, sizeof checksum, 1, file);
}

const strew_format strew_tiles_format = {.extension = ".tiles",
                                         .peek = peek_tiles,
                                         .read = read_tiles,
                                         .holds = STREW_HOLDS_TILESET,
                                         .write = write_tiles};
