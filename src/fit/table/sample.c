#include "fit/table/sample.h"

#include <math.h>

#define FIRST_CAPACITY 8

static void
push(Sample *sample, Draw *draw)
{
	int at = sample->count;

	if (at == sample->capacity)
	{
		sample->capacity = at > 0 ? 2 * at : FIRST_CAPACITY;
		sample->draws = at > 0 ? reallocate(sample->draws, sample->capacity * sizeof(Draw *))
							   : allocate_in(sample->arena, FIRST_CAPACITY * sizeof(Draw *));
	}
	for (; at > 0 && sample->draws[(at - 1) / 2]->priority > draw->priority; at = (at - 1) / 2)
		sample->draws[at] = sample->draws[(at - 1) / 2];
	sample->draws[at] = draw;
	sample->count++;
	sample->bytes += draw->bytes;
}

static void
drop_lowest(Sample *sample)
{
	Draw **draws = sample->draws;
	Draw *lowest = draws[0];
	Draw *last = draws[--sample->count];
	int at = 0;

	for (int child = 1; child < sample->count; child = 2 * at + 1)
	{
		if (child + 1 < sample->count && draws[child + 1]->priority < draws[child]->priority)
			child++;
		if (draws[child]->priority >= last->priority)
			break;
		draws[at] = draws[child];
		at = child;
	}
	draws[at] = last;

	sample->threshold = fmax(sample->threshold, lowest->priority);
	sample->bytes -= lowest->bytes;
	release(lowest);
}

static void
trim(Sample *sample)
{
	while (sample->count > 0 &&
		   (sample->bytes > sample->budget || sample->draws[0]->priority <= sample->threshold))
		drop_lowest(sample);
}

void
sample_add(Sample *sample, const Draw *draw)
{
	size_t bytes = sizeof(Draw) + components_size(draw->row.components, draw->row.count);
	Draw *copy;

	/* A row that could never fit would only push out all those below it. */
	if (!sample_wants(sample, draw->priority) || bytes > sample->budget)
		return;
	copy = allocate_in(sample->arena, bytes);
	*copy = *draw;
	copy->row.components = components_copy(copy + 1, draw->row.components, draw->row.count);
	copy->bytes = bytes;
	push(sample, copy);
	trim(sample);
}

void
sample_merge(Sample *sample, const Sample *other)
{
	sample->threshold = fmax(sample->threshold, other->threshold);
	trim(sample);
	for (int i = 0; i < other->count; i++)
	{
		check_interrupts_at(i);
		sample_add(sample, other->draws[i]);
	}
}

void
sample_to_rows(const Sample *sample, double unit, Rows *rows)
{
	for (int i = 0; i < sample->count; i++)
	{
		const Draw *draw = sample->draws[i];
		const SourceRow *row = &draw->row;
		double weight =
			fmax(row->case_weight, row->case_weight / draw->importance * sample->threshold);

		check_interrupts();
		rows_add(rows, row->components, row->count, row->y, weight * unit);
	}
}

void
sample_release(Sample *sample)
{
	for (int i = 0; i < sample->count; i++)
		release(sample->draws[i]);
	release(sample->draws);
}
