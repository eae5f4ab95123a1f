#include "check/tournament.h"

#include "check/entries.h"
#include "base/require.h"

#define FIRST_CAPACITY 4

_Static_assert(sizeof(TaskScore) == sizeof(Entry), "grow_case_list relies on it");

Tournament *
tournament_create(Arena *arena)
{
	Tournament *tournament = allocate_in(arena, sizeof(Tournament));

	*tournament = (Tournament){dictionary_create(arena), dictionary_create(arena),
							   allocate_in(arena, FIRST_CAPACITY * sizeof(TaskScore)),
							   .capacity = FIRST_CAPACITY};
	return tournament;
}

void
tournament_add(Tournament *tournament, TaskScore score)
{
	if (tournament->models.count > MAX_MODELS)
		fail_with(FAIL_LIMIT, NULL, "The model comes first, and the task second.",
				  "relative_skill cannot compare more than %d models", MAX_MODELS);
	if (tournament->count == tournament->capacity)
		tournament->scores = grow_case_list(tournament->scores, &tournament->capacity);
	tournament->scores[tournament->count++] = score;
}

void
tournament_merge(Tournament *tournament, const Tournament *other)
{
	const int *models = dictionary_merge(&tournament->models, &other->models);
	const int *tasks = dictionary_merge(&tournament->tasks, &other->tasks);

	for (int i = 0; i < other->count; i++)
	{
		TaskScore theirs = other->scores[i];

		tournament_add(tournament,
					   (TaskScore){models[theirs.model], tasks[theirs.task], theirs.score});
		check_interrupts_at(i);
	}
}

void
tournament_to_wire(ByteBuffer *out, const Tournament *tournament)
{
	dictionary_to_wire(out, &tournament->models);
	dictionary_to_wire(out, &tournament->tasks);
	wire_put_uint32(out, tournament->count);
	for (int i = 0; i < tournament->count; i++)
	{
		wire_put_uint32(out, tournament->scores[i].model);
		wire_put_uint32(out, tournament->scores[i].task);
		wire_put_double(out, tournament->scores[i].score);
		check_interrupts_at(i);
	}
}

Tournament *
tournament_from_wire(Wire *in)
{
	Tournament *tournament = tournament_create(NULL);
	int count;

	tournament->models = dictionary_from_wire(in);
	tournament->tasks = dictionary_from_wire(in);
	count = wire_get_count(in, sizeof(TaskScore));
	if (tournament->models.count > count || tournament->tasks.count > count)
		wire_fail(in, "There are more names than scores.");
	for (int i = 0; i < count; i++)
	{
		uint32_t model = wire_get_uint32(in);
		uint32_t task = wire_get_uint32(in);
		double score = wire_get_double(in);

		if (model >= (uint32_t) tournament->models.count ||
			task >= (uint32_t) tournament->tasks.count || isnan(score))
			wire_fail(in, format_text("Score %d is out of range.", i + 1));
		tournament_add(tournament, (TaskScore){(int) model, (int) task, score});
		check_interrupts_at(i);
	}
	return tournament;
}
