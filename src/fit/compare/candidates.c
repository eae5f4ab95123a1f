#include "fit/compare/candidates.h"

#include <math.h>
#include <string.h>

#include "base/json.h"
#include "forecast/forecast.h"

CaseTraits
case_traits_begin(const Model *all)
{
	return (CaseTraits){
		.all = all,
		.n_present = allocate_zeros(all->n_components * sizeof(int64_t)),
		.shared = CASES_SMOOTH | CASES_NEVER_CERTAIN | (all->n_components > 1 ? CASES_SEVERAL : 0),
	};
}

/* NO_COMPONENT for one that is absent, or that the model of all cases lacks. */
static int
place_in_model(const Model *all, const Case *item, int i)
{
	if (item->components[i] == NULL)
		return NO_COMPONENT;
	if (all->names == NULL)
		return i;
	return model_component_by_name(all, dist_label(item->components[i]));
}

/* Whether all of its probability is on one side of y, where a link would be infinite. */
static bool
rules_out(const Forecast *forecast, double y)
{
	Split split;

	forecast_split(forecast, y, WANT_TAILS, &split);
	return wide_is_zero(split.mass) && (wide_is_zero(split.below) || wide_is_zero(split.above));
}

bool
case_traits_add(CaseTraits *traits, const Case *item)
{
	Forecast forecast;
	bool can_be_scored;

	forecast_open(&forecast, case_equal_pool(item));
	can_be_scored = isfinite(wide_log(forecast_likelihood(&forecast, item->y)));

	traits->n_cases++;
	for (int i = 0; i < item->count; i++)
	{
		int place = place_in_model(traits->all, item, i);

		if (place != NO_COMPONENT)
			traits->n_present[place]++;
		if (item->components[i] == NULL)
			continue;
		forecast_open(&forecast, item->components[i]);
		if (forecast.traits & (TRAIT_ATOMS | TRAIT_JUMPS))
			traits->shared &= ~CASES_SMOOTH;
		if (can_be_scored && rules_out(&forecast, item->y))
			traits->shared &= ~CASES_NEVER_CERTAIN;
	}
	return can_be_scored;
}

/* Fixed weights that pick out one component. */
static const char *
lone_options(const Model *all, int component)
{
	bool is_named = all->names != NULL;
	ByteBuffer json = {0};

	buffer_add(&json, is_named ? "{\"weights\": {" : "{\"weights\": [");
	for (int i = 0; i < all->n_components; i++)
	{
		buffer_add(&json, i > 0 ? ", " : "");
		if (is_named)
			json_put_string(&json, all->names[i]);
		buffer_format(&json, "%s%d", is_named ? ": " : "", i == component);
	}
	buffer_add(&json, is_named ? "}}" : "]}");
	check_interrupts();
	return json.data;
}

/* Returns how many it added: those with equal weights, or the others. */
static int
add_fitted(Candidate *list, const CaseTraits *traits, bool equal)
{
	int n = 0;

	for (int id = 0; id < n_methods; id++)
		for (int i = 0; is_pool(methods[id]) && i < MAX_CANDIDATES; i++)
		{
			const CandidateOptions *options = &methods[id]->fit->candidates[i];

			if (options->json != NULL && (options->needs & ~traits->shared) == 0 &&
				equal == (strcmp(options->json, EQUAL_WEIGHTS) == 0))
				list[n++] = (Candidate){CANDIDATE_FITTED, methods[id], options->json};
		}
	return n;
}

Candidate *
list_candidates(const CaseTraits *traits, int *count)
{
	int n_components = traits->all->n_components;
	Candidate *list = allocate((1 + n_methods * MAX_CANDIDATES + n_components) * sizeof(Candidate));
	int n = 0;

	list[n++] = (Candidate){CANDIDATE_EQUAL_POOL, &tlp_method, EQUAL_WEIGHTS};
	n += add_fitted(list + n, traits, true);
	n += add_fitted(list + n, traits, false);
	for (int i = 0; i < n_components; i++)
		if (traits->n_present[i] == traits->n_cases)
			list[n++] =
				(Candidate){CANDIDATE_COMPONENT, &tlp_method, lone_options(traits->all, i), i};
	*count = n;
	return list;
}

const Dist *
candidate_forecast(const Candidate *candidate, const Model *model, const CaseTraits *traits,
				   const Case *item)
{
	const Dist *forecast = NULL;

	if (candidate->kind == CANDIDATE_COMPONENT)
		for (int i = 0; i < item->count; i++)
			if (place_in_model(traits->all, item, i) == candidate->component)
				return item->components[i];
	if (model != NULL)
		forecast = model_predict(model, item->components, item->count);
	return forecast != NULL ? forecast : case_equal_pool(item);
}
