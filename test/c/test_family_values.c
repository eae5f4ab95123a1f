/* The parametric families against mpmath. FAMILY_VALUES names another table than the one kept. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "forecast/codec/codec.h"
#include "forecast/level.h"
#include "harness.h"

#define ACCURACY 1e-9

typedef struct Row
{
	const char *text;
	Forecast forecast;
	double x;
	double log_cdf;
	double log_survival;
	double log_score;
} Row;

static void
for_each_row(void (*check)(const Row *))
{
	const char *path = getenv("FAMILY_VALUES");
	FILE *file = fopen(path != NULL ? path : "test/data/family_values.tsv", "r");
	char line[512];

	if (!CHECK(file != NULL, "the table opens"))
		return;
	while (fgets(line, sizeof line, file) != NULL)
	{
		char *rest = line;
		Row row = {.text = strsep(&rest, "\t")};

		row.x = strtod(rest, &rest);
		row.log_cdf = strtod(rest, &rest);
		row.log_survival = strtod(rest, &rest);
		row.log_score = strtod(rest, &rest);
		forecast_open(&row.forecast, dist_from_text(row.text));
		check(&row);
	}
	(void) fclose(file);
}

/* Where the number itself is no double, only its logarithm can be held to the accuracy. */
static void
check_logarithm(const Row *row, const char *what, Wide actual, double expected)
{
	CHECK_NEAR(wide_log(actual), expected, fabs(expected) > 745 ? ACCURACY : 0, ACCURACY,
			   "%s of %s at %.17g", what, row->text, row->x);
}

static void
check_probabilities(const Row *row)
{
	Split split;

	forecast_split(&row->forecast, row->x, WANT_TAILS, &split);
	check_logarithm(row, "ln cdf", wide_add(split.below, split.mass), row->log_cdf);
	check_logarithm(row, "ln survival", split.above, row->log_survival);
	check_logarithm(row, "log score", forecast_likelihood(&row->forecast, row->x), row->log_score);
}

/* Of a count, the level is taken a little way into its mass. */
static void
check_quantile(const Row *row)
{
	Level level = {wide_exp(row->log_cdf), wide_exp(row->log_survival)};
	double log_tail = fmin(row->log_cdf, row->log_survival);

	/* How far x moves with the rounding of the table's logarithm. */
	double slack = 4 * DBL_EPSILON * fabs(log_tail) * exp(log_tail - row->log_score);

	if (log_tail < -1e5)
		return;
	if (row->forecast.traits & TRAIT_ATOMS)
	{
		Wide part = wide_make(0.5, fmin(row->log_score, log_tail));

		level = (Level){wide_subtract(level.below, part), wide_add(level.above, part)};
	}
	CHECK_NEAR(forecast_quantile(&row->forecast, level), row->x, ACCURACY, slack, "quantile of %s",
			   row->text);
}

static void
probabilities_agree(void)
{
	for_each_row(check_probabilities);
}

static void
quantiles_agree(void)
{
	for_each_row(check_quantile);
}

void
run_tests(void)
{
	RUN(probabilities_agree);
	RUN(quantiles_agree);
}
