/*
 * A forecaster's scores, summed in groups by a hash of the outcome. Two forecasters of the same
 * cases have the same groups, which pairs their scores in constant memory and with no key.
 */
#ifndef POOL_CHECK_SCORE_GROUPS_H
#define POOL_CHECK_SCORE_GROUPS_H

#include "base/wire.h"
#include "math/sum.h"

#define SCORE_GROUPS 64

typedef struct ScoreGroup
{
	Sum cases;
	Sum scores;
	Sum squares;
} ScoreGroup;

/* Start from zeros. */
typedef struct ScoreGroups
{
	uint64_t checksum; /* of the outcomes, in any order */
	ScoreGroup groups[SCORE_GROUPS];
} ScoreGroups;

extern void score_groups_add(ScoreGroups *scores, double y, double score);
extern void score_groups_merge(ScoreGroups *scores, const ScoreGroups *other);

extern void score_groups_to_wire(ByteBuffer *out, const ScoreGroups *scores);
extern ScoreGroups score_groups_from_wire(Wire *in);

extern bool have_same_outcomes(const ScoreGroups *a, const ScoreGroups *b);

/* For the same outcomes: whether a paired test at 5% tells the mean scores apart. */
extern bool scores_differ(const ScoreGroups *a, const ScoreGroups *b);

#endif
