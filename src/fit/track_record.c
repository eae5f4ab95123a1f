#include "fit/track_record.h"

#include <float.h>

#include "fit/layout.h"

/* The weights part from equal by this much for each root of the effective number of cases. */
#define LEARNING_RATE 0.75
#define LARGEST_RATE 12

/* Where every component has done far worse than the median, a newcomer is this much heavier. */
#define LARGEST_LEAD 200

static void
add_gains(TrackRecord *record, Arena *arena, const Rows *rows, const RowBlock *block, int column)
{
	const double *weights = block_row_plane(block, 0);
	const double *medians = block_row_plane(block, 1);
	const double *scores = block_column(block, column);
	double gain = 0;

	for (int row = block->first; row < block->end; row++)
		if (scores[row] != ABSENT && medians[row] < DBL_MAX)
			gain += scores[row] < DBL_MAX ? weights[row] * (medians[row] - scores[row]) : -INFINITY;
	component_sums_add_column(&record->gains, arena, rows, &block->columns[column], gain);
}

void
track_record_add_rows(TrackRecord *record, Arena *arena, const Rows *rows)
{
	const RowBlock *block = rows->chains[CHAIN_SCORES].head;

	component_sums_set_length(&record->gains, arena, block != NULL ? rows->length : 0);
	for (; block != NULL; block = block->next)
	{
		const double *weights = block_row_plane(block, 0);
		const double *medians = block_row_plane(block, 1);
		long double squares = 0;

		check_interrupts();
		for (int row = block->first; row < block->end; row++)
		{
			double median = medians[row] < DBL_MAX ? medians[row] : 0;

			record->total_weight += weights[row];
			record->typical += weights[row] * median;
			squares += (long double) weights[row] * median * median;
		}
		record->n += block->end - block->first;
		record->norm = hypot(record->norm, (double) sqrtl(squares));
		for (int column = 0; column < block->width; column++)
			add_gains(record, arena, rows, block, column);
	}
}

void
track_record_merge(TrackRecord *record, Arena *arena, const TrackRecord *other)
{
	record->n += other->n;
	record->total_weight += other->total_weight;
	record->typical += other->typical;
	record->norm = hypot(record->norm, other->norm);
	component_sums_merge(&record->gains, arena, &other->gains);
}

/* Each component's exponent, from the mean gain of its group. Returns the number of groups. */
static int
find_exponents(const FitOptions *options, const TrackRecord *record, double *exponents)
{
	int count = record->gains.count;
	int *group_of = allocate(count * sizeof(int));
	int n_groups = options_groups(options, count, record->gains.names, group_of);
	double *sums = allocate_zeros(2 * sizeof(double) * n_groups);
	double *sizes = sums + n_groups;
	bool has_evidence = record->typical > 0 && record->norm > 0;
	double rate =
		has_evidence ? fmin(LEARNING_RATE * record->typical / record->norm, LARGEST_RATE) : 0;

	if (!isfinite(record->typical) || !isfinite(record->norm))
		fail_with(FAIL_OUT_OF_RANGE, NULL, "Rescale the outcomes or the case weights.",
				  "the sum of the scores is too large for a double");
	for (int i = 0; i < count; i++)
	{
		double gain = record->gains.sums[i];

		sums[group_of[i]] += !isfinite(gain) ? -INFINITY
							 : has_evidence  ? rate * (gain / record->typical)
											 : 0;
		sizes[group_of[i]]++;
	}
	for (int i = 0; i < count; i++)
		exponents[i] = sums[group_of[i]] / sizes[group_of[i]];
	return n_groups;
}

typedef struct Shares
{
	double *of; /* each component; they sum to 1 */
	double newcomer;
	int n_parameters;
	int iterations;
	bool converged;
} Shares;

/* Where all have scored infinity, none is worse than another. */
static Shares
skill_shares(const FitOptions *options, const TrackRecord *record)
{
	int count = record->gains.count;
	Shares shares = {allocate(count * sizeof(double)), .converged = true};
	double best = -INFINITY;
	double total = 0;

	shares.n_parameters =
		find_exponents(options, record, shares.of) > 1 && weighs_by_record(options);
	for (int i = 0; i < count; i++)
		best = fmax(best, shares.of[i]);
	for (int i = 0; i < count; i++)
		total += shares.of[i] = best > -INFINITY ? exp(shares.of[i] - best) : 1;
	for (int i = 0; i < count; i++)
		shares.of[i] /= total;
	shares.newcomer = (best > -INFINITY ? exp(fmin(-best, LARGEST_LEAD)) : 1) / total;
	return shares;
}

/* The linear pool's model lacks the names that are in no row with a likelihood. If it has no
 * maximum, that is because some weights vanish, and half of next to nothing does no harm. */
static void
hedge(Shares *shares, const ComponentSums *listed, const Model *linear, int max_iterations)
{
	for (int i = 0; i < listed->count; i++)
	{
		int place = listed->names != NULL ? model_component_by_name(linear, listed->names[i]) : i;

		shares->of[i] =
			(shares->of[i] + (place >= 0 ? linear->coefficients[place].estimate : 0)) / 2;
	}
	shares->newcomer /= 2;
	if (linear->summary.n_parameters > shares->n_parameters)
		shares->n_parameters = linear->summary.n_parameters;
	shares->iterations = linear->summary.iterations;
	shares->converged = linear->summary.converged || linear->summary.iterations < max_iterations;
}

static FitOptions
linear_options(FitOptions options)
{
	options.method = &tlp_method;
	options.weighting = WEIGHTS_FITTED;
	options.link = LINK_LINEAR;
	options.symmetric = options.spread_per_component = false;
	return options;
}

/* With nothing left to fit, every row counts. Those with no likelihood make the log score
 * -infinity. */
static Model *
linear_model(const FitOptions *fixed, const TrackRecord *record, const FitSummary *counts,
			 const Model *scored)
{
	Layout *layout =
		layout_create(fixed, fixed->weights.count, fixed->weights.names, NULL, SHAPES_HELD);
	Model *model = layout_model(layout, NULL, NULL, 1);

	require_finite_weight(record->total_weight);
	model->summary =
		(FitSummary){.n = record->n,
					 .n_skipped = counts->n_skipped,
					 .total_weight = record->total_weight,
					 .log_score = scored != NULL ? scored->summary.log_score : -INFINITY,
					 .converged = true};
	layout_release(layout);
	return model;
}

Model *
fit_by_record(const FitOptions *options, const TrackRecord *record, const FitSummary *counts,
			  FitByLikelihood fit, const void *context)
{
	FitOptions plain = *options;
	const Model *linear = NULL;
	Shares shares;
	Model *model;

	if (record->n == 0 || (counts->n == 0 && !has_no_shapes(options)))
		return NULL;
	plain.unseen = UNSEEN_UNSAID;
	plain.record_in_wis = false;
	shares = skill_shares(options, record);
	if (options->weighting == WEIGHTS_HEDGED && counts->n > 0)
	{
		FitOptions fitted = linear_options(plain);

		linear = fit(context, &fitted);
		if (linear != NULL)
			hedge(&shares, &record->gains, linear, options->max_iterations);
	}
	if (options->weighting != WEIGHTS_FIXED)
	{
		plain.weighting = WEIGHTS_FIXED;
		plain.weights = (ComponentValues){record->gains.count, record->gains.names, shares.of};
		plain.free_sum = true;
	}
	else
	{
		plain.unseen = options->unseen == UNSEEN_IGNORE ? UNSEEN_IGNORE : UNSEEN_UNSAID;
		shares.newcomer = 1.0 / options->weights.count;
	}

	if (has_no_shapes(options) && linear == NULL)
		model = linear_model(&plain, record, counts,
							 counts->n_impossible == 0 ? fit(context, &plain) : NULL);
	else
		model = fit(context, &plain);
	if (model == NULL)
		return NULL;
	if (options->unseen == UNSEEN_TYPICAL)
		model_admit_newcomers(model, shares.newcomer);
	model->summary.n_parameters += shares.n_parameters;
	model->summary.iterations += shares.iterations;
	model->summary.converged &= shares.converged;
	return model;
}
