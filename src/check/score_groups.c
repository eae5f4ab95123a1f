#include "check/score_groups.h"

#include <string.h>

#include "check/tally.h"
#include "math/rmath.h"

#define LEVEL 0.05

/* Fewer groups say too little of how their means scatter. */
#define ENOUGH_GROUPS 8

/* The mixing step of SplitMix64. Adding zero makes -0 the same outcome as 0. */
static uint64_t
hash_of(double y)
{
	double outcome = y + 0.0;
	uint64_t bits;

	memcpy(&bits, &outcome, sizeof(bits));
	bits += UINT64_C(0x9e3779b97f4a7c15);
	bits = (bits ^ (bits >> 30)) * UINT64_C(0xbf58476d1ce4e5b9);
	bits = (bits ^ (bits >> 27)) * UINT64_C(0x94d049bb133111eb);
	return bits ^ (bits >> 31);
}

void
score_groups_add(ScoreGroups *scores, double y, double score)
{
	uint64_t hash = hash_of(y);
	ScoreGroup *group = &scores->groups[hash % SCORE_GROUPS];

	scores->checksum += hash;
	sum_add(&group->cases, 1);
	sum_add(&group->scores, score);
	sum_add(&group->squares, score * score);
}

void
score_groups_merge(ScoreGroups *scores, const ScoreGroups *other)
{
	scores->checksum += other->checksum;
	for (int i = 0; i < SCORE_GROUPS; i++)
	{
		sum_merge(&scores->groups[i].cases, other->groups[i].cases);
		sum_merge(&scores->groups[i].scores, other->groups[i].scores);
		sum_merge(&scores->groups[i].squares, other->groups[i].squares);
	}
}

void
score_groups_to_wire(ByteBuffer *out, const ScoreGroups *scores)
{
	wire_put_int64(out, (int64_t) scores->checksum);
	for (int i = 0; i < SCORE_GROUPS; i++)
	{
		sum_to_wire(out, scores->groups[i].cases);
		sum_to_wire(out, scores->groups[i].scores);
		sum_to_wire(out, scores->groups[i].squares);
	}
}

ScoreGroups
score_groups_from_wire(Wire *in)
{
	ScoreGroups scores = {(uint64_t) wire_get_int64(in)};

	for (int i = 0; i < SCORE_GROUPS; i++)
	{
		scores.groups[i].cases = sum_from_wire(in);
		scores.groups[i].scores = sum_from_wire(in);
		scores.groups[i].squares = sum_from_wire(in);
	}
	return scores;
}

bool
have_same_outcomes(const ScoreGroups *a, const ScoreGroups *b)
{
	for (int i = 0; i < SCORE_GROUPS; i++)
		if (a->groups[i].cases.value != b->groups[i].cases.value)
			return false;
	return a->checksum == b->checksum;
}

/* The sum of squares about the group's mean. */
static double
scatter_within(const ScoreGroup *group)
{
	double mean = group->scores.value / group->cases.value;

	return fmax(group->squares.value - mean * group->scores.value, 0);
}

/* Student's test, of an effect and a scatter that are both sums of squares. */
static bool
is_significant(double effect, double scatter, double degrees)
{
	double unexplained = scatter / (scatter + effect);

	return degrees >= 1 && degrees <= 0x1p53 && unexplained >= 0 && unexplained < 1 &&
		   rmath_beta_tail(unexplained, degrees / 2, 0.5, TAIL_LOWER, SCALE_PLAIN) < LEVEL;
}

/*
 * Where outcomes are distinct the groups are random batches, and the scatter of their mean
 * differences gives the paired test. Where outcomes repeat, as those of an event do, that
 * overstates the variance. The second test then takes the two scores as independent, given the
 * group.
 */
bool
scores_differ(const ScoreGroups *a, const ScoreGroups *b)
{
	double n = 0;
	double total = 0;
	double between = 0;
	double within = 0;
	int used = 0;

	for (int i = 0; i < SCORE_GROUPS; i++)
	{
		n += a->groups[i].cases.value;
		total += a->groups[i].scores.value - b->groups[i].scores.value;
	}
	for (int i = 0; i < SCORE_GROUPS; i++)
	{
		double cases = a->groups[i].cases.value;
		double gap;

		if (cases == 0)
			continue;
		gap = (a->groups[i].scores.value - b->groups[i].scores.value) / cases - total / n;
		between += cases * gap * gap;
		within += scatter_within(&a->groups[i]) + scatter_within(&b->groups[i]);
		used++;
	}
	return (used >= ENOUGH_GROUPS && is_significant(total * total / n, between, used - 1)) ||
		   is_significant(total * total / n, between + within, n - 1);
}
