/* Opening and reading a curve, and the cases that every family would otherwise repeat. */
#include "forecast/curve/curve.h"

#include <string.h>

#include "forecast/family.h"

/* Beyond this, squares and ladders of distances would leave the range of doubles. */
#define LARGEST_PLACE 1e100

bool
add_atoms(const Forecast *forecast, Builder *builder, double share, Breaks *list)
{
	int64_t room = builder->room;
	int count = list->count;

	if (forecast->traits == TRAIT_ATOMS && forecast->family->atoms != NULL &&
		forecast->family->atoms(forecast, builder, share, list))
		return true;
	builder->room = room;
	list->count = count;
	return false;
}

bool
curve_open(Curve *curve, const Forecast *forecast, Builder *builder)
{
	const Forecast *lifted = lift_rounding(forecast, &builder->scratch);
	Breaks atoms = {0};

	*curve = (Curve){.forecast = lifted != NULL ? lifted : forecast};
	if (add_atoms(forecast, builder, 1, &atoms))
		steps_curve(curve, builder, &atoms);
	else if (curve->forecast->family->curve == NULL ||
			 !curve->forecast->family->curve(curve, builder))
		return false;
	if (!(curve->body[0] > -LARGEST_PLACE && curve->body[1] < LARGEST_PLACE) ||
		(atoms.count > 0 &&
		 !(atoms.at[0].x > -LARGEST_PLACE && atoms.at[atoms.count - 1].x < LARGEST_PLACE)))
		return false;
	for (int end = 0; end < 2; end++)
	{
		double x = curve->body[end];

		curve->body[end] = x < forecast->lower   ? forecast->lower
						   : x > forecast->upper ? forecast->upper
												 : x;
	}
	return curve->body[0] > -LARGEST_PLACE && curve->body[1] < LARGEST_PLACE;
}

bool
curve_open_children(Curve *curve, Builder *builder)
{
	const Forecast *forecast = curve->forecast;

	curve->children = take_memory(builder, forecast->n_children * sizeof(Curve));
	curve->n_children = forecast->n_children;
	curve->body[0] = INFINITY;
	curve->body[1] = -INFINITY;
	curve->grain = INFINITY;
	for (int i = 0; i < forecast->n_children; i++)
	{
		Curve *child = &curve->children[i];

		check_interrupts();
		if (!curve_open(child, &forecast->children[i], builder))
			return false;
		curve->body[0] = child->body[0] < curve->body[0] ? child->body[0] : curve->body[0];
		curve->body[1] = child->body[1] > curve->body[1] ? child->body[1] : curve->body[1];
		curve->grain = child->grain < curve->grain ? child->grain : curve->grain;
		curve->offset = child->offset > curve->offset ? child->offset : curve->offset;
		curve->has_ramp |= child->has_ramp;
	}
	return true;
}

void
curve_read(const Curve *curve, const double *x, int count, bool want_density, Readings *out)
{
	double lower = curve->forecast->lower;
	double upper = curve->forecast->upper;

	curve->read(curve, x, count, want_density, out);
	if (!(lower > -INFINITY || upper < INFINITY) || vectors->all_within(x, count, lower, upper))
		return;
	for (int i = 0; i < count; i++)
		if (x[i] < lower || x[i] >= upper)
		{
			out->below[i] = x[i] >= upper;
			out->above[i] = x[i] < upper;
			out->density[i] = 0;
		}
}

bool
curve_add_breaks(const Curve *curve, Builder *builder, double from, double to, Breaks *list)
{
	const Forecast *forecast = curve->forecast;
	double ends[] = {forecast->lower, forecast->upper};

	for (int end = 0; end < 2; end++)
		if (ends[end] >= from && ends[end] <= to)
			*breaks_extend(list, &builder->scratch, 1) =
				(Break){ends[end], forecast->traits & TRAIT_ATOMS};
	from = from > ends[0] ? from : ends[0];
	to = to < ends[1] ? to : ends[1];
	if (from >= to)
		return true;
	if (curve->add_breaks != NULL)
		return curve->add_breaks(curve, builder, from, to, list);

	if (curve->breaks.count > 0)
		memcpy(breaks_extend(list, &builder->scratch, curve->breaks.count), curve->breaks.at,
			   curve->breaks.count * sizeof(Break));
	for (int i = 0; i < curve->n_children; i++)
	{
		int before = list->count;
		int added;

		if (!curve_add_breaks(&curve->children[i], builder, from, to, list))
			return false;

		/* Components often share their bins. */
		added = list->count - before;
		if (added > 0 && added <= before &&
			memcmp(list->at + before - added, list->at + before, added * sizeof(Break)) == 0)
			list->count = before;
	}
	return true;
}

bool
curve_set_kinks(Curve *curve, Builder *builder, const double *x, int count)
{
	if (!take_room(builder, count))
		return false;
	curve->breaks = (Breaks){take_memory(builder, count * sizeof(Break)), count, count};
	for (int i = 0; i < count; i++)
		curve->breaks.at[i] = (Break){x[i], 0};
	return true;
}

Polyline *
make_polyline(Builder *builder, const double *knots, int count)
{
	Polyline *line = take_memory(builder, sizeof(Polyline) + (count + 1) * sizeof(Stroke));

	line->count = count;
	for (int i = 1; i < count; i++)
		line->strokes[i].start = knots[i];
	line->strokes[0].start = line->strokes[count].start = NAN;
	return line;
}

void
read_normal_scores(const Polyline *line, const double *x, int count, bool want_density,
				   Readings *out)
{
	_Alignas(64) double z[MAX_READINGS];
	_Alignas(64) double rates[MAX_READINGS];

	vectors->polyline(z, rates, x, count, line);
	vectors->normal(out, z, count, 0, 1);
	for (int i = 0; want_density && i < count; i++)
		out->density[i] *= rates[i];
}
