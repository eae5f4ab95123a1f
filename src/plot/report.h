/* The state of a report: constant-size tallies for each label. */
#ifndef POOL_PLOT_REPORT_H
#define POOL_PLOT_REPORT_H

#include "check/dictionary.h"
#include "check/score_groups.h"
#include "check/tally.h"
#include "forecast/forecast.h"

#define MAX_LABELS 1000

/* Fine enough to keep whole percentages apart. */
#define REPORT_ODDS_BINS 402

typedef struct LabelTallies
{
	Tally *evaluation;
	Tally *verdict;
	Tally *events; /* a reliability tally by odds_bin_of; NULL until the first event */
	ScoreGroups log_scores;
	ScoreGroups crps;
} LabelTallies;

typedef struct Report
{
	Dictionary labels;      /* in the host's encoding */
	LabelTallies **tallies; /* by the labels' numbers */
} Report;

extern Report *report_create(Arena *arena);
extern void report_add(Report *report, const char *label, size_t length, const Forecast *forecast,
					   double y);
extern void report_merge(Report *report, const Report *other);

/* For the way from a parallel worker to its leader, which share an encoding. */
extern void report_to_wire(ByteBuffer *out, const Report *report);
extern Report *report_from_wire(Wire *in);

/* Adds an HTML page, in ASCII. `to_utf8` converts a label. The report must have cases. */
extern void report_write_page(ByteBuffer *out, const Report *report,
							  const char *(*to_utf8)(const char *label));

#endif
