/* Where the passes of a fit begin. */
#ifndef POOL_FIT_TABLE_START_H
#define POOL_FIT_TABLE_START_H

#include "fit/table/pass.h"

/* The components that a model of the surveyed rows has, with no variables yet. */
extern Iterate iterate_of_survey(const Pass *survey, double **appearances);

/* New variables near the fit of the sample, at which every row has a likelihood. */
extern double *start_from_sample(const Problem *problem, Layout *layout, const Rows *sample);

#endif
