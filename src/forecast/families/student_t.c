/* Student's t. P(|T| > t) is the incomplete beta function of df / (df + t^2). */
#include "math/incomplete.h"
#include "forecast/leaf.h"

#define LOCATION(forecast) ((forecast)->param[0])
#define SCALE(forecast) ((forecast)->param[1])
#define DF(forecast) ((forecast)->param[2])

static Dist *
student_t_check(DistArg *args)
{
	if (args[2].number == INFINITY)
		return dist_make_normal(args[0].number, args[1].number);
	return point_if_no_scale(args);
}

static void
student_t_prepare(Forecast *forecast)
{
	forecast->tail_index[TAIL_LOWER] = forecast->tail_index[TAIL_UPPER] = DF(forecast);
}

/* Half of the smallest double is zero, which is no shape. */
static double
half_of(double df)
{
	return fmax(0.5 * df, DBL_TRUE_MIN);
}

/* x = df / (df + t^2) and y = t^2 / (df + t^2) */
static Shares
shares_at(Logged t, double df)
{
	double square = t.value * t.value;

	return shares_of_odds(isnormal(square) ? logged_ratio(df, square)
										   : logged_exp(log(df) - 2 * t.log));
}

static Wide
standard_density(Shares at, double df)
{
	return wide_make(gamma_half_step(half_of(df)) / (ROOT_PI * sqrt(df)),
					 0.5 * (df + 1) * at.x.log);
}

static void
student_t_split(const Forecast *forecast, double x, unsigned want, Split *split)
{
	double scale = SCALE(forecast);
	double df = DF(forecast);
	Logged t = standard_distance(x, LOCATION(forecast), scale);
	Shares at = shares_at(t, df);

	if (want & WANT_TAILS)
	{
		Tails tails = tails_from_below(wide_scale(beta_tails(at, half_of(df), 0.5).below, 0.5));

		set_tails(split, x <= LOCATION(forecast) ? tails : tails_swapped(tails));
	}
	if (want & WANT_DENSITY)
		split->density = per_unit(standard_density(at, df), scale);
	if (want & WANT_SLOPES)
	{
		double steepness = (df + 1) / (df / t.value + t.value) / scale;

		split->slope = x < LOCATION(forecast) ? steepness : -steepness;
		split->curvature = (df + 1) / df * at.x.value * (at.y.value - at.x.value) / scale / scale;
	}
}

static double
student_t_quantile(const Forecast *forecast, Level level)
{
	bool upper = level_is_upper(level);
	Tails outside = tails_from_below(wide_scale(upper ? level.above : level.below, 2));
	double distance;
	Shares at;

	if (wide_is_zero(outside.above))
		return LOCATION(forecast);
	at = beta_inverse(outside, half_of(DF(forecast)), 0.5);
	distance =
		scale_logged(logged_exp(0.5 * (log(DF(forecast)) + at.y.log - at.x.log)), SCALE(forecast));
	return LOCATION(forecast) + (upper ? distance : -distance);
}

static bool
student_t_moments(const Forecast *forecast, Moments *moments)
{
	double df = DF(forecast);
	double scale = SCALE(forecast);

	if (df <= 1)
		*moments = (Moments){NAN, NAN};
	else
		*moments =
			(Moments){LOCATION(forecast), df <= 2 ? INFINITY : df / (df - 2) * long_square(scale)};
	return true;
}

/*
 * The usual formula for df > 1. The integral is analytic in df down to 1/2, so the formula holds
 * there too, although the mean does not exist.
 */
static double
standard_crps(double t, double df)
{
	Shares at = shares_at(logged_of(t), df);
	double step = gamma_half_step(0.5 * df);
	double inside = wide_value(beta_tails(at, 0.5 * df, 0.5).above);
	double rest = exp(0.5 * (df - 1) * at.x.log) - step / gamma_half_step(df - 0.5);

	return t * inside + 2 / ROOT_PI * step * (sqrt(df) / (df - 1)) * rest;
}

static bool
student_t_crps(const Forecast *forecast, double y, double *crps)
{
	double t = fabs(standardize(y, LOCATION(forecast), SCALE(forecast)));

	if (DF(forecast) <= 0.5)
		*crps = INFINITY;
	else if (t == INFINITY)
		*crps = fabs(y - LOCATION(forecast));
	else
		*crps = SCALE(forecast) * across_pole(standard_crps, t, DF(forecast), 1);
	return true;
}

static void
student_t_read(const Curve *curve, const double *x, int count, bool want_density, Readings *out)
{
	const Forecast *forecast = curve->forecast;
	double rate = 1 / SCALE(forecast);
	double df = DF(forecast);
	double t[MAX_READINGS];

	for (int i = 0; i < count; i++)
	{
		double distance = fabs(x[i] - LOCATION(forecast)) * rate;

		t[i] = distance < 1e-100 ? 1e-100 : distance > 1e150 ? 1e150 : distance;
		out->below[i] = df / (df + t[i] * t[i]);
		out->above[i] = t[i] * t[i] / (df + t[i] * t[i]);
	}
	vectors->beta(out, out->below, out->above, count, beta_fraction(0.5 * df, 0.5));
	for (int i = 0; i < count; i++)
	{
		double tail = 0.5 * out->below[i];

		out->below[i] = x[i] <= LOCATION(forecast) ? tail : 1 - tail;
		out->above[i] = x[i] <= LOCATION(forecast) ? 1 - tail : tail;
		out->density[i] *= rate / t[i];
	}
}

static bool
student_t_curve(Curve *curve, Builder *builder)
{
	const Forecast *forecast = curve->forecast;

	curve->read = student_t_read;
	return DF(forecast) >= 0.5 && beta_fraction(0.5 * DF(forecast), 0.5) != NULL &&
		   curve_about(curve, LOCATION(forecast), SCALE(forecast) * (1 + 2 / DF(forecast)));
}

const Family student_t_family = {
	.name = "student_t",
	.n_arguments = 3,
	.arguments = {{"location", ARG_NUMBER, DOMAIN_FINITE},
				  {"scale", ARG_NUMBER, DOMAIN_NON_NEGATIVE},
				  {"df", ARG_NUMBER, DOMAIN_POSITIVE_EXTENDED}},
	.check = student_t_check,
	.prepare = student_t_prepare,
	.split = student_t_split,
	.quantile = student_t_quantile,
	.moments = student_t_moments,
	.crps = student_t_crps,
	.curve = student_t_curve,
};
