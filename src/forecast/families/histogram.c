/* Probabilities of bins [a, b), each uniform inside. The last bin includes its end. */
#include "forecast/families/histogram.h"

#include "base/sort.h"

static void
check_edge(const double *edges, int i)
{
	if (i > 0 && edges[i] <= edges[i - 1])
		fail_with(
			FAIL_INVALID_PARAMETER,
			format_text("Edge %d is %s, but edge %d is %s.", i, number_text(edges[i - 1]), i + 1,
						number_text(edges[i])),
			"For bins in any order use dist_histogram_agg, and for bins of no width dist_categorical.",
			"edges must increase");
}

void
tidy_bins(DistArg *edges, DistArg *probs)
{
	if (probs->count == 0)
		fail(FAIL_INVALID_PARAMETER, "a histogram needs at least one bin");
	if (edges->count != probs->count + 1)
		fail_with(FAIL_ARRAY_SHAPE,
				  format_text("The lengths are %d for edges and %d for probs.", edges->count,
							  probs->count),
				  "List the lower edge of each bin, and then the upper edge of the last.",
				  "edges must have one element more than probs");
	for (int i = 0; i < edges->count; i++)
		check_edge(edges->numbers, i);
	normalize_shares("probs", probs->numbers, probs->count);

	if (isinf(edges->numbers[probs->count]) && probs->numbers[probs->count - 1] == 0)
		edges->count = probs->count--;
	if (isinf(edges->numbers[0]) && probs->numbers[0] == 0)
	{
		edges->numbers++;
		probs->numbers++;
		edges->count = probs->count--;
	}
}

static Dist *
histogram_check(DistArg *args)
{
	tidy_bins(&args[0], &args[1]);
	if (has_open_bin(&args[0]))
		return dist_make(FAMILY_OPEN_HISTOGRAM, (DistArg[MAX_ARGUMENTS]){args[0], args[1]});
	return NULL;
}

static void
histogram_prepare(Forecast *forecast)
{
	Cumulative *sums = cumulative_create(PROBS(forecast), BINS(forecast));

	forecast->prepared = sums;
	forecast->traits |= TRAIT_JUMPS;
	forecast->lower = EDGES(forecast)[sums->first];
	forecast->upper = EDGES(forecast)[sums->last + 1];
}

/* The search leaves out the last edge, which so falls in the last bin. */
static int
bin_of(const Forecast *forecast, double x)
{
	return count_at_most(EDGES(forecast), BINS(forecast), x) - 1;
}

static void
histogram_split(const Forecast *forecast, double x, unsigned want, Split *split)
{
	piece_split(bin_at(forecast, bin_of(forecast, x)), x, split);
}

static double
histogram_quantile(const Forecast *forecast, Level level)
{
	const Cumulative *sums = forecast->prepared;
	int i = cumulative_find(sums, level);
	Piece bin = bin_at(forecast, i);

	/* The edge itself, where the level is the CDF there but for rounding. */
	if (i < sums->last && level_reached((Tails){wide_of(bin.after), wide_of(sums->before[i + 1])},
										(Level){level.above, level.below}, DBL_EPSILON))
		return bin.to;
	return piece_quantile(bin, level);
}

static bool
histogram_moments(const Forecast *forecast, Moments *moments)
{
	MomentSum sum = {0};

	for (int i = 0; i < BINS(forecast); i++)
		moment_sum_add(&sum, PROBS(forecast)[i], piece_moments(bin_at(forecast, i)));
	*moments = moment_sum_result(&sum);
	return true;
}

static bool
histogram_crps(const Forecast *forecast, double y, double *crps)
{
	const Cumulative *sums = forecast->prepared;

	*crps = distance_to_support(forecast, y);
	for (int i = sums->first; i <= sums->last; i++)
		*crps += piece_crps(bin_at(forecast, i), y);
	return true;
}

static double
histogram_next_break(const Forecast *forecast, double x)
{
	return EDGES(forecast)[bin_of(forecast, x) + 1];
}

static void
histogram_read(const Curve *curve, const double *x, int count, bool want_density, Readings *out)
{
	Polyline *const *tails = curve->state;

	vectors->polyline(out->above, out->density, x, count, tails[TAIL_UPPER]);
	vectors->polyline(out->below, out->density, x, count, tails[TAIL_LOWER]);
}

static bool
histogram_curve(Curve *curve, Builder *builder)
{
	const Forecast *forecast = curve->forecast;
	const Cumulative *sums = forecast->prepared;
	const double *edges = EDGES(forecast);
	Polyline **tails = take_memory(builder, 2 * sizeof(Polyline *));

	if (!curve_set_kinks(curve, builder, edges + 1, BINS(forecast) - 1))
		return false;
	tails[TAIL_LOWER] = make_polyline(builder, edges, BINS(forecast));
	tails[TAIL_UPPER] = make_polyline(builder, edges, BINS(forecast));
	for (int bin = 0; bin < BINS(forecast); bin++)
	{
		double density = PROBS(forecast)[bin] / (edges[bin + 1] - edges[bin]);

		if (!(edges[bin + 1] - edges[bin] > 1e-100))
			return false;
		set_stroke(tails[TAIL_LOWER], bin, edges[bin], sums->before[bin], density);
		set_stroke(tails[TAIL_UPPER], bin, edges[bin + 1], sums->onward[bin + 1], -density);
	}
	curve->read = histogram_read;
	curve->state = tails;
	curve->grain = INFINITY;
	curve->has_ramp = true;
	curve->body[0] = forecast->lower;
	curve->body[1] = forecast->upper;
	return true;
}

const Family histogram_family = {
	.name = "histogram",
	.n_arguments = 2,
	.arguments = {{"edges", ARG_NUMBERS, DOMAIN_EXTENDED, .nulls = NULL_IS_OPEN_END},
				  {"probs", ARG_NUMBERS, DOMAIN_SHARE, .nulls = NULL_IF_ALL}},
	.check = histogram_check,
	.prepare = histogram_prepare,
	.split = histogram_split,
	.quantile = histogram_quantile,
	.moments = histogram_moments,
	.crps = histogram_crps,
	.next_break = histogram_next_break,
	.curve = histogram_curve,
};
