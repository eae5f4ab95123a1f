/* Functions of a standard score z, of which every score in EMOS is a sum of at most three. */
#ifndef POOL_METHODS_EMOS_TERMS_H
#define POOL_METHODS_EMOS_TERMS_H

#include "methods/blp/beta_jet.h"
#include "methods/emos/design.h"

/* One function at the points of a chunk, with its derivatives. */
typedef struct Term
{
	double value[CHUNK_ROWS];
	double slope[CHUNK_ROWS];
	double bend[CHUNK_ROWS];

	/* Only Student's t fills these in: by ln df, by that and z, and by ln df twice. */
	double df_slope[CHUNK_ROWS];
	double df_cross[CHUNK_ROWS];
	double df_bend[CHUNK_ROWS];
} Term;

typedef struct TermPoints
{
	double z[CHUNK_ROWS];
	double share[CHUNK_ROWS]; /* what the term is multiplied by; where zero, any number will do */
	int count;
	BetaShapes *half_df; /* for Student's t: the shapes df / 2 and 1 / 2 */
} TermPoints;

typedef void (*TermFunction)(Term *out, const TermPoints *at);

typedef struct ErrorTerms
{
	TermFunction log_density;
	TermFunction log_cdf;
	TermFunction squared_cdf; /* its integral up to z, for the CRPS; NULL if there is none */
	double stddev;            /* about, at a scale of 1 */
} ErrorTerms;

extern const ErrorTerms error_terms[ERROR_FAMILY_COUNT];

#endif
