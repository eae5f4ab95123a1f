/* The rows of the generalized pool, for any link but the linear. */
#ifndef POOL_METHODS_GLP_GLP_H
#define POOL_METHODS_GLP_GLP_H

#include "fit/weight_fit.h"

extern const RowForm link_density_rows; /* zero; position; ln(f |h'(F)|) */
extern const RowForm link_mass_rows;    /* zero; position; ln of the step's width on that scale */
extern const RowForm link_open_rows;    /* OpenEnds; position of the finite end | all OpenEnds */

/* The ends of a point mass at which the link is infinite. */
typedef enum OpenEnds
{
	OPEN_BELOW = 1,
	OPEN_ABOVE = 2,
} OpenEnds;

#endif
