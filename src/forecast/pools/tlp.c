/* The traditional linear pool, which is a mixture. */
#include "forecast/piece.h"
#include "forecast/pools/normal_mixture.h"
#include "forecast/pools/pool.h"
#include "forecast/present.h"
#include "forecast/solve.h"
#include "forecast/integral/crps.h"

Dist *
tlp_check(DistArg *args)
{
	keep_present(&args[0], &args[1], true);
	return NULL;
}

void
tlp_prepare(Forecast *forecast)
{
	forecast->traits = 0;
	forecast->lower = INFINITY;
	forecast->upper = -INFINITY;
	forecast->lattice = forecast->children[0].lattice;
	for (int i = 0; i < forecast->n_children; i++)
	{
		const Forecast *child = &forecast->children[i];

		forecast->traits |= child->traits;
		if (child->lower < forecast->lower)
			forecast->lower = child->lower;
		if (child->upper > forecast->upper)
			forecast->upper = child->upper;
		if (child->period > forecast->period)
			forecast->period = child->period;
		if (child->lattice != forecast->lattice)
			forecast->lattice = 0;
		for (int tail = TAIL_LOWER; tail <= TAIL_UPPER; tail++)
		{
			if (child->tail_index[tail] < forecast->tail_index[tail])
				forecast->tail_index[tail] = child->tail_index[tail];
		}
	}
}

void
tlp_split(const Forecast *forecast, double x, unsigned want, Split *split)
{
	if (normal_mixture_split(forecast, x, want, split))
		return;
	for (int i = 0; i < forecast->n_children; i++)
	{
		Wide weight = wide_of(WEIGHTS(forecast)[i]);
		Split part;

		forecast_split(&forecast->children[i], x, want, &part);
		split->below = wide_add(split->below, wide_multiply(part.below, weight));
		split->mass = wide_add(split->mass, wide_multiply(part.mass, weight));
		split->above = wide_add(split->above, wide_multiply(part.above, weight));
		pool_add_density(split, wide_multiply(part.density, weight), part.slope, part.curvature,
						 want);
	}
}

static void
tlp_weigh(const Forecast *forecast, double x, double share, Balance *balance)
{
	for (int i = 0; i < forecast->n_children; i++)
		balance_add(balance, &forecast->children[i], x, share * WEIGHTS(forecast)[i]);
}

static double
tlp_quantile(const Forecast *forecast, Level level)
{
	double guess = pool_guess(forecast, level);

	return forecast->n_children == 1 ? guess : solve_quantile(forecast, level, guess);
}

/* An infinite mean is left to quadrature, which tells overflow from divergence. */
static bool
tlp_moments(const Forecast *forecast, Moments *moments)
{
	MomentSum sum = {0};

	for (int i = 0; i < forecast->n_children; i++)
	{
		Moments part = forecast_moments(&forecast->children[i]);

		if (!isfinite(part.mean))
			return false;
		moment_sum_add(&sum, WEIGHTS(forecast)[i], part);
	}
	*moments = moment_sum_result(&sum);
	return !isnan(moments->variance);
}

static bool
tlp_crps(const Forecast *forecast, double y, double *crps)
{
	if (forecast->n_children > 1)
		return normal_mixture_crps(forecast, y, crps);
	*crps = forecast_crps(forecast->children, y);
	return true;
}

static void
tlp_quantiles(const Forecast *forecast, const Level *levels, int count, double *x)
{
	if (forecast->n_children == 1)
		forecast_try_quantiles(forecast->children, levels, count, x);
	else
		pooled_quantiles(forecast, levels, count, x);
}

static bool
tlp_atoms(const Forecast *forecast, Builder *builder, double share, Breaks *list)
{
	for (int i = 0; i < forecast->n_children; i++)
	{
		check_interrupts();
		if (!add_atoms(&forecast->children[i], builder, share * WEIGHTS(forecast)[i], list))
			return false;
	}
	return true;
}

/* If the component has a negligible tail on one side of the points, adds it as all on the other. */
static bool
pass_over(const Curve *component, const double *ends, double negligible, double weight,
		  Readings *sum)
{
	Readings at;
	double *whole;

	curve_read(component, ends, 2, false, &at);
	if (!(at.above[0] <= negligible || at.below[1] <= negligible))
		return false;
	whole = at.above[0] <= negligible ? sum->below : sum->above;
	for (int i = 0; i < MAX_READINGS; i++)
		whole[i] += weight;
	return true;
}

/*
 * A rounded pool is read at every cell that its widest component reaches, where most of the others
 * have long since ended. Its state is then the tail that is negligible, and a reading at the two
 * ends of a full batch shows which components can be passed over.
 */
static void
tlp_read(const Curve *curve, const double *x, int count, bool want_density, Readings *out)
{
	const double *negligible = curve->state;
	bool is_run = negligible != NULL && count == MAX_READINGS && !want_density &&
				  vectors->all_within(x, count, x[0], nextafter(x[count - 1], INFINITY));
	Readings part;

	check_interrupts();
	clear_readings(out, count);
	for (int i = 0; i < curve->n_children; i++)
	{
		const Curve *component = &curve->children[i];
		double weight = WEIGHTS(curve->forecast)[i];

		if (is_run &&
			pass_over(component, (double[]){x[0], x[count - 1]}, *negligible, weight, out))
			continue;
		curve_read(component, x, count, want_density, &part);
		vectors->mix(out, &part, count, weight);
	}
}

static bool
tlp_curve(Curve *curve, Builder *builder)
{
	curve->read = tlp_read;
	if (builder->exact_points)
	{
		double *negligible = take_memory(builder, sizeof(double));

		/* A variance weighs a tail by the square of the number of cells. */
		*negligible = builder->least_tail / MOST_POINTS / MOST_POINTS;
		builder->cuts_tails = true;
		curve->state = negligible;
	}
	return curve_open_children(curve, builder);
}

const Family tlp_family = {
	.name = "tlp",
	.n_arguments = 2,
	.arguments = {POOL_ARGUMENTS},
	.check = tlp_check,
	.prepare = tlp_prepare,
	.split = tlp_split,
	.quantile = tlp_quantile,
	.moments = tlp_moments,
	.crps = tlp_crps,
	.next_break = pool_next_break,
	.weigh = tlp_weigh,
	.quantiles = tlp_quantiles,
	.curve = tlp_curve,
	.atoms = tlp_atoms,
};
