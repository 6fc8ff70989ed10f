/* Every kernel, once. Include this with KERNEL_ENTRY defined as
 * (family, name, args type, items along x per call, buffers, of which written). */
#include "clip/list.h"
#include "color/list.h"
#include "mesh/list.h"
#include "noise/list.h"
#include "probe/list.h"
#include "relax/list.h"
#include "sample/list.h"
#include "scan/list.h"
#include "spectrum/list.h"
#include "spheres/list.h"
#include "surface/list.h"
#include "thin/list.h"
