#include "rows.h"

#include "common/portable_math.h"

/* In sides of one point's share of a tile. Few spots are farther than the reach from every point,
 * and with rows this wide most windows hold one chunk of candidates. */
#define REACH_IN_SPACE 0.83
#define REACH_IN_PLANE 0.9
#define ROW_WIDTH_IN_SPACE 1.0
#define ROW_WIDTH_IN_PLANE 3.0

typedef struct known_point {
  i32 at[3];
  u32 column;
} known_point;

typedef struct row_maker {
  const tiles_header *header;
  row_layout layout;
  i32 shared;
  i64 reach;
  known_point *known; /* Room for 27 tiles. */
  /* Per tile and side, low x first: its points within `shared` of that side. */
  u32 *side_starts, *side_points;
} row_maker;

static row_layout layout_for(const tiles_header *header) {
  const bool is_solid = header->axes == 3;
  const double across = strew_side_of(header->points_per_tile, (int)header->axes);
  row_layout layout = {
      .rows = (u32)(across / (is_solid ? ROW_WIDTH_IN_SPACE : ROW_WIDTH_IN_PLANE) + 0.5),
      .columns =
          (u32)(ROW_REACH_COLUMNS * across / (is_solid ? REACH_IN_SPACE : REACH_IN_PLANE) + 0.5),
      .shared = (float)(strew_tiles_widths(header).radius - 1)};
  layout.starts_per_row = layout.columns + 2 * ROW_REACH_COLUMNS + 1;
  layout.starts_per_tile = layout.starts_per_row * layout.rows * (is_solid ? layout.rows : 1);
  /* Positions find their row and column by whole steps. */
  const u32 reach = ROW_REACH_COLUMNS * TILE_STEPS / layout.columns - 4;
  layout.reach = (float)reach;
  return layout;
}

double strew_tile_rows_bytes(const tiles_header *header) {
  const double per_point = header->axes == 3 ? 8 * 8 : 2.5 * 4;
  return header->tile_count *
         (4.0 * layout_for(header).starts_per_tile + per_point * header->points_per_tile);
}

/* A neighbour with the right colours on the corners that it shares. The others do not matter. */
static u32 neighbour_of(const tiles_header *header, u32 tile, const i32 shift[3]) {
  u32 digits[8];
  for (u32 corner = 0; corner < 8; corner++, tile /= header->colors)
    digits[corner] = tile % header->colors;
  u32 number = 0;
  for (u32 corner = 1U << header->axes; corner--;) {
    u32 own = 0;
    for (u32 axis = 0; axis < header->axes; axis++)
      own |= (shift[axis] ? shift[axis] > 0 : corner >> axis & 1) << axis;
    number = number * header->colors + digits[own];
  }
  return number;
}

/* Whether a point of the tile at `shift` is within `shared` of the tile at no shift. */
static bool is_shared(const row_maker *maker, const u16 *steps, u32 axis, i32 shift) {
  return shift > 0 ? steps[axis] <= maker->shared
                   : !shift || steps[axis] >= TILE_STEPS - 1 - maker->shared;
}

static void list_sides(strew_job *job, row_maker *maker) {
  const tiles_header *header = maker->header;
  const u32 axes = header->axes;
  maker->side_starts =
      strew_job_allocate(job, (size_t)header->tile_count * 2 * axes + 1, sizeof(u32));
  maker->side_points = strew_job_reallocate(
      job, NULL, (size_t)header->tile_count * header->points_per_tile * axes + 1, sizeof(u32));
  u32 count = 0;
  for (u32 side = 0; strew_job_ok(job) && side < header->tile_count * 2 * axes; side++) {
    const u16 *steps = tiles_steps(header, side / (2 * axes));
    const u32 axis = side / 2 % axes;
    for (u32 point = 0; point < header->points_per_tile; point++) {
      maker->side_points[count] = point;
      count += is_shared(maker, steps + point * axes, axis, side % 2 ? -1 : 1);
    }
    maker->side_starts[side + 1] = count;
  }
}

/* A tile's own points come first. */
static u32 gather_known(const row_maker *maker, u32 tile) {
  const tiles_header *header = maker->header;
  const u32 axes = header->axes == 3 ? 3 : 2;
  u32 count = 0;
  for (u32 turn = 0; turn < (axes == 3 ? 27U : 9U); turn++) {
    const i32 shift[3] = {(i32)(turn + 1) % 3 - 1, (i32)(turn / 3 + 1) % 3 - 1,
                          (i32)(turn / 9 + 1) % 3 - 1};
    const u32 other = neighbour_of(header, tile, shift);
    const u32 across = shift[0] ? 0 : shift[1] ? 1 : axes - 1;
    const u32 *side = maker->side_starts + (other * axes + across) * 2 + (shift[across] < 0);
    for (u32 next = turn ? side[0] : 0; next < (turn ? side[1] : header->points_per_tile); next++) {
      const u16 *steps =
          tiles_steps(header, other) + (turn ? maker->side_points[next] : next) * axes;
      known_point point = {{0}, 0};
      bool is_known = true;
      for (u32 axis = 0; axis < axes; axis++) {
        point.at[axis] = steps[axis] + shift[axis] * TILE_STEPS;
        is_known &= is_shared(maker, steps, axis, shift[axis]);
      }
      point.column =
          (u32)((point.at[0] * (i32)maker->layout.columns >> TILE_BITS) + ROW_REACH_COLUMNS);
      maker->known[count] = point;
      count += is_known && point.column < maker->layout.starts_per_row - 1;
    }
  }
  return count;
}

/* The rows along one axis that are within reach of a coordinate, and its squared distance to each.
 */
typedef struct near_rows {
  u32 first, count;
  i64 squared[8];
} near_rows;

static near_rows rows_near(const row_maker *maker, i32 at) {
  const i64 rows = maker->layout.rows;
  const i64 first = clamped((at - maker->reach) * rows >> TILE_BITS, 0, rows - 1);
  const i64 last = clamped((at + maker->reach) * rows >> TILE_BITS, 0, rows - 1);
  near_rows near = {.first = (u32)first, .count = (u32)(last - first + 1)};
  for (i64 row = first; row <= last; row++) {
    const i64 apart = greater_wide(
        0, greater_wide(row * TILE_STEPS - at * rows, at * rows - (row + 1) * TILE_STEPS));
    near.squared[row - first] = apart * apart;
  }
  return near;
}

/* Each point's windows, as indices into its tile's starts. Returns their number. */
static u32 list_windows(const row_maker *maker, u32 count, u32 (*windows)[2]) {
  const row_layout *layout = &maker->layout;
  const i64 limit = maker->reach * layout->rows * maker->reach * layout->rows;
  u32 total = 0;
  for (u32 index = 0; index < count; index++) {
    const known_point *point = &maker->known[index];
    const near_rows north = rows_near(maker, point->at[1]);
    const near_rows up =
        maker->header->axes == 3 ? rows_near(maker, point->at[2]) : (near_rows){.count = 1};
    for (u32 z = 0; z < up.count; z++) {
      for (u32 y = 0; y < north.count; y++) {
        windows[total][0] =
            ((up.first + z) * layout->rows + north.first + y) * layout->starts_per_row +
            point->column;
        windows[total][1] = index;
        total += north.squared[y] + up.squared[z] <= limit;
      }
    }
  }
  return total;
}

static tile_rows make_rows(strew_job *job, const tiles_header *header) {
  enum { MOST_WINDOWS = 16 };
  row_maker maker = {.header = header, .layout = layout_for(header)};
  maker.shared = (i32)maker.layout.shared;
  maker.reach = (i64)maker.layout.reach + 3;
  list_sides(job, &maker);
  const size_t most_known = 27 * (size_t)header->points_per_tile + 1;
  maker.known = strew_job_reallocate(job, NULL, most_known, sizeof *maker.known);
  u32(*windows)[2] = strew_job_reallocate(job, NULL, MOST_WINDOWS * most_known, sizeof *windows);
  const size_t per_tile = maker.layout.starts_per_tile;
  tile_rows rows = {.layout = maker.layout,
                    .starts = strew_job_buffer(job, header->tile_count * per_tile, sizeof(u32))};
  u32 *starts = strew_job_fill(job, rows.starts);
  u32 *pairs = NULL;
  float *heights = NULL;
  size_t count = 0;
  size_t room = 0;
  for (u32 tile = 0; tile < header->tile_count && strew_job_progress(job, 0.1); tile++) {
    const u32 total = list_windows(&maker, gather_known(&maker, tile), windows);
    if (count + total + ROW_CHUNK > room) {
      room = count + (size_t)(total + ROW_CHUNK) * (header->tile_count - tile) * 9 / 8;
      pairs = strew_job_reallocate(job, pairs, room, sizeof *pairs);
      heights = strew_job_reallocate(job, heights, room, sizeof *heights);
      if (!strew_job_ok(job))
        break;
    }
    u32 *own = starts + tile * per_tile;
    memset(own, 0, per_tile * sizeof *own);
    for (u32 index = 0; index < total; index++)
      own[windows[index][0]]++;
    own[0] += (u32)count;
    for (size_t window = 1; window < per_tile; window++)
      own[window] += own[window - 1];
    /* The overhang repeats the first point. */
    for (u32 index = total + ROW_CHUNK; index--;) {
      const i32 *at = maker.known[index < total ? windows[index][1] : 0].at;
      const size_t place = index < total ? --own[windows[index][0]] : count + index;
      pairs[place] = (u32)(at[0] + ROW_BIAS) | (u32)(at[1] + ROW_BIAS) << 16;
      heights[place] = (float)(at[2] + ROW_BIAS);
    }
    count += total + ROW_CHUNK;
  }
  rows.pairs = strew_job_buffer_from(job, pairs, count, sizeof *pairs);
  strew_job_free(job, pairs);
  rows.heights =
      strew_job_buffer_from(job, heights, header->axes == 3 ? count : 0, sizeof *heights);
  strew_job_free(job, heights);
  return rows;
}

tile_rows strew_job_tile_rows(strew_job *job, const tiles_header *header) {
  const size_t size = strew_tiles_bytes(header);
  const strew_table_key keys[] = {
      {"row starts", header, size}, {"row pairs", header, size}, {"row heights", header, size}};
  tile_rows rows = {layout_for(header), strew_job_recall(job, keys[0]),
                    strew_job_recall(job, keys[1]), strew_job_recall(job, keys[2])};
  if (rows.starts && rows.pairs && rows.heights)
    return rows;
  rows = make_rows(job, header);
  strew_job_remember(job, keys[0], rows.starts);
  strew_job_remember(job, keys[1], rows.pairs);
  strew_job_remember(job, keys[2], rows.heights);
  return rows;
}
