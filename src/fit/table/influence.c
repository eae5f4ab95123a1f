/*
 * A row is influential in three ways: it has a rare component; a component of little weight
 * explains it best, so that it holds that weight off zero; or it lies far in the tails, and so sets
 * the spread. The sample is unbiased whatever is computed here.
 */
#include "fit/table/influence.h"

#include "forecast/forecast.h"

#define LEAST_WEIGHT 1e-6
#define MOST_INFLUENCE 1e12

/* The largest of some terms, beside their weighted sum. */
typedef struct Leverage
{
	Wide largest;
	Wide sum;
} Leverage;

static void
leverage_add(Leverage *leverage, Wide term, double weight)
{
	if (wide_less(leverage->largest, term))
		leverage->largest = term;
	leverage->sum = wide_add(leverage->sum, wide_scale(term, fmax(weight, LEAST_WEIGHT)));
}

static double
leverage_ratio(const Leverage *leverage)
{
	return wide_is_zero(leverage->sum) ? 1 : wide_ratio(leverage->largest, leverage->sum);
}

/* The weighted means that a row's score is made of. */
static void
add_terms(Leverage *means, const Split *split, const FitOptions *options, double weight)
{
	Wide cdf = wide_add(split->below, split->mass);

	leverage_add(&means[0], wide_is_zero(split->mass) ? split->density : split->mass, weight);
	if (options->method->fit->averages_tails)
	{
		leverage_add(&means[1], cdf, weight);
		leverage_add(&means[2], wide_add(split->above, split->mass), weight);
	}
	else if (options->link == LINK_HARMONIC && !wide_is_zero(cdf))
		leverage_add(&means[1], wide_divide(wide_of(1), cdf), weight);
}

double
row_influence(const SourceRow *row, const Iterate *iterate, const Layout *layout)
{
	const Point *point = &layout->point;
	Leverage means[] = {{WIDE_ZERO, WIDE_ZERO}, {WIDE_ZERO, WIDE_ZERO}, {WIDE_ZERO, WIDE_ZERO}};
	Wide telling_tail = WIDE_ZERO;
	double influence = 1;

	for (int i = 0; i < row->count; i++)
	{
		const Dist *dist = row->components[i];
		const char *name = dist != NULL && iterate->names != NULL ? dist_label(dist) : NULL;
		int place = name != NULL ? find_name(name, iterate->names, iterate->count) : i;
		Forecast forecast;
		Split split;
		Wide tail;

		if (dist == NULL || place < 0 || place >= iterate->count)
			continue;
		forecast_open(&forecast, dist);
		forecast_split(&forecast, row->y, WANT_TAILS | WANT_DENSITY, &split);
		influence = fmax(influence, iterate->rarity[place]);
		add_terms(means, &split, layout->options, point->weights[place]);

		/* A mixture follows its nearest component, but a mean on a link's scale feels the farthest.
		 */
		tail =
			wide_add(wide_less(split.below, split.above) ? split.below : split.above, split.mass);
		if (!wide_is_zero(tail) && (wide_is_zero(telling_tail) ||
									wide_less(telling_tail, tail) == (point->link == LINK_LINEAR)))
			telling_tail = tail;
	}

	if (!wide_is_zero(telling_tail))
		influence = fmax(influence, -wide_log(telling_tail));
	for (int i = 0; i < COUNT_OF(means); i++)
		influence = fmax(influence, leverage_ratio(&means[i]));
	return fmin(influence, MOST_INFLUENCE);
}
