/* How much a row can sway a fit, relative to an ordinary row of the same case weight. */
#ifndef POOL_FIT_TABLE_INFLUENCE_H
#define POOL_FIT_TABLE_INFLUENCE_H

#include "fit/table/sample.h"
#include "fit/table/iterate.h"

/* At least 1, and finite. The layout is placed at the iterate. */
extern double row_influence(const SourceRow *row, const Iterate *iterate, const Layout *layout);

#endif
