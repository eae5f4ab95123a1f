/* Gathering the cases of an EMOS fit, which are kept as they came. */
#include "methods/emos/emos.h"

#include <string.h>

#include "fit/option_values.h"
#include "model/codec.h"

EmosCases *
emos_cases_create(Arena *arena, const EmosOptions *options, size_t memory_limit)
{
	EmosCases cases = {*options, .queue = queue_make(arena, sizeof(EmosCase), memory_limit)};

	return allocate_copy_in(arena, &cases, sizeof cases);
}

void
emos_cases_use_options(EmosCases *cases, const EmosOptions *options)
{
	if (cases->queue.count > 0)
		options_require_same_text(emos_options_text(&cases->options), emos_options_text(options));
	cases->options = *options;
}

static void
set_counts(EmosCases *cases, const int *counts)
{
	Queue *queue = &cases->queue;
	int other = counts[EQUATION_LOCATION] == cases->counts[EQUATION_LOCATION];

	if (queue->count > 0)
		fail_with(
			FAIL_ARRAY_SHAPE,
			format_text("One row has %d and another has %d.", cases->counts[other], counts[other]),
			"Put NULL in the place of a missing predictor, which skips the row.",
			"arrays of %s predictors must all have the same length", equation_forms[other].name);
	require_at_most("predictors", (int64_t) counts[0] + counts[1], MAX_PREDICTORS);

	release(queue->block);
	*queue = queue_make(queue->arena, sizeof(EmosCase) + (counts[0] + counts[1]) * sizeof(double),
						queue->memory_limit);
	memcpy(cases->counts, counts, sizeof cases->counts);
}

void
emos_cases_add(EmosCases *cases, const Predictors *predictors, double y, double weight)
{
	const EmosOptions *options = &cases->options;
	EmosCase *added;
	double *next;

	if (memcmp(predictors->counts, cases->counts, sizeof cases->counts) != 0)
		set_counts(cases, predictors->counts);
	if (options->bound != BOUND_NONE && y < options->lower)
		fail_with(FAIL_DATA, NULL, "Correct the outcome, leave its row out, or lower the bound.",
				  "the outcome %s is below the bound %s", number_text(y),
				  number_text(options->lower));

	added = queue_push(&cases->queue);
	added->weight = require("case_weight", weight, DOMAIN_POSITIVE);
	added->y = require("y", y, DOMAIN_FINITE);
	next = added->predictors;
	for (int equation = 0; equation < 2; equation++)
		for (int i = 0; i < cases->counts[equation]; i++)
			*next++ = require(equation_forms[equation].name, predictors->values[equation][i],
							  DOMAIN_FINITE);
}

static void
add_in_one_list(EmosCases *cases, const double *values, const int *counts, double y, double weight)
{
	Predictors predictors = {{values, values + counts[0]}, {counts[0], counts[1]}};

	emos_cases_add(cases, &predictors, y, weight);
}

void
emos_cases_merge(EmosCases *cases, const EmosCases *other)
{
	if (other->queue.count > 0)
		emos_cases_use_options(cases, &other->options);
	for (int64_t row = 0; row < other->queue.count; row++)
	{
		const EmosCase *taken = queue_at(&other->queue, row);

		check_interrupts_at(row);
		add_in_one_list(cases, taken->predictors, other->counts, taken->y, taken->weight);
	}
	cases->n_skipped += other->n_skipped;
}

void
emos_cases_to_wire(ByteBuffer *out, const EmosCases *cases)
{
	wire_put_text(out, emos_options_text(&cases->options));
	wire_put_int64(out, cases->n_skipped);
	wire_put_byte(out, cases->counts[EQUATION_LOCATION]);
	wire_put_byte(out, cases->counts[EQUATION_SCALE]);

	/* It goes only to another process of the same server, so the doubles go as they lie. */
	for (int64_t row = 0; row < cases->queue.count; row++)
	{
		check_interrupts_at(row);
		buffer_add_bytes(out, queue_at(&cases->queue, row), cases->queue.record_bytes);
	}
}

EmosCases *
emos_cases_from_wire(Wire *in, Arena *arena, size_t memory_limit)
{
	EmosOptions options = emos_options_parse(json_parse(wire_get_text(in), "options"));
	EmosCases *cases = emos_cases_create(arena, &options, memory_limit);
	double record[2 + MAX_PREDICTORS];
	int counts[2];

	cases->n_skipped = wire_get_int64(in);
	if (cases->n_skipped < 0 || cases->n_skipped > MAX_ROW_COUNT)
		wire_fail(in, "A count is out of range.");
	counts[EQUATION_LOCATION] = wire_get_byte(in);
	counts[EQUATION_SCALE] = wire_get_byte(in);
	set_counts(cases, counts);

	while (in->at < in->end)
	{
		check_interrupts_at(cases->queue.count);
		memcpy(record, wire_get_bytes(in, cases->queue.record_bytes), cases->queue.record_bytes);
		add_in_one_list(cases, record + 2, counts, record[1], record[0]);
	}
	return cases;
}
