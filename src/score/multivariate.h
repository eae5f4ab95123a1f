/* Scores of an ensemble that forecasts several variables jointly. */
#ifndef POOL_SCORE_MULTIVARIATE_H
#define POOL_SCORE_MULTIVARIATE_H

/* At least one draw of at least one variable, all finite. */
typedef struct JointDraws
{
	int count;
	int n_variables;
	double *values; /* variable by variable, `count` of each */
} JointDraws;

/* mean |X - y| - mean |X - X'| / 2, over all ordered pairs. It overwrites the draws. */
extern double score_energy(JointDraws draws, const double *y);

/* The sum of (|y_i - y_j|^power - mean |X_i - X_j|^power)^2 over all ordered pairs of variables. */
extern double score_variogram(JointDraws draws, const double *y, double power);

#endif
