/* The Diebold-Mariano test of equal mean scores. */
#ifndef POOL_CHECK_SCORE_TEST_H
#define POOL_CHECK_SCORE_TEST_H

#include "check/entries.h"

/* NaN is undefined: all but the difference if a score is infinite, the test if nothing varies. */
typedef struct DifferenceTest
{
	int n;
	double difference;
	double std_error;
	double statistic;
	double p_value;
} DifferenceTest;

/*
 * The entries, at least one, are the two scores of each case, in order of time. The correction for
 * a small sample leaves the test undefined unless there are more than lag + 1.
 */
extern DifferenceTest score_test(const Entries *scores, int lag, bool small_sample);

#endif
