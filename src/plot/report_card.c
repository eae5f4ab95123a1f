#include "plot/report_card.h"

#include "plot/plot.h"
#include "plot/text.h"
#include "plot/verdict_text.h"

/* In ems: a label of more than a few hundred letters loses its middle. */
#define LONGEST_LABEL 200

#define BRIER_DECIMALS 4
#define MAX_BRIER_DECIMALS 10

static const char *
shown_label(const Entrant *entrant)
{
	return *entrant->label == '\0' ? "(empty label)"
								   : text_shorten(entrant->label, 1, LONGEST_LABEL);
}

/* Isolated, so that a right-to-left label does not reorder what stands beside it. */
const char *
label_html(const Entrant *entrant)
{
	ByteBuffer out = {0};

	buffer_add(&out, "<bdi>");
	text_add_escaped(&out, shown_label(entrant));
	buffer_add(&out, "</bdi>");
	return out.data;
}

/* All parts have the same decimals, so that they can be added up; a rare event needs more. */
const char *
brier_text(const Entrant *entrant, double part)
{
	double score = entrant->brier.brier;
	int decimals = BRIER_DECIMALS;

	while (score > 0 && decimals < MAX_BRIER_DECIMALS && score * pow(10, decimals) < 100)
		decimals++;
	return format_text("%.*f", decimals, part);
}

static void
add_histogram(ByteBuffer *out, const Entrant *entrant)
{
	const PitVerdict *verdict = &entrant->verdict.quantities;
	PlotRows rows = plot_rows_create(DEFAULT_PIT_BINS);

	for (int i = 0; i < rows.count; i++)
	{
		const PitBin *bin = &verdict->bins[i];
		double *cell = rows.row[i].cell;

		cell[COLUMN_X] = bin->lower;
		cell[COLUMN_UPPER] = bin->upper;
		cell[COLUMN_OBSERVED] = bin->density;
		cell[COLUMN_BAND_LOWER] = bin->band_lower;
		cell[COLUMN_BAND_UPPER] = bin->band_upper;
	}
	plot_embedded_histogram(
		out, &rows,
		format_text("%s histogram of %s", verdict->by_ranks ? "Rank" : "PIT", shown_label(entrant)),
		verdict->by_ranks);
}

static void
add_diagram(ByteBuffer *out, const Entrant *entrant)
{
	PlotRows rows = plot_rows_create(entrant->diagram_rows);

	for (int i = 0; i < rows.count; i++)
	{
		const ReliabilityBin *bin = &entrant->diagram[i];
		double *cell = rows.row[i].cell;

		cell[COLUMN_X] = bin->forecast;
		cell[COLUMN_LOWER] = bin->lower;
		cell[COLUMN_UPPER] = bin->upper;
		cell[COLUMN_COUNT] = (double) bin->n;
		cell[COLUMN_OBSERVED] = bin->observed;
		cell[COLUMN_BAND_LOWER] = bin->band_lower;
		cell[COLUMN_BAND_UPPER] = bin->band_upper;
	}
	plot_embedded_reliability_diagram(
		out, &rows, format_text("Reliability diagram of %s", shown_label(entrant)));
}

static void
add_measure(ByteBuffer *out, const char *name, const PitVerdict *verdict, MeasureId id)
{
	MeasureText text = measure_text(verdict, id);

	buffer_format(out,
				  "<tr><th scope=\"row\" class=\"words\">%s</th><td%s>%s</td>"
				  "<td class=\"aside\">%s&#8211;%s</td></tr>\n",
				  name, measure_excess(verdict->measures[id]) != 0 ? " class=\"key\"" : "",
				  text.observed, text.least, text.most);
}

static void
add_measures(ByteBuffer *out, const PitVerdict *verdict)
{
	bool ranks = verdict->by_ranks;

	buffer_add(out, "\n<table>\n<thead><tr><th scope=\"col\" class=\"words\">Outcomes</th>"
					"<th scope=\"col\">Observed</th><th scope=\"col\">Expected</th></tr></thead>\n"
					"<tbody>\n");
	add_measure(out, ranks ? "In middle 50%" : "In 50% interval", verdict, MEASURE_INSIDE_50);
	add_measure(out, ranks ? "In middle 90%" : "In 90% interval", verdict, MEASURE_INSIDE_90);
	add_measure(out, ranks ? "Outside ensemble" : "In outer tails", verdict, MEASURE_OUTERMOST);
	add_measure(out, "Below median", verdict, MEASURE_BELOW_MEDIAN);
	add_measure(out, ranks ? "Mean rank" : "Mean PIT", verdict, MEASURE_MEAN);
	add_measure(out, ranks ? "Rank variance" : "PIT variance", verdict, MEASURE_VARIANCE);
	buffer_add(out, "</tbody>\n</table>\n");
}

static void
add_figure(ByteBuffer *out, const char *name, const char *figure)
{
	buffer_format(out, "<tr><th scope=\"row\" class=\"words\">%s</th><td>%s</td></tr>\n", name,
				  figure);
}

static void
add_brier_parts(ByteBuffer *out, const Entrant *entrant)
{
	const EventVerdict *verdict = &entrant->verdict.events;
	FrequencyText overall =
		frequency_text(verdict->overall,
					   verdict->finding == FINDING_TOO_HIGH || verdict->finding == FINDING_TOO_LOW);

	buffer_add(out, "\n<table>\n<tbody>\n");
	add_figure(out, "Mean probability", overall.forecast);
	add_figure(out, "Observed frequency", overall.observed);
	add_figure(out, "Brier score", brier_text(entrant, entrant->brier.brier));
	add_figure(out, "= Miscalibration", brier_text(entrant, entrant->brier.miscalibration));
	add_figure(out, "&#8722; Discrimination", brier_text(entrant, entrant->brier.discrimination));
	add_figure(out, "+ Uncertainty", brier_text(entrant, entrant->brier.uncertainty));
	buffer_add(out, "</tbody>\n</table>\n");
}

void
report_add_card(ByteBuffer *out, const Entrant *entrant, int position)
{
	const Verdict *verdict = &entrant->verdict;

	buffer_format(out,
				  "<section class=\"card\" id=\"label-%d\">\n"
				  "<h3><span class=\"aside\">%d.</span> %s</h3>\n"
				  "<p class=\"verdict%s\">%s: %s</p>\n",
				  position + 1, entrant->rank, label_html(entrant),
				  verdict->finding != FINDING_CALIBRATED ? " fault" : "",
				  finding_name(verdict->finding), verdict_detail(verdict));
	if (verdict->quantities.n > 0)
	{
		add_histogram(out, entrant);
		add_measures(out, &verdict->quantities);
	}
	if (verdict->events.overall.n > 0)
	{
		add_diagram(out, entrant);
		add_brier_parts(out, entrant);
	}
	buffer_add(out, "</section>\n");
}
