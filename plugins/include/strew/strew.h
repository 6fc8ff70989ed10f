/* strew scatters things well. This header gathers the whole public interface. */
#ifndef STREW_H
#define STREW_H

#include <strew/chunks.h>
#include <strew/compare.h>
#include <strew/context.h>
#include <strew/domain.h>
#include <strew/params.h>
#include <strew/pipeline.h>
#include <strew/result.h>

#include <strew/analyze.h>
#include <strew/color.h>
#include <strew/crop.h>
#include <strew/elevation.h>
#include <strew/files.h>
#include <strew/fill.h>
#include <strew/frustum.h>
#include <strew/halftoning.h>
#include <strew/instance.h>
#include <strew/noise.h>
#include <strew/objects.h>
#include <strew/raise.h>
#include <strew/relax.h>
#include <strew/sample.h>
#include <strew/select.h>
#include <strew/simplify.h>
#include <strew/subdivide.h>
#include <strew/tile.h>
#include <strew/tileset.h>
#include <strew/triangulate.h>

#endif
