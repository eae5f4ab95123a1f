/* The states of the diagnostics. */
#include <string.h>

#include "check/corp.h"
#include "check/coverage.h"
#include "check/evaluation.h"
#include "check/marginal.h"
#include "check/pit_histogram.h"
#include "check/pit_test.h"
#include "check/rank.h"
#include "check/tournament.h"
#include "fuzz.h"
#include "plot/report.h"
#include "plot/verdict_text.h"

static const Forecast *
sample_forecast(int row)
{
	Forecast *forecast = allocate(sizeof(Forecast));

	forecast_open(forecast, dist_make_normal(sample_member(row, 0), 1));
	return forecast;
}

static const Forecast *
sample_event(int row)
{
	Forecast *forecast = allocate(sizeof(Forecast));

	forecast_open(forecast,
				  dist_make(FAMILY_BERNOULLI, (DistArg[MAX_ARGUMENTS]){NUMBER_ARG(row % 5 / 4.0)}));
	return forecast;
}

static Tally *
sample_tally(TallyKind kind)
{
	static const double keys[] = {0.5, 0.1};
	Tally *tallies[TALLY_KINDS] = {
		[TALLY_EVALUATION] = tally_create(NULL, TALLY_EVALUATION, 1, NULL),
		[TALLY_PIT_HISTOGRAM] = tally_create(NULL, TALLY_PIT_HISTOGRAM, 3, NULL),
		[TALLY_MARGINAL] = tally_create(NULL, TALLY_MARGINAL, COUNT_OF(keys), keys),
		[TALLY_COVERAGE] = tally_create(NULL, TALLY_COVERAGE, COUNT_OF(keys), keys),
		[TALLY_RELIABILITY] = tally_create(NULL, TALLY_RELIABILITY, 2, NULL),
		[TALLY_RANK_HISTOGRAM] = tally_create(NULL, TALLY_RANK_HISTOGRAM, 3, NULL),
		[TALLY_VERDICT] = tally_create(NULL, TALLY_VERDICT, VERDICT_CELLS, NULL),
	};

	for (int row = 0; row < SAMPLE_ROWS; row++)
	{
		Pit pit = pit_of(sample_forecast(row), sample_outcome(row));

		evaluation_add(tallies[TALLY_EVALUATION], sample_forecast(row), sample_outcome(row));
		pit_histogram_add(tallies[TALLY_RANK_HISTOGRAM], rank_among(pit, 5));
		verdict_add(tallies[TALLY_VERDICT], sample_forecast(row), sample_outcome(row));
		verdict_add(tallies[TALLY_VERDICT], sample_event(row), row % 3 == 0);
		pit_histogram_add(tallies[TALLY_PIT_HISTOGRAM], pit);
		marginal_add(tallies[TALLY_MARGINAL], sample_forecast(row), sample_outcome(row));
		coverage_add(tallies[TALLY_COVERAGE], pit);
		reliability_add(tallies[TALLY_RELIABILITY], pit.to, row % 3 == 0);
	}
	return tallies[kind];
}

static void
read_tally(const Tally *tally)
{
	Verdict verdict;

	switch ((TallyKind) tally->kind)
	{
		case TALLY_EVALUATION:
			EXPECT(evaluation_result(tally).pit_variance >= 0);
			break;
		case TALLY_VERDICT:
			verdict = verdict_of(tally);
			EXPECT(strstr(verdict_detail(&verdict), "nan") == NULL);
			break;
		case TALLY_PIT_HISTOGRAM:
		case TALLY_RANK_HISTOGRAM:
			EXPECT(pit_histogram_rows(tally)[0].density >= 0);
			break;
		case TALLY_MARGINAL:
			EXPECT(marginal_rows(tally)[0].observed <= 1);
			break;
		case TALLY_COVERAGE:
			EXPECT(coverage_rows(tally)[0].observed <= 1);
			break;
		case TALLY_RELIABILITY:
			EXPECT(reliability_rows(tally)[0].n >= 0);
			break;
	}
}

static void
use_tally(Tally *tally)
{
	ByteBuffer text = {0};
	ByteBuffer again = {0};

	forbid_errors(true);
	tally_to_text(&text, tally);
	tally_to_text(&again, tally_from_text(text.data));
	EXPECT(strcmp(text.data, again.data) == 0);
	forbid_errors(false);
	if (tally->n == 0)
		return;
	read_tally(tally);
	tally_merge(tally, tally_copy(NULL, tally));
	read_tally(tally);
}

static void
run_tally_text(Wire *in)
{
	use_tally(tally_from_text(in->at));
}

static bool
seed_tally_text(int n, ByteBuffer *out)
{
	if (n < TALLY_KINDS)
		tally_to_text(out, sample_tally(n));
	return n < TALLY_KINDS;
}

static void
run_tally_binary(Wire *in)
{
	use_tally(tally_from_wire(in));
}

static bool
seed_tally_binary(int n, ByteBuffer *out)
{
	if (n < TALLY_KINDS)
		tally_to_wire(out, sample_tally(n));
	return n < TALLY_KINDS;
}

static void
run_entries(Wire *in)
{
	Entries *entries = entries_create(NULL);
	int count;

	entries_merge(entries, entries_from_wire(in));
	if (entries->count == 0)
		return;
	pit_test_result(entries);
	corp_diagram(entries, &count);
	EXPECT(count >= 1 && count <= entries->count);
	EXPECT(corp_brier_parts(entries).n == entries->count);
}

static bool
seed_entries(int n, ByteBuffer *out)
{
	Entries *entries = entries_create(NULL);

	for (int row = 0; row < SAMPLE_ROWS; row++)
	{
		Pit pit = pit_of(sample_forecast(row), sample_outcome(row));

		if (n == 0)
			pit_test_add(entries, (Pit){row % 2 == 0 ? pit.to : 0.5 * pit.to, pit.to});
		else
			entries_add(entries, pit.to, row % 3 == 0);
	}
	entries_to_wire(out, entries);
	return n < 2;
}

static void
run_tournament(Wire *in)
{
	Tournament *tournament = tournament_create(NULL);

	tournament_merge(tournament, tournament_from_wire(in));
	if (tournament->count > 0)
		EXPECT(!(relative_skills(tournament)[0].relative_skill < 0));
}

static bool
seed_tournament(int n, ByteBuffer *out)
{
	Tournament *tournament = tournament_create(NULL);

	for (int row = 0; row < 8; row++)
		tournament_add(tournament,
					   (TaskScore){dictionary_number(&tournament->models, &"abc"[row % 3], 1),
								   dictionary_number(&tournament->tasks, &"xyz"[row / 3], 1),
								   fabs(sample_outcome(row))});
	tournament_to_wire(out, tournament);
	return n == 0;
}

static const char *
as_it_is(const char *label)
{
	return label;
}

static void
run_report(Wire *in)
{
	Report *report = report_create(NULL);
	ByteBuffer page = {0};

	report_merge(report, report_from_wire(in));
	if (report->labels.count == 0)
		return;
	report_write_page(&page, report, as_it_is);
	for (size_t i = 0; i < page.length; i++)
		EXPECT(page.data[i] > 0);
}

static bool
seed_report(int n, ByteBuffer *out)
{
	static const char *const labels[] = {"plain", "<b>\"\xc3\xa9\" & co"};
	Report *report = report_create(NULL);

	for (int row = 0; row < SAMPLE_ROWS; row++)
		report_add(report, labels[row % 2], strlen(labels[row % 2]), sample_forecast(row),
				   sample_outcome(row));
	for (int row = 0; n > 0 && row < SAMPLE_ROWS; row++)
		report_add(report, "plain", n == 1 ? 5 : 1, sample_event(row), row % 3 == 0);
	report_to_wire(out, report);
	return n < 3;
}

const Target check_state_targets[] = {
	{"tally_text", run_tally_text, seed_tally_text},
	{"tally_binary", run_tally_binary, seed_tally_binary},
	{"entries", run_entries, seed_entries},
	{"tournament", run_tournament, seed_tournament},
	{"report", run_report, seed_report},
	{NULL},
};
