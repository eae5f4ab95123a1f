/* The uniform distribution. Like a histogram's last bin, it includes its upper end. */
#include "forecast/leaf.h"
#include "forecast/piece.h"

#define LOWER(forecast) ((forecast)->param[0])
#define UPPER(forecast) ((forecast)->param[1])

static Dist *
uniform_check(DistArg *args)
{
	if (args[0].number >= args[1].number)
		fail_with(FAIL_INVALID_PARAMETER,
				  format_text("The bounds are %s and %s.", number_text(args[0].number),
							  number_text(args[1].number)),
				  args[0].number == args[1].number ? "Use dist_point for a forecast with no spread."
												   : NULL,
				  "lower must be less than upper");
	return NULL;
}

static void
uniform_prepare(Forecast *forecast)
{
	forecast->lower = LOWER(forecast);
	forecast->upper = UPPER(forecast);
	forecast->traits |= TRAIT_JUMPS;
}

static Piece
whole(const Forecast *forecast)
{
	return (Piece){.from = LOWER(forecast), .to = UPPER(forecast), .share = 1};
}

static void
uniform_split(const Forecast *forecast, double x, unsigned want, Split *split)
{
	piece_split(whole(forecast), x, split);
}

static double
uniform_quantile(const Forecast *forecast, Level level)
{
	return piece_quantile(whole(forecast), level);
}

static bool
uniform_moments(const Forecast *forecast, Moments *moments)
{
	*moments = piece_moments(whole(forecast));
	return true;
}

static bool
uniform_crps(const Forecast *forecast, double y, double *crps)
{
	*crps = piece_crps(whole(forecast), y) + distance_to_support(forecast, y);
	return true;
}

static void
uniform_read(const Curve *curve, const double *x, int count, bool want_density, Readings *out)
{
	const Forecast *forecast = curve->forecast;
	double rate = 1 / (UPPER(forecast) - LOWER(forecast));

	for (int i = 0; i < count; i++)
	{
		out->below[i] = (x[i] - LOWER(forecast)) * rate;
		out->above[i] = (UPPER(forecast) - x[i]) * rate;
		out->density[i] = rate;
	}
}

static bool
uniform_curve(Curve *curve, Builder *builder)
{
	const Forecast *forecast = curve->forecast;

	curve->read = uniform_read;
	curve->body[0] = LOWER(forecast);
	curve->body[1] = UPPER(forecast);
	return UPPER(forecast) - LOWER(forecast) > 1e-100;
}

const Family uniform_family = {
	.name = "uniform",
	.n_arguments = 2,
	.arguments = {{"lower", ARG_NUMBER, DOMAIN_FINITE}, {"upper", ARG_NUMBER, DOMAIN_FINITE}},
	.check = uniform_check,
	.prepare = uniform_prepare,
	.split = uniform_split,
	.quantile = uniform_quantile,
	.moments = uniform_moments,
	.crps = uniform_crps,
	.curve = uniform_curve,
};
