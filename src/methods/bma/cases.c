/* Gathering the cases of a BMA fit. */
#include "methods/bma/bma.h"

#include <string.h>

#include "base/require.h"
#include "model/codec.h"

BmaCases *
bma_cases_create(Arena *arena, const FitOptions *options, size_t memory_limit)
{
	BmaCases *cases = allocate_in(arena, sizeof(BmaCases));

	*cases = (BmaCases){
		.options = options_copy(arena, options),
		.queue = queue_make(arena, sizeof(BmaCase), memory_limit),
	};
	return cases;
}

void
bma_cases_use_options(BmaCases *cases, const FitOptions *options)
{
	if (cases->queue.count > 0)
	{
		options_require_same(&cases->options, options);
		return;
	}
	options_release_copy(&cases->options);
	cases->options = options_copy(cases->queue.arena, options);
	cases->n_members = 0;
}

bool
bma_uses(const double *members, int count, double weight)
{
	for (int i = 0; i < count; i++)
		if (!isnan(members[i]))
			return weight > 0;
	return false;
}

static void
set_member_count(BmaCases *cases, int count)
{
	Queue *queue = &cases->queue;

	if (queue->count > 0)
		fail_with(FAIL_ARRAY_SHAPE,
				  format_text("One row has %d members, and another %d.", cases->n_members, count),
				  "Put NULL in the place of an absent member.",
				  "arrays of members must all have the same length");
	require_at_most("members", count, MAX_COMPONENTS);
	options_check_components(&cases->options, count, NULL);

	release(queue->block);
	*queue =
		queue_make(queue->arena, sizeof(BmaCase) + count * sizeof(double), queue->memory_limit);
	cases->n_members = count;
}

void
bma_cases_add(BmaCases *cases, const double *members, int count, double y, double weight)
{
	BmaCase *added;

	if (count != cases->n_members)
		set_member_count(cases, count);
	for (int i = 0; i < count; i++)
		if (isinf(members[i]))
			fail_domain("members", members[i], DOMAIN_FINITE);

	added = queue_push(&cases->queue);
	added->y = y;
	added->weight = weight;
	memcpy(added->members, members, count * sizeof(double));
}

void
bma_cases_merge(BmaCases *cases, const BmaCases *other)
{
	if (other->queue.count > 0)
		bma_cases_use_options(cases, &other->options);
	for (int64_t row = 0; row < other->queue.count; row++)
	{
		const BmaCase *taken = queue_at(&other->queue, row);

		check_interrupts();
		bma_cases_add(cases, taken->members, other->n_members, taken->y, taken->weight);
	}
	cases->n_skipped += other->n_skipped;
}

void
bma_cases_to_wire(ByteBuffer *out, const BmaCases *cases)
{
	wire_put_text(out, options_text(&cases->options));
	wire_put_int64(out, cases->n_skipped);
	wire_put_uint32(out, cases->n_members);
	for (int64_t row = 0; row < cases->queue.count; row++)
	{
		const BmaCase *sent = queue_at(&cases->queue, row);

		check_interrupts();
		wire_put_double(out, sent->y);
		wire_put_double(out, sent->weight);
		for (int i = 0; i < cases->n_members; i++)
			wire_put_double(out, sent->members[i]);
	}
}

BmaCases *
bma_cases_from_wire(Wire *in, Arena *arena, size_t memory_limit)
{
	FitOptions options = options_parse(json_parse(wire_get_text(in), "options"), &bma_method);
	BmaCases *cases = bma_cases_create(arena, &options, memory_limit);
	double members[MAX_COMPONENTS];
	int count;

	cases->n_skipped = wire_get_int64(in);
	count = wire_get_count(in, sizeof(double));
	if (cases->n_skipped < 0 || cases->n_skipped > MAX_ROW_COUNT || count > MAX_COMPONENTS)
		wire_fail(in, "A count is out of range.");

	while (in->at < in->end)
	{
		double y = require("y", wire_get_double(in), DOMAIN_FINITE);
		double weight = require("case_weight", wire_get_double(in), DOMAIN_POSITIVE);

		check_interrupts();
		for (int i = 0; i < count; i++)
			members[i] = wire_get_double(in);
		if (!bma_uses(members, count, weight))
			wire_fail(in, "A case has no members.");
		bma_cases_add(cases, members, count, y, weight);
	}
	return cases;
}
