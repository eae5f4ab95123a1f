/* Opening a forecast, and the cases that every family would otherwise repeat. */
#include "forecast/forecast.h"

#include <string.h>

#include "forecast/fields.h"
#include "forecast/solve.h"

static void read_arguments(Forecast *forecast, const void *field);

/* Copying this is several times faster than the string instruction that would clear a Forecast. */
static const Forecast blank = {
	.traits = TRAIT_DENSITY,
	.lower = -INFINITY,
	.upper = INFINITY,
	.tail_index = {INFINITY, INFINITY},
};

inline void
forecast_open(Forecast *forecast, const Dist *dist)
{
	const Dist *bare = dist->family == FAMILY_NAMED ? dist_unlabelled(dist) : dist;
	const Family *family = families[bare->family];

	memcpy(forecast, &blank, sizeof blank);
	forecast->family = family;
	if (FAMILY_IS_PARAMETRIC(bare->family))
	{
		for (int i = 0; i < COUNT_OF(forecast->param); i++)
			forecast->param[i] = i < family->n_arguments ? bare->fields[i] : 0;
	}
	else
		read_arguments(forecast, bare->fields);
	if (family->prepare != NULL)
		family->prepare(forecast);
}

void
forecast_open_like(Forecast *forecast, const Forecast *like, Forecast *children)
{
	*forecast = blank;
	memcpy(forecast, like, offsetof(Forecast, traits));
	forecast->children = children;
	forecast->family->prepare(forecast);
}

/* Returns what follows them. */
static const void *
open_children(Forecast *forecast, const Dist *child, int count)
{
	check_interrupts();
	forecast->children = allocate(count * sizeof(Forecast));
	forecast->n_children = count;
	for (int i = 0; i < count; i++, child = dist_after(child))
		forecast_open(&forecast->children[i], child);
	return child;
}

static void
read_arguments(Forecast *forecast, const void *field)
{
	int n_params = 0;
	int n_arrays = 0;

	for (int i = 0; i < forecast->family->n_arguments; i++)
	{
		ArgumentKind kind = forecast->family->arguments[i].kind;
		const Counted *counted = field;

		if (kind == ARG_DISTS)
		{
			field = open_children(forecast, (const Dist *) counted->items, counted->count);
			continue;
		}
		if (kind == ARG_NUMBER)
			forecast->param[n_params++] = *(const double *) field;
		else if (kind == ARG_NUMBERS || kind == ARG_DRAWS)
		{
			forecast->array[n_arrays] = counted->items;
			forecast->length[n_arrays++] = counted->count;
		}
		else if (kind == ARG_DIST)
			open_children(forecast, field, 1);
		else if (kind == ARG_CHOICE)
			forecast->choice = (int) counted->count;
		field = field_after(field, kind);
	}
}

void
forecast_split(const Forecast *forecast, double x, unsigned want, Split *split)
{
	*split = (Split){0};
	if (forecast->n_children > 0 && isfinite(x))
	{
		/* Just outside the support, a child may still take x for one of its atoms. */
		check_interrupts();
		forecast->family->split(forecast, x, want, split);
	}
	else if (x < forecast->lower || x == -INFINITY)
		split->above = WIDE_ONE;
	else if (x > forecast->upper || x == INFINITY)
		split->below = WIDE_ONE;
	else
		forecast->family->split(forecast, x, want, split);
}

/* The parts of a split sum to 1 only within rounding, so near 1 the rest has the better digits. */
static double
probability(Wide p, Wide rest)
{
	double value = wide_value(p);

	return value > 0.9375 ? 1 - wide_value(rest) : value;
}

double
forecast_cdf(const Forecast *forecast, double x)
{
	return forecast_pit(forecast, x, 1);
}

double
forecast_survival(const Forecast *forecast, double x)
{
	Split split;

	forecast_split(forecast, x, WANT_TAILS, &split);
	return probability(split.above, wide_add(split.below, split.mass));
}

double
forecast_pit(const Forecast *forecast, double y, double v)
{
	Split split;

	forecast_split(forecast, y, WANT_TAILS, &split);
	return probability(wide_add(split.below, wide_scale(split.mass, v)),
					   wide_add(split.above, wide_scale(split.mass, 1 - v)));
}

Wide
forecast_likelihood(const Forecast *forecast, double x)
{
	Split split;

	forecast_split(forecast, x, WANT_DENSITY, &split);
	return wide_is_zero(split.mass) ? split.density : split.mass;
}

static double
quantile_alone(const Forecast *forecast, Level level)
{
	double x;

	if (wide_is_zero(level.below))
		return forecast->lower;
	if (wide_is_zero(level.above))
		return forecast->upper;
	if (forecast->family->quantile == NULL)
		return solve_quantile(forecast, level, NAN);

	/* A formula may round to just outside the support. */
	x = forecast->family->quantile(forecast, level);
	return x < forecast->lower ? forecast->lower : x > forecast->upper ? forecast->upper : x;
}

void
forecast_try_quantiles(const Forecast *forecast, const Level *levels, int count, double *quantiles)
{
	bool has_many = forecast->family->quantiles != NULL;

	for (int i = 0; i < count; i++)
		quantiles[i] = has_many ? NAN : quantile_alone(forecast, levels[i]);
	if (has_many)
		forecast->family->quantiles(forecast, levels, count, quantiles);
}

/* A single level takes this way too, so that a quantile does not depend on its company. */
static void
quantile_batch(const Forecast *forecast, const Level *levels, int count, double *quantiles)
{
	forecast_try_quantiles(forecast, levels, count, quantiles);
	for (int i = 0; forecast->family->quantiles != NULL && i < count; i++)
		if (!(quantiles[i] >= forecast->lower && quantiles[i] <= forecast->upper) ||
			wide_is_zero(levels[i].below) || wide_is_zero(levels[i].above))
			quantiles[i] = quantile_alone(forecast, levels[i]);
}

double
forecast_quantile(const Forecast *forecast, Level level)
{
	double x;

	quantile_batch(forecast, &level, 1, &x);
	return x;
}

void
forecast_quantiles(const Forecast *forecast, const double *levels, int count, double *quantiles)
{
	for (int first = 0; first < count; first += MAX_LEVELS)
	{
		int size = count - first < MAX_LEVELS ? count - first : MAX_LEVELS;
		Level batch[MAX_LEVELS];

		check_interrupts();
		for (int i = 0; i < size; i++)
			batch[i] = level_of(levels[first + i]);
		quantile_batch(forecast, batch, size, quantiles + first);
	}
}

double
forecast_next_break(const Forecast *forecast, double x)
{
	if (x < forecast->lower)
		return forecast->lower;
	if (x >= forecast->upper)
		return INFINITY;
	if (forecast->family->next_break == NULL)
		return forecast->upper;
	return fmin(forecast->family->next_break(forecast, x), forecast->upper);
}
