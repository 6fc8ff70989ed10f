/* The parameters of `write`. */
#ifndef STREW_FORMATS_WRITE_TABLE_H
#define STREW_FORMATS_WRITE_TABLE_H

#include <strew/files.h>
#include <strew/params.h>

extern const strew_param strew_write_table[];
extern const strew_write_params strew_write_usual;

#endif
