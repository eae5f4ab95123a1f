#include "plot/ranking.h"

#include <stdlib.h>
#include <string.h>

#include "base/sort.h"

/* Scores this close are a tie, so that the order of rows or of workers cannot decide a rank. */
#define TIE 1e-12

static int
compare_labels(const void *a, const void *b)
{
	return strcmp(((const Entrant *) a)->label, ((const Entrant *) b)->label);
}

static int
compare_losses(const void *a, const void *b)
{
	return compare_numbers(((const Entrant *) a)->loss, ((const Entrant *) b)->loss);
}

static bool
is_tie(double a, double b)
{
	return a == b || fabs(a - b) <= TIE * fmin(fabs(a), fabs(b));
}

static void
assign_ranks(Entrant *entrants, int count)
{
	qsort(entrants, count, sizeof(Entrant), compare_losses);
	for (int first = 0, end = 0; first < count; first = end)
	{
		while (end < count && is_tie(entrants[first].loss, entrants[end].loss))
			entrants[end++].rank = first + 1;
		qsort(&entrants[first], end - first, sizeof(Entrant), compare_labels);
	}
}

/*
 * One outcome outside a forecast's support, as with every raw ensemble, makes its mean log score
 * infinite, which says nothing of its other cases. The CRPS then ranks all labels, unless it is
 * infinite for even more of them.
 */
static bool
prefers_crps(const Entrant *entrants, int count)
{
	int without_log_score = 0;
	int without_crps = 0;

	for (int i = 0; i < count; i++)
	{
		without_log_score += !isfinite(entrants[i].evaluation.log_score);
		without_crps += !isfinite(entrants[i].evaluation.crps);
	}
	return without_log_score > 0 && without_crps <= without_log_score;
}

static Entrant
entrant_of(const char *label, const LabelTallies *tallies)
{
	Entrant entrant = {label, tallies, evaluation_result(tallies->evaluation),
					   verdict_of(tallies->verdict)};
	const EventVerdict *events = &entrant.verdict.events;
	int first = events->with_certain ? 0 : 1;
	int last = REPORT_ODDS_BINS - 1 - first;

	if (events->overall.n == 0)
		return entrant;
	entrant.brier = corp_brier_parts_of_bins(tallies->events, first, last, events->brier);
	entrant.diagram = corp_diagram_of_bins(tallies->events, first, last, &entrant.diagram_rows);
	return entrant;
}

static void
take_stock(Ranking *ranking, const Entrant *entrant)
{
	const PitVerdict *quantities = &entrant->verdict.quantities;
	int64_t n = entrant->evaluation.n;

	ranking->fewest_cases = n < ranking->fewest_cases ? n : ranking->fewest_cases;
	ranking->most_cases = n > ranking->most_cases ? n : ranking->most_cases;
	ranking->same_outcomes &=
		have_same_outcomes(&entrant->tallies->crps, &ranking->entrants[0].tallies->crps);
	ranking->has_pits |= quantities->n > 0 && !quantities->by_ranks;
	ranking->has_ranks |= quantities->by_ranks;
	ranking->has_events |= entrant->verdict.events.overall.n > 0;
}

static bool
is_close_behind(const Entrant *entrant, const Entrant *ahead, bool by_crps)
{
	const ScoreGroups *a = by_crps ? &entrant->tallies->crps : &entrant->tallies->log_scores;
	const ScoreGroups *b = by_crps ? &ahead->tallies->crps : &ahead->tallies->log_scores;

	return isfinite(entrant->loss) && isfinite(ahead->loss) && have_same_outcomes(a, b) &&
		   (entrant->rank == ahead->rank || !scores_differ(a, b));
}

Ranking
ranking_of(const Report *report, const char *(*to_utf8)(const char *label))
{
	Ranking ranking = {allocate(report->labels.count * sizeof(Entrant)), report->labels.count,
					   .fewest_cases = INT64_MAX, .same_outcomes = true};

	for (int i = 0; i < report->labels.count; i++)
	{
		check_interrupts();
		ranking.entrants[i] = entrant_of(to_utf8(report->labels.words[i].text), report->tallies[i]);
		take_stock(&ranking, &ranking.entrants[i]);
	}

	ranking.by_crps = prefers_crps(ranking.entrants, ranking.count);
	for (int i = 0; i < ranking.count; i++)
	{
		Entrant *entrant = &ranking.entrants[i];
		double loss = ranking.by_crps ? entrant->evaluation.crps : -entrant->evaluation.log_score;

		entrant->loss = isnan(loss) ? INFINITY : loss;
	}
	assign_ranks(ranking.entrants, ranking.count);
	for (int i = 1; i < ranking.count; i++)
		ranking.entrants[i].close_behind =
			is_close_behind(&ranking.entrants[i], &ranking.entrants[i - 1], ranking.by_crps);
	return ranking;
}
