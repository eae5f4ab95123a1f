#include "random_forecast.h"

#include <float.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/sort.h"
#include "forecast/codec/codec.h"
#include "forecast/wrappers/transformed.h"
#include "harness.h"

#define MAX_ITEMS 12
#define MAX_DEPTH 2

/* So many checks for interrupts on one small forecast count as a hang. */
#define CHECKS_IN_A_HANG 3000000

/* All parts of a forecast share a unit, so that components overlap and bounds cut. */
typedef struct Recipe
{
	Range range;
	double unit;
	int depth;
} Recipe;

static Dist *random_dist(FamilyId id, Recipe recipe);

static bool
one_in(int n)
{
	return random_below(n) == 0;
}

double
any_positive(void)
{
	static const double edges[] = {DBL_TRUE_MIN, DBL_MIN, DBL_EPSILON, 0.5, 1, 2, 0x1p53, DBL_MAX};

	if (one_in(4))
		return edges[random_below(COUNT_OF(edges))];
	return one_in(2) ? random_log_uniform(1e-20, 1e20) : exp(1400 * (random_uniform() - 0.5));
}

static double
shape(Recipe recipe)
{
	if (recipe.range == RANGE_EXTREME)
		return any_positive();
	if (one_in(8))
		return 1 + random_below(3);
	return recipe.range == RANGE_USUAL ? random_log_uniform(0.3, 100)
									   : random_log_uniform(1e-3, 1e9);
}

static double
scale(Recipe recipe)
{
	return recipe.range == RANGE_EXTREME ? any_positive()
										 : recipe.unit * random_log_uniform(0.2, 5);
}

static double
location(Recipe recipe)
{
	if (recipe.range == RANGE_EXTREME)
		return (random_below(3) - 1) * any_positive();
	return recipe.unit * random_normal() * (one_in(6) ? 100 : 2);
}

static double
probability(Recipe recipe)
{
	double small = 1 / (1 + shape(recipe));

	return one_in(12) ? random_below(2) : one_in(2) ? small : 1 - small;
}

/* Some are zero, though never the first. */
static DistArg
shares(Recipe recipe, int count)
{
	double *values = allocate(count * sizeof(double));

	for (int i = 0; i < count; i++)
		values[i] = i > 0 && one_in(5)            ? 0
					: recipe.range == RANGE_USUAL ? random_uniform()
												  : shape(recipe);
	return NUMBERS_ARG(values, count);
}

static DistArg
sorted_points(Recipe recipe, int count, bool ties)
{
	double *values = allocate(count * sizeof(double));

	for (int i = 0; i < count; i++)
		values[i] = ties && i > 0 && one_in(5) ? values[i - 1] : location(recipe);
	sort_numbers(values, count);
	return NUMBERS_ARG(values, count);
}

static DistArg
levels(int count)
{
	double *values = allocate(count * sizeof(double));

	for (int i = 0; i < count; i++)
		values[i] = (i + 0.01 + 0.98 * random_uniform()) / count;
	if (one_in(5))
		values[0] = one_in(2) ? 0 : 1e-12;
	if (one_in(5))
		values[count - 1] = 1;
	return NUMBERS_ARG(values, count);
}

/* With flat stretches, far tails and hard bounds. */
static DistArg
cumulative_probs(int count)
{
	DistArg probs = levels(count);

	for (int i = 1; i < count; i++)
		if (one_in(4))
			probs.numbers[i] = probs.numbers[i - 1];
	return probs;
}

static void
open_edges(DistArg *edges)
{
	int ends = 1 + random_below(3);

	if (ends & 1)
		edges->numbers[0] = -INFINITY;
	if (ends & 2)
		edges->numbers[edges->count - 1] = INFINITY;
}

static Dist *
inner_dist(Recipe recipe)
{
	int id;

	recipe.depth++;
	do
		id = random_below(COUNT_OF(families));
	while (families[id] == NULL || (id >= FAMILY_TRUNCATED && recipe.depth >= MAX_DEPTH));
	return random_dist(id, recipe);
}

static DistArg
components(Recipe recipe, int count)
{
	const Dist **dists = allocate(count * sizeof(Dist *));

	for (int i = 0; i < count; i++)
		dists[i] = i > 0 && one_in(10) ? NULL : inner_dist(recipe);
	return DISTS_ARG(dists, count);
}

/* At quantiles of the forecast, so that something is left between them. */
static void
draw_bounds(DistArg *args)
{
	Forecast inner;
	double a;
	double b;

	forecast_open(&inner, args[0].dist);
	a = forecast_quantile(&inner, random_level(1e-30));
	b = forecast_quantile(&inner, random_level(1e-30));
	args[1] = NUMBER_ARG(one_in(4) ? -INFINITY : fmin(a, b));
	args[2] = NUMBER_ARG(one_in(4) ? INFINITY : fmax(a, b));
}

/* Doubles cannot tell expm1(-40) from -1, and do not reach exp(710). */
static void
refuse_lost_exponential(const DistArg *args)
{
	Forecast inner;

	forecast_open(&inner, args[0].dist);
	if ((args[1].choice == TRANSFORM_EXP || args[1].choice == TRANSFORM_EXPM1) &&
		(forecast_cdf(&inner, -10) > 0.01 || forecast_survival(&inner, 100) > 0.01))
		fail(FAIL_DATA, "the exponential is beyond what doubles resolve");
}

static double
extreme_shape(Recipe recipe)
{
	double size = recipe.range == RANGE_USUAL  ? random_uniform()
				  : recipe.range == RANGE_WIDE ? random_log_uniform(1e-12, 10)
											   : any_positive();

	return one_in(6) ? 0 : one_in(2) ? size : -size;
}

static double
draw_number(FamilyId id, const Argument *declared, Recipe recipe)
{
	const char *name = declared->name;
	bool tame = recipe.range != RANGE_EXTREME;

	if (tame && id == FAMILY_LOGNORMAL)
		return strcmp(name, "meanlog") == 0 ? log(scale(recipe)) : 1 / sqrt(shape(recipe));
	if (tame && (id == FAMILY_SLP || (id == FAMILY_AFFINE && strcmp(name, "scale") == 0)))
		return random_log_uniform(0.1, 10);
	if ((id == FAMILY_GEV || id == FAMILY_GPD) && strcmp(name, "shape") == 0)
		return extreme_shape(recipe);
	if (id == FAMILY_BINOMIAL && strcmp(name, "trials") == 0)
		return floor(shape(recipe));
	if (declared->domain == DOMAIN_PROBABILITY)
		return probability(recipe);
	if (declared->domain == DOMAIN_FINITE || declared->domain == DOMAIN_EXTENDED)
		return location(recipe);
	if (declared->domain == DOMAIN_NON_NEGATIVE && one_in(20))
		return 0;
	if (strstr(name, "scale") != NULL || strstr("stddev bandwidth unit", name) != NULL)
		return scale(recipe);
	return shape(recipe);
}

static DistArg
draw_argument(FamilyId id, const Argument *declared, Recipe recipe, int count)
{
	bool is_edges = strcmp(declared->name, "edges") == 0;

	switch (declared->kind)
	{
		case ARG_NUMBER:
			if (declared->optional && one_in(2))
				return NO_ARG;
			return NUMBER_ARG(draw_number(id, declared, recipe));
		case ARG_NUMBERS:
		case ARG_DRAWS:
			if (strcmp(declared->name, "levels") == 0)
				return levels(count);
			/* A huge sum of weights would sharpen a GLP beyond what doubles resolve. */
			if (id == FAMILY_GLP && recipe.range == RANGE_WIDE)
				recipe.range = RANGE_USUAL;
			if (declared->domain == DOMAIN_NON_NEGATIVE || declared->domain == DOMAIN_SHARE)
				return shares(recipe, count);
			if (declared->domain == DOMAIN_PROBABILITY)
				return cumulative_probs(count);
			return sorted_points(recipe, count + is_edges, !is_edges && id != FAMILY_CDF);
		case ARG_DIST:
			return DIST_ARG(inner_dist(recipe));
		case ARG_DISTS:
			return components(recipe, count);
		case ARG_NAME:
			return NAME_ARG(one_in(2) ? "GFS" : "a \"b\" \\ (c),\t\xc3\xa9");
		case ARG_CHOICE:
			return CHOICE_ARG(random_below(declared->choices->count));
		case ARG_FLAG:
			break;
	}
	return NO_ARG;
}

static Dist *
try_random_dist(FamilyId id, Recipe recipe)
{
	const Family *family = families[id];
	int count = 1 + random_below(id >= FAMILY_TLP ? 4 : MAX_ITEMS);
	DistArg args[MAX_ARGUMENTS] = {0};

	for (int i = 0; i < family->n_arguments; i++)
		args[i] = draw_argument(id, &family->arguments[i], recipe, count);
	if (id == FAMILY_TRUNCATED || id == FAMILY_CENSORED)
		draw_bounds(args);
	if (id == FAMILY_TRANSFORMED && recipe.range != RANGE_EXTREME)
		refuse_lost_exponential(args);
	if (id == FAMILY_OPEN_HISTOGRAM)
		open_edges(&args[0]);
	return dist_make(id, args);
}

/* Draws again where the constructor refuses, as for bounds in the wrong order. */
static Dist *
random_dist(FamilyId id, Recipe recipe)
{
	jmp_buf *outer = failure_handler;
	jmp_buf handler;
	volatile int refusals = 0;
	Dist *dist;

	failure_handler = &handler;
	if (setjmp(handler) != 0 && ++refusals == 100)
	{
		failure_handler = outer;
		fail(FAIL_DATA, "no random %s was accepted", families[id]->name);
	}
	dist = try_random_dist(id, recipe);
	failure_handler = outer;
	return dist;
}

static void
check_one(FamilyId id, Range range, void (*check)(const Specimen *))
{
	double reach = range == RANGE_USUAL ? 1e30 : 1e100;
	Recipe recipe = {
		range, id >= FAMILY_TRUNCATED || one_in(2) ? 1 : random_log_uniform(1 / reach, reach)};
	Specimen specimen = {.dist = random_dist(id, recipe)};
	ByteBuffer text = {0};
	jmp_buf *outer = failure_handler;
	jmp_buf handler;

	dist_to_text(&text, specimen.dist);
	specimen.text = text.data;
	failure_handler = &handler;
	if (setjmp(handler) == 0)
	{
		forecast_open(&specimen.forecast, specimen.dist);
		plain_host_cancel_after(range == RANGE_EXTREME ? CHECKS_IN_A_HANG / 50 : CHECKS_IN_A_HANG);
		check(&specimen);
	}
	else if (range != RANGE_EXTREME)
		CHECK(false, "%s raised %s", specimen.text, last_failure);
	failure_handler = outer;
	plain_host_reset();
}

void
for_random_forecasts(Range range, int count, void (*check)(const Specimen *))
{
	const char *rounds = getenv("PROPERTY_ROUNDS");
	const char *only = getenv("PROPERTY_FAMILY");
	long total = count * (rounds != NULL ? strtol(rounds, NULL, 10) : 1);

	for (int id = 0; id < COUNT_OF(families); id++)
	{
		if (families[id] == NULL || (only != NULL && strcmp(only, families[id]->name) != 0))
			continue;
		for (long i = 0; i < total; i++)
		{
			random_seed((uint64_t) i << 16 | id << 8 | range);
			check_one(id, range, check);
		}
	}
}

void
check_quiet(void (*test)(void))
{
	FILE *terminal = stdout;
	char *printed;
	size_t length;

	stdout = open_memstream(&printed, &length);
	test();
	(void) fclose(stdout);
	stdout = terminal;
	CHECK(length == 0, "printed %.200s", printed);
	free(printed);
}

Level
random_level(double least)
{
	double tail = one_in(2) ? 0.5 * random_uniform() : random_log_uniform(least, 0.5);
	Level level = {wide_of(tail), wide_of(1 - tail)};

	return one_in(2) ? level : (Level){level.above, level.below};
}
