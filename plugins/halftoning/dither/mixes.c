/* Cuts colour space into the parts in which the same few colours of a palette mix.
 *
 * Of all mixes that give a light, the one with the least variance is wanted. That is a linear
 * programme with four constraints: the weights sum to 1, and give the luminance and two chromas.
 * More columns stand for chroma that is missed, at a high cost, and for luminance, at a far higher
 * one; so any light has a solution, even with a flat palette such as black, white and red.
 * Each optimal basis is one part, and a step of the dual simplex method leads to its neighbour.
 * Inside the gamut, the parts are the palette's Delaunay tetrahedra. */
#include <math.h>

#include "common/angles.h"
#include "halftone/mixes.h"
#include "palette.h"

enum { HUES = 12, MOST_COLUMNS = MOST_STEPS + HUES + 2, MOST_MIXES = 16384 };

/* How much more chroma counts in the variance than luminance. It keeps greys free of colour. */
#define CHROMA_COST 3.0
#define MISSED_CHROMA_COST 30.0
#define MISSED_LUMINANCE_COST 3e4

/* Smaller pivots are rounding, or would make parts too thin to compute in. */
#define LEAST_PIVOT 1e-7

typedef struct column {
  double at[4]; /* Weight, luminance, and blue and red less that. */
  double cost;
  u32 color;
} column;

/* The palette's colours come first, from the darkest. */
typedef struct programme {
  column columns[MOST_COLUMNS];
  u32 color_count, count;
} programme;

/* Four columns in rising order. */
typedef struct basis {
  u16 columns[4];
} basis;

static column column_at(double weight, double red, double green, double blue) {
  const double luminance = (RED_SHARE * red + GREEN_SHARE * green + BLUE_SHARE * blue) / 65536;
  return (column){.at = {weight, luminance, blue - luminance, red - luminance}};
}

static void state_programme(const strew_palette *palette, bool is_linear, programme *task) {
  column *columns = task->columns;
  for (u32 index = 0; index < palette->count; index++) {
    u32 light[3];
    strew_color_light(palette->colors[index], is_linear, light);
    column made = column_at(1, (double)light[0] / WHITE_LIGHT, (double)light[1] / WHITE_LIGHT,
                            (double)light[2] / WHITE_LIGHT);
    made.cost =
        made.at[1] * made.at[1] + CHROMA_COST * (made.at[2] * made.at[2] + made.at[3] * made.at[3]);
    made.color = palette->colors[index];
    u32 place = index;
    for (; place > 0 && columns[place - 1].at[1] > made.at[1]; place--)
      columns[place] = columns[place - 1];
    columns[place] = made;
  }
  task->count = task->color_count = palette->count;
  for (int hue = 0; hue < HUES; hue++) {
    const strew_turn turn = strew_turn_by(360.0 * hue / HUES);
    columns[task->count++] = (column){{0, 0, turn.cosine, turn.sine}, MISSED_CHROMA_COST, 0};
  }
  columns[task->count++] = (column){{0, 1, 0, 0}, MISSED_LUMINANCE_COST, 0};
  columns[task->count++] = (column){{0, -1, 0, 0}, MISSED_LUMINANCE_COST, 0};
  /* Palettes are often symmetric, and ties would give parts that overlap. */
  for (u32 index = 0; index < task->count; index++)
    columns[index].cost += 1e-9 * sqrt(2 + index * 37 % MOST_COLUMNS);
}

static double dot(const double a[4], const double b[4]) {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2] + a[3] * b[3];
}

/* A basis, inverted. */
typedef struct solution {
  double weights[4][4]; /* Of each of its columns, per unit of each constraint. */
  double prices[4];
} solution;

static solution solve(const programme *task, basis part) {
  double rows[4][8];
  for (int row = 0; row < 4; row++) {
    for (int place = 0; place < 4; place++) {
      rows[row][place] = task->columns[part.columns[place]].at[row];
      rows[row][4 + place] = row == place;
    }
  }
  for (int place = 0; place < 4; place++) {
    int largest = place;
    for (int row = place + 1; row < 4; row++)
      largest = fabs(rows[row][place]) > fabs(rows[largest][place]) ? row : largest;
    double pivot[8];
    for (int entry = 0; entry < 8; entry++)
      pivot[entry] = rows[largest][entry] / rows[largest][place];
    memmove(rows[largest], rows[place], sizeof pivot);
    for (int row = 0; row < 4; row++) {
      const double factor = rows[row][place];
      for (int entry = 0; entry < 8; entry++)
        rows[row][entry] = row == place ? pivot[entry] : rows[row][entry] - factor * pivot[entry];
    }
  }
  solution made = {0};
  for (int place = 0; place < 4; place++) {
    for (int row = 0; row < 4; row++) {
      made.weights[place][row] = rows[place][4 + row];
      made.prices[row] += task->columns[part.columns[place]].cost * rows[place][4 + row];
    }
  }
  return made;
}

static double reduced_cost(const solution *solved, const column *other) {
  return other->cost - dot(solved->prices, other->at);
}

/* The part far out along one hue and towards white, which has a single colour. */
static basis first_basis(const programme *task) {
  const u16 slack = (u16)task->color_count;
  basis part = {{0, slack, slack + 1, slack + HUES}};
  const solution solved = solve(task, part);
  for (u16 index = 1; index < slack; index++)
    if (reduced_cost(&solved, &task->columns[index]) <
        reduced_cost(&solved, &task->columns[part.columns[0]]))
      part.columns[0] = index;
  return part;
}

/* The part itself, where no light makes the weight at `place` negative. */
static basis neighbour_of(const programme *task, basis part, const solution *solved, int place) {
  const u16 leaving = part.columns[place];
  u16 entering = leaving;
  double least = INFINITY;
  for (u32 index = 0; index < task->count; index++) {
    const column *other = &task->columns[index];
    const double pivot = -dot(solved->weights[place], other->at);
    if (pivot > LEAST_PIVOT && reduced_cost(solved, other) / pivot < least) {
      least = reduced_cost(solved, other) / pivot;
      entering = (u16)index;
    }
  }
  for (; place > 0 && part.columns[place - 1] > entering; place--)
    part.columns[place] = part.columns[place - 1];
  for (; place < 3 && part.columns[place + 1] < entering; place++)
    part.columns[place] = part.columns[place + 1];
  part.columns[place] = entering;
  return part;
}

static i64 fixed_point(double value, int bits) {
  return llrint(fmax(-0x1p62, fmin(0x1p62, ldexp(value, bits))));
}

static void describe_mix(const programme *task, basis part, const solution *solved,
                         dither_mix *mix) {
  for (int place = 0; place < 4; place++) {
    for (int channel = 0; channel < 3; channel++) {
      const column unit = column_at(0, channel == 0, channel == 1, channel == 2);
      mix->weights[place][channel] =
          fixed_point(dot(solved->weights[place], unit.at), MIX_BITS - LIGHT_BITS);
    }
    mix->weights[place][3] = fixed_point(solved->weights[place][0], MIX_BITS);
    for (int term = 0; term < 4; term++) {
      mix->rough[place][term] = (float)ldexp((double)mix->weights[place][term], -MIX_BITS);
      mix->doubt += fabsf(mix->rough[place][term]) * (term < 3 ? (float)WHITE_LIGHT : 1) * 0x1p-20F;
    }
    const bool is_color = place == 0 || part.columns[place] < task->color_count;
    mix->colors[place] =
        is_color ? task->columns[part.columns[place]].color : mix->colors[place - 1];
  }
}

/* Visits every part from the first. Returns how many there are. */
static u32 find_mixes(const programme *task, basis *parts, dither_mix *mixes) {
  u32 count = 1;
  parts[0] = first_basis(task);
  for (u32 at = 0; at < count; at++) {
    const solution solved = solve(task, parts[at]);
    describe_mix(task, parts[at], &solved, &mixes[at]);
    for (int place = 0; place < 4; place++) {
      const basis next = neighbour_of(task, parts[at], &solved, place);
      u32 known = count;
      while (known > 0 && memcmp(&parts[known - 1], &next, sizeof next) != 0)
        known--;
      if (!known && count < MOST_MIXES) {
        parts[count] = next;
        known = ++count;
      }
      mixes[at].next[place] = known ? known - 1 : at;
    }
  }
  return count;
}

void strew_job_mixes(strew_job *job, const strew_palette *palette, bool is_linear,
                     strew_buffer **mixes, strew_buffer **starts) {
  enum { SIDE = 1 << MIX_START_BITS, CELL = 256 / SIDE };
  programme *task = strew_job_allocate(job, 1, sizeof *task);
  basis *parts = strew_job_allocate(job, MOST_MIXES, sizeof *parts);
  dither_mix *found = strew_job_allocate(job, MOST_MIXES, sizeof *found);
  *mixes = NULL;
  *starts = strew_job_buffer(job, SIDE * SIDE * SIDE, sizeof(u16));
  u16 *start = strew_job_fill(job, *starts);
  if (!start)
    return;
  state_programme(palette, is_linear, task);
  *mixes = strew_job_buffer_from(job, found, find_mixes(task, parts, found), sizeof *found);
  u32 middles[SIDE];
  for (u32 step = 0; step < SIDE; step++) {
    u32 light[3];
    strew_color_light(step * CELL + CELL / 2, is_linear, light);
    middles[step] = light[0];
  }
  for (u32 cell = 0, at = 0; cell < SIDE * SIDE * SIDE; cell++) {
    const u32 light[3] = {middles[cell / SIDE / SIDE], middles[cell / SIDE % SIDE],
                          middles[cell % SIDE]};
    i64 weights[4];
    at = find_mix(found, at, light, weights);
    start[cell] = (u16)at;
  }
}
