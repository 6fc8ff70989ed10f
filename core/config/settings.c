/* The keys that belong to the config itself and not to one kind of step. */
#include "chunks/chunks.h"

#define KEY(member) .name = #member, .offset = offsetof(strew_settings, member)

static const strew_settings defaults = {
    .struct_size = sizeof(strew_settings), .version = 1, .backend = "auto"};

static const strew_param config_keys[] = {
    {KEY(version), .help = "The version of the config format.", .type = STREW_PARAM_INTEGER,
     .minimum = 1, .maximum = 1},
    {KEY(seed), .help = "The seed of every step that has none of its own.",
     .type = STREW_PARAM_SEED},
    {KEY(backend),
     .help = "Where steps run: a selector such as openmp or opencl:gpu, or a list of them in order "
             "of preference.",
     .type = STREW_PARAM_LIST},
    {KEY(threads), .help = "Threads for drivers that run on the host; 0 takes every core.",
     .type = STREW_PARAM_INTEGER, .minimum = 0, .maximum = 1024},
    {KEY(chunks),
     .help = "Makes the domain piece by piece, in bounded memory. {chunk} in an output's path "
             "stands for the piece.",
     .type = STREW_PARAM_GROUP, .flags = STREW_PARAM_OPTIONAL, .group = &strew_chunks_group},
    {0}};

static const strew_param common_keys[] = {
    {KEY(from), .help = "Takes the result of the earlier step of this name, not the previous one.",
     .type = STREW_PARAM_TEXT, .flags = STREW_PARAM_OPTIONAL},
    {KEY(as), .help = "A name for the step and its result.", .type = STREW_PARAM_TEXT,
     .flags = STREW_PARAM_OPTIONAL},
    {KEY(backend), .help = "Replaces the config's backend for this step.", .type = STREW_PARAM_LIST,
     .flags = STREW_PARAM_OPTIONAL},
    {KEY(seed), .help = "Replaces the config's seed for this step.", .type = STREW_PARAM_SEED,
     .flags = STREW_PARAM_OPTIONAL},
    {0}};

const strew_param_table *strew_config_table(void) {
  static const strew_param_table table = {"config", "The top-level keys, beside domain and steps.",
                                          config_keys, &defaults, sizeof defaults};
  return &table;
}

const strew_param_table *strew_common_table(void) {
  static const strew_param_table table = {
      "step", "The keys that every step takes, beside a domain that replaces the config's.",
      common_keys, &defaults, sizeof defaults};
  return &table;
}
