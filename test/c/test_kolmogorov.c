#include "harness.h"

#include <math.h>

#include "check/kolmogorov.h"

/* From SciPy: Durbin's matrix at every n, or twice the one-sided tail where that is exact. */
static const struct
{
	int n;
	double d;
	double p;
} known[] = {
	{1, 0.7, 0.6},
	{2, 0.3, 0.98},
	{2, 0.45, 0.68},
	{3, 0.2, 0.9982222222},
	{5, 0.31, 0.624507184},
	{6, 0.5, 0.06558641975},
	{10, 0.274, 0.3715203845},
	{10, 0.95, 1.953125e-13},
	{40, 0.3, 0.001090415504},
	{100, 0.01, 1},
	{100, 0.134, 0.05007626058},
	{140, 0.16, 0.001344016324},
	{1000, 0.02, 0.8108971311},
	{1000, 0.043, 0.04811097724},
	{1000, 0.059, 0.001814272903},
	{1001, 0.02, 0.8104253924},
	{1001, 0.043, 0.04793332558},
	{1001, 0.059, 0.001801676072},
	{1001, 0.06, 0.001418340731},
	{5000, 0.005, 0.999585845},
	{5000, 0.0192, 0.04947898323},
	{5000, 0.1, 5.590495886e-44},
	{100000, 0.0043, 0.04940312751},
	{100000, 0.02, 3.537271193e-35},
};

static void
meets_known_values(void)
{
	for (int i = 0; i < COUNT_OF(known); i++)
	{
		double p = kolmogorov_p_value(known[i].n, known[i].d);

		CHECK_NEAR(p, known[i].p, 0, 1e-7, "n %d, d %g", known[i].n, known[i].d);
		CHECK_NEAR(p, known[i].p, known[i].n <= 1000 ? 2e-9 : 1e-5, 0, "n %d, d %g", known[i].n,
				   known[i].d);
	}
}

static void
falls_from_one_to_zero(void)
{
	static const int sizes[] = {1, 2, 3, 7, 50, 1001, 3000};

	for (int i = 0; i < COUNT_OF(sizes); i++)
	{
		double last = kolmogorov_p_value(sizes[i], 0);

		CHECK(last == 1, "n %d at zero", sizes[i]);
		for (int step = 1; step <= 200; step++)
		{
			double p = kolmogorov_p_value(sizes[i], pow(step / 200.0, 2));

			CHECK(p >= 0 && p <= last + 1e-12, "n %d, step %d", sizes[i], step);
			last = p;
		}
		CHECK(last == 0, "n %d at one", sizes[i]);
	}
}

void
run_tests(void)
{
	RUN(meets_known_values);
	RUN(falls_from_one_to_zero);
}
