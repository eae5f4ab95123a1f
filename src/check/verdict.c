#include "check/verdict.h"

static const char *
fault_in_counts(const Tally *tally)
{
	const VerdictSums *sums = (const VerdictSums *) tally->sums;
	double quantities = sums->quantities.cases.value;
	double n = (double) tally->n;

	if (quantities != floor(quantities) || event_sums_cases(&sums->events, true) > n ||
		quantities + event_sums_cases(&sums->events, false) != n)
		return format_text("The events and the other cases do not add up to %.0f.", n);
	return NULL;
}

const TallyLayout verdict_layout = {
	.name = "calibration_verdict",
	.fixed_cells = VERDICT_CELLS,
	.width = 1,
	.terms = {TERM_SHARE},
	.fault = fault_in_counts,
};

/*
 * A forecast that is sure of 0 or 1 may be of an event or of a count, which only the other cases
 * can tell. So it goes into both parts, and verdict_of leaves it out of one.
 */
void
verdict_add(Tally *tally, const Forecast *forecast, double y)
{
	VerdictSums *sums = (VerdictSums *) tally_count_case(tally);
	EventCase event;
	bool is_event = event_case_of(forecast, y, &event);

	if (is_event)
		event_sums_add(&sums->events, event);
	if (!is_event || event.p == 0 || event.p == 1)
		pit_sums_add(&sums->quantities, forecast, y);
}

/* Bias comes before spread, and that before any other fault. */
static int
precedence(Finding finding)
{
	static const int precedences[] = {
		[FINDING_TOO_HIGH] = 3,      [FINDING_TOO_LOW] = 3,   [FINDING_TOO_WIDE] = 2,
		[FINDING_TOO_NARROW] = 2,    [FINDING_TOO_TIMID] = 2, [FINDING_TOO_BOLD] = 2,
		[FINDING_MISCALIBRATED] = 1,
	};

	return precedences[finding];
}

Verdict
verdict_of(const Tally *tally)
{
	const VerdictSums *sums = (const VerdictSums *) tally->sums;
	bool all_events = event_sums_cases(&sums->events, true) == (double) tally->n;
	bool mixed = !all_events && event_sums_cases(&sums->events, false) > 0;
	double allowance = mixed ? 0.5 : 1;
	Verdict verdict = {tally->n};
	int lead;

	if (all_events || mixed)
		verdict.events = event_verdict_of(&sums->events, all_events, allowance);
	if (!all_events)
		verdict.quantities = pit_verdict_of(&sums->quantities, allowance);

	lead = precedence(verdict.events.finding) - precedence(verdict.quantities.finding);
	verdict.by_events = lead > 0 || (lead == 0 && verdict.events.overall.n > verdict.quantities.n);
	verdict.finding = verdict.by_events ? verdict.events.finding : verdict.quantities.finding;
	return verdict;
}
