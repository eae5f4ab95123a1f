#include "forecast/screen.h"

#include <math.h>
#include <string.h>

#include "base/sort.h"
#include "forecast/forecast.h"

/* Two forecasts cannot outvote each other. */
#define QUORUM 3

#define N_LEVELS 3
static const double levels[N_LEVELS] = {0.05, 0.5, 0.95};

typedef struct Entrant
{
	int position;
	double quantiles[N_LEVELS];
	bool is_wild;
} Entrant;

/* Zero if no width is positive. `work` has room for a number for each. */
static double
typical_width(const Entrant *entrants, int count, double *work)
{
	int n_positive = 0;

	for (int i = 0; i < count; i++)
	{
		work[n_positive] = entrants[i].quantiles[N_LEVELS - 1] - entrants[i].quantiles[0];
		n_positive += work[n_positive] > 0;
	}
	return n_positive > 0 ? median_of(work, n_positive) : 0;
}

static int
mark_wild(Entrant *entrants, int count, double reach, double *work)
{
	int n_wild = 0;

	for (int level = 0; level < N_LEVELS; level++)
	{
		double median;

		for (int i = 0; i < count; i++)
			work[i] = entrants[i].quantiles[level];
		median = median_of(work, count);
		for (int i = 0; i < count; i++)
			entrants[i].is_wild |= fabs(entrants[i].quantiles[level] - median) > reach;
	}
	for (int i = 0; i < count; i++)
		n_wild += entrants[i].is_wild;
	return n_wild;
}

int
screen_components(const Dist **components, int count, double fence)
{
	Entrant *entrants = allocate(count * sizeof(Entrant));
	double *work = allocate(count * sizeof(double));
	int n_present = 0;
	double width;
	int n_wild;

	for (int i = 0; i < count; i++)
		if (components[i] != NULL)
			entrants[n_present++] = (Entrant){i};
	if (n_present < QUORUM)
		return 0;
	for (int i = 0; i < n_present; i++)
	{
		Forecast forecast;

		check_interrupts();
		forecast_open(&forecast, components[entrants[i].position]);
		forecast_quantiles(&forecast, levels, N_LEVELS, entrants[i].quantiles);
	}

	width = typical_width(entrants, n_present, work);
	n_wild = width > 0 ? mark_wild(entrants, n_present, fence * width, work) : 0;
	if (n_wild == n_present)
		return 0;
	for (int i = 0; i < n_present; i++)
		if (entrants[i].is_wild)
			components[entrants[i].position] = NULL;
	return n_wild;
}
