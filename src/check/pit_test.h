/* The Kolmogorov-Smirnov test of the PIT against uniformity. */
#ifndef POOL_CHECK_PIT_TEST_H
#define POOL_CHECK_PIT_TEST_H

#include "check/entries.h"
#include "check/pit.h"

typedef struct UniformityTest
{
	int n;
	double statistic;
	double p_value;
} UniformityTest;

extern void pit_test_add(Entries *entries, Pit pit);
extern UniformityTest pit_test_result(const Entries *entries);

#endif
