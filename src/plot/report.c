#include "plot/report.h"

#include "check/evaluation.h"
#include "check/reliability.h"
#include "check/verdict.h"

Report *
report_create(Arena *arena)
{
	Report *report = allocate_in(arena, sizeof(Report));

	*report = (Report){dictionary_create(arena), allocate_in(arena, sizeof(LabelTallies *))};
	return report;
}

/* A label that is new starts with no cases. */
static LabelTallies *
tallies_of(Report *report, const char *label, size_t length)
{
	Arena *arena = report->labels.arena;
	int known = report->labels.count;
	int number = dictionary_number(&report->labels, label, length);

	if (number < known)
		return report->tallies[number];
	if (number >= MAX_LABELS)
		fail_with(FAIL_LIMIT, NULL,
				  "The label should name a forecaster or a method, not a case. "
				  "To score many groups, use pool_evaluate with GROUP BY.",
				  "a report cannot have more than %d labels", MAX_LABELS);
	report->tallies = reallocate(report->tallies, (number + 1) * sizeof(LabelTallies *));
	report->tallies[number] = allocate_in(arena, sizeof(LabelTallies));
	*report->tallies[number] =
		(LabelTallies){tally_create(arena, TALLY_EVALUATION, 1, NULL),
					   tally_create(arena, TALLY_VERDICT, VERDICT_CELLS, NULL)};
	return report->tallies[number];
}

static Tally *
events_of(const Report *report, LabelTallies *tallies)
{
	if (tallies->events == NULL)
		tallies->events =
			tally_create(report->labels.arena, TALLY_RELIABILITY, REPORT_ODDS_BINS, NULL);
	return tallies->events;
}

void
report_add(Report *report, const char *label, size_t length, const Forecast *forecast, double y)
{
	LabelTallies *tallies = tallies_of(report, label, length);
	CaseScores scores = evaluation_add(tallies->evaluation, forecast, y);
	EventCase event;

	verdict_add(tallies->verdict, forecast, y);
	score_groups_add(&tallies->log_scores, y, scores.log_score);
	score_groups_add(&tallies->crps, y, scores.crps);
	if (event_case_of(forecast, y, &event))
		reliability_add_to_bin(events_of(report, tallies), odds_bin_of(event.p, REPORT_ODDS_BINS),
							   event.p, event.happened);
}

static void
merge_label(Report *report, Word label, const LabelTallies *other)
{
	LabelTallies *tallies = tallies_of(report, label.text, label.length);

	tally_merge(tallies->evaluation, other->evaluation);
	tally_merge(tallies->verdict, other->verdict);
	score_groups_merge(&tallies->log_scores, &other->log_scores);
	score_groups_merge(&tallies->crps, &other->crps);
	if (other->events != NULL)
		tally_merge(events_of(report, tallies), other->events);
}

void
report_merge(Report *report, const Report *other)
{
	for (int i = 0; i < other->labels.count; i++)
		merge_label(report, other->labels.words[i], other->tallies[i]);
}

void
report_to_wire(ByteBuffer *out, const Report *report)
{
	dictionary_to_wire(out, &report->labels);
	for (int i = 0; i < report->labels.count; i++)
	{
		const LabelTallies *tallies = report->tallies[i];

		tally_to_wire(out, tallies->evaluation);
		tally_to_wire(out, tallies->verdict);
		score_groups_to_wire(out, &tallies->log_scores);
		score_groups_to_wire(out, &tallies->crps);
		wire_put_byte(out, tallies->events != NULL);
		if (tallies->events != NULL)
			tally_to_wire(out, tallies->events);
	}
}

static bool
counts_agree(const LabelTallies *tallies)
{
	const VerdictSums *sums = (const VerdictSums *) tallies->verdict->sums;

	tally_require_kind(tallies->verdict, TALLY_VERDICT);
	return tallies->evaluation->n > 0 && tallies->evaluation->n == tallies->verdict->n &&
		   event_sums_cases(&sums->events, true) ==
			   (tallies->events != NULL ? (double) tallies->events->n : 0);
}

Report *
report_from_wire(Wire *in)
{
	Report *report = report_create(NULL);
	Dictionary labels = dictionary_from_wire(in);

	for (int i = 0; i < labels.count; i++)
	{
		LabelTallies tallies;

		tallies.evaluation = tally_from_wire(in);
		tallies.verdict = tally_from_wire(in);
		tallies.log_scores = score_groups_from_wire(in);
		tallies.crps = score_groups_from_wire(in);
		tallies.events = wire_get_byte(in) ? tally_from_wire(in) : NULL;
		if (!counts_agree(&tallies))
			wire_fail(in, format_text("Label %d has no single count of cases.", i + 1));
		merge_label(report, labels.words[i], &tallies);
	}
	return report;
}
