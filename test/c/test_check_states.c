/* The diagnostics' states survive the way between processes, and damaged ones do no harm. */
#include "harness.h"

#include <string.h>

#include "check/corp.h"
#include "check/coverage.h"
#include "check/marginal.h"
#include "check/pit_histogram.h"
#include "check/pit_test.h"
#include "check/tournament.h"
#include "check/verdict.h"

#define CASES 40
#define MUTATIONS 1500

static Pit
random_pit(void)
{
	double from = random_uniform();

	return (Pit){from, random_below(2) ? from : from + (1 - from) * random_uniform()};
}

static Tally *
random_tally(TallyKind kind)
{
	static const double keys[] = {0, 0.1, 1.0 / 3, 1};
	Tally *tally =
		tally_create(NULL, kind, kind == TALLY_VERDICT ? VERDICT_CELLS : COUNT_OF(keys), keys);

	for (int i = 0; i < CASES; i++)
	{
		Forecast forecast;

		forecast_open(&forecast, dist_make_normal(random_normal(), 1));
		if (kind == TALLY_VERDICT && i % 2 == 0)
			forecast_open(&forecast,
						  dist_make(FAMILY_BERNOULLI,
									(DistArg[MAX_ARGUMENTS]){NUMBER_ARG(random_uniform())}));
		if (kind == TALLY_VERDICT)
			verdict_add(tally, &forecast, random_below(2));
		else if (kind == TALLY_PIT_HISTOGRAM || kind == TALLY_RANK_HISTOGRAM)
			pit_histogram_add(tally, random_pit());
		else if (kind == TALLY_COVERAGE)
			coverage_add(tally, random_pit());
		else if (kind == TALLY_MARGINAL)
			marginal_add(tally, &forecast, random_normal());
		else
			reliability_add(tally, random_uniform(), random_below(2));
	}
	return tally;
}

static Wire
wire_of(const ByteBuffer *bytes)
{
	return (Wire){bytes->data, bytes->data + bytes->length, "state"};
}

static void
tallies_lose_no_bit(void)
{
	for (TallyKind kind = TALLY_PIT_HISTOGRAM; kind < TALLY_KINDS; kind++)
	{
		Tally *tally = random_tally(kind);
		ByteBuffer text = {0};
		ByteBuffer bytes = {0};
		Wire in;

		tally_to_text(&text, tally);
		tally_to_wire(&bytes, tally);
		in = wire_of(&bytes);
		CHECK(memcmp(tally_from_text(text.data), tally, tally_bytes(tally)) == 0, "%s", text.data);
		CHECK(memcmp(tally_from_wire(&in), tally, tally_bytes(tally)) == 0, "kind %d", kind);
	}
}

static void
finish_tally(Wire *in)
{
	const Tally *tally = tally_from_wire(in);

	if (tally->n > 0 && tally->kind == TALLY_RELIABILITY)
		reliability_rows(tally);
	if (tally->n > 0 && tally->kind == TALLY_PIT_HISTOGRAM)
		pit_histogram_rows(tally);
	if (tally->n > 0 && tally->kind == TALLY_VERDICT)
		verdict_of(tally);
}

static void
finish_entries(Wire *in)
{
	const Entries *entries = entries_from_wire(in);
	UniformityTest test;

	if (entries->count == 0)
		return;
	test = pit_test_result(entries);
	CHECK(in_domain(test.p_value, DOMAIN_PROBABILITY), "p-value %g", test.p_value);
	CHECK(in_domain(corp_brier_parts(entries).brier, DOMAIN_PROBABILITY), "Brier score");
}

static void
finish_tournament(Wire *in)
{
	relative_skills(tournament_from_wire(in));
}

static bool
is_refused(void (*finish)(Wire *), Wire in)
{
	jmp_buf *outer = failure_handler;
	jmp_buf handler;

	last_failure[0] = '\0';
	failure_handler = &handler;
	if (setjmp(handler) == 0)
		finish(&in);
	failure_handler = outer;
	return last_failure[0] != '\0';
}

/* The sanitizers are the judge of the changed bytes. */
static void
damage(const ByteBuffer *bytes, void (*finish)(Wire *))
{
	CHECK(!is_refused(finish, wire_of(bytes)), "the state as written: %s", last_failure);
	for (size_t length = 0; length < bytes->length; length++)
		CHECK(is_refused(finish, (Wire){bytes->data, bytes->data + length, "state"}),
			  "cut to %zu bytes", length);
	for (int i = 0; i < MUTATIONS; i++)
	{
		ByteBuffer copy = {allocate_copy(bytes->data, bytes->length), bytes->length};

		copy.data[random_below((int) copy.length)] = (char) random_below(256);
		is_refused(finish, wire_of(&copy));
	}
}

static void
damaged_tallies(void)
{
	for (TallyKind kind = TALLY_PIT_HISTOGRAM; kind < TALLY_KINDS; kind++)
	{
		ByteBuffer bytes = {0};

		tally_to_wire(&bytes, random_tally(kind));
		damage(&bytes, finish_tally);
	}
}

static void
damaged_entries(void)
{
	Entries *entries = entries_create(NULL);
	ByteBuffer bytes = {0};

	for (int i = 0; i < CASES; i++)
		pit_test_add(entries, random_pit());
	entries_to_wire(&bytes, entries);
	damage(&bytes, finish_entries);
}

static void
damaged_tournaments(void)
{
	Tournament *tournament = tournament_create(NULL);
	ByteBuffer bytes = {0};

	for (int i = 0; i < CASES; i++)
	{
		const char *task = format_text("task %d", i / 3);

		tournament_add(tournament,
					   (TaskScore){dictionary_number(&tournament->models, &"abcd"[i % 4], 1),
								   dictionary_number(&tournament->tasks, task, strlen(task)),
								   random_uniform()});
	}
	tournament_to_wire(&bytes, tournament);
	damage(&bytes, finish_tournament);
}

static void
long_final_steps_can_be_cancelled(void)
{
	Entries *entries = entries_create(NULL);
	int count;

	for (int i = 0; i < 20000; i++)
		entries_add(entries, random_uniform(), 0);
	plain_host_cancel_after(3);
	CHECK_FAILS(pit_test_result(entries), "canceled");
	plain_host_cancel_after(3);
	CHECK_FAILS(corp_diagram(entries, &count), "canceled");
}

void
run_tests(void)
{
	RUN(tallies_lose_no_bit);
	RUN(damaged_tallies);
	RUN(damaged_entries);
	RUN(damaged_tournaments);
	RUN(long_final_steps_can_be_cancelled);
}
