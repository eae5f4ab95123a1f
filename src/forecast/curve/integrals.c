/*
 * A first reading, over the body and a ladder of points beyond it, bounds the results from below
 * and shows how far out they reach. Within that reach, steps are summed, and a density is
 * integrated in panels.
 */
#include "forecast/curve/panels.h"

#define LEAST_TAIL 1e-25

/* Relative to a result: what may be left beyond the reach. */
#define NEGLIGIBLE 1e-9

#define BODY_POINTS 16

/* The rungs lie at 1/8, 1/4, 1/2 and so on of the body's width beyond it. */
#define SHORT_LADDER 8
#define LONG_LADDER 56

typedef struct Outline
{
	Readings at;
	double x[BODY_POINTS + 2 * LONG_LADDER];
	int rungs; /* on each side */
	int count;
	double least_crps;
	double least_spread; /* of the mean distance from the median, and so of the stddev */
} Outline;

static void
read_outline(Outline *outline, const Curve *curve, const Integrals *integrals, int rungs)
{
	double width = curve->body[1] - curve->body[0];
	double *body = outline->x + rungs;
	double distance = width / 8;

	outline->rungs = rungs;
	outline->count = BODY_POINTS + 2 * rungs;
	for (int i = 0; i < BODY_POINTS; i++)
		body[i] = curve->body[0] + width * i / (BODY_POINTS - 1);
	for (int i = 0; i < rungs; i++, distance *= 2)
	{
		body[-1 - i] = curve->body[0] - distance;
		body[BODY_POINTS + i] = curve->body[1] + distance;
	}
	curve_read(curve, outline->x, outline->count, false, &outline->at);

	outline->least_crps = outline->least_spread = 0;
	for (int i = 1; i < outline->count; i++)
	{
		double below = outline->at.below[i - 1];
		double above = outline->at.above[i];
		double from = outline->x[i - 1];
		double to = outline->x[i];

		outline->least_spread += (to - from) * (below < above ? below : above);
		outline->least_crps += step_crps(integrals, from, to, below, above);
	}
}

/*
 * The nearest rung on one side beyond which all is negligible, or -1. The tail only falls, so each
 * reading bounds the stretch that it begins. The last stands for the rest of the line.
 */
static int
last_rung(const Outline *outline, const Forecast *forecast, const Integrals *integrals, Tail side)
{
	int outwards = side == TAIL_UPPER ? 1 : -1;
	int inner = side == TAIL_UPPER ? outline->rungs + BODY_POINTS - 1 : outline->rungs;
	const double *tails = side == TAIL_UPPER ? outline->at.above : outline->at.below;
	double far_end = side == TAIL_UPPER ? forecast->upper : forecast->lower;
	double centre = outline->x[outline->count / 2];
	double crps = 0;
	double moment = 0;
	int found = -1;

	for (int rung = outline->rungs, i = inner + outwards * rung; rung >= 0; rung--, i -= outwards)
	{
		double end = rung < outline->rungs ? outline->x[i + outwards]
					 : isfinite(far_end)   ? far_end
										   : centre + 16 * (outline->x[i] - centre);
		double area = tails[i] > 0 ? tails[i] * fabs(end - outline->x[i]) : 0;
		bool before_y = outwards * (integrals->y - outline->x[i]) > 0;

		crps += area * (before_y ? 2 : tails[i]);
		moment += area > 0 ? 2 * area * (fabs(end - centre) + fabs(outline->x[inner] - centre)) : 0;
		if ((integrals->want_crps && !(crps <= NEGLIGIBLE * outline->least_crps)) ||
			(integrals->want_moments &&
			 !(moment <= NEGLIGIBLE * outline->least_spread * outline->least_spread)))
			break;
		found = i;
	}
	return found;
}

static bool
find_reach(Outline *outline, const Curve *curve, const Integrals *integrals, int *ends)
{
	double width = curve->body[1] - curve->body[0];

	if (!(width > 1e-100 + 1e-6 * (fabs(curve->body[0]) + fabs(curve->body[1]))))
		return false;
	for (int rungs = SHORT_LADDER; rungs <= LONG_LADDER; rungs += LONG_LADDER - SHORT_LADDER)
	{
		read_outline(outline, curve, integrals, rungs);
		if ((integrals->want_crps && !(outline->least_crps > 1e-12 * width)) ||
			(integrals->want_moments && !(outline->least_spread > 1e-12 * width)))
			return false;
		ends[TAIL_LOWER] = last_rung(outline, curve->forecast, integrals, TAIL_LOWER);
		ends[TAIL_UPPER] = last_rung(outline, curve->forecast, integrals, TAIL_UPPER);
		if (ends[TAIL_LOWER] >= 0 && ends[TAIL_UPPER] >= 0)
			return true;
	}
	return false;
}

static void
sum_steps(const Steps *steps, double from, double to, Integrals *integrals)
{
	const Break *atoms = steps->atoms;
	int count = steps->count;
	double crps =
		step_crps(integrals, from, atoms[0].x, steps->below[0], steps->above[0]) +
		step_crps(integrals, atoms[count - 1].x, to, steps->below[count], steps->above[count]);
	MomentsAbout sums = {0};
	int median = 0;

	for (int i = 1; integrals->want_crps && i < count; i++)
		crps += step_crps(integrals, atoms[i - 1].x, atoms[i].x, steps->below[i], steps->above[i]);
	integrals->crps = crps;
	if (!integrals->want_moments)
		return;

	while (median < count - 1 && steps->below[median + 1] < 0.5)
		median++;
	sums.centre = atoms[median].x;
	for (int i = 0; i <= count; i++)
	{
		double tail = i > median ? steps->above[i] : steps->below[i];

		add_moments(&sums, i > 0 ? atoms[i - 1].x : from, i < count ? atoms[i].x : to, i > median,
					tail, tail / 2);
	}
	integrals->moments = moments_from(&sums);
}

/* The panels end at the breaks, at y, at the rungs, and within the body at a few even places. */
static bool
integrate_density(const Curve *curve, Builder *builder, const Outline *outline, double from,
				  double to, Integrals *integrals)
{
	Breaks cuts = {0};
	Break *more;
	int n_breaks;

	if (!curve_add_breaks(curve, builder, from, to, &cuts))
		return false;
	n_breaks = cuts.count;
	more = breaks_extend(&cuts, &builder->scratch, 3);
	more[0] = (Break){from};
	more[1] = (Break){to};
	more[2] = (Break){integrals->want_crps ? integrals->y : to};
	for (int i = 0; i < outline->count; i++)
	{
		int place = i - outline->rungs;
		int rung = place < 0 ? -place : place - (BODY_POINTS - 1);

		if (rung > 0 ? rung >= 3
					 : place % 5 == 0 && (n_breaks < BODY_POINTS || rung == 0 || place == 0))
			*breaks_extend(&cuts, &builder->scratch, 1) = (Break){outline->x[i]};
	}
	breaks_tidy(&cuts, &builder->scratch, from, to);
	return integrate_panels(curve, builder, &cuts, integrals);
}

static bool
integrate(const Curve *curve, Builder *builder, Integrals *integrals)
{
	const Forecast *forecast = curve->forecast;
	double from = curve->body[0];
	double to = curve->body[1];
	Outline outline;
	int ends[2];

	if (curve->steps == NULL || integrals->lower > -INFINITY || integrals->upper < INFINITY)
	{
		if (!find_reach(&outline, curve, integrals, ends))
			return false;
		from = fmax(fmax(outline.x[ends[TAIL_LOWER]], forecast->lower), integrals->lower);
		to = fmin(fmin(outline.x[ends[TAIL_UPPER]], forecast->upper), integrals->upper);
		if (from >= to)
			return false;
	}
	if (curve->steps != NULL)
	{
		from = curve->steps->atoms[0].x;
		to = curve->steps->atoms[curve->steps->count - 1].x;
		sum_steps(curve->steps, from, to, integrals);
	}
	else if (forecast->traits & TRAIT_DENSITY)
	{
		if (!integrate_density(curve, builder, &outline, from, to, integrals))
			return false;
	}
	else
	{
		const Steps *steps = curve_steps(curve, builder, from, to, MOST_POINTS);

		if (steps == NULL)
			return false;
		sum_steps(steps, from, to, integrals);
	}
	integrals->crps +=
		step_crps(integrals, -INFINITY, from, 0, 1) + step_crps(integrals, to, INFINITY, 1, 0);
	return true;
}

bool
curve_integrals(const Forecast *forecast, Integrals *integrals)
{
	Builder builder = {.room = MOST_POINTS, .least_tail = LEAST_TAIL};
	double least_index = integrals->want_moments ? 2.4 : 0.7;
	Curve curve;
	bool done;

	/* So that each rung leaves a good part less than the one before. */
	if (forecast->tail_index[TAIL_LOWER] < least_index ||
		forecast->tail_index[TAIL_UPPER] < least_index || !(fabs(integrals->y) < 1e100))
		return false;
	done = curve_open(&curve, forecast, &builder) && integrate(&curve, &builder, integrals);
	scratch_release(&builder.scratch);
	return done;
}
