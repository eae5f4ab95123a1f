/*
 * A pool acts on its components' CDFs point by point. So a pool of forecasts that are all rounded
 * alike is the rounding of the pool of those inside, which has far fewer breaks.
 */
#include "forecast/curve/curve.h"
#include "forecast/family.h"

const Forecast *
lift_rounding(const Forecast *pool, Scratch *scratch)
{
	const Forecast *parts = pool->children;
	Forecast *made;

	if (pool->n_children < 2)
		return NULL;
	for (int i = 0; i < pool->n_children; i++)
		if (parts[i].family != &rounded_family || parts[i].param[0] != parts[0].param[0])
			return NULL;

	made = scratch_take(scratch, (2 + pool->n_children) * sizeof(Forecast));
	for (int i = 0; i < pool->n_children; i++)
		made[2 + i] = *parts[i].children;
	forecast_open_like(&made[1], pool, &made[2]);
	if (!(made[1].lower < made[1].upper))
		return NULL;
	forecast_open_like(&made[0], &parts[0], &made[1]);
	return made;
}
