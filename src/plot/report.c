#include "plot/report.h"

#include "check/evaluation.h"
#include "check/pit_histogram.h"

Report *
report_create(Arena *arena)
{
	Report *report = allocate_in(arena, sizeof(Report));

	*report = (Report){dictionary_create(arena), allocate_in(arena, sizeof(LabelTallies))};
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
		return &report->tallies[number];
	if (number >= MAX_LABELS)
		fail_with(FAIL_LIMIT, NULL,
				  "The label should name a forecaster or a method, not a case. "
				  "To score many groups, use pool_evaluate with GROUP BY.",
				  "a report cannot have more than %d labels", MAX_LABELS);
	report->tallies = reallocate(report->tallies, (number + 1) * sizeof(LabelTallies));
	report->tallies[number] =
		(LabelTallies){tally_create(arena, TALLY_EVALUATION, 1, NULL),
					   tally_create(arena, TALLY_PIT_HISTOGRAM, DEFAULT_PIT_BINS, NULL)};
	return &report->tallies[number];
}

void
report_add(Report *report, const char *label, size_t length, const Forecast *forecast, double y)
{
	LabelTallies *tallies = tallies_of(report, label, length);

	pit_histogram_add(tallies->histogram, evaluation_add(tallies->evaluation, forecast, y));
}

static void
merge_label(Report *report, Word label, LabelTallies other)
{
	LabelTallies *tallies = tallies_of(report, label.text, label.length);

	tally_merge(tallies->evaluation, other.evaluation);
	tally_merge(tallies->histogram, other.histogram);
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
		tally_to_wire(out, report->tallies[i].evaluation);
		tally_to_wire(out, report->tallies[i].histogram);
	}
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
		tallies.histogram = tally_from_wire(in);
		if (tallies.evaluation->n == 0 || tallies.evaluation->n != tallies.histogram->n)
			wire_fail(in, format_text("Label %d has no single count of cases.", i + 1));
		merge_label(report, labels.words[i], tallies);
	}
	return report;
}
