/*
 * The family table. A row FAMILY(id, NAME, name) gives the constant FAMILY_NAME, the constructor's
 * C symbol and the codecs for the `name_family` that its file defines. Ids are stored: never reuse
 * or change one. Those below 64 are for families whose arguments are all numbers.
 */
#ifndef POOL_FORECAST_FAMILY_LIST_H
#define POOL_FORECAST_FAMILY_LIST_H

/* clang-format off */
#define FOR_EACH_FAMILY(FAMILY) \
	FAMILY(1, NORMAL, normal) \
	FAMILY(2, STUDENT_T, student_t) \
	FAMILY(3, LOGISTIC, logistic) \
	FAMILY(4, LAPLACE, laplace) \
	FAMILY(5, TWO_PIECE_NORMAL, two_piece_normal) \
	FAMILY(6, LOGNORMAL, lognormal) \
	FAMILY(7, GAMMA, gamma) \
	FAMILY(8, EXPONENTIAL, exponential) \
	FAMILY(9, WEIBULL, weibull) \
	FAMILY(10, BETA, beta) \
	FAMILY(11, UNIFORM, uniform) \
	FAMILY(12, GEV, gev) \
	FAMILY(13, GPD, gpd) \
	FAMILY(32, BERNOULLI, bernoulli) \
	FAMILY(33, BINOMIAL, binomial) \
	FAMILY(34, POISSON, poisson) \
	FAMILY(35, NEGATIVE_BINOMIAL, negative_binomial) \
	FAMILY(36, POINT, point) \
	FAMILY(64, CATEGORICAL, categorical) \
	FAMILY(65, HISTOGRAM, histogram) \
	FAMILY(66, QUANTILES, quantiles) \
	FAMILY(67, SAMPLE, sample) \
	FAMILY(68, KERNEL, kernel) \
	FAMILY(69, CDF, cdf) \
	FAMILY(70, OPEN_HISTOGRAM, open_histogram) \
	FAMILY(96, TRUNCATED, truncated) \
	FAMILY(97, CENSORED, censored) \
	FAMILY(98, AFFINE, affine) \
	FAMILY(99, ROUNDED, rounded) \
	FAMILY(100, NAMED, named) \
	FAMILY(101, TRANSFORMED, transformed) \
	FAMILY(128, TLP, tlp) \
	FAMILY(129, SLP, slp) \
	FAMILY(130, BLP, blp) \
	FAMILY(131, GLP, glp)
/* clang-format on */

typedef enum FamilyId
{
#define AS_CONSTANT(id, NAME, name) FAMILY_##NAME = (id),
	FOR_EACH_FAMILY(AS_CONSTANT)
#undef AS_CONSTANT
} FamilyId;

#define FAMILY_IS_PARAMETRIC(id) ((id) < 64)

/*
 * The version of the stored form that first had the family. A reader checks only the head of a
 * value, so the version is what makes an older release refuse a pool that holds a newer family.
 */
static inline int
family_version(FamilyId id)
{
	bool in_first = id <= FAMILY_GPD || (id >= FAMILY_BERNOULLI && id <= FAMILY_POINT) ||
					(id >= FAMILY_CATEGORICAL && id <= FAMILY_KERNEL) ||
					(id >= FAMILY_TRUNCATED && id <= FAMILY_NAMED) ||
					(id >= FAMILY_TLP && id <= FAMILY_GLP);

	return in_first ? 1 : 2;
}

#endif
