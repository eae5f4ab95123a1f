/* What emos_fit shares with the jobs that refit it. */
#ifndef POOL_PG_FITS_EMOS_H
#define POOL_PG_FITS_EMOS_H

#include "pg/glue.h"

#include "methods/emos/emos.h"

/* Adds a row, or counts it as skipped. `inputs` are the location and the scale. */
extern void emos_add_row(EmosCases *cases, const NullableDatum *inputs, NullableDatum y,
						 NullableDatum case_weight);

#endif
