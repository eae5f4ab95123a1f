/*
 * Clenshaw and Curtis's rules on all panels at once, so that their nodes fill the vectors. In each
 * round, the panels with more than their share of the error double their nodes, or with 33 are
 * halved. The nodes include a panel's ends and the CDF is monotone, so nothing hides between them.
 */
#include "forecast/curve/panels.h"

#include <string.h>

#include "math/chebyshev.h"

/* For the sum of the estimates, which are of the interpolants and so far above the true errors. */
#define TOLERANCE 2e-8

/* A panel narrower than this share of the grain starts with three nodes. */
#define SLIVER 0.05

#define MOST_ROUNDS 60

typedef struct Panel
{
	double from;
	double to;
	const Rule *rule; /* to apply next, or last applied */
	int first;        /* of its readings in the batch */
	bool is_due;      /* to be read */
	bool is_upper;    /* which tail T is: the smaller one in the middle */
	double *tails;    /* at the nodes; NULL before the first reading */

	/* The means of T, T^2 and t T for t from 0 to 1, and the errors of the first two. */
	double mean;
	double square;
	double tilt;
	double error;
	double square_error;
} Panel;

typedef struct Quadrature
{
	const Curve *curve;
	Builder *builder;
	Integrals *integrals;
	Panel *panels;
	int count;
	int capacity;
	int64_t nodes_left;
	MomentsAbout moments;
} Quadrature;

/*
 * Adds to a batch of `count` points, and returns the new count. A doubled rule reads only its new
 * nodes. Neighbours share an end, unless they must stay clear of an atom there.
 */
static int
place_nodes(const Curve *curve, Panel *panel, double *x, int count)
{
	const double *nodes = panel->rule->nodes;
	int last = panel->rule->count - 1;
	double width = panel->to - panel->from;
	double clearance = 0;

	panel->first = count;
	if (panel->tails != NULL)
	{
		for (int j = 1; j < last; j += 2)
			x[count++] = panel->from + width * nodes[j];
		return count;
	}
	if (curve->forecast->traits & TRAIT_ATOMS)
	{
		clearance = curve_clearance(curve, fabs(panel->from) + width);
		clearance = clearance < width / 2 ? clearance : width / 2;
	}
	panel->first -= count > 0 && x[count - 1] == panel->from + clearance;
	x += panel->first;
	x[0] = panel->from + clearance;
	for (int j = 1; j < last; j++)
		x[j] = panel->from + width * nodes[j];
	x[last] = panel->to - clearance;
	return panel->first + last + 1;
}

/*
 * The last Chebyshev coefficient is the estimate, and the one before guards against symmetry. The
 * true error comes from the second after the last. In a panel of less than a grain, that is smaller
 * by a known factor.
 */
static inline __attribute__((always_inline)) void
apply_rule(Panel *panel, int count, double grains)
{
	const Rule *rule = panel->rule;
	double discount = grains < 1 ? grains * grains / 16 : 1;
	double sums[6] = {0};

#pragma GCC unroll 5
	for (int j = 0; j < count; j++)
	{
		double tail = panel->tails[j];

		sums[0] += rule->weights[j] * tail;
		sums[1] += rule->weights[j] * tail * tail;
		sums[2] += rule->weights[j] * tail * rule->nodes[j];
		sums[3] += rule->last_terms[0][j] * tail;
		sums[4] += rule->last_terms[1][j] * tail;
		sums[5] += rule->last_terms[0][j] * tail * tail;
	}
	panel->mean = sums[0];
	panel->square = sums[1];
	panel->tilt = sums[2];
	panel->error = discount * (fabs(sums[3]) / 2 + fabs(sums[4]) / 32 * (grains < 1 ? grains : 1));
	panel->square_error = discount * fabs(sums[5]) / 2 + 2 * sums[0] * panel->error;
}

/* `tails` is room for all its nodes. */
static inline __attribute__((always_inline)) void
take_readings(Panel *panel, int count, double per_grain, const Readings *at, double *tails)
{
	const double *old = panel->tails;
	int middle = panel->first + count / 2;
	const double *read;

	if (old == NULL)
		panel->is_upper = at->above[middle] < at->below[middle];
	read = (panel->is_upper ? at->above : at->below) + panel->first;
	if (old == NULL)
		memcpy(tails, read, count * sizeof(double));
	for (int j = 0; old != NULL && j < count; j++)
		tails[j] = j % 2 == 0 ? old[j / 2] : read[j / 2];
	panel->tails = tails;
	panel->is_due = false;
	apply_rule(panel, count, (panel->to - panel->from) * per_grain);
}

static void
read_due_panels(Quadrature *q)
{
	Panel *next = q->panels;
	double per_grain = 1 / q->curve->grain;

	while (next < q->panels + q->count)
	{
		Panel *panel = next;
		double x[MAX_READINGS];
		Readings at;
		int count = 0;
		int n_kept = 0;
		double *tails;

		for (; next < q->panels + q->count && count + next->rule->count <= MAX_READINGS; next++)
			if (next->is_due)
			{
				count = place_nodes(q->curve, next, x, count);
				n_kept += next->rule->count;
			}
		if (count == 0)
			return;
		check_interrupts();
		curve_read(q->curve, x, count, false, &at);
		q->nodes_left -= count;
		tails = take_memory(q->builder, n_kept * sizeof(double));
		for (; panel < next; panel++)
			if (panel->is_due)
			{
				/* A constant count unrolls the loops of the two commonest rules. */
				if (panel->rule->count == 3)
					take_readings(panel, 3, per_grain, &at, tails);
				else if (panel->rule->count == 5)
					take_readings(panel, 5, per_grain, &at, tails);
				else
					take_readings(panel, panel->rule->count, per_grain, &at, tails);
				tails += panel->rule->count;
			}
	}
}

/* Whether the CRPS's integrand there is (1 - T)^2, as between y and the median, and not T^2. */
static bool
faces_y(const Quadrature *q, const Panel *panel)
{
	return panel->is_upper == (panel->to <= q->integrals->y);
}

static void
add_up(Quadrature *q)
{
	double crps = 0;
	double centre = q->panels[0].from;

	for (const Panel *panel = q->panels; panel < q->panels + q->count; panel++)
	{
		crps += (panel->to - panel->from) *
				(faces_y(q, panel) ? 1 - 2 * panel->mean + panel->square : panel->square);
		centre = !panel->is_upper && panel->to > centre ? panel->to : centre;
	}
	q->integrals->crps = crps;
	if (!q->integrals->want_moments)
		return;
	q->moments = (MomentsAbout){centre};
	for (const Panel *panel = q->panels; panel < q->panels + q->count; panel++)
	{
		/* Where the CDF is flat at one half, rounding may have chosen either tail. */
		bool turned = panel->is_upper && panel->to <= centre;

		add_moments(&q->moments, panel->from, panel->to, panel->is_upper && !turned,
					turned ? 1 - panel->mean : panel->mean,
					turned ? 0.5 - panel->tilt : panel->tilt);
	}
	q->integrals->moments = moments_from(&q->moments);
}

/* A panel's error, given the reciprocals of the CRPS, the standard deviation and the variance. */
static inline double
relative_error(const Quadrature *q, const Panel *panel, const double *units)
{
	double width = panel->to - panel->from;
	double distance = fabs(panel->from - q->moments.centre) + width;

	return width * (units[0] * (panel->square_error + (faces_y(q, panel) ? 2 * panel->error : 0)) +
					panel->error * (units[1] + 2 * distance * units[2]));
}

static void
refine(Quadrature *q, int i)
{
	Panel *panel = &q->panels[i];
	double middle = 0.5 * panel->from + 0.5 * panel->to;

	if (panel->rule->count < MAX_NODES)
	{
		panel->rule = rule_with(2 * panel->rule->count - 1);
		panel->is_due = true;
		return;
	}
	if (q->count == q->capacity)
	{
		q->capacity *= 2;
		q->panels = memcpy(take_memory(q->builder, q->capacity * sizeof(Panel)), q->panels,
						   q->count * sizeof(Panel));
		panel = &q->panels[i];
	}
	q->panels[q->count++] =
		(Panel){middle, panel->to, rule_with(MAX_NODES / 2 + 1), .is_due = true};
	*panel = (Panel){panel->from, middle, rule_with(MAX_NODES / 2 + 1), .is_due = true};
}

/* Otherwise it marks the panels for another round. */
static bool
is_accurate(Quadrature *q)
{
	double variance = (double) q->integrals->moments.variance;
	bool has_moments = q->integrals->want_moments;
	double units[] = {q->integrals->want_crps ? 1 / fabs(q->integrals->crps) : 0,
					  has_moments ? 1 / sqrt(variance) : 0, has_moments ? 1 / variance : 0};
	int count = q->count;
	double total = 0;

	for (int i = 0; i < count; i++)
		total += relative_error(q, &q->panels[i], units);
	if (total <= TOLERANCE)
		return true;
	for (int i = 0; i < count; i++)
		if (!(relative_error(q, &q->panels[i], units) * count <= TOLERANCE))
			refine(q, i);
	return false;
}

bool
integrate_panels(const Curve *curve, Builder *builder, const Breaks *cuts, Integrals *integrals)
{
	int count = cuts->count - 1;
	double body = curve->body[1] - curve->body[0];
	const Rule *rules[] = {rule_with(3), rule_with(5), rule_with(MAX_NODES / 2 + 1)};
	Quadrature q = {curve,
					builder,
					integrals,
					.count = count,
					.capacity = count + 8,
					.nodes_left = 10000 + 50 * (int64_t) count};

	if (!take_room(builder, 4.0 * count))
		return false;
	q.panels = take_memory(builder, q.capacity * sizeof(Panel));
	for (int i = 0; i < count; i++)
	{
		double width = cuts->at[i + 1].x - cuts->at[i].x;

		q.panels[i] = (Panel){cuts->at[i].x, cuts->at[i + 1].x,
							  rules[width < SLIVER * curve->grain ? 0
									: width > body / 8            ? 2
																  : 1],
							  .is_due = true};
	}
	for (int round = 0; round < MOST_ROUNDS && q.nodes_left > 0; round++)
	{
		read_due_panels(&q);
		add_up(&q);
		if (is_accurate(&q))
			return true;
	}
	return false;
}
