/* Fits by passes, over parts that travel as text, against the fit in memory. */
#include "fit/table/fit_table.h"
#include "fit/table/compact_row.h"
#include "fit/table/surrogate.h"
#include "model/codec.h"
#include "harness.h"

#define ROWS 8000
#define SAMPLE_BYTES 400000
#define PARTS 3
#define MEMBERS 5

/* With the count that a sharded source needs first, that is six. */
#define MOST_PASSES 5

typedef enum Feature
{
	RAGGED = 1,   /* named components, a quarter of them absent */
	RARE = 2,     /* and one that only a few rows have */
	OUTLIERS = 4, /* that only a wide and otherwise useless component explains */
	COUNTS = 8,   /* whole numbers */
	BINARY = 16,
	WEIGHTED = 32, /* with case weights of very different sizes, and skipped rows */
	USELESS = 64,  /* two components, which some rows hold alone */
	TWINS = 128,
} Feature;

typedef struct Table
{
	SourceRow *rows;
	int count;
	int passes;
} Table;

static const Dist *
component(int features, int member, double signal)
{
	double mean = signal + random_normal() * (0.6 + 0.1 * member);
	double spread = 1.3;

	if (features & USELESS && member >= 3)
		mean += 2;
	if (features & OUTLIERS && member == 3)
		spread = 50;
	if (features & BINARY)
		return dist_make(FAMILY_BERNOULLI,
						 (DistArg[MAX_ARGUMENTS]){NUMBER_ARG(0.01 + 0.98 / (1 + exp(-mean)))});
	if (features & COUNTS)
		return dist_make(FAMILY_POISSON, (DistArg[MAX_ARGUMENTS]){NUMBER_ARG(exp(2 + 0.3 * mean))});
	return dist_make_normal(mean, spread);
}

static SourceRow
draw_row(int features, int position)
{
	const Dist **components = allocate(MEMBERS * sizeof(Dist *));
	double signal = 2 * random_normal();
	SourceRow row = {components, MEMBERS, signal + random_normal(), 1};

	for (int i = 0; i < MEMBERS; i++)
	{
		bool absent = features & RARE && i == 0 ? position < ROWS - 12 : random_below(4) == 0;

		components[i] = features & TWINS && i == 1 ? components[0] : component(features, i, signal);
		if (features & RAGGED)
			components[i] =
				absent ? NULL
					   : dist_make(FAMILY_NAMED,
								   (DistArg[MAX_ARGUMENTS]){NAME_ARG(format_text("m%d", i)),
															DIST_ARG(components[i])});
	}
	if (features & OUTLIERS && position % (ROWS / 3) == 7)
		row.y = 100;
	if (features & BINARY)
		row.y = row.y > 0;
	if (features & COUNTS)
		row.y = round(exp(2 + 0.3 * row.y));
	if (features & WEIGHTED)
		row.case_weight = random_below(10) ? random_log_uniform(1e-40, 1e-36) : 0;
	return row;
}

static Table
draw_table(int features)
{
	Table table = {allocate(ROWS * sizeof(SourceRow)), ROWS};

	for (int i = 0; i < ROWS; i++)
		table.rows[i] = draw_row(features, i);
	return table;
}

static char *
text_of(const Pass *pass)
{
	ByteBuffer out = {0};

	pass_to_text(&out, pass);
	return out.data;
}

static void
run_in_parts(void *context, Pass *pass)
{
	Table *table = context;
	const char *plan = text_of(pass);

	table->passes++;
	for (int part = 0; part < PARTS; part++)
	{
		Pass *gathered = pass_from_text(plan);

		for (int i = part * table->count / PARTS; i < (part + 1) * table->count / PARTS; i++)
			pass_add(gathered, &table->rows[i], random_uniform());
		pass_settle(gathered);
		pass_merge(pass, pass_from_text(text_of(gathered)));
	}
}

static void
ignore_report(void *context, const char *progress)
{
}

static Model *
fit_in_memory(const Table *table, const Method *method, const FitOptions *options)
{
	Rows *rows = rows_create(NULL, options, SIZE_MAX);

	for (const SourceRow *row = table->rows; row < table->rows + table->count; row++)
		rows_add(rows, row->components, row->count, row->y, row->case_weight);
	return fit_rows(rows);
}

/* The last step, of up to 3e-4, is not confirmed, and the curvature may change as much along it. */
static void
check_coefficients(const Model *model, const Model *expected, const char *label)
{
	if (!CHECK(model->n_coefficients == expected->n_coefficients, "%s: coefficients", label))
		return;
	for (int i = 0; i < model->n_coefficients; i++)
	{
		const Coefficient *a = &model->coefficients[i];
		const Coefficient *b = &expected->coefficients[i];

		CHECK_NEAR(a->estimate, b->estimate, 0, 1e-6, "%s: estimate %d", label, i);
		if (!isnan(a->std_error) || !isnan(b->std_error))
			CHECK_NEAR(a->std_error, b->std_error, 1e-3, 0, "%s: error %d", label, i);
	}
}

/* Returns the number of passes. */
static int
check_fit(int features, const Method *method, const char *json, size_t budget)
{
	Table table = draw_table(features);
	TableSource source = {run_in_parts, ignore_report, &table, .sample_budget = budget};
	FitOptions options = options_parse(json_parse(json, "options"), method);
	const char *label = format_text("%s %s with features %d", method->name, json, features);
	FitSummary counts;
	const Model *model = model_checked(fit_table(&source, &options, &counts));
	const Model *expected = model_checked(fit_in_memory(&table, method, &options));
	const FitSummary *a = &model->summary;
	const FitSummary *b = &expected->summary;

	CHECK(a->n == b->n && a->n_skipped == b->n_skipped && a->n_impossible == b->n_impossible &&
			  a->n_parameters == b->n_parameters && a->converged && b->converged,
		  "%s: the summary", label);
	CHECK_NEAR(a->total_weight, b->total_weight, 1e-12, 0, "%s: total weight", label);
	CHECK_NEAR(a->log_score, b->log_score, 0, 1e-9, "%s: log score", label);
	if (!(features & TWINS))
		check_coefficients(model, expected, label);
	plain_host_reset();
	return table.passes;
}

static void
check_quick_fit(int features, const Method *method, const char *json)
{
	int passes = check_fit(features, method, json, SAMPLE_BYTES);

	CHECK(passes > 1 && passes <= MOST_PASSES, "%s %s with features %d took %d passes",
		  method->name, json, features, passes);
}

static void
every_pool_on_every_kind_of_table(void)
{
	int slow = 0;
	static const int kinds[] = {0,        RAGGED | RARE,    OUTLIERS, COUNTS, BINARY | RAGGED,
								WEIGHTED, RAGGED | USELESS, TWINS};

	for (int id = 0; id <= method_id(&glp_method); id++)
		for (int i = 0; i < COUNT_OF(kinds); i++)
			if (methods[id] != &slp_method || !(kinds[i] & (COUNTS | BINARY)))
				slow += check_fit(kinds[i], methods[id], "{}", SAMPLE_BYTES) > MOST_PASSES;

	/* Outliers and useless components can put a GLP's start far from its maximum. */
	CHECK(slow <= 2, "%d of the fits took over %d passes", slow, MOST_PASSES);
}

static void
every_option(void)
{
	check_quick_fit(0, &tlp_method, "{\"weights\": \"equal\"}");
	check_quick_fit(0, &blp_method, "{\"weights\": [1, 0, 2, 3, 4]}");
	check_quick_fit(
		RAGGED, &slp_method,
		"{\"weights\": {\"m0\": 1, \"m1\": 0, \"m2\": 2, \"m3\": 1, \"m4\": 1, \"z\": 1}}");
	check_quick_fit(0, &glp_method, "{\"weights\": \"equal\"}");
	check_quick_fit(0, &blp_method, "{\"symmetric\": true, \"groups\": [1, 1, 2, 3, 3]}");
	check_quick_fit(RAGGED | USELESS, &blp_method, "{\"shrinkage\": 300}");
	check_quick_fit(WEIGHTED, &tlp_method, "{\"shrinkage\": 1e-35}");
	check_quick_fit(0, &slp_method, "{\"spread\": \"per_component\"}");
	check_quick_fit(RAGGED, &slp_method,
					"{\"spread\": \"per_component\", \"groups\": {\"m0\": \"a\", \"m4\": \"a\"}}");
	check_quick_fit(RAGGED, &glp_method, "{\"link\": \"linear\"}");
	check_quick_fit(BINARY, &glp_method, "{\"link\": \"harmonic\"}");
	check_quick_fit(RAGGED, &glp_method, "{\"link\": \"geometric\"}");
	check_quick_fit(COUNTS, &glp_method, "{\"link\": \"logit\"}");
}

static void
a_poor_sample_costs_only_passes(void)
{
	for (int id = 0; id <= method_id(&glp_method); id++)
	{
		check_fit(RAGGED | RARE, methods[id], "{}", 0);
		check_fit(OUTLIERS, methods[id], "{}", 5000);
	}
}

static void
a_compact_row_has_the_same_likelihood(void)
{
	for (int turn = 0; turn < 200; turn++)
	{
		const Dist *components[2];
		SourceRow row = {components, 2, turn % 4 ? 30 * random_uniform() : random_below(31), 1};
		SourceRow small;

		for (int i = 0; i < 2; i++)
		{
			double places[31];
			double probs[31];
			bool atoms = random_below(3) == 0;

			for (int j = 0; j < 31; j++)
			{
				places[j] = j;
				probs[j] = j > 0 && random_below(5) == 0 ? 0 : random_log_uniform(1e-12, 1);
			}
			components[i] = dist_make(
				atoms ? FAMILY_CATEGORICAL : FAMILY_HISTOGRAM,
				(DistArg[MAX_ARGUMENTS]){NUMBERS_ARG(places, 31), NUMBERS_ARG(probs, 30 + atoms)});
		}
		small = compact_row(&row, &blp_method);
		for (int i = 0; i < 2; i++)
		{
			Forecast a;
			Forecast b;

			forecast_open(&a, row.components[i]);
			forecast_open(&b, small.components[i]);
			CHECK(dist_size(small.components[i]) < 100, "its size");
			CHECK_NEAR(forecast_pit(&b, 0, 0), forecast_pit(&a, row.y, 0), 1e-14, 0, "below");
			CHECK_NEAR(forecast_survival(&b, 0), forecast_survival(&a, row.y), 1e-14, 0, "above");
			CHECK_NEAR(wide_value(forecast_likelihood(&b, 0)),
					   wide_value(forecast_likelihood(&a, row.y)), 1e-14, 0, "likelihood");
		}
	}
}

/* With three tiers, and away from the anchor. */
static void
the_surrogate_has_true_derivatives(void)
{
	static const char *names[] = {"m0", "m1", "m2", "m3", "m4"};
	static const double anchor[] = {0.6, 0.3779, 0.02, 0.0012, 0.0009, 1.3, 1.6};
	enum
	{
		N = COUNT_OF(anchor)
	};
	FitOptions options = options_parse(NULL, &blp_method);
	Iterate iterate = {MEMBERS, names, (double[]){1, 2, 3, 1, 5}, N, (double *) anchor, 1};
	IterateSums sums = iterate_sums_create(&iterate, &options);
	Surrogate *surrogate = surrogate_create(sums.layout, 2000, 0, iterate.rarity);
	Rows *rows = rows_create(NULL, &options, SIZE_MAX);
	Objective at[] = {objective_create(N), objective_create(N), objective_create(N)};
	double x[N];

	for (int i = 0; i < 2000; i++)
	{
		SourceRow row = draw_row(RAGGED, i);

		rows_add(rows, row.components, row.count, row.y, 1);
		if (i % 1000 == 999)
			iterate_sums_add(&sums, &iterate, rows);
	}
	surrogate_set_anchor(surrogate, anchor, &sums.at);
	surrogate_set_sample(surrogate, likelihood_create(rows, MEMBERS, names, false));
	CHECK(surrogate->scaling.n_tiers == 3, "%d tiers", surrogate->scaling.n_tiers);

	objective_clear(&at[0], N);
	surrogate->problem.evaluate(surrogate, anchor, &at[0]);
	for (int i = 0; i < N; i++)
	{
		CHECK_NEAR(at[0].gradient[i], sums.at.gradient[i], 1e-9, 0, "slope %d at the anchor", i);
		for (int j = 0; j <= i; j++)
			CHECK_NEAR(at[0].hessian[i * N + j], sums.at.hessian[i * N + j], 1e-8, 0,
					   "bend %d, %d at the anchor", i, j);
	}

	for (int i = 0; i < N; i++)
	{
		double step = 1e-5 * anchor[i];

		for (int side = 0; side < 3; side++)
		{
			for (int j = 0; j < N; j++)
				x[j] = anchor[j] * (1 + 0.1 * j) + (j == i ? (side - 1) * step : 0);
			objective_clear(&at[side], N);
			surrogate->problem.evaluate(surrogate, x, &at[side]);
		}
		CHECK_NEAR(at[1].gradient[i], (at[2].value - at[0].value) / (2 * step), 1e-5, 0, "slope %d",
				   i);
		for (int j = 0; j <= i; j++)
			CHECK_NEAR(at[1].hessian[i * N + j],
					   (at[2].gradient[j] - at[0].gradient[j]) / (2 * step), 1e-4, 0, "bend %d, %d",
					   i, j);
	}
}

void
run_tests(void)
{
	RUN(a_compact_row_has_the_same_likelihood);
	RUN(the_surrogate_has_true_derivatives);
	RUN(every_pool_on_every_kind_of_table);
	RUN(every_option);
	RUN(a_poor_sample_costs_only_passes);
}
