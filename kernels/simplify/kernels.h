#include "simplify/levels.h"
#include "simplify/search.h"
