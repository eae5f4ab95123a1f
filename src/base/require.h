/* Checks of numbers that every way into the extension shares. `what` is the argument's name. */
#ifndef POOL_BASE_REQUIRE_H
#define POOL_BASE_REQUIRE_H

#include <math.h>

#include "base/host.h"

/* No domain holds NaN. */
typedef enum Domain
{
	DOMAIN_FINITE,
	DOMAIN_NON_NEGATIVE, /* and finite */
	DOMAIN_POSITIVE,     /* and finite */
	DOMAIN_PROBABILITY,  /* from 0 to 1 */
	DOMAIN_EXTENDED,     /* infinities too */
	DOMAIN_POSITIVE_EXTENDED,
	DOMAIN_SHARE, /* a probability on any scale, such as per cent: finite and not negative */
} Domain;

/* How far outside its range a user's probability may be. The excess is for one that was a real. */
#define PROBABILITY_SLACK (1e-4 + 1e-7)

extern _Noreturn void fail_domain(const char *what, double value, Domain domain);

/* `item` counts from 0. */
extern _Noreturn void fail_null_item(const char *what, int item, int count);

static inline bool
in_domain(double value, Domain domain)
{
	switch (domain)
	{
		case DOMAIN_FINITE:
			return fabs(value) < INFINITY;
		case DOMAIN_NON_NEGATIVE:
		case DOMAIN_SHARE:
			return value >= 0 && value < INFINITY;
		case DOMAIN_POSITIVE:
			return value > 0 && value < INFINITY;
		case DOMAIN_PROBABILITY:
			return value >= 0 && value <= 1;
		case DOMAIN_EXTENDED:
			return !isnan(value);
		case DOMAIN_POSITIVE_EXTENDED:
			return value > 0;
	}
	return false;
}

/* Returns the value, so that it can wrap the reading of an argument. */
static inline double
require(const char *what, double value, Domain domain)
{
	if (!in_domain(value, domain))
		fail_domain(what, value, domain);
	return value;
}

/* The same for a user's number: a probability that is just outside its range becomes the bound. */
static inline double
admit(const char *what, double value, Domain domain)
{
	if (in_domain(value, domain))
		return value;
	if ((domain == DOMAIN_PROBABILITY || domain == DOMAIN_SHARE) && value >= -PROBABILITY_SLACK &&
		value <= 1 + PROBABILITY_SLACK)
		return value > 0;
	fail_domain(what, value, domain);
}

extern void admit_each(const char *what, double *values, int count, Domain domain);
extern void require_each(const char *what, const double *values, int count, Domain domain);
extern void require_same_length(const char *what, int count, const char *other, int other_count);
extern void require_at_most(const char *what, int64_t count, int64_t limit);

/*
 * Divides non-negative values by their sum, which must be positive. Values that sum to 1 within
 * rounding stay as they are, so a second call changes nothing.
 */
extern void normalize_shares(const char *what, double *values, int count);

#endif
