/* What a histogram shares with one whose outer bins are open. */
#ifndef POOL_FORECAST_FAMILIES_HISTOGRAM_H
#define POOL_FORECAST_FAMILIES_HISTOGRAM_H

#include "forecast/leaf.h"
#include "forecast/piece.h"

#define EDGES(forecast) ((forecast)->array[0])
#define PROBS(forecast) ((forecast)->array[1])
#define BINS(forecast) ((forecast)->length[1])

/* Checks the edges and the probabilities, and drops open bins that hold none. */
extern void tidy_bins(DistArg *edges, DistArg *probs);

extern _Noreturn void fail_lone_open_bin(void);

static inline bool
has_open_bin(const DistArg *edges)
{
	return isinf(edges->numbers[0]) || isinf(edges->numbers[edges->count - 1]);
}

static inline Piece
bin_at(const Forecast *forecast, int i)
{
	const Cumulative *sums = forecast->prepared;

	return (Piece){EDGES(forecast)[i], EDGES(forecast)[i + 1], sums->before[i], PROBS(forecast)[i],
				   sums->onward[i + 1]};
}

#endif
