#include "forecast/classes.h"

#include <float.h>
#include <string.h>

#include "base/require.h"
#include "base/sort.h"
#include "forecast/family.h"
#include "forecast/present.h"
#include "math/vector/simd.h"

/* One component's list. A Bernoulli's probabilities are kept in `pair`. */
typedef struct Classes
{
	int count;
	const double *points;
	const double *probs;
	double pair[2];
} Classes;

bool
has_classes(const Dist *dist)
{
	FamilyId family = dist_unlabelled(dist)->family;

	return family == FAMILY_CATEGORICAL || family == FAMILY_BERNOULLI;
}

static void
read_classes(const Dist *dist, Classes *classes)
{
	static const double no_and_yes[] = {0, 1};
	DistArg args[MAX_ARGUMENTS];

	dist = dist_unlabelled(dist);
	if (dist->family == FAMILY_BERNOULLI)
	{
		*classes = (Classes){2, no_and_yes, classes->pair, {1 - dist->fields[0], dist->fields[0]}};
		return;
	}
	if (!has_classes(dist))
		fail_with(FAIL_INVALID_PARAMETER,
				  format_text("One component is of the family %s.", families[dist->family]->name),
				  "For other forecasts, use glp or glp_fit with the logit link.",
				  "the log pool takes only dist_categorical and dist_bernoulli forecasts");
	dist_arguments(dist, args);
	*classes = (Classes){args[0].count, args[0].numbers, args[1].numbers};
}

/* Adds a component's points to the table's. Most lists are the same. */
static void
add_points(ClassTable *table, const Classes *classes)
{
	const double *old = table->points;
	int n_old = table->n_classes;
	double *merged;
	int count = 0;

	if (n_old == classes->count && memcmp(old, classes->points, n_old * sizeof(double)) == 0)
		return;
	check_interrupts();
	merged = allocate((n_old + classes->count) * sizeof(double));
	for (int i = 0, j = 0; i < n_old || j < classes->count; count++)
	{
		double a = i < n_old ? old[i] : INFINITY;
		double b = j < classes->count ? classes->points[j] : INFINITY;

		merged[count] = a < b ? a : b;
		i += a <= b;
		j += b <= a;
	}
	release(table->points);
	*table = (ClassTable){count, merged};
}

ClassTable
class_table(const Dist *const *components, int count)
{
	ClassTable table;
	Classes classes;

	read_classes(components[0], &classes);
	table =
		(ClassTable){classes.count, allocate_copy(classes.points, classes.count * sizeof(double))};
	for (int i = 1; i < count; i++)
	{
		read_classes(components[i], &classes);
		add_points(&table, &classes);
		if (table.n_classes > MAX_CLASS_CELLS / count)
			require_at_most("components times classes", (int64_t) count * table.n_classes,
							MAX_CLASS_CELLS);
	}

	table.log_probs = allocate(sizeof(double) * count * table.n_classes);
	for (int i = 0; i < count; i++)
	{
		double *probs = table.log_probs + i * table.n_classes;

		read_classes(components[i], &classes);
		for (int c = 0, own = 0; c < table.n_classes; c++)
			probs[c] = own < classes.count && classes.points[own] == table.points[c]
						   ? classes.probs[own++]
						   : 0;
	}
	vectors->log(table.log_probs, table.log_probs, count * table.n_classes);
	return table;
}

void
class_table_release(ClassTable *table)
{
	release(table->points);
	release(table->log_probs);
}

int
class_of(const ClassTable *table, double point)
{
	int place = count_below(table->points, table->n_classes, point);

	return place < table->n_classes && table->points[place] == point ? place : -1;
}

/* Each class's sum of weighted logarithms, in units of the largest weight, which it returns. */
static double
weigh_classes(const ClassTable *table, const DistArg *weights, double *sums)
{
	double largest = 0;

	for (int i = 0; i < weights->count; i++)
		largest = fmax(largest, weights->numbers[i]);
	for (int i = 0; i < weights->count; i++)
	{
		double share = fmax(weights->numbers[i] / largest, DBL_MIN);

		check_interrupts();
		for (int c = 0; c < table->n_classes; c++)
			sums[c] += share * table->log_probs[i * table->n_classes + c];
	}
	return largest;
}

Dist *
log_pool(DistArg components, DistArg weights)
{
	ClassTable table;
	double *probs;
	double unit;
	double top = -INFINITY;

	if (weights.given)
		require_each("weights", weights.numbers, weights.count, DOMAIN_NON_NEGATIVE);
	keep_present(&components, &weights, false);
	if (components.count == 0)
		return NULL;
	require_each("weights", weights.numbers, weights.count, DOMAIN_NON_NEGATIVE);

	table = class_table(components.dists, components.count);
	probs = allocate_zeros(table.n_classes * sizeof(double));
	unit = weigh_classes(&table, &weights, probs);
	for (int c = 0; c < table.n_classes; c++)
		top = fmax(top, probs[c]);
	if (top == -INFINITY)
		fail_with(FAIL_DATA, "Each class has the probability 0 in at least one component.",
				  "Give every class a small probability, or use tlp.",
				  "the components of a log pool rule out every class");
	for (int c = 0; c < table.n_classes; c++)
		probs[c] = exp(unit * (probs[c] - top));
	return dist_make(FAMILY_CATEGORICAL,
					 (DistArg[MAX_ARGUMENTS]){NUMBERS_ARG(table.points, table.n_classes),
											  NUMBERS_ARG(probs, table.n_classes)});
}
