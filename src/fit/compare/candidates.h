/* The pools and lone components that a comparison tries. */
#ifndef POOL_FIT_COMPARE_CANDIDATES_H
#define POOL_FIT_COMPARE_CANDIDATES_H

#include "fit/compare/cases.h"
#include "fit/weight_fit.h"

/* What the cases allow. Start from case_traits_begin. */
typedef struct CaseTraits
{
	const Model *all; /* any model of all the cases, for the number and names of components */
	int64_t n_cases;
	int64_t *n_present; /* by component */
	unsigned shared;    /* a sum of CaseTraits */
} CaseTraits;

extern CaseTraits case_traits_begin(const Model *all);

/* Returns whether the case can be scored: no pool can be if the equal-weight pool cannot. */
extern bool case_traits_add(CaseTraits *traits, const Case *item);

typedef enum CandidateKind
{
	CANDIDATE_EQUAL_POOL,
	CANDIDATE_FITTED,
	CANDIDATE_COMPONENT,
} CandidateKind;

typedef struct Candidate
{
	CandidateKind kind;
	const Method *method;
	const char *options; /* JSON */
	int component;       /* of CANDIDATE_COMPONENT: its place in the model of all cases */
} Candidate;

/* In the order in which a tie is settled. */
extern Candidate *list_candidates(const CaseTraits *traits, int *count);

/*
 * A candidate's forecast for a case. `model` is its fit to earlier cases, or NULL. Where that has
 * nothing to say, the equal-weight pool stands in, so that all are scored on the same cases.
 */
extern const Dist *candidate_forecast(const Candidate *candidate, const Model *model,
									  const CaseTraits *traits, const Case *item);

#endif
