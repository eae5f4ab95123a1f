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
	int64_t n_likely;   /* cases in which the equal-weight pool has a finite log score */
	int64_t *n_present; /* by component */
	bool *is_likely;    /* by component: it has one in some case */
	unsigned shared;    /* a sum of CaseTraits */
	bool has_newcomers; /* the comparison sets this, if names join as it goes */
} CaseTraits;

extern CaseTraits case_traits_begin(const Model *all);

/* Returns whether the case can be scored: no pool can be if the equal-weight pool cannot. */
extern bool case_traits_add(CaseTraits *traits, const Case *item, bool by_crps);

/* Of a case's component i in the model of all cases; NO_COMPONENT if it is absent. */
extern int place_of_component(const CaseTraits *traits, const Case *item, int i);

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
	bool is_cautious;    /* it has skill weights, and nothing else */
} Candidate;

/* In the order in which a tie is settled. */
extern Candidate *list_candidates(const CaseTraits *traits, bool by_crps, int *count);

/*
 * A candidate's forecast for a case. `model` is its fit to earlier cases, or NULL. Where that has
 * nothing to say, the equal-weight pool stands in, so that all are scored on the same cases.
 */
extern const Dist *candidate_forecast(const Candidate *candidate, const Model *model,
									  const CaseTraits *traits, const Case *item);

#endif
