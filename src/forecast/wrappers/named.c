/* A label on a forecast. It is never evaluated, since forecast_open looks through it. */
#include "forecast/family.h"

/* A new label replaces the old one. */
static Dist *
named_check(DistArg *args)
{
	args[1].dist = dist_unlabelled(args[1].dist);
	return NULL;
}

const Family named_family = {
	.name = "named",
	.n_arguments = 2,
	.arguments = {{"name", ARG_NAME}, {"d", ARG_DIST}},
	.check = named_check,
};
