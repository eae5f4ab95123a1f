#include "base/require.h"

#include <float.h>

static const char *
domain_hint(double value, Domain domain)
{
	const double noise = 1e-6;

	if (domain == DOMAIN_PROBABILITY && value > -0.01 && value < 1.01)
		return "If that is a rounding error, clamp what is not NULL with least(greatest(x, 0), 1).";
	if (domain == DOMAIN_PROBABILITY && value > 1 && value <= 100)
		return "If it is in per cent, divide it by 100.";
	if (value < 0 && ((domain == DOMAIN_NON_NEGATIVE && value > -noise) ||
					  (domain == DOMAIN_SHARE && value > -0.01)))
		return "If that is a rounding error, clamp what is not NULL with greatest(x, 0).";
	return NULL;
}

void
fail_domain(const char *what, double value, Domain domain)
{
	static const char *const demands[] = {
		[DOMAIN_FINITE] = "be finite",      [DOMAIN_NON_NEGATIVE] = "not be negative",
		[DOMAIN_POSITIVE] = "be positive",  [DOMAIN_PROBABILITY] = "be between 0 and 1",
		[DOMAIN_EXTENDED] = "be a number",  [DOMAIN_POSITIVE_EXTENDED] = "be positive",
		[DOMAIN_SHARE] = "not be negative",
	};

	if (isnan(value))
		fail_with(FAIL_INVALID_PARAMETER, NULL,
				  "If NaN marks a missing value, make it NULL with NULLIF(x, 'NaN').",
				  "%s must not be NaN", what);
	if (value == INFINITY && domain != DOMAIN_PROBABILITY)
		domain = DOMAIN_FINITE;
	fail_with(FAIL_INVALID_PARAMETER, format_text("The value is %s.", number_text(value)),
			  domain_hint(value, domain), "%s must %s", what, demands[domain]);
}

void
fail_null_item(const char *what, int item, int count)
{
	fail_with(FAIL_NULL_VALUE, format_text("Item %d of %d is NULL.", item + 1, count),
			  "Leave that item out, or give it a value with coalesce.", "%s must not contain NULL",
			  what);
}

void
admit_each(const char *what, double *values, int count, Domain domain)
{
	for (int i = 0; i < count; i++)
		if (!in_domain(values[i], domain))
			values[i] = admit(what, values[i], domain);
}

void
require_each(const char *what, const double *values, int count, Domain domain)
{
	for (int i = 0; i < count; i++)
		require(what, values[i], domain);
}

void
require_same_length(const char *what, int count, const char *other, int other_count)
{
	if (count != other_count)
		fail_with(FAIL_ARRAY_SHAPE, format_text("Their lengths are %d and %d.", count, other_count),
				  NULL, "%s and %s must have the same length", what, other);
}

void
require_at_most(const char *what, int64_t count, int64_t limit)
{
	if (count > limit)
		fail_with(FAIL_LIMIT,
				  format_text("There are at least %lld, and the limit is %lld.", (long long) count,
							  (long long) limit),
				  NULL, "too many %s", what);
}

/* Compensated, so that the error of the sum does not grow with the count. */
static double
sum_shares(const double *values, int count)
{
	double sum = 0;
	double lost = 0;

	for (int i = 0; i < count; i++)
	{
		double next = sum + values[i];

		lost += sum >= values[i] ? (sum - next) + values[i] : (values[i] - next) + sum;
		sum = next;
	}
	return isinf(sum) ? sum : sum + lost;
}

void
normalize_shares(const char *what, double *values, int count)
{
	double sum = sum_shares(values, count);

	if (sum == 0)
		fail(FAIL_INVALID_PARAMETER, "%s must not all be zero", what);
	if (fabs(sum - 1) <= 8 * DBL_EPSILON)
		return;

	if (isinf(sum))
	{
		for (int i = 0; i < count; i++)
			values[i] *= 0x1p-32;
		sum = sum_shares(values, count);
	}
	for (int i = 0; i < count; i++)
		values[i] /= sum;
}
