/*
 * The far tails of a transformed forecast. Splits keep their logarithms at any distance, so how a
 * child's tail falls is read from the tail itself, whatever the child is made of.
 */
#include "forecast/leaf.h"
#include "forecast/wrappers/transformed.h"

/* So far out that only the leading term of a tail's logarithm is left. */
#define FAR 1e100
#define FARTHER 1e140

#define LOG_LARGEST 709.78
#define LOG_SMALLEST (-708.39)

/* The stretch of ln u over which a tail's slope is measured at an end of the doubles. */
#define BASELINE 64.0

/* With any atom at x. */
static double
log_tail(const Forecast *forecast, double x, Tail tail)
{
	Split split;

	forecast_split(forecast, x, WANT_TAILS | WANT_STRICT, &split);
	return wide_log(wide_add(tail == TAIL_UPPER ? split.above : split.below, split.mass));
}

double
exponential_rate(const Forecast *forecast, Tail tail)
{
	double sign = tail == TAIL_UPPER ? 1 : -1;
	double far;
	double farther;

	if (isfinite(tail == TAIL_UPPER ? forecast->upper : forecast->lower))
		return INFINITY;
	if (isfinite(forecast->tail_index[tail]))
		return 0;
	far = -log_tail(forecast, sign * FAR, tail) / FAR;
	farther = -log_tail(forecast, sign * FARTHER, tail) / FARTHER;
	if (farther > far * (1 + 1e-9))
		return INFINITY;
	return farther < far * (1 - 1e-9) ? 0 : fmax(farther, 0);
}

/*
 * Integrals go on beyond the last double as if the tail were a power. So if enough is left there to
 * matter to a variance, and it falls more slowly than it will in the end, that slope is the index.
 * An integral that lies mostly out there is then infinite.
 */
static double
index_of_exponential(const Forecast *child)
{
	double rate = exponential_rate(child, TAIL_UPPER);
	double step = isinf(rate) ? -BASELINE : BASELINE;
	double at_edge;
	double slope;

	if (rate == 0 || child->upper < LOG_LARGEST || (isfinite(rate) && child->period > 1))
		return rate;
	at_edge = log_tail(child, LOG_LARGEST, TAIL_UPPER);
	if (at_edge < -2.5 * LOG_LARGEST)
		return rate;
	slope = (at_edge - log_tail(child, LOG_LARGEST + step, TAIL_UPPER)) / step;
	return slope < rate * (1 - 1e-9) ? fmax(slope, 0) : rate;
}

double
transformed_tail_index(const Forecast *forecast)
{
	if (is_logarithm(forecast))
		return INFINITY;
	if (is_exponential(forecast))
		return index_of_exponential(forecast->children);
	return forecast->children->tail_index[TAIL_UPPER] * (MAP(forecast)->power + 1);
}

/* A child's tail beyond an end of the doubles, as a power of u: a line, in logarithms. */
typedef struct PowerTail
{
	double edge;  /* ln u */
	double start; /* of the tail there */
	double slope;
} PowerTail;

static bool
runs_out(const Forecast *forecast, double log_u)
{
	const Forecast *child = forecast->children;

	if (log_u > LOG_LARGEST)
		return child->upper == INFINITY;
	return log_u < LOG_SMALLEST && child->lower == 0 && forecast->choice != TRANSFORM_LOG1P;
}

static PowerTail
power_tail(const Forecast *child, Tail tail)
{
	double edge = tail == TAIL_UPPER ? LOG_LARGEST : LOG_SMALLEST;
	double step = copysign(BASELINE, edge);
	PowerTail line = {edge, log_tail(child, exp(edge), tail), -step};

	if (tail == TAIL_UPPER && isfinite(child->tail_index[tail]) && child->tail_index[tail] > 0)
		line.slope = -child->tail_index[tail];
	else if (line.start > -INFINITY)
		line.slope = fmax(log_tail(child, exp(edge - step), tail) - line.start, 0) / -step;
	return line;
}

bool
split_beyond_doubles(const Forecast *forecast, double x, Split *split)
{
	bool is_root = forecast->choice == TRANSFORM_SQRT;
	double log_u = is_root && (x < 1e-150 || x > 1e150) ? 2 * log(x) : is_root ? 0 : x;
	Tail tail = log_u > 0 ? TAIL_UPPER : TAIL_LOWER;
	PowerTail line;
	Wide beyond;
	Tails tails;

	if (MAP(forecast)->power < 0 || !runs_out(forecast, log_u))
		return false;
	line = power_tail(forecast->children, tail);
	beyond = wide_exp(fmin(line.start + line.slope * (log_u - line.edge), 0));
	tails = tails_from_below(beyond);
	set_tails(split, tail == TAIL_UPPER ? tails_swapped(tails) : tails);
	if (!(forecast->traits & TRAIT_DENSITY) || wide_is_zero(beyond))
		return true;
	split->density = per_unit(wide_scale(beyond, fabs(line.slope)), is_root ? x / 2 : 1);
	split->slope = is_root ? (2 * line.slope - 1) / x : line.slope;
	split->curvature = is_root ? -split->slope / x : 0;
	return true;
}

bool
quantile_beyond_doubles(const Forecast *forecast, Level level, double u, double *x)
{
	Tail tail = u > 1 ? TAIL_UPPER : TAIL_LOWER;
	PowerTail line;
	double fall;
	double log_u;

	if (MAP(forecast)->power < 0 || !(u >= 0) || (u > 1e-300 && u < 1e300) ||
		!runs_out(forecast, log(u)))
		return false;
	line = power_tail(forecast->children, tail);
	fall = tail == TAIL_UPPER ? wide_log_share(level.above, level.below)
							  : wide_log_share(level.below, level.above);
	fall -= line.start;
	if (!(fall < 0))
		return false;
	log_u = line.edge + copysign(fall / line.slope, line.edge);
	*x = is_logarithm(forecast) ? log_u : exp(log_u / 2);
	return true;
}
