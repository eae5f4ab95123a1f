/*
 * The generalized pool at many points. Each link is a function of the two tails: the normal score,
 * the log odds, -ln F = ln(1 + odds against), or the odds against.
 */
#include "forecast/link.h"
#include "forecast/pools/pool.h"

/* What the components must keep of their tails, and how far a reading is then trusted. */
#define LEAST_CUT_TAIL 1e-60
#define TRUSTED_IF_CUT 1e-47
#define TRUSTED 1e-280

typedef struct Limits
{
	double trusted; /* a component's thinner tail is raised to this */
	double least;   /* a pool's tail that is thinner even so is as good as zero */
} Limits;

/* Also turns the density into the rate at which the value changes. */
static void
apply_link(Link link, Readings *at, int count, bool want_density, double *values)
{
	Readings standard;

	if (link == LINK_PROBIT)
	{
		vectors->normal_scores(values, at, count);
		if (want_density)
			vectors->normal(&standard, values, count, 0, 1);
		for (int i = 0; want_density && i < count; i++)
			at->density[i] /= standard.density[i];
		return;
	}
	for (int i = 0; i < count; i++)
	{
		double odds = at->above[i] / at->below[i];

		values[i] = link == LINK_GEOMETRIC ? 1 + odds : odds;
		at->density[i] /= at->below[i] * (link == LINK_LOGIT ? at->above[i] : 1);
		at->density[i] /= link == LINK_HARMONIC ? at->below[i] : 1;
		at->above[i] = odds;
	}
	if (link != LINK_HARMONIC)
		vectors->log(values, values, count);

	/* The rounding of the sum cancels between its logarithm and its excess over 1. */
	for (int i = 0; link == LINK_GEOMETRIC && i < count; i++)
	{
		double excess = (1 + at->above[i]) - 1;

		values[i] = at->above[i] * (excess == 0 ? 1 : values[i] / excess);
	}
}

static void
invert_link(Link link, double *sums, const double *rates, int count, Readings *out)
{
	if (link == LINK_PROBIT)
		vectors->normal(out, sums, count, 0, 1);
	else if (link == LINK_GEOMETRIC)
		vectors->exponential(out, sums, count);
	else if (link == LINK_LOGIT)
		vectors->logistic(out, sums, count, 0, 1);

	for (int i = 0; i < count; i++)
	{
		if (link == LINK_GEOMETRIC || link == LINK_LOGIT)
			swap_tails(out, i);
		else if (link == LINK_HARMONIC)
		{
			out->below[i] = 1 / (1 + sums[i]);
			out->above[i] = sums[i] < 1e300 ? sums[i] * out->below[i] : 1;
			out->density[i] = out->below[i] * out->below[i];
		}
		out->density[i] *= rates[i];
	}
}

static void
read_exactly(const Forecast *forecast, const double *x, int i, Readings *out)
{
	Split split;

	forecast_split(forecast, x[i], WANT_TAILS | WANT_DENSITY | WANT_STRICT, &split);
	out->below[i] = wide_value(wide_add(split.below, split.mass));
	out->above[i] = wide_value(split.above);
	out->density[i] = wide_value(split.density);
}

/* Where a tail was raised and that matters, the scalar code has the range that doubles lack. */
static void
glp_read(const Curve *curve, const double *x, int count, bool want_density, Readings *out)
{
	const Forecast *forecast = curve->forecast;
	const Limits *limits = curve->state;
	double least[2] = {limits->trusted, link_is_two_sided(forecast->link) ? limits->trusted : 0};
	double sums[MAX_READINGS];
	double rates[MAX_READINGS];
	double values[MAX_READINGS];
	double raised[2][MAX_READINGS];

	for (int i = 0; i < count; i++)
		sums[i] = rates[i] = raised[TAIL_LOWER][i] = raised[TAIL_UPPER][i] = 0;
	for (int j = 0; j < curve->n_children; j++)
	{
		double weight = WEIGHTS(forecast)[j];

		check_interrupts();
		curve_read(&curve->children[j], x, count, want_density, out);
		for (int i = 0; i < count; i++)
		{
			raised[TAIL_LOWER][i] += out->below[i] < least[TAIL_LOWER] ? 1 : 0;
			raised[TAIL_UPPER][i] += out->above[i] < least[TAIL_UPPER] ? 1 : 0;
			out->below[i] = out->below[i] < least[TAIL_LOWER] ? least[TAIL_LOWER] : out->below[i];
			out->above[i] = out->above[i] < least[TAIL_UPPER] ? least[TAIL_UPPER] : out->above[i];
		}
		apply_link(forecast->link, out, count, want_density, values);
		for (int i = 0; i < count; i++)
		{
			sums[i] += weight * values[i];
			rates[i] += weight * out->density[i];
		}
	}
	invert_link(forecast->link, sums, rates, count, out);

	for (int i = 0; i < count; i++)
	{
		bool low = raised[TAIL_LOWER][i] > 0;
		bool high = raised[TAIL_UPPER][i] > 0;

		if ((!low && !high) || x[i] < forecast->lower || x[i] >= forecast->upper)
			continue;
		if (low == high || (low ? out->below[i] : out->above[i]) > limits->least)
			read_exactly(forecast, x, i, out);
		else
			(low ? out->below : out->above)[i] = out->density[i] = 0;
	}
}

bool
glp_curve(Curve *curve, Builder *builder)
{
	Limits *limits = take_memory(builder, sizeof(Limits));
	double total = 0;
	bool opened;

	for (int i = 0; i < curve->forecast->n_children; i++)
		total += WEIGHTS(curve->forecast)[i];
	limits->least = builder->least_tail;
	builder->least_tail = LEAST_CUT_TAIL;
	builder->cuts_tails = false;
	opened = total > 0.01 && total < 100 && curve_open_children(curve, builder);
	limits->trusted = builder->cuts_tails ? TRUSTED_IF_CUT : TRUSTED;
	builder->least_tail = limits->least;
	builder->cuts_tails = true;
	curve->read = glp_read;
	curve->state = limits;
	sharpen_grain(curve, 3 * fmax(1, total));
	return opened;
}
