/* A verdict in words, with as many digits as its figures need to agree with it. In ASCII. */
#ifndef POOL_PLOT_VERDICT_TEXT_H
#define POOL_PLOT_VERDICT_TEXT_H

#include "check/verdict.h"

/* "too wide" */
extern const char *finding_name(Finding finding);

/* "the 90% intervals cover 97% of outcomes" */
extern const char *verdict_detail(const Verdict *verdict);

/* As printed, `observed` lies outside the range just if the measure fails its test. */
typedef struct MeasureText
{
	const char *observed;
	const char *least;
	const char *most;
} MeasureText;

extern MeasureText measure_text(const PitVerdict *verdict, MeasureId id);

typedef struct FrequencyText
{
	const char *forecast;
	const char *observed;
} FrequencyText;

/* If they are to differ, so do the texts. */
extern FrequencyText frequency_text(Frequency frequency, bool differ);

#endif
