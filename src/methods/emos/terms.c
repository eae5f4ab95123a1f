#include "methods/emos/terms.h"

#include "math/special.h"
#include "math/vector/simd.h"

/* Below this a normal tail is taken in logarithms. */
#define FAR_SCORE (-30.0)

static void
normal_log_densities(Term *out, const TermPoints *at)
{
	for (int i = 0; i < at->count; i++)
	{
		out->value[i] = normal_log_density(at->z[i]);
		out->slope[i] = -at->z[i];
		out->bend[i] = -1;
	}
}

static void
normal_log_cdfs(Term *out, const TermPoints *at)
{
	Readings normal;

	vectors->normal(&normal, at->z, at->count, 0, 1);
	vectors->log(out->value, normal.below, at->count);
	for (int i = 0; i < at->count; i++)
	{
		out->slope[i] = normal.density[i] / normal.below[i];
		out->bend[i] = -out->slope[i] * (out->slope[i] + at->z[i]);
	}
	for (int i = 0; i < at->count; i++)
		if (at->z[i] < FAR_SCORE)
		{
			Jet far = jet_log_normal_cdf(jet_of(0, at->z[i], 1, 0));

			out->value[i] = far.value;
			out->slope[i] = far.slope[0];
			out->bend[i] = far.bend[0][0];
		}
}

/* z F^2 + 2 f F - F(sqrt(2) z) / sqrt(pi) */
static void
normal_squared_cdfs(Term *out, const TermPoints *at)
{
	Readings normal;
	Readings narrow;

	vectors->normal(&normal, at->z, at->count, 0, 1);
	vectors->normal(&narrow, at->z, at->count, 0, M_SQRT2);
	for (int i = 0; i < at->count; i++)
	{
		out->slope[i] = normal.below[i] * normal.below[i];
		out->bend[i] = 2 * normal.below[i] * normal.density[i];
		out->value[i] = at->z[i] * out->slope[i] + out->bend[i] - narrow.below[i] * (1 / ROOT_PI);
	}
}

/* Also gives the logarithm of the larger tail, from which those of both follow with no loss. */
static void
read_logistic(Readings *logistic, double *log_larger, const TermPoints *at)
{
	vectors->logistic(logistic, at->z, at->count, 0, 1);
	for (int i = 0; i < at->count; i++)
		log_larger[i] = at->z[i] > 0 ? logistic->below[i] : logistic->above[i];
	vectors->log(log_larger, log_larger, at->count);
}

static void
logistic_log_densities(Term *out, const TermPoints *at)
{
	Readings logistic;

	read_logistic(&logistic, out->value, at);
	for (int i = 0; i < at->count; i++)
	{
		out->value[i] = 2 * out->value[i] - fabs(at->z[i]);
		out->slope[i] = logistic.above[i] - logistic.below[i];
		out->bend[i] = -2 * logistic.density[i];
	}
}

static void
logistic_log_cdfs(Term *out, const TermPoints *at)
{
	Readings logistic;

	read_logistic(&logistic, out->value, at);
	for (int i = 0; i < at->count; i++)
	{
		out->value[i] += at->z[i] < 0 ? at->z[i] : 0;
		out->slope[i] = logistic.above[i];
		out->bend[i] = -logistic.density[i];
	}
}

/* -ln(1 - F) - F */
static void
logistic_squared_cdfs(Term *out, const TermPoints *at)
{
	Readings logistic;

	read_logistic(&logistic, out->value, at);
	for (int i = 0; i < at->count; i++)
	{
		out->value[i] = (at->z[i] > 0 ? at->z[i] : 0) - out->value[i] - logistic.below[i];
		out->slope[i] = logistic.below[i] * logistic.below[i];
		out->bend[i] = 2 * logistic.below[i] * logistic.density[i];
	}
}

/* -ln B(df / 2, 1 / 2) - ln(df) / 2 - (df + 1) / 2 ln(1 + q), with q = z^2 / df. */
static void
student_log_densities(Term *out, const TermPoints *at)
{
	const Jet *log_beta = &at->half_df->log_beta;
	double df = 2 * at->half_df->shapes[0].value;
	double constant = -log_beta->value - log(df) / 2;
	double constant_slope = -log_beta->slope[JET_SHAPE] - 0.5;
	double constant_bend = -log_beta->bend[JET_SHAPE][JET_SHAPE];

	for (int i = 0; i < at->count; i++)
		out->value[i] = 1 + at->z[i] * at->z[i] / df;
	vectors->log(out->value, out->value, at->count);
	for (int i = 0; i < at->count; i++)
	{
		double z = at->z[i];
		double q = z * z / df;
		double rest = 1 / (1 + q);
		double part = q * rest;

		/* What rounding took from q in 1 + q goes back in, since df multiplies it. */
		double log_term = out->value[i] + (q - ((1 + q) - 1)) * rest;

		out->value[i] = constant - (df + 1) / 2 * log_term;
		out->slope[i] = -(1 + 1 / df) * z * rest;
		out->bend[i] = -(1 + 1 / df) * rest * (rest - part);
		out->df_slope[i] = constant_slope - df / 2 * log_term + (df + 1) / 2 * part;
		out->df_cross[i] = -z * rest * (part - rest / df);
		out->df_bend[i] = constant_bend - df / 2 * log_term + (df - (df + 1) / 2 * rest) * part;
	}
}

/* Both tails beyond z together are the beta distribution's probability below 1 / (1 + q). */
static Jet
student_log_cdf(BetaShapes *half_df, double z)
{
	double q = fmax(z * z / (2 * half_df->shapes[0].value), 1e-100);
	double rest = 1 / (1 + q);
	double bend = -q * rest * rest;
	Jet below = jet_of(JET_SHAPE, -log1p(q), q * rest, bend);
	Jet above = jet_of(JET_SHAPE, -log1p(1 / q), -rest, bend);
	Jet tail =
		jet_shift(beta_log_mass(half_df, jet_constant(-INFINITY), below, above).score, -M_LN2);

	return z < 0 ? tail : jet_log_difference(jet_constant(0), tail);
}

static void
student_log_cdfs(Term *out, const TermPoints *at)
{
	student_log_densities(out, at);
	for (int i = 0; i < at->count; i++)
	{
		Jet cdf;
		double hazard;

		if (at->share[i] == 0 || !isfinite(out->value[i]))
			continue;
		cdf = student_log_cdf(at->half_df, at->z[i]);
		hazard = exp(out->value[i] - cdf.value);
		out->bend[i] = hazard * (out->slope[i] - hazard);
		out->df_cross[i] = hazard * (out->df_slope[i] - cdf.slope[JET_SHAPE]);
		out->value[i] = cdf.value;
		out->slope[i] = hazard;
		out->df_slope[i] = cdf.slope[JET_SHAPE];
		out->df_bend[i] = cdf.bend[JET_SHAPE][JET_SHAPE];
	}
}

const ErrorTerms error_terms[ERROR_FAMILY_COUNT] = {
	[ERRORS_NORMAL] = {normal_log_densities, normal_log_cdfs, normal_squared_cdfs, 1},
	[ERRORS_LOGISTIC] = {logistic_log_densities, logistic_log_cdfs, logistic_squared_cdfs, 1.8},
	[ERRORS_STUDENT_T] = {student_log_densities, student_log_cdfs, NULL, 1.1},
};
