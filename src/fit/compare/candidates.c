#include "fit/compare/candidates.h"

#include <math.h>

#include "base/json.h"
#include "forecast/forecast.h"

#define EQUAL "{\"weights\": \"equal\"}"

/* Decides the weights of a record of some dozens of cases, and fades on one of thousands. */
#define SHRUNKEN "{\"shrinkage\": 50}"

/*
 * The list is short on purpose: each further candidate is one more chance for luck to beat a
 * simpler pool that is as good.
 */
static const struct
{
	Method method;
	bool needs_several; /* with one component it would repeat another candidate */
	const char *options;
} fitted_pools[] = {
	{METHOD_SLP, true, EQUAL},
	{METHOD_BLP, true, EQUAL},
	{METHOD_TLP, true, SHRUNKEN},
	{METHOD_TLP, true, "{}"},
	{METHOD_SLP, true, SHRUNKEN},
	{METHOD_SLP, false, "{}"},
	{METHOD_BLP, true, SHRUNKEN},
	{METHOD_BLP, false, "{}"},
	{METHOD_GLP, false, "{\"link\": \"probit\"}"},
	{METHOD_GLP, false, "{\"link\": \"logit\"}"},
};

CaseTraits
case_traits_begin(const Model *all)
{
	return (CaseTraits){
		.all = all,
		.n_present = allocate_zeros(all->n_components * sizeof(int64_t)),
		.smooth = true,
		.never_certain = true,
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
			traits->smooth = false;
		if (can_be_scored && rules_out(&forecast, item->y))
			traits->never_certain = false;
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

static bool
applies(Method method, const CaseTraits *traits)
{
	return method == METHOD_SLP ? traits->smooth : method != METHOD_GLP || traits->never_certain;
}

Candidate *
list_candidates(const CaseTraits *traits, int *count)
{
	int n_components = traits->all->n_components;
	Candidate *list = allocate((1 + COUNT_OF(fitted_pools) + n_components) * sizeof(Candidate));
	int n = 0;

	list[n++] = (Candidate){CANDIDATE_EQUAL_POOL, METHOD_TLP, EQUAL};
	for (int i = 0; i < COUNT_OF(fitted_pools); i++)
		if (applies(fitted_pools[i].method, traits) &&
			(n_components > 1 || !fitted_pools[i].needs_several))
			list[n++] =
				(Candidate){CANDIDATE_FITTED, fitted_pools[i].method, fitted_pools[i].options};
	for (int i = 0; i < n_components; i++)
		if (traits->n_present[i] == traits->n_cases)
			list[n++] =
				(Candidate){CANDIDATE_COMPONENT, METHOD_TLP, lone_options(traits->all, i), i};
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
