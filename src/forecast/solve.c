/*
 * First a search among the forecast's breaks finds the smooth piece that holds the quantile, or the
 * atom or the start of the flat stretch that is the quantile. Then Newton's method, kept within the
 * bracket, finds it in that piece.
 */
#include "forecast/solve.h"

#include "math/ordinal.h"
#include "forecast/family.h"
#include "forecast/level.h"

/* F(x) - level = gain - loss, where gain rises with x and loss falls. */
typedef struct Probe
{
	Wide gain;
	Wide loss;
	Wide slack;  /* how far the two may be apart by rounding alone */
	double rate; /* the derivative of ln(gain / loss) */
} Probe;

typedef struct Search
{
	const Forecast *forecast;
	Level level;
	double low; /* the quantile is in (low, high] */
	double high;
	int halvings;
} Search;

void
balance_add(Balance *balance, const Forecast *forecast, double x, double share)
{
	Split split;
	Wide *side;
	Wide density;

	if (forecast->family->weigh != NULL && isfinite(x))
	{
		check_interrupts();
		forecast->family->weigh(forecast, x, share, balance);
		return;
	}
	forecast_split(forecast, x, WANT_TAILS | WANT_DENSITY, &split);
	side = balance->strict ? &split.above : &split.below;
	*side = wide_add(*side, split.mass);
	density = wide_scale(split.density, share);
	if (wide_less(split.above, split.below))
	{
		balance->passed += share;
		balance->sinking = wide_add(balance->sinking, wide_scale(split.above, share));
		balance->sinking_density = wide_add(balance->sinking_density, density);
	}
	else
	{
		balance->ahead += share;
		balance->rising = wide_add(balance->rising, wide_scale(split.below, share));
		balance->rising_density = wide_add(balance->rising_density, density);
	}
}

static Probe
probe_at(const Search *search, double x, bool strict)
{
	bool upper = level_is_upper(search->level);
	Wide level = upper ? search->level.above : search->level.below;
	Wide slack = wide_add(wide_scale(level, LEVEL_TIE * (1 + fabs(level.exponent))),
						  wide_of(level_rounding(search->level)));
	Balance balance = {strict};
	Wide whole;
	Wide surplus;
	Wide deficit;
	Probe probe;

	balance_add(&balance, search->forecast, x, 1);
	whole = wide_of(upper ? balance.ahead : balance.passed);
	surplus = wide_subtract(whole, level);
	deficit = wide_subtract(level, whole);

	/* Where whole parts make up the level, the rest is decided by their tails, however thin. */
	if (!wide_is_zero(whole) && wide_less(wide_add(surplus, deficit), slack))
	{
		surplus = deficit = WIDE_ZERO;
		slack = wide_scale(balance.sinking, LEVEL_TIE);
	}
	probe.gain = wide_add(balance.rising, upper ? deficit : surplus);
	probe.loss = wide_add(balance.sinking, upper ? surplus : deficit);
	probe.slack = slack;
	probe.rate = wide_ratio(balance.rising_density, probe.gain) +
				 wide_ratio(balance.sinking_density, probe.loss);
	return probe;
}

static bool
reaches(const Search *search, double x)
{
	Probe probe = probe_at(search, x, false);

	return !wide_less(wide_add(probe.gain, probe.slack), probe.loss);
}

static bool
is_inside(const Search *search, double x)
{
	return x > search->low && x < search->high;
}

/* The plain midpoint suits most brackets; the ordinal one bounds the steps for the others. */
static double
halve(Search *search)
{
	double middle = 0.5 * search->low + 0.5 * search->high;

	if (search->halvings++ % 4 != 3 && is_inside(search, middle))
		return middle;
	return ordinal_middle(search->low, search->high);
}

/* Strides away from the guess, then bisects, until no break is left inside the bracket. */
static void
find_piece(Search *search, double x)
{
	const Forecast *forecast = search->forecast;
	double stride = 0;
	double end;

	while ((end = forecast_next_break(forecast, search->low)) < search->high)
	{
		double next;
		bool reached;

		if (!is_inside(search, x))
			x = halve(search);
		next = forecast_next_break(forecast, x);
		if (stride == 0)
			stride = next - x;
		else if (next < search->high)
			x = next;

		reached = reaches(search, x);
		*(reached ? &search->high : &search->low) = x;
		stride *= 4;
		x = search->halvings > 0 ? NAN : reached ? x - stride : x + stride;
	}
	search->high = end;
}

static double
solve_in_piece(Search *search, double x)
{
	double last_step = INFINITY;
	double older_step = INFINITY;

	for (;;)
	{
		Probe probe;
		double miss;
		double step;

		if (!is_inside(search, x))
			x = halve(search);
		if (!is_inside(search, x))
			return search->low == -INFINITY ? search->low : search->high;

		probe = probe_at(search, x, false);
		miss = wide_log(wide_divide(probe.gain, probe.loss));
		*(wide_less(probe.gain, probe.loss) ? &search->low : &search->high) = x;
		step = isfinite(probe.rate) ? -miss / probe.rate : NAN;
		if (isfinite(step) && fabs(miss) < 1e-3 &&
			(fabs(miss) <= 2 * DBL_EPSILON || fabs(step) <= DBL_EPSILON * fabs(x)))
			return is_inside(search, x + step) ? x + step : x;

		/* Steps that do not shrink give way to bisection. */
		if (fabs(step) < 0.5 * older_step && is_inside(search, x + step))
		{
			older_step = last_step;
			last_step = fabs(step);
			x += step;
		}
		else
		{
			older_step = last_step = search->high - search->low;
			x = NAN;
		}
	}
}

double
solve_quantile(const Forecast *forecast, Level level, double guess)
{
	Search search = {forecast, level, forecast->lower, forecast->upper};

	if (search.low >= search.high ||
		((forecast->traits & TRAIT_ATOMS) && isfinite(search.low) && reaches(&search, search.low)))
		return search.low;

	find_piece(&search, guess);
	if (!(forecast->traits & TRAIT_DENSITY))
		return search.high;
	if (isfinite(search.high) && (search.high < forecast->upper || forecast->traits & TRAIT_ATOMS))
	{
		Probe before = probe_at(&search, search.high, true);

		if (!wide_less(wide_add(before.loss, before.slack), before.gain))
			return search.high;
	}
	return solve_in_piece(&search, guess);
}
