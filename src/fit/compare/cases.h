/* The cases of a comparison, kept whole: each candidate is fitted to them and scored on them. */
#ifndef POOL_FIT_COMPARE_CASES_H
#define POOL_FIT_COMPARE_CASES_H

#include "forecast/dist.h"

/* Times are in any one unit. */
typedef struct Case
{
	int64_t issued;
	int64_t known;
	double y;
	int count;
	const Dist *components[]; /* NULL where absent; at least one is present */
} Case;

typedef struct Cases
{
	Arena *arena;
	size_t memory_limit;
	size_t bytes;
	int64_t count;
	int64_t capacity;
	const Case **items;
} Cases;

extern Cases *cases_create(Arena *arena, size_t memory_limit);

/* Copies the components, of which one must be present. */
extern void cases_add(Cases *cases, const Dist *const *components, int count, double y,
					  int64_t issued, int64_t known);

/* What is left of the memory limit after `more` bytes; an error if nothing is. */
extern size_t cases_spare_memory(const Cases *cases, size_t more);

/* A new list by time of issue, with ties in an order that does not depend on how they arrived. */
extern const Case **cases_in_order(const Cases *cases);

/* The equal-weight linear pool of a case's components. */
extern Dist *case_equal_pool(const Case *item);

#endif
