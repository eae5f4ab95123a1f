/*
 * Densities, CRPS and moments of random forecasts, against a slow and simple quadrature that shares
 * nothing with the product's but the CDF.
 */
#include "math/slice.h"
#include "base/sort.h"
#include "harness.h"
#include "random_forecast.h"
#include "forecast/integral/crps.h"

#define ACCURACY 1e-7
#define MAX_CUTS 1500
#define MAX_HALVINGS 3000

/* Of the logistic curve that maps each piece: what lies beyond is 2e-16 of it. */
#define REACH 36

typedef struct Point
{
	double offset; /* from the pivot */
	double tail;   /* the probability beyond, as seen from the pivot; negative below it */
	double density;
} Point;

/*
 * Over the line, by x = centre + unit sinh(u), under which a heavy tail decays exponentially.
 * Within a piece u follows a logistic curve, so that nothing can hide close to an end.
 */
typedef struct Integral
{
	const Forecast *forecast;
	double (*integrand)(const Point *at);
	double pivot;
	double tolerance; /* of each piece */
	double centre;
	double unit;
	double start; /* u at the ends of this piece */
	double end;
	bool below_pivot;
	int halvings;
} Integral;

typedef struct Cuts
{
	double at[MAX_CUTS];
	int count;
} Cuts;

static double
density(const Point *at)
{
	return at->density;
}

/* Its integral is the mean less the pivot. */
static double
signed_tail(const Point *at)
{
	return at->tail;
}

static double
squared_tail(const Point *at)
{
	return at->tail * at->tail;
}

static double
second_moment(const Point *at)
{
	return 2 * at->offset * at->tail;
}

/* Next to a cut, x may round or snap to an atom there, which is outside the piece. */
static double
integrand_at(const Integral *integral, double x, bool atom_is_below)
{
	Split split;
	Wide *side = atom_is_below ? &split.below : &split.above;

	forecast_split(integral->forecast, x, WANT_TAILS | WANT_DENSITY, &split);
	*side = wide_add(*side, split.mass);
	return integral->integrand(
		&(Point){x - integral->pivot,
				 integral->below_pivot ? -wide_value(split.below) : wide_value(split.above),
				 wide_value(split.density)});
}

static double
gauss(const Integral *integral, double from, double to)
{
	double sum = 0;

	for (int i = 0; i < GAUSS_POINTS; i++)
	{
		double t = from + gauss_nodes[i] * (to - from);
		double share = 1 / (1 + exp(fabs(t)));
		double offset = share * (integral->end - integral->start);
		double u = t < 0 ? integral->start + offset : integral->end - offset;

		sum += gauss_weights[i] * offset * (1 - share) * integral->unit * cosh(u) *
			   integrand_at(integral, integral->centre + integral->unit * sinh(u), t < 0);
	}
	return sum * (to - from);
}

/* NaN if the halves never agree with the whole, as at a pole of the density. */
static double
refine(Integral *integral, double from, double to, double whole, int depth)
{
	double middle = 0.5 * (from + to);
	double left = gauss(integral, from, middle);
	double right = gauss(integral, middle, to);

	if (fabs(left + right - whole) <= integral->tolerance && depth >= 2)
		return left + right;
	if (depth == 45 || ++integral->halvings > MAX_HALVINGS)
		return NAN;
	return refine(integral, from, middle, left, depth + 1) +
		   refine(integral, middle, to, right, depth + 1);
}

static double
integrate(Integral integral, const Cuts *cuts)
{
	double sum = 0;

	integral.centre = forecast_quantile(integral.forecast, level_of(0.5));
	integral.unit = forecast_quantile(integral.forecast, level_of(0.9)) -
					forecast_quantile(integral.forecast, level_of(0.1));
	if (integral.unit == 0)
		integral.unit = fmin(1, cuts->at[cuts->count - 1] - cuts->at[0]);
	for (int i = 1; i < cuts->count; i++)
	{
		integral.start = asinh((cuts->at[i - 1] - integral.centre) / integral.unit);
		integral.end = asinh((cuts->at[i] - integral.centre) / integral.unit);
		integral.below_pivot = cuts->at[i] <= integral.pivot;
		integral.halvings = 0;
		if (cuts->at[i - 1] < cuts->at[i])
			sum += refine(&integral, -REACH, REACH, 0, 0);
	}
	return sum;
}

/* NaN if the upper tail is so long that much of the integral is beyond the cuts. */
static double
integrate_line(Integral integral, const Cuts *cuts)
{
	double last = cuts->at[cuts->count - 1];
	double beyond = integrand_at(&integral, last, true) * (last - integral.pivot);
	double sum = integrate(integral, cuts);

	return beyond > (integral.integrand == signed_tail ? integral.tolerance : 1e-11 * sum) ? NAN
																						   : sum;
}

static void
add_quantiles(Cuts *cuts, const Forecast *forecast, double least)
{
	double tail = 0.5;

	while (tail >= least)
	{
		cuts->at[cuts->count++] = forecast_quantile(forecast, level_of(tail));
		cuts->at[cuts->count++] =
			forecast_quantile(forecast, (Level){wide_of(1 - tail), wide_of(tail)});
		tail *= fmax(1.5 * tail, 1e-16);
	}
}

/* False if there are too many, as for a large count, or the range is beyond the doubles. */
static bool
add_breaks(Cuts *cuts, const Forecast *forecast)
{
	double x;
	double last;

	sort_numbers(cuts->at, cuts->count);
	x = cuts->at[0];
	last = cuts->at[cuts->count - 1];
	while ((x = forecast_next_break(forecast, x)) < last && cuts->count < MAX_CUTS)
		cuts->at[cuts->count++] = x;
	sort_numbers(cuts->at, cuts->count);
	return cuts->count < MAX_CUTS && last - cuts->at[0] < 1e150;
}

static double
least_tail_index(const Forecast *forecast)
{
	return fmin(forecast->tail_index[TAIL_LOWER], forecast->tail_index[TAIL_UPPER]);
}

/* Cases that this quadrature could and could not judge. The first must be the most by far. */
static int judged;
static int passed_over;

static void
compare(const Specimen *it, const char *what, double at, double actual, double expected,
		double absolute)
{
	*(isnan(expected) ? &passed_over : &judged) += 1;
	if (!isnan(expected))
		CHECK_NEAR(actual, expected, ACCURACY, absolute, "%s of %s at %.17g", what, it->text, at);
}

static void
check_density(const Specimen *it)
{
	const Forecast *forecast = &it->forecast;
	double level = 0.01 + 0.7 * random_uniform();
	Cuts cuts = {.count = 0};
	double total = NAN;
	double rise;

	for (int i = 0; i <= 28; i++)
		cuts.at[cuts.count++] = forecast_quantile(forecast, level_of(level + 0.01 * i));
	rise = forecast_cdf(forecast, cuts.at[28]) - forecast_cdf(forecast, cuts.at[0]);

	/* Points much nearer to zero than the median would be lost in the substitution. */
	if (add_breaks(&cuts, forecast) &&
		!(cuts.at[0] > 0 && cuts.at[0] < 1e-6 * forecast_quantile(forecast, level_of(0.5))))
		total = integrate((Integral){forecast, density, 0, 1e-11}, &cuts);
	for (int i = 1; i < cuts.count; i++)
	{
		Split split;

		forecast_split(forecast, cuts.at[i], 0, &split);
		if (cuts.at[i] > cuts.at[i - 1])
			total += wide_value(split.mass);
	}
	compare(it, "the rise of the CDF", level, rise, total, 1e-9);
}

static void
check_crps(const Specimen *it)
{
	const Forecast *forecast = &it->forecast;
	double y = forecast_quantile(forecast, random_level(1e-6)) * (1 + 0.1 * random_below(3));
	Cuts cuts = {{y}, 1};
	double crps;

	if (least_tail_index(forecast) < 0.7 || !isfinite(y))
		return;
	crps = forecast_crps(forecast, y);
	add_quantiles(&cuts, forecast, forecast->traits & TRAIT_DENSITY ? 1e-60 : 1e-300);
	compare(it, "the CRPS", y, crps,
			add_breaks(&cuts, forecast)
				? integrate_line((Integral){forecast, squared_tail, y, 1e-11 * crps}, &cuts)
				: NAN,
			DBL_EPSILON * fabs(y));
}

/*
 * This reaches large counts too: the parts come from the product's quadrature, the whole often not.
 */
static void
check_crps_parts(const Specimen *it)
{
	const Forecast *forecast = &it->forecast;
	double y = forecast_quantile(forecast, random_level(1e-6));
	double cut = forecast_quantile(forecast, random_level(1e-3));

	/* A tail without a power law cannot be followed beyond the last double. */
	if (isinf(least_tail_index(forecast)) && forecast_survival(forecast, DBL_MAX) > 0)
		return;
	if (isfinite(y) && isfinite(cut))
		CHECK_NEAR(forecast_crps_between(forecast, y, -INFINITY, cut) +
					   forecast_crps_between(forecast, y, cut, INFINITY),
				   forecast_crps(forecast, y), ACCURACY, DBL_EPSILON * fabs(y),
				   "%s at %.17g, cut at %.17g", it->text, y, cut);
}

static void
check_moments(const Specimen *it)
{
	const Forecast *forecast = &it->forecast;
	Moments moments = forecast_moments(forecast);
	double stddev = sqrt(moments.variance);
	Cuts cuts = {{moments.mean}, 1};
	double offset = NAN;
	double variance = NAN;

	CHECK(least_tail_index(forecast) > 2 || !isfinite(stddev), "%s has a finite variance",
		  it->text);
	if (least_tail_index(forecast) < 2.5 || !CHECK(!isnan(stddev), "the variance of %s", it->text))
		return;
	add_quantiles(&cuts, forecast, forecast->traits & TRAIT_DENSITY ? 1e-80 : 1e-300);
	if (isfinite(stddev) && add_breaks(&cuts, forecast))
	{
		offset =
			integrate_line((Integral){forecast, signed_tail, moments.mean, 1e-11 * stddev}, &cuts);
		variance = integrate_line(
			(Integral){forecast, second_moment, moments.mean, 1e-11 * moments.variance}, &cuts);
	}
	compare(it, "the mean", 0, moments.mean, moments.mean + offset, ACCURACY * stddev);
	compare(it, "the variance", 0, moments.variance, variance, 0);
}

static void
check_both_ranges(void (*check)(const Specimen *))
{
	judged = passed_over = 0;
	for_random_forecasts(RANGE_USUAL, 6, check);
	for_random_forecasts(RANGE_WIDE, 4, check);
	CHECK(judged > 4 * passed_over, "%d cases were judged and %d were not", judged, passed_over);
}

static void
density_integrates_to_cdf(void)
{
	check_both_ranges(check_density);
}

static void
crps_agrees_with_quadrature(void)
{
	check_both_ranges(check_crps);
}

static void
weighted_crps_sums_to_the_whole(void)
{
	for_random_forecasts(RANGE_USUAL, 10, check_crps_parts);
	for_random_forecasts(RANGE_WIDE, 10, check_crps_parts);
}

static void
moments_agree_with_quadrature(void)
{
	check_both_ranges(check_moments);
}

void
run_tests(void)
{
	RUN(density_integrates_to_cdf);
	RUN(crps_agrees_with_quadrature);
	RUN(weighted_crps_sums_to_the_whole);
	RUN(moments_agree_with_quadrature);
}
