#include "check/score_test.h"

#include "forecast/family.h"
#include "math/sum.h"
#include "math/special.h"

/* The differences in units of 2^exponent, in which neither they nor their squares overflow. */
static double *
scaled_differences(const Entries *scores, int *exponent)
{
	double *differences = allocate(scores->count * sizeof(double));
	double largest = 0;

	for (int i = 0; i < scores->count; i++)
	{
		differences[i] = scores->items[i].key / 2 - scores->items[i].value / 2;
		if (isfinite(differences[i]))
			largest = fmax(largest, fabs(differences[i]));
		check_interrupts_at(i);
	}
	frexp(largest, exponent);
	for (int i = 0; i < scores->count; i++)
	{
		differences[i] = ldexp(differences[i], -*exponent);
		check_interrupts_at(i);
	}
	++*exponent;
	return differences;
}

/* The mean of equal values is that value, whatever the division rounds to. */
static double
mean_of(const double *values, int n)
{
	Sum sum = {0};
	bool constant = true;

	for (int i = 0; i < n; i++)
	{
		sum_add(&sum, values[i]);
		constant &= values[i] == values[0];
		check_interrupts_at(i);
	}
	return constant ? values[0] : sum.value / n;
}

/*
 * Autocovariances with Bartlett's weights add up to the mean square of the moving sums of lag + 1
 * deviations, those that overhang either end included. So this takes one pass for any lag, and
 * cannot be negative. A window that holds the whole series sums to zero, and is passed over.
 */
static double
long_run_variance(const double *values, int n, double mean, int lag)
{
	int width = lag < n ? lag + 1 : n;
	Sum window = {0};
	Sum squares = {0};

	for (int i = 0; i < n + width - 1; i++)
	{
		if (i < n)
			sum_add(&window, values[i] - mean);
		if (i >= width)
			sum_add(&window, mean - values[i - width]);
		sum_add(&squares, window.value * window.value);
		check_interrupts_at(i);
	}
	return squares.value / (lag + 1.0) / n;
}

static double
student_p_value(double statistic, double df)
{
	Forecast law;

	forecast_open(
		&law, dist_make(FAMILY_STUDENT_T,
						(DistArg[MAX_ARGUMENTS]){NUMBER_ARG(0), NUMBER_ARG(1), NUMBER_ARG(df)}));
	return 2 * forecast_survival(&law, fabs(statistic));
}

DifferenceTest
score_test(const Entries *scores, int lag, bool small_sample)
{
	int n = scores->count;
	int exponent;
	const double *differences = scaled_differences(scores, &exponent);
	double mean = mean_of(differences, n);
	DifferenceTest test = {n, ldexp(mean, exponent), NAN, NAN, NAN};
	double std_error;

	if (!isfinite(mean))
		return test;
	std_error = sqrt(long_run_variance(differences, n, mean, lag) / n);
	test.std_error = ldexp(std_error, exponent);
	if (std_error > 0 && !small_sample)
	{
		test.statistic = mean / std_error;
		test.p_value = 2 * normal_cdf(-fabs(test.statistic));
	}
	else if (std_error > 0 && lag < n - 1)
	{
		/* With h = lag + 1, n + 1 - 2h + h (h - 1) / n is (n - h) (n - h + 1) / n. */
		test.statistic = mean / std_error * sqrt((n - lag - 1.0) * (n - lag)) / n;
		test.p_value = student_p_value(test.statistic, n - 1);
	}
	return test;
}
