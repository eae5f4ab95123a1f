/*
 * Reliability by isotonic regression of the outcome on its probability: the CORP approach of
 * Dimitriadis, Gneiting and Jordan. An entry's key is a probability, and its value 1 for an event.
 */
#ifndef POOL_CHECK_CORP_H
#define POOL_CHECK_CORP_H

#include "check/entries.h"
#include "check/reliability.h"

typedef struct BrierParts
{
	int64_t n;
	double brier;
	double miscalibration;
	double discrimination;
	double uncertainty;
} BrierParts;

/* One row for each level of the regression. Both need at least one entry. */
extern ReliabilityBin *corp_diagram(const Entries *entries, int *count);
extern BrierParts corp_brier_parts(const Entries *entries);

/*
 * Both, from the bins `first` to `last` of a reliability tally, as if each case had its bin's mean
 * probability. `brier` is the exact mean score, to which the parts add up.
 */
extern ReliabilityBin *corp_diagram_of_bins(const Tally *tally, int first, int last, int *count);
extern BrierParts corp_brier_parts_of_bins(const Tally *tally, int first, int last, double brier);

#endif
