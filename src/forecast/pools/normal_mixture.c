#include "forecast/pools/normal_mixture.h"

#include "forecast/leaf.h"
#include "forecast/pools/pool.h"

#define MEAN(pool, i) ((pool)->children[i].param[0])
#define STDDEV(pool, i) ((pool)->children[i].param[1])

#define NORMAL_PEAK (M_SQRT1_2 / ROOT_PI)

/* A sum below this may lack terms that have underflowed. */
#define MIXTURE_LEAST 1e-200

/* With more components, quadrature beats the sum over pairs. */
#define MOST_PAIRED 48

#define MAX_STEPS 8

static bool
is_normal_mixture(const Forecast *pool)
{
	for (int i = 0; i < pool->n_children; i++)
	{
		if (pool->children[i].family != &normal_family ||
			!(STDDEV(pool, i) > 1e-50 && STDDEV(pool, i) < 1e50))
			return false;
	}
	return true;
}

bool
normal_mixture_split(const Forecast *pool, double x, unsigned want, Split *split)
{
	double below = 0;
	double above = 0;
	double density = 0;

	if ((want & WANT_SLOPES) || !is_normal_mixture(pool))
		return false;
	for (int first = 0; first < pool->n_children; first += MAX_READINGS)
	{
		int count =
			pool->n_children - first < MAX_READINGS ? pool->n_children - first : MAX_READINGS;
		double z[MAX_READINGS];
		double rates[MAX_READINGS];
		Readings at;

		for (int i = 0; i < count; i++)
		{
			rates[i] = 1 / STDDEV(pool, first + i);
			z[i] = (x - MEAN(pool, first + i)) * rates[i];
		}
		vectors->normal(&at, z, count, 0, 1);
		for (int i = 0; i < count; i++)
		{
			double weight = WEIGHTS(pool)[first + i];

			below += weight * at.below[i];
			above += weight * at.above[i];
			density += weight * at.density[i] * rates[i];
		}
	}
	if (((want & WANT_TAILS) && !(below > MIXTURE_LEAST && above > MIXTURE_LEAST)) ||
		((want & WANT_DENSITY) && !(density > MIXTURE_LEAST)))
		return false;
	if (want & WANT_TAILS)
		set_tails(split, (Tails){wide_of(below), wide_of(above)});
	if (want & WANT_DENSITY)
		split->density = wide_of(density);
	return true;
}

/* With the derivative of the density. */
static void
read_mixture(const Forecast *pool, const double *x, int count, Readings *sum, double *derivative)
{
	clear_readings(sum, count);
	memset(derivative, 0, count * sizeof(double));
	for (int j = 0; j < pool->n_children; j++)
	{
		double mean = MEAN(pool, j);
		double rate = 1 / STDDEV(pool, j);
		double factor = WEIGHTS(pool)[j] * rate * rate;
		Readings part;

		vectors->normal(&part, x, count, mean, rate);
		vectors->mix(sum, &part, count, WEIGHTS(pool)[j]);
		for (int i = 0; i < count; i++)
			derivative[i] -= factor * (x[i] - mean) * part.density[i];
	}
}

/* Starts from the normal distribution with the same moments, and returns the least stddev. */
static double
first_guesses(const Forecast *pool, const Level *levels, int count, double *x)
{
	double mean = 0;
	double variance = 0;
	double least = INFINITY;

	for (int j = 0; j < pool->n_children; j++)
		mean += WEIGHTS(pool)[j] * MEAN(pool, j);
	for (int j = 0; j < pool->n_children; j++)
	{
		double offset = MEAN(pool, j) - mean;

		variance += WEIGHTS(pool)[j] * (offset * offset + STDDEV(pool, j) * STDDEV(pool, j));
		least = STDDEV(pool, j) < least ? STDDEV(pool, j) : least;
	}
	for (int i = 0; i < count; i++)
		x[i] = mean + sqrt(variance) * normal_inverse(level_tails(levels[i]));
	return least;
}

/*
 * Halley's method on the logarithm of the nearer tail, for all the levels in step. Its error is
 * cubic in the last step. A level that does not settle, or where the CDF is nearly flat, is left
 * NaN.
 */
bool
normal_mixture_quantiles(const Forecast *pool, const Level *levels, int count, double *x)
{
	double at[MAX_LEVELS];
	int open[MAX_LEVELS];
	int n_open = count;
	double scale;

	if (!is_normal_mixture(pool))
		return false;
	scale = first_guesses(pool, levels, count, at);
	for (int i = 0; i < count; i++)
		open[i] = i;
	for (int turn = 0; turn < MAX_STEPS && n_open > 0; turn++)
	{
		Readings batch;
		double derivative[MAX_LEVELS];
		double tails[MAX_LEVELS];
		double misses[MAX_LEVELS];
		int kept = 0;

		read_mixture(pool, at, n_open, &batch, derivative);
		for (int i = 0; i < n_open; i++)
		{
			Level level = levels[open[i]];
			bool upper = level_is_upper(level);

			tails[i] = upper ? -batch.above[i] : batch.below[i];
			misses[i] = fabs(tails[i]) / wide_value(upper ? level.above : level.below);
		}
		vectors->log(misses, misses, n_open);
		for (int i = 0; i < n_open; i++)
		{
			double run = tails[i] / batch.density[i];
			double bend = 1 + 0.5 * misses[i] * (1 - run * derivative[i] / batch.density[i]);
			double step = -misses[i] * run / (bend > 0.5 ? bend : 0.5);

			if (!(fabs(tails[i]) > MIXTURE_LEAST && isfinite(step)))
				continue;
			if (fabs(step) > 1e-5 * scale)
			{
				at[kept] = at[i] + step;
				open[kept++] = open[i];
			}
			else if (fabs(run) < 1000 * scale)
				x[open[i]] = at[i] + step;
		}
		n_open = kept;
	}
	return true;
}

/* E|Y| for Y ~ N(mean, stddev^2) */
static double
mean_distance(double mean, double stddev)
{
	double z = fabs(mean) / stddev;

	return fabs(mean) * erf(z * M_SQRT1_2) + 2 * NORMAL_PEAK * stddev * exp(-0.5 * z * z);
}

/* E|Y - y| - E|Y - Y'| / 2 */
bool
normal_mixture_crps(const Forecast *pool, double y, double *crps)
{
	const double *weights = WEIGHTS(pool);
	double distance = 0;
	double half_gap = 0;

	if (pool->n_children > MOST_PAIRED || !is_normal_mixture(pool))
		return false;
	for (int i = 0; i < pool->n_children; i++)
	{
		double stddev = STDDEV(pool, i);

		distance += weights[i] * mean_distance(MEAN(pool, i) - y, stddev);
		half_gap += weights[i] * weights[i] * stddev / ROOT_PI;
		for (int j = 0; j < i; j++)
			half_gap += weights[i] * weights[j] *
						mean_distance(MEAN(pool, i) - MEAN(pool, j),
									  sqrt(stddev * stddev + STDDEV(pool, j) * STDDEV(pool, j)));
	}
	return stable_difference(distance, half_gap, crps);
}
