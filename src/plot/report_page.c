/* The report as one HTML page that needs nothing else. It is well-formed XML too. */
#include "plot/numeral.h"
#include "plot/report_card.h"
#include "plot/report_style.h"
#include "plot/text.h"
#include "plot/verdict_text.h"

#define SCORE_DIGITS 4

static const char *
escaped(const char *text)
{
	ByteBuffer out = {0};

	buffer_add(&out, "");
	text_add_escaped(&out, text);
	return out.data;
}

static void
add_head(ByteBuffer *out)
{
	buffer_add(out, "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\"/>\n"
					"<meta http-equiv=\"Content-Security-Policy\""
					" content=\"default-src 'none'; style-src 'unsafe-inline'\"/>\n"
					"<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\"/>\n"
					"<title>Forecast calibration report</title>\n<style>\n");
	buffer_add(out, report_style);
	buffer_add(out, "</style>\n</head>\n");
}

static void
add_introduction(ByteBuffer *out, const Ranking *ranking)
{
	const char *labels = numeral_count(ranking->count, "label");
	const char *most = numeral_count(ranking->most_cases, "case");

	buffer_add(out, "<h1>Forecast calibration report</h1>\n");
	if (ranking->fewest_cases == ranking->most_cases)
		buffer_format(out, "<p class=\"aside\">%s, %sscored on %s.</p>\n", labels,
					  ranking->count > 1 ? "each " : "", most);
	else
		buffer_format(out,
					  "<p class=\"aside\">%s.</p>\n"
					  "<p class=\"warning\" role=\"note\"><strong>Warning:</strong> the labels "
					  "were scored on different numbers of cases, from %s to %s. A label that "
					  "missed the hard cases looks better than it is, so the ranks may mislead. "
					  "For a fair comparison, keep only the cases that all labels share.</p>\n",
					  labels, numeral_plain(ranking->fewest_cases, 0),
					  numeral_plain(ranking->most_cases, 0));
	if (ranking->fewest_cases == ranking->most_cases && !ranking->same_outcomes)
		buffer_add(out, "<p class=\"warning\" role=\"note\"><strong>Warning:</strong> the labels "
						"have different outcomes, so they were not scored on the same cases and "
						"the ranks may mislead.</p>\n");
}

static bool
has_only_events(const Ranking *ranking)
{
	return !ranking->has_pits && !ranking->has_ranks;
}

/* A log score is a logarithm, so its decimals matter, however near to zero it is. */
static const char *
log_score_text(double score)
{
	return fabs(score) < 1000 ? numeral_plain(llround(score * 1000), -3)
							  : numeral_rounded(score, SCORE_DIGITS);
}

/* The CRPS of an event is its Brier score. */
static void
add_scores(ByteBuffer *out, const Ranking *ranking, const Entrant *entrant)
{
	const PitVerdict *quantities = &entrant->verdict.quantities;
	const char *figures[] = {
		escaped(numeral_rounded(entrant->evaluation.crps, SCORE_DIGITS)),
		escaped(numeral_rounded(entrant->evaluation.rmv, 3)),
		quantities->n > 0 ? measure_text(quantities, MEASURE_INSIDE_90).observed : "&#8211;",
	};

	if (has_only_events(ranking))
	{
		figures[0] = brier_text(entrant, entrant->brier.brier);
		figures[1] = brier_text(entrant, entrant->brier.miscalibration);
		figures[2] = brier_text(entrant, entrant->brier.discrimination);
	}
	buffer_format(out,
				  "<td%s>%s</td><td%s>%s</td><td class=\"wide\">%s</td><td class=\"wide\">%s</td>",
				  ranking->by_crps ? "" : " class=\"key\"",
				  escaped(log_score_text(entrant->evaluation.log_score)),
				  ranking->by_crps ? " class=\"key\"" : "", figures[0], figures[1], figures[2]);
}

static void
add_ranking_row(ByteBuffer *out, const Ranking *ranking, int position)
{
	const Entrant *entrant = &ranking->entrants[position];
	Finding finding = entrant->verdict.finding;

	buffer_format(out,
				  "<tr><td>%d</td><th scope=\"row\" class=\"words\"><a href=\"#label-%d\">%s</a>"
				  "</th><td>%s</td>",
				  entrant->rank, position + 1, label_html(entrant),
				  numeral_plain(entrant->evaluation.n, 0));
	add_scores(out, ranking, entrant);
	buffer_format(out, "<td class=\"wide words%s\">%s</td></tr>\n",
				  finding != FINDING_CALIBRATED ? " fault" : "", finding_name(finding));
}

/* Names each run of ranks in which every label is close behind the one before. */
static void
add_close_ranks(ByteBuffer *out, const Ranking *ranking)
{
	ByteBuffer runs = {0};

	for (int first = 0, last = 0; first < ranking->count; first = ++last)
	{
		int from = ranking->entrants[first].rank;
		int to;

		while (last + 1 < ranking->count && ranking->entrants[last + 1].close_behind)
			last++;
		to = ranking->entrants[last].rank;
		if (to > from)
			buffer_format(&runs, "%s%d %s %d", runs.length > 0 ? "; " : "", from,
						  to == from + 1 ? "and" : "to", to);
	}
	if (runs.length > 0)
		buffer_format(out,
					  "<p class=\"close\">The difference from one label to the next may be chance "
					  "at ranks %s. The report can pair cases only by their outcomes; "
					  "<code>score_test</code> pairs them exactly.</p>\n",
					  runs.data);
}

static void
add_ranking(ByteBuffer *out, const Ranking *ranking)
{
	bool events = has_only_events(ranking);
	const char *loss = events ? "Brier score" : "CRPS";

	buffer_add(out, "<h2>Ranking</h2>\n");
	if (ranking->by_crps)
		buffer_format(
			out,
			"<p class=\"aside\">Ranked by the mean %s, where lower is better, because not "
			"every log score is finite. A single outcome that a forecast held impossible "
			"makes its mean log score &#8722;&#8734;.</p>\n",
			loss);
	else
		buffer_add(
			out, "<p class=\"aside\">Ranked by the mean log score, where higher is better.</p>\n");
	buffer_format(out,
				  "<table class=\"ranking\">\n<thead><tr><th scope=\"col\">Rank</th>"
				  "<th scope=\"col\" class=\"words\">Label</th><th scope=\"col\">Cases</th>"
				  "<th scope=\"col\">Log score</th><th scope=\"col\">%s</th>"
				  "<th scope=\"col\" class=\"wide\">%s</th><th scope=\"col\" class=\"wide\">%s</th>"
				  "<th scope=\"col\" class=\"wide words\">Calibration</th></tr></thead>\n"
				  "<tbody>\n",
				  loss, events ? "Miscalibration" : "Spread",
				  events ? "Discrimination" : "90% coverage");
	for (int i = 0; i < ranking->count; i++)
		add_ranking_row(out, ranking, i);
	buffer_add(out, "</tbody>\n</table>\n");
	add_close_ranks(out, ranking);
}

static void
add_cards(ByteBuffer *out, const Ranking *ranking)
{
	buffer_add(out, "<h2>Calibration</h2>\n");
	if (!has_only_events(ranking))
		buffer_add(out,
				   "<p class=\"aside\">A calibrated forecast has a flat histogram: its bars end "
				   "near the dashed line, and about 19 in 20 of them in the grey band. A hump "
				   "means more spread than needed, a U means not enough, and a slope means "
				   "bias.</p>\n");
	if (ranking->has_events)
		buffer_add(out, "<p class=\"aside\">In a reliability diagram, the dots of a calibrated "
						"forecast lie near the diagonal, and about 19 in 20 of them in their grey "
						"boxes. A steeper curve means that the forecasts could be bolder, and a "
						"flatter one that they claim more than they know. A dot's area shows its "
						"number of cases.</p>\n");
	buffer_add(out, "<div class=\"cards\">\n");
	for (int i = 0; i < ranking->count; i++)
	{
		check_interrupts();
		report_add_card(out, &ranking->entrants[i], i);
	}
	buffer_add(out, "</div>\n");
}

static void
add_term(ByteBuffer *out, bool is_used, const char *term, const char *meaning)
{
	if (is_used)
		buffer_format(out, "<dt>%s</dt><dd>%s</dd>\n", term, meaning);
}

static void
add_glossary(ByteBuffer *out, const Ranking *ranking)
{
	bool quantities = !has_only_events(ranking);

	buffer_add(out, "<h2>Terms</h2>\n<dl>\n");
	add_term(out, true, "Log score",
			 "The logarithm of the density or probability that the forecast gave to the outcome. "
			 "Higher is better.");
	add_term(out, quantities, "CRPS",
			 "The continuous ranked probability score: the absolute error, extended to "
			 "distributions, in the units of the outcome. Lower is better.");
	add_term(
		out, ranking->has_events, "Brier score",
		"The mean squared error of the probabilities. Lower is better. Uncertainty is the score "
		"of always stating the base rate, discrimination what the forecasts would gain over "
		"that once recalibrated, and miscalibration what they lose as they are.");
	add_term(out, quantities, "Spread",
			 "The root of the mean forecast variance. Among calibrated forecasts, the one with the "
			 "least spread says the most.");
	add_term(
		out, ranking->has_pits, "PIT",
		"The probability that the forecast gave to values below the outcome. A point mass at "
		"the outcome is shared out evenly, and so is the gap between two stated quantiles. Its "
		"variance is taken about 1/2. The outer tails lie beyond the first and last stated "
		"quantiles, or else those at 1% and 99%.");
	add_term(out, ranking->has_ranks, "Relative rank",
			 "The outcome's place among an ensemble's members, from 0 to 1, with ties shared out. "
			 "Every place is equally likely if the outcome behaves like one more member. An "
			 "ensemble's coverage is that of its ranks.");
	add_term(out, quantities, "Expected",
			 "The range that a calibrated forecast keeps to more than 99 times in 100. A figure "
			 "outside it is in bold.");
	add_term(out, true, "Calibration",
			 "A calibrated forecast is called so at least 19 times in 20, if the cases are "
			 "independent. Among few cases a fault can go unseen, and among very many a slight one "
			 "is named.");
	buffer_add(out, "</dl>\n");
}

void
report_write_page(ByteBuffer *out, const Report *report, const char *(*to_utf8)(const char *label))
{
	Ranking ranking = ranking_of(report, to_utf8);

	add_head(out);
	buffer_add(out, "<body>\n<main>\n");
	add_introduction(out, &ranking);
	add_ranking(out, &ranking);
	add_cards(out, &ranking);
	add_glossary(out, &ranking);
	buffer_add(out, "</main>\n</body>\n</html>\n");
}
