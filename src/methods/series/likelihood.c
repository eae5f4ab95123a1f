/*
 * With z the innovation, h its variance and eta = 1 / df, one value's log score is
 *
 *	C(eta) - ln(h) / 2 - (1 + eta) / (2 eta) ln(1 + eta z^2 / ((1 - 2 eta) h)).
 *
 * The derivatives of z and h follow recursions of their own, and the chain rule joins the two.
 */
#include "methods/series/likelihood.h"

#include <math.h>

#include "math/rmath.h"
#include "math/special.h"

enum
{
	THETA = SERIES_THETA,
	OMEGA = SERIES_OMEGA,
	ALPHA = SERIES_ALPHA,
	BETA = SERIES_BETA,
	ETA = SERIES_INVERSE_DF /* the parameters before it drive the recursions */
};

/* Below this the closed forms of the two functions that follow cancel, and their series do not. */
#define SMALL 0.02

/* A function of one variable with its first two derivatives. */
typedef struct Curve
{
	double value;
	double slope;
	double curvature;
} Curve;

static Curve
polynomial(const double *coefficients, int count, double x)
{
	Curve p = {0};

	for (int i = count - 1; i >= 0; i--)
		p = (Curve){p.value * x + coefficients[i], p.slope * x + p.value,
					p.curvature * x + 2 * p.slope};
	return p;
}

/* ln(1 + x) / x */
static Curve
log1p_ratio(double x)
{
	static const double series[] = {1,       -1 / 2.0, 1 / 3.0, -1 / 4.0,  1 / 5.0, -1 / 6.0,
									1 / 7.0, -1 / 8.0, 1 / 9.0, -1 / 10.0, 1 / 11.0};
	Curve f;

	if (x < SMALL)
		return polynomial(series, COUNT_OF(series), x);
	f.value = log1p(x) / x;
	f.slope = (1 / (1 + x) - f.value) / x;
	f.curvature = (-1 / ((1 + x) * (1 + x)) - 2 * f.slope) / x;
	return f;
}

/* ln Gamma(x + 1/2) - ln Gamma(x) - ln(x) / 2 at x = df / 2, as a function of eta. */
static Curve
log_gamma_ratio(double eta)
{
	static const double series[] = {0, -1 / 4.0,   0, 1 / 24.0,   0, -1 / 20.0,
									0, 17 / 112.0, 0, -31 / 36.0, 0, 691 / 88.0};
	double x;
	double first;
	double second;

	if (eta < SMALL)
		return polynomial(series, COUNT_OF(series), eta);
	x = 0.5 / eta;
	first = rmath_digamma(x + 0.5) - rmath_digamma(x) - 0.5 / x;
	second = rmath_trigamma(x + 0.5) - rmath_trigamma(x) + 0.5 / (x * x);
	return (Curve){log(gamma_half_step(x) / sqrt(x)), -2 * x * x * first,
				   4 * x * x * x * (x * second + 2 * first)};
}

/* C(eta), the logarithm of the density at 0 of a t with variance 1. */
static Curve
log_normalizer(double eta)
{
	Curve ratio = log_gamma_ratio(eta);
	double stretch = 1 / (1 - 2 * eta);

	return (Curve){ratio.value - LOG_ROOT_TWO_PI - log1p(-2 * eta) / 2, ratio.slope + stretch,
				   ratio.curvature + 2 * stretch * stretch};
}

/* The innovation and its variance at one time, with their derivatives; z depends on theta alone. */
typedef struct Step
{
	Curve z;
	double h;
	double dh[ETA];
	double ddh[ETA][ETA]; /* the upper triangle */
} Step;

/* For h' = omega + alpha z^2 + beta h. It reads the old h, so it comes before h moves on. */
static void
advance_variance_slopes(Step *step, const double *point)
{
	Curve z = step->z;

	for (int i = 0; i < ETA; i++)
	{
		for (int j = i; j < ETA; j++)
			step->ddh[i][j] *= point[BETA];
		step->ddh[i][BETA] += i == BETA ? 2 * step->dh[i] : step->dh[i];
		step->dh[i] *= point[BETA];
	}
	step->ddh[THETA][THETA] += 2 * point[ALPHA] * (z.slope * z.slope + z.value * z.curvature);
	step->ddh[THETA][ALPHA] += 2 * z.value * z.slope;

	step->dh[THETA] += 2 * point[ALPHA] * z.value * z.slope;
	step->dh[OMEGA] += 1;
	step->dh[ALPHA] += z.value * z.value;
	step->dh[BETA] += step->h;
}

/* The derivatives of one log score in the recursions' parameters, and across them and eta. */
static void
add_recursion_slopes(SeriesSlopes *sum, const Step *step, double eta)
{
	double z = step->z.value;
	double h = step->h;
	double spread = (1 - 2 * eta) * h + eta * z * z;
	double w = (1 + eta) / spread;
	double w_eta = (1 - w * (z * z - 2 * h)) / spread;
	double by_z = -w * z;
	double by_h = (w * z * z - 1) / (2 * h);
	double by_zz = w * (2 * eta * z * z / spread - 1);
	double by_zh = w * z * (1 - 2 * eta) / spread;
	double by_hh = -(by_h + z * by_zh / 2) / h;
	double dz[ETA] = {[THETA] = step->z.slope};
	const double *dh = step->dh;

	for (int i = 0; i < ETA; i++)
	{
		sum->gradient[i] += by_z * dz[i] + by_h * dh[i];
		for (int j = i; j < ETA; j++)
			sum->hessian[i][j] += by_zz * dz[i] * dz[j] + by_zh * (dz[i] * dh[j] + dh[i] * dz[j]) +
								  by_hh * dh[i] * dh[j] + by_h * step->ddh[i][j];
		sum->hessian[i][ETA] += w_eta * z * (z * dh[i] / (2 * h) - dz[i]);
	}
	sum->hessian[THETA][THETA] += by_z * step->z.curvature;
}

/* The last term of the log score, -(1 + eta) g / 2 with g = ln(1 + eta u) / eta, in eta. */
static Curve
log_kernel(double squared_residual, double eta)
{
	double stretch = 1 / (1 - 2 * eta);
	double u = squared_residual * stretch;
	Curve ratio = log1p_ratio(eta * u);
	double pull = 2 * stretch * u / (1 + eta * u); /* dg/du times du/deta */
	Curve g = {
		u * ratio.value,
		pull + u * u * ratio.slope,
		pull * (4 * stretch - eta * pull - pull / stretch) + u * u * u * ratio.curvature,
	};

	return (Curve){-(1 + eta) * g.value / 2, -(g.value + (1 + eta) * g.slope) / 2,
				   -g.slope - (1 + eta) * g.curvature / 2};
}

static void
finish_slopes(SeriesSlopes *slopes, Curve in_eta)
{
	slopes->gradient[ETA] = in_eta.slope;
	slopes->hessian[ETA][ETA] = in_eta.curvature;
	for (int i = 0; i < SERIES_PARAMETERS; i++)
		for (int j = 0; j < i; j++)
			slopes->hessian[i][j] = slopes->hessian[j][i];
}

double
series_log_likelihood(const Series *series, const double *point, SeriesSlopes *slopes)
{
	double theta = point[THETA];
	double omega = point[OMEGA];
	Curve normalizer = log_normalizer(point[ETA]);
	Curve sum = {0};
	Step step = {.h = 1};

	if (series->starts_at_omega)
		step = (Step){.h = omega, .dh[OMEGA] = 1};
	if (slopes != NULL)
		*slopes = (SeriesSlopes){0};

	for (int64_t t = 0; t < series->count; t++)
	{
		Curve last = step.z;
		double z = series->values[t] / series->unit - theta * last.value;
		Curve kernel = log_kernel(z * z / step.h, point[ETA]);

		check_interrupts_at(t);
		step.z =
			(Curve){z, -last.value - theta * last.slope, -2 * last.slope - theta * last.curvature};
		sum.value += normalizer.value + kernel.value - log(step.h) / 2;
		if (slopes != NULL)
		{
			sum.slope += normalizer.slope + kernel.slope;
			sum.curvature += normalizer.curvature + kernel.curvature;
			add_recursion_slopes(slopes, &step, point[ETA]);
			advance_variance_slopes(&step, point);
		}
		step.h = omega + point[ALPHA] * z * z + point[BETA] * step.h;
	}

	if (slopes != NULL)
		finish_slopes(slopes, sum);
	return isfinite(sum.value) ? sum.value : -INFINITY;
}
