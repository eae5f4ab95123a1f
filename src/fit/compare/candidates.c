#include "fit/compare/candidates.h"

#include <math.h>
#include <string.h>

#include "base/json.h"
#include "forecast/classes.h"
#include "forecast/forecast.h"

CaseTraits
case_traits_begin(const Model *all)
{
	return (CaseTraits){
		.all = all,
		.n_present = allocate_zeros(all->n_components * sizeof(int64_t)),
		.shared = CASES_SMOOTH | CASES_NEVER_CERTAIN | CASES_CLASSES,
		.is_likely = allocate_zeros(all->n_components * sizeof(bool)),
	};
}

int
place_of_component(const CaseTraits *traits, const Case *item, int i)
{
	if (item->components[i] == NULL)
		return NO_COMPONENT;
	if (traits->all->names == NULL)
		return i;
	return model_component_by_name(traits->all, dist_label(item->components[i]));
}

/* Whether all of its probability is on one side of y, where a link would be infinite. */
static bool
rules_out(const Forecast *forecast, double y)
{
	Split split;

	forecast_split(forecast, y, WANT_TAILS, &split);
	return wide_is_zero(split.mass) && (wide_is_zero(split.below) || wide_is_zero(split.above));
}

static bool
has_likelihood(const Forecast *forecast, double y)
{
	return isfinite(wide_log(forecast_likelihood(forecast, y)));
}

bool
case_traits_add(CaseTraits *traits, const Case *item, bool by_crps)
{
	Forecast pool;
	bool is_likely;
	int n_present = 0;

	forecast_open(&pool, case_equal_pool(item));
	is_likely = has_likelihood(&pool, item->y);
	traits->n_cases++;
	traits->n_likely += is_likely;
	for (int i = 0; i < item->count; i++)
	{
		int place = place_of_component(traits, item, i);
		Forecast forecast;

		if (place == NO_COMPONENT)
			continue;
		n_present++;
		traits->n_present[place]++;
		forecast_open(&forecast, item->components[i]);
		traits->is_likely[place] = traits->is_likely[place] || has_likelihood(&forecast, item->y);
		if (forecast.traits & (TRAIT_ATOMS | TRAIT_JUMPS))
			traits->shared &= ~CASES_SMOOTH;
		if (is_likely && rules_out(&forecast, item->y))
			traits->shared &= ~CASES_NEVER_CERTAIN;
		if (!has_classes(item->components[i]) ||
			((is_likely || by_crps) && !has_likelihood(&forecast, item->y)))
			traits->shared &= ~CASES_CLASSES;
	}
	traits->shared |= (n_present > 1 ? CASES_SEVERAL : 0) | (is_likely ? CASES_LIKELY : 0);
	return by_crps ? pool.tail_index[TAIL_LOWER] > 0.5 && pool.tail_index[TAIL_UPPER] > 0.5
				   : is_likely;
}

static const char *
with_unseen(const char *options, const char *value)
{
	int length = (int) strlen(options) - 1;

	return format_text("%.*s%s\"unseen\": \"%s\"}", length, options, length > 1 ? ", " : "", value);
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
			bool is_skill;

			if (options->json == NULL || equal != (strcmp(options->json, EQUAL_WEIGHTS) == 0))
				continue;
			is_skill = strcmp(options->json, SKILL_WEIGHTS) == 0;
			if (((options->needs | (is_skill ? 0 : CASES_LIKELY)) & ~traits->shared) == 0)
				list[n++] = (Candidate){
					CANDIDATE_FITTED, methods[id],
					traits->has_newcomers ? with_unseen(options->json, "typical") : options->json,
					.is_cautious = is_skill};
		}
	return n;
}

/* The option "unseen" also lets given weights do without a likelihood: see keeps_record. */
Candidate *
list_candidates(const CaseTraits *traits, bool by_crps, int *count)
{
	int n_components = traits->all->n_components;
	Candidate *list = allocate((1 + n_methods * MAX_CANDIDATES + n_components) * sizeof(Candidate));
	bool says_unseen = traits->has_newcomers || (by_crps && traits->n_likely < traits->n_cases);
	int n = 0;

	list[n++] = (Candidate){CANDIDATE_EQUAL_POOL, &tlp_method,
							says_unseen ? with_unseen(EQUAL_WEIGHTS, "typical") : EQUAL_WEIGHTS};
	n += add_fitted(list + n, traits, true);
	n += add_fitted(list + n, traits, false);
	for (int i = 0; (traits->shared & CASES_SEVERAL) && i < n_components; i++)
		if (traits->n_present[i] == traits->n_cases)
		{
			const char *options = lone_options(traits->all, i);

			if (traits->has_newcomers || (by_crps && !traits->is_likely[i]))
				options = with_unseen(options, "ignore");
			list[n++] = (Candidate){CANDIDATE_COMPONENT, &tlp_method, options, i};
		}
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
			if (place_of_component(traits, item, i) == candidate->component)
				return item->components[i];
	if (model != NULL)
		forecast = model_predict(model, item->components, item->count);
	return forecast != NULL ? forecast : case_equal_pool(item);
}
