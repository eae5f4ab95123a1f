/* The report as one HTML page that needs nothing else. It is well-formed XML too. */
#include "plot/numeral.h"
#include "plot/plot.h"
#include "plot/ranking.h"
#include "plot/report_style.h"
#include "plot/text.h"

/* In ems: a label of more than a few hundred letters loses its middle. */
#define LONGEST_LABEL 200

#define SCORE_DIGITS 4

static const char *
escaped(const char *text)
{
	ByteBuffer out = {0};

	buffer_add(&out, "");
	text_add_escaped(&out, text);
	return out.data;
}

static const char *
shown_label(const Entrant *entrant)
{
	return *entrant->label == '\0' ? "(empty label)"
								   : text_shorten(entrant->label, 1, LONGEST_LABEL);
}

/* Isolated, so that a right-to-left label does not reorder what stands beside it. */
static const char *
label_html(const Entrant *entrant)
{
	return format_text("<bdi>%s</bdi>", escaped(shown_label(entrant)));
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
}

static const char *
percent_of(Share share)
{
	return numeral_percent(share.observed, share.decimals);
}

/* A log score is a logarithm, so its decimals matter, however near to zero it is. */
static const char *
log_score_text(double score)
{
	return fabs(score) < 1000 ? numeral_plain(llround(score * 1000), -3)
							  : numeral_rounded(score, SCORE_DIGITS);
}

static void
add_ranking_row(ByteBuffer *out, const Ranking *ranking, int position)
{
	const Entrant *entrant = &ranking->entrants[position];
	const Evaluation *scores = &entrant->evaluation;
	const Verdict *verdict = &entrant->verdict;

	buffer_format(out,
				  "<tr><td>%d</td><th scope=\"row\" class=\"words\"><a href=\"#label-%d\">%s</a>"
				  "</th><td>%s</td>",
				  entrant->rank, position + 1, label_html(entrant), numeral_plain(scores->n, 0));
	buffer_format(out, "<td%s>%s</td><td%s>%s</td>", ranking->by_crps ? "" : " class=\"key\"",
				  escaped(log_score_text(scores->log_score)),
				  ranking->by_crps ? " class=\"key\"" : "",
				  escaped(numeral_rounded(scores->crps, SCORE_DIGITS)));
	buffer_format(out,
				  "<td class=\"wide\">%s</td><td class=\"wide\">%s</td>"
				  "<td class=\"wide words%s\">%s</td></tr>\n",
				  escaped(numeral_rounded(scores->rmv, 3)), percent_of(verdict->inside_90),
				  verdict->faulty ? " fault" : "", verdict->finding);
}

static void
add_ranking(ByteBuffer *out, const Ranking *ranking)
{
	buffer_format(out, "<h2>Ranking</h2>\n<p class=\"aside\">%s</p>\n",
				  ranking->by_crps
					  ? "Ranked by the mean CRPS, where lower is better, because not every log "
						"score is finite. A single outcome that a forecast held impossible makes "
						"its mean log score &#8722;&#8734;."
					  : "Ranked by the mean log score, where higher is better.");
	buffer_add(out, "<table class=\"ranking\">\n<thead><tr><th scope=\"col\">Rank</th>"
					"<th scope=\"col\" class=\"words\">Label</th><th scope=\"col\">Cases</th>"
					"<th scope=\"col\">Log score</th><th scope=\"col\">CRPS</th>"
					"<th scope=\"col\" class=\"wide\">Spread</th>"
					"<th scope=\"col\" class=\"wide\">90% coverage</th>"
					"<th scope=\"col\" class=\"wide words\">Calibration</th></tr></thead>\n"
					"<tbody>\n");
	for (int i = 0; i < ranking->count; i++)
		add_ranking_row(out, ranking, i);
	buffer_add(out, "</tbody>\n</table>\n");
}

static void
add_histogram(ByteBuffer *out, const Entrant *entrant)
{
	PlotRows rows = plot_rows_create(DEFAULT_PIT_BINS);

	for (int i = 0; i < rows.count; i++)
	{
		const PitBin *bin = &entrant->bins[i];
		double *cell = rows.row[i].cell;

		cell[COLUMN_X] = bin->lower;
		cell[COLUMN_UPPER] = bin->upper;
		cell[COLUMN_OBSERVED] = bin->density;
		cell[COLUMN_BAND_LOWER] = bin->band_lower;
		cell[COLUMN_BAND_UPPER] = bin->band_upper;
	}
	plot_embedded_pit_histogram(out, &rows,
								format_text("PIT histogram of %s", shown_label(entrant)));
}

static void
add_share(ByteBuffer *out, const char *name, Share share)
{
	buffer_format(out,
				  "<tr><th scope=\"row\" class=\"words\">%s</th><td>%s</td>"
				  "<td class=\"aside\">%s&#8211;%s</td></tr>\n",
				  name, percent_of(share), numeral_percent(share.least, share.decimals),
				  numeral_percent(share.most, share.decimals));
}

static void
add_card(ByteBuffer *out, const Entrant *entrant, int position)
{
	const Verdict *verdict = &entrant->verdict;

	buffer_format(out,
				  "<section class=\"card\" id=\"label-%d\">\n"
				  "<h3><span class=\"aside\">%d.</span> %s</h3>\n"
				  "<p class=\"verdict%s\">%s: %s</p>\n",
				  position + 1, entrant->rank, label_html(entrant), verdict->faulty ? " fault" : "",
				  verdict->finding, verdict->evidence);
	add_histogram(out, entrant);
	buffer_add(out, "\n<table>\n<thead><tr><th scope=\"col\" class=\"words\">Outcomes</th>"
					"<th scope=\"col\">Observed</th><th scope=\"col\">Expected</th></tr></thead>\n"
					"<tbody>\n");
	add_share(out, "In 50% interval", verdict->inside_50);
	add_share(out, "In 90% interval", verdict->inside_90);
	add_share(out, "Below median", verdict->below_median);
	buffer_add(out, "</tbody>\n</table>\n</section>\n");
}

static void
add_cards(ByteBuffer *out, const Ranking *ranking)
{
	buffer_add(out, "<h2>Calibration</h2>\n<p class=\"aside\">A calibrated forecast has a flat "
					"histogram: its bars end near the dashed line, and about 19 in 20 of them in "
					"the grey band. A hump means more spread than needed, a U means not enough, "
					"and a slope means bias.</p>\n<div class=\"cards\">\n");
	for (int i = 0; i < ranking->count; i++)
	{
		check_interrupts();
		add_card(out, &ranking->entrants[i], i);
	}
	buffer_add(out, "</div>\n");
}

static void
add_glossary(ByteBuffer *out)
{
	buffer_add(out,
			   "<h2>Terms</h2>\n<dl>\n"
			   "<dt>Log score</dt><dd>The logarithm of the density or probability that the "
			   "forecast gave to the outcome. Higher is better.</dd>\n"
			   "<dt>CRPS</dt><dd>The continuous ranked probability score: the absolute error, "
			   "extended to distributions, in the units of the outcome. Lower is better.</dd>\n"
			   "<dt>Spread</dt><dd>The root of the mean forecast variance. Among calibrated "
			   "forecasts, the one with the least spread says the most.</dd>\n"
			   "<dt>PIT</dt><dd>The probability that the forecast gave to values below the "
			   "outcome. A point mass at the outcome is shared out evenly, in the histogram and "
			   "in the coverage.</dd>\n"
			   "<dt>Expected</dt><dd>The range in which a calibrated forecast would land 99 times "
			   "in 100, if the cases are independent. A fault is named only on evidence that "
			   "strong, so a small one can go unseen among few cases.</dd>\n</dl>\n");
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
	add_glossary(out);
	buffer_add(out, "</main>\n</body>\n</html>\n");
}
