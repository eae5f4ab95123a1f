/* A transformed forecast at many points: its child, read at their preimages. */
#include "forecast/wrappers/transformed.h"

#include <float.h>

/* A child is read no further out than this, and no nearer to zero than its reciprocal. */
#define LARGEST_PREIMAGE 1e100

/* A wider clearance would cost digits beside the smaller atoms. */
#define LARGEST_OFFSET 1000

/* An exponential gives weight to tails that would be nothing on the child's own scale. */
static double
child_least_tail(const Forecast *forecast, const Builder *builder)
{
	return is_exponential(forecast) ? fmin(builder->least_tail, 1e-280) : builder->least_tail;
}

bool
transformed_atoms(const Forecast *forecast, Builder *builder, double share, Breaks *list)
{
	double least_tail = builder->least_tail;
	int first = list->count;
	bool listed;

	builder->least_tail = child_least_tail(forecast, builder);
	listed = add_atoms(forecast->children, builder, share, list);
	builder->least_tail = least_tail;
	for (int i = first; listed && i < list->count; i++)
	{
		check_interrupts_at(i);
		list->at[i].x = map_outward(MAP(forecast), list->at[i].x);
		listed = isfinite(list->at[i].x);
	}
	return listed;
}

static inline double
within(double x, double least, double most)
{
	return x < least ? least : x > most ? most : x;
}

static void
read_preimages(const Forecast *forecast, const double *x, int count, double *u)
{
	const Map *map = MAP(forecast);
	double least = map_outward(map, fmax(map->start, -LARGEST_PREIMAGE));
	double most = map_outward(map, LARGEST_PREIMAGE);
	double inside[MAX_READINGS] = {0};

	if (forecast->choice == TRANSFORM_LOG)
		least = -most;
	else if (is_exponential(forecast))
		least = fmax(nextafter(least, INFINITY), least + DBL_MIN);
	for (int i = 0; i < count; i++)
		inside[i] = within(x[i], least, most);

	if (forecast->choice == TRANSFORM_LOG)
		vectors->exp(u, inside, count);
	else if (forecast->choice == TRANSFORM_EXP)
		vectors->log(u, inside, count);
	else
		for (int i = 0; i < count; i++)
			u[i] = map->inward(inside[i]);
}

static void
transformed_read(const Curve *curve, const double *x, int count, bool want_density, Readings *out)
{
	const Forecast *forecast = curve->forecast;
	const Map *map = MAP(forecast);
	double u[MAX_READINGS];

	read_preimages(forecast, x, count, u);
	curve_read(curve->children, u, count, want_density, out);
	for (int i = 0; want_density && i < count; i++)
	{
		if (is_logarithm(forecast))
			out->density[i] *= forecast->choice == TRANSFORM_LOG ? u[i] : 1 + u[i];
		else if (x[i] <= map->floor)
			out->density[i] = 0;
		else if (is_exponential(forecast))
			out->density[i] /= x[i] - map->floor;
		else
			out->density[i] *= (map->power + 1) * u[i] / x[i];
	}
}

static bool
transformed_breaks(const Curve *curve, Builder *builder, double from, double to, Breaks *list)
{
	const Map *map = MAP(curve->forecast);
	double ends[MAX_READINGS];
	int first = list->count;
	int kept = first;

	read_preimages(curve->forecast, (double[]){from, to}, 2, ends);
	if (!curve_add_breaks(curve->children, builder, ends[0] - 1e-9 * (1 + fabs(ends[0])),
						  ends[1] + 1e-9 * (1 + fabs(ends[1])), list))
		return false;
	for (int i = first; i < list->count; i++)
	{
		check_interrupts_at(i);
		list->at[kept] = (Break){map_outward(map, list->at[i].x), list->at[i].mass};
		kept += isfinite(list->at[kept].x);
	}
	list->count = kept;
	return true;
}

/* Whether all but a negligible tail lies where the child will be read. */
static bool
is_within_reach(const Forecast *forecast, const Builder *builder)
{
	const Forecast *child = forecast->children;
	double nearest = -INFINITY;

	if (forecast->choice == TRANSFORM_LOG || forecast->choice == TRANSFORM_SQRT)
		nearest = child->lower >= 0 ? 1 / LARGEST_PREIMAGE : nearest;
	else if (is_exponential(forecast))
		nearest = forecast->choice == TRANSFORM_EXP ? log(DBL_MIN) : log(DBL_EPSILON);
	if (child->lower < nearest)
	{
		Split split;

		forecast_split(child, nearest, WANT_TAILS, &split);
		if (wide_value(split.below) - (child->lower == 0 ? forecast_cdf(child, 0) : 0) >
			fmax(builder->least_tail, 1e-25))
			return false;
	}
	return child->tail_index[TAIL_UPPER] > 1;
}

/* Widens the clearance to the rounding of each of the child's atoms, as it shows on this scale. */
static bool
clear_exponential_atoms(Curve *curve, Builder *builder)
{
	Breaks list = {0};

	if (!curve_add_breaks(curve->children, builder, -LARGEST_PREIMAGE, LARGEST_PREIMAGE, &list))
		return false;
	for (int i = 0; i < list.count; i++)
		if (list.at[i].mass > 0)
			curve->offset = fmax(curve->offset, 2 * fabs(list.at[i].x) * exp(list.at[i].x));
	return curve->offset < LARGEST_OFFSET;
}

/*
 * A point that is clear of an atom here must be clear of it on the child's scale. An exponential
 * loses that, and so does a logarithm near zero, unless the clearance grows.
 */
static bool
keeps_clearance(Curve *curve, Builder *builder)
{
	const Forecast *forecast = curve->forecast;
	bool has_atoms = forecast->children->traits & TRAIT_ATOMS;

	if (has_atoms && (builder->exact_points || curve->offset > 0))
		return false;
	curve->offset = forecast->choice == TRANSFORM_LOG;
	return !has_atoms || !is_exponential(forecast) || clear_exponential_atoms(curve, builder);
}

bool
transformed_curve(Curve *curve, Builder *builder)
{
	const Forecast *forecast = curve->forecast;
	double least_tail = builder->least_tail;
	double *body = curve->body;
	bool opened;

	if (forecast->lower == forecast->upper || !is_within_reach(forecast, builder))
		return false;
	builder->least_tail = child_least_tail(forecast, builder);
	opened = curve_open_children(curve, builder);
	builder->least_tail = least_tail;

	/* The way back would lose digits to a child that is far from zero, or an exponential to 1. */
	if (!opened || !keeps_clearance(curve, builder) || fabs(body[0]) > 1e4 * (body[1] - body[0]) ||
		(is_exponential(forecast) && !(body[1] - body[0] > 1e-3 && body[1] - body[0] < 21)))
		return false;
	if (forecast->choice == TRANSFORM_LOG && body[0] <= 0)
		body[0] = forecast_quantile(forecast->children, level_of(BEYOND_BODY));
	else
		body[1] = fmax(body[1], MAP(forecast)->start + (body[1] - body[0]) / 2);
	for (int end = 0; end < 2; end++)
		body[end] = map_outward(MAP(forecast), body[end]);
	curve->read = transformed_read;
	curve->add_breaks = transformed_breaks;
	curve->grain = 0;
	curve->has_ramp |= isfinite(forecast->lower);
	return body[1] - body[0] > 1e-100;
}
