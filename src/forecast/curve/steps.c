/* Curves with no density: lists of atoms, merged once, whose CDF is then a table. */
#include "forecast/curve/curve.h"

static void
read_steps(const Curve *curve, const double *x, int count, bool want_density, Readings *out)
{
	const Steps *steps = curve->steps;

	for (int i = 0, passed = 0; i < count; i++)
	{
		/* Ascending points often pass one atom each. */
		passed += passed < steps->count && x[i] >= steps->atoms[passed].x;
		if ((passed < steps->count && x[i] >= steps->atoms[passed].x) ||
			(passed > 0 && x[i] < steps->atoms[passed - 1].x))
			passed = breaks_up_to(steps->atoms, steps->count, x[i]);
		out->below[i] = steps->below[passed];
		out->above[i] = steps->above[passed];
		out->density[i] = 0;
	}
}

static Steps *
steps_create(Builder *builder, const Breaks *atoms)
{
	Steps *steps = take_memory(builder, sizeof(Steps) + 2 * sizeof(double) * (atoms->count + 1));
	double *tails = (double *) (steps + 1);

	*steps = (Steps){atoms->count, atoms->at, tails, tails + atoms->count + 1};
	return steps;
}

/* The sums carry their rounding errors, so that a level such as 20 draws of 400 is met. */
static void
sum_masses(Steps *steps)
{
	int count = steps->count;
	double sums[2] = {0, 0};
	double errors[2] = {0, 0};

	steps->below[0] = steps->above[count] = 0;
	for (int i = 0; i < count; i++)
	{
		double masses[2] = {steps->atoms[i].mass, steps->atoms[count - 1 - i].mass};

		for (int end = 0; end < 2; end++)
		{
			double sum = sums[end] + masses[end];

			errors[end] += masses[end] - (sum - sums[end]);
			sums[end] = sum;
		}
		steps->below[i + 1] = sums[0] + errors[0];
		steps->above[count - 1 - i] = sums[1] + errors[1];
	}
}

void
steps_curve(Curve *curve, Builder *builder, Breaks *atoms)
{
	Steps *steps;
	int first = 0;
	int last;

	breaks_tidy(atoms, &builder->scratch, -INFINITY, INFINITY);
	last = atoms->count - 1;
	steps = steps_create(builder, atoms);
	sum_masses(steps);
	curve->read = read_steps;
	curve->steps = steps;
	curve->breaks = *atoms;
	curve->grain = INFINITY;
	while (first + 2 < atoms->count && steps->below[first + 2] < BEYOND_BODY)
		first++;
	while (last > first + 1 && steps->above[last - 1] < BEYOND_BODY)
		last--;
	curve->body[0] = atoms->at[first].x;
	curve->body[1] = atoms->at[last].x;
}

const Steps *
curve_steps(const Curve *curve, Builder *builder, double from, double to, int most)
{
	Breaks atoms = {0};
	Steps *steps;

	if (curve->steps != NULL)
		return curve->steps;
	if (!curve_add_breaks(curve, builder, from, to, &atoms))
		return NULL;
	breaks_tidy(&atoms, &builder->scratch, from, to);
	if (atoms.count == 0 || atoms.count > most)
		return NULL;

	steps = steps_create(builder, &atoms);
	for (int first = 0; first <= atoms.count; first += MAX_READINGS)
	{
		int size = atoms.count + 1 - first < MAX_READINGS ? atoms.count + 1 - first : MAX_READINGS;
		double x[MAX_READINGS];
		Readings at;

		for (int i = 0, stretch = first; i < size; i++, stretch++)
		{
			double start =
				stretch > 0 ? atoms.at[stretch - 1].x : from - curve_clearance(curve, from);
			double end =
				stretch < atoms.count ? atoms.at[stretch].x : to + curve_clearance(curve, to);

			x[i] = 0.5 * start + 0.5 * end;
		}
		check_interrupts();
		curve_read(curve, x, size, false, &at);
		for (int i = 0; i < size; i++)
		{
			steps->below[first + i] = at.below[i];
			steps->above[first + i] = at.above[i];
		}
	}
	return steps;
}
