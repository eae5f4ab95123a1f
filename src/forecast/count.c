#include "forecast/count.h"

/* Beyond this, the scalar quadrature is faster: it does not visit the integers one by one. */
#define MOST_ATOMS 20000

#define LAW(forecast) ((const CountLaw *) (forecast)->prepared)

/* A bound on the relative error of a tail where it is a round number, such as 1/4. */
#define TAIL_ERROR (32 * DBL_EPSILON)

void
count_prepare(Forecast *forecast, const CountLaw *law, double lower, double upper)
{
	forecast->prepared = (void *) law;
	forecast->traits = TRAIT_ATOMS;
	forecast->lattice = forecast->period = 1;
	forecast->lower = lower;
	forecast->upper = upper;
}

static Tails
tails_at(const Forecast *forecast, double k)
{
	if (k < forecast->lower)
		return (Tails){WIDE_ZERO, WIDE_ONE};
	return k >= forecast->upper ? (Tails){WIDE_ONE, WIDE_ZERO} : LAW(forecast)->tails(forecast, k);
}

static Wide
mass_at(const Forecast *forecast, double k)
{
	if (k < forecast->lower || k > forecast->upper)
		return WIDE_ZERO;
	return forecast->lower == forecast->upper ? WIDE_ONE : LAW(forecast)->mass(forecast, k);
}

void
count_split(const Forecast *forecast, double x, unsigned want, Split *split)
{
	double k = floor(x);
	Tails tails;

	if (x == k)
		split->mass = mass_at(forecast, k);
	if (!(want & WANT_TAILS))
		return;

	tails = tails_at(forecast, k);
	set_tails(split, tails);
	if (x != k)
		return;

	/* The subtraction saves a second incomplete function wherever it cannot cancel. */
	if (wide_ratio(split->mass, tails.below) < 0.5 && k > forecast->lower)
		split->below = wide_subtract(tails.below, split->mass);
	else
		split->below = tails_at(forecast, k - 1).below;
}

/* Through the split, so that the level that cdf() gives at an atom leads back to that atom. */
static bool
reaches(const Forecast *forecast, double k, Level level)
{
	Split split = {0};

	count_split(forecast, k, WANT_TAILS, &split);
	return level_reached((Tails){wide_add(split.below, split.mass), split.above}, level,
						 TAIL_ERROR);
}

/* Cornish and Fisher's expansion. In all three families the skewness follows from two moments. */
static double
first_guess(const Forecast *forecast, Level level)
{
	double z = normal_inverse(level_tails(level));
	Moments moments;
	double variance;
	double guess;

	forecast->family->moments(forecast, &moments);
	variance = (double) moments.variance;
	guess = moments.mean + sqrt(variance) * z + (2 * variance / moments.mean - 1) * (z * z - 1) / 6;
	return fmin(fmax(round(guess), forecast->lower), fmin(forecast->upper, DBL_MAX));
}

/* Strides away from the guess until the answer is in (low, high], then bisects. */
double
count_quantile(const Forecast *forecast, Level level)
{
	double low = forecast->lower - 1;
	double high = forecast->upper;
	double k = first_guess(forecast, level);
	double stride = fmax(1, ceil(k * DBL_EPSILON));

	if (forecast->lower == forecast->upper)
		return high;
	for (;;)
	{
		double middle;
		bool reached = reaches(forecast, k, level);

		*(reached ? &high : &low) = k;
		middle = floor(0.5 * low + 0.5 * fmin(high, DBL_MAX));
		if (high == INFINITY && middle <= low && low < DBL_MAX)
			middle = DBL_MAX;
		if (middle <= low || middle >= high)
			return high;
		k = reached ? fmax(k - stride, middle) : fmin(k + stride, middle);
		stride *= 4;
	}
}

/* From 2^53 on, every double is a whole number. */
double
count_next_break(const Forecast *forecast, double x)
{
	return fmax(floor(x) + 1, nextafter(x, INFINITY));
}

/*
 * E|Y - Y'| / 2 over the variance. By the characteristic function, it is 4 / pi times the integral
 * over a quarter turn of cos^2 (1 + 4 dispersion variance sin^2)^-(1 + 1 / dispersion), a
 * hypergeometric function whose series is useless at large counts. In u = ln tan the integrand is
 * analytic and decays at both ends, so the trapezoid rule is exact to rounding in some 200 steps.
 */
static double
relative_half_gap(double variance, double dispersion)
{
	const double step = 0.125;
	const double growth = exp(step);

	/* Below this the integrand is the tangent itself, and its terms are a geometric series. */
	double tangent = 1e-5 / sqrt(1 + 4 * variance * (1 + fabs(dispersion)));
	double sum = tangent / expm1(step);
	double term;

	do
	{
		double cosine_squared = 1 / (1 + tangent * tangent);
		double reach = 4 * variance * tangent * tangent * cosine_squared;
		double bend = relative_log1p(fmax(dispersion * reach, DBL_EPSILON - 1));

		term = tangent * cosine_squared * cosine_squared * exp(-(1 + dispersion) * reach * bend);
		sum += term;
		tangent *= growth;
	} while (term > DBL_EPSILON / 16 * sum);
	return 4 / M_PI * step * sum;
}

bool
count_crps(const Forecast *forecast, double dispersion, double y, double *crps)
{
	double k = floor(y);
	Moments moments;
	double variance;
	double partial;

	forecast->family->moments(forecast, &moments);
	variance = (double) moments.variance;
	if (forecast->lower == forecast->upper)
	{
		*crps = fabs(y - forecast->lower);
		return true;
	}
	if (!isfinite(16 * variance * (1 + fabs(dispersion))))
		return false;

	partial = wide_value(wide_scale(mass_at(forecast, k), moments.mean));
	return crps_about_mean(y - moments.mean, tails_at(forecast, k),
						   partial > 0 ? partial * (1 + dispersion * k) : 0,
						   variance * relative_half_gap(variance, dispersion), crps);
}

/* a + b k, which for a finite support must keep its digits as it falls to zero at the end. */
static inline double
growth(const Forecast *forecast, double a, double b, int64_t k)
{
	return b < 0 ? b * ((double) k - forecast->upper) : a + b * (double) k;
}

/* From the mode outwards, in units of its mass, until the rest is below the least tail. */
bool
count_atoms(const Forecast *forecast, double a, double b, Builder *builder, double share,
			Breaks *list)
{
	double negligible = 0.01 * builder->least_tail * (b > 0 ? 1 - b : 1);
	double depth = -log(negligible);
	double reach = 2 + sqrt(2 * depth * a) / (1 - b) + depth / (b > 0 ? 1 - b : 1);
	double mode = fmax(0, floor((a - b) / (1 - b)));
	double most = fmin(mode, reach) + fmin(forecast->upper - mode, 2 * reach) + 1;
	double total = 1;
	double mass = 1;
	Break *atoms;
	int count = 0;

	if (forecast->lower == forecast->upper)
	{
		*breaks_extend(list, &builder->scratch, 1) = (Break){forecast->lower, share};
		return true;
	}
	if (!(most <= 2 * MOST_ATOMS && mode < 1e15 && mode <= forecast->upper &&
		  take_room(builder, most / 2)))
		return false;
	builder->cuts_tails = true;
	atoms = breaks_extend(list, &builder->scratch, (int) most + 2);
	atoms[count++] = (Break){mode, 1};
	for (int64_t k = (int64_t) mode; k > 0 && mass > negligible; k--)
	{
		if (count > most)
			return false;
		mass *= (double) k / growth(forecast, a, b, k - 1);
		atoms[count++] = (Break){(double) (k - 1), mass};
		total += mass;
	}
	for (int i = 0; i < count / 2; i++)
	{
		Break atom = atoms[i];

		atoms[i] = atoms[count - 1 - i];
		atoms[count - 1 - i] = atom;
	}
	mass = 1;
	for (int64_t k = (int64_t) mode; (double) k < forecast->upper && mass > negligible; k++)
	{
		if (count > most)
			return false;
		mass *= growth(forecast, a, b, k) / (double) (k + 1);
		atoms[count++] = (Break){(double) (k + 1), mass};
		total += mass;
	}
	list->count -= (int) most + 2 - count;
	share /= total;
	for (int i = 0; i < count; i++)
		atoms[i].mass *= share;
	return true;
}
