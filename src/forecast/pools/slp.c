/* The spread-adjusted linear pool. It opens as the traditional pool of its stretched components. */
#include "forecast/pools/pool.h"

#define SPREAD(forecast) ((forecast)->param[0])

/* Scales a component about its median, in place. */
static void
stretch(Forecast *component, double c)
{
	double median;

	if (component->family == &normal_family && isnormal(component->param[1] * c))
	{
		component->param[1] *= c;
		return;
	}
	median = forecast_quantile(component, level_of(0.5));
	if (!isfinite(median))
		fail(FAIL_OUT_OF_RANGE, "the median of a component is too large to stretch it about");

	*component = (Forecast){
		.family = &affine_family,
		.param = {median, c, median},
		.children = allocate_copy(component, sizeof(Forecast)),
		.n_children = 1,
	};
	affine_family.prepare(component);
}

static void
slp_prepare(Forecast *forecast)
{
	for (int i = 0; i < forecast->n_children && SPREAD(forecast) != 1; i++)
		stretch(&forecast->children[i], SPREAD(forecast));
	forecast->family = &tlp_family;
	tlp_prepare(forecast);
}

const Family slp_family = {
	.name = "slp",
	.n_arguments = 3,
	.arguments = {POOL_ARGUMENTS, {"c", ARG_NUMBER, DOMAIN_POSITIVE}},
	.check = tlp_check,
	.prepare = slp_prepare,
};
