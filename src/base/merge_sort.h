/* For the files that do not yet include base/sort.h themselves. */
#include "base/sort.h"
