/*
 * The generalized linear pool. In a row, a component's position is h(F) at the start of any step
 * for the probit and logit links, and -ln F at its end for the others. Steps are kept as
 * logarithms, not scaled: under the harmonic link the worst forecast has the largest, and may well
 * get no weight.
 */
#include "methods/glp/glp.h"

#include "fit/rows/reduce.h"
#include "forecast/link.h"

static Slice
slice_of(const Split *split)
{
	return (Slice){split->below, split->mass, split->above};
}

/* A CDF of 0 makes the pool's 0 whatever the others say, and for two links so does one of 1. */
static void
require_uncertain(Link link, Slice slice, double y)
{
	bool at_zero = wide_is_zero(slice.below);
	bool at_one = wide_is_zero(slice.above) && link_is_two_sided(link);

	if (wide_is_zero(slice.mass) && (at_zero || at_one))
		fail_with(FAIL_DATA,
				  format_text("One component is certain that the outcome is %s %s.",
							  at_zero ? "above" : "below", number_text(y)),
				  "Clip probabilities, as in dist_bernoulli(least(greatest(p, 0.001), 0.999)), or "
				  "use blp_fit.",
				  "a forecaster's certainty makes an outcome impossible under the %s link",
				  link_names[link]);
}

static int
open_ends_of(Link link, Slice slice)
{
	return (wide_is_zero(slice.below) ? OPEN_BELOW : 0) |
		   (wide_is_zero(slice.above) && link_is_two_sided(link) ? OPEN_ABOVE : 0);
}

/* Where only the upper end is open, the position is mirrored, so both cases have one formula. */
static double
position_of(Link link, Tails at_end, Linked start, Linked end, int open)
{
	if (!link_is_two_sided(link))
		return -wide_log_share(at_end.below, at_end.above);
	if (open == (OPEN_BELOW | OPEN_ABOVE))
		return 0;
	return open == OPEN_BELOW ? end.z : open == OPEN_ABOVE ? -start.z : start.z;
}

static bool
apply_link(Link link, const RowSplits *at_y, Reduced *row)
{
	const Split *splits = at_y->of;
	bool has_mass = at_y->has_mass;
	int open = 0;

	if (link == LINK_LINEAR)
		return true;
	for (int i = 0; i < row->count; i++)
	{
		require_uncertain(link, slice_of(&splits[i]), at_y->y);
		row->cells[0][i] = has_mass ? open_ends_of(link, slice_of(&splits[i])) : 0;
		open |= (int) row->cells[0][i];
	}
	for (int i = 0; i < row->count; i++)
	{
		Slice slice = slice_of(&splits[i]);
		Linked end = link_apply(link, slice_end(slice));
		Linked start = has_mass ? link_apply(link, slice_start(slice)) : end;
		Wide step = WIDE_ONE;

		if (!has_mass)
			step = wide_multiply(splits[i].density, link_steepness(link, slice_end(slice), end));
		else if (open == 0)
			step = link_width(link, slice, start, end);
		row->cells[1][i] = position_of(link, slice_end(slice), start, end, open);
		row->cells[2][i] = fmax(wide_log(step), -DBL_MAX);
		if (!isfinite(row->cells[1][i]) || !isfinite(row->cells[2][i]))
			return false;
	}
	row->form = open != 0 ? &link_open_rows : has_mass ? &link_mass_rows : &link_density_rows;
	row->row[1] = open;
	return true;
}

/* On the probit scale a normal's position is z, which rises at the rate 1 / stddev. */
static bool
reduce_probit_normals(const Dist *const *present, double y, Reduced *row)
{
	if (!standardize_normals(present, row->count, y, row->cells[1], row->cells[2]))
		return false;
	for (int i = 0; i < row->count; i++)
	{
		row->cells[0][i] = 0;
		row->cells[2][i] = -row->cells[2][i];
	}
	row->form = &link_density_rows;
	return true;
}

static bool
glp_reduce(Link link, const Dist *const *present, double y, Reduced *row)
{
	return (link == LINK_PROBIT && reduce_probit_normals(present, y, row)) ||
		   (link == LINK_LINEAR && reduce_near_normals(&linear_rows, present, y, row)) ||
		   reduce_by_splits(link, present, y, apply_link, row);
}

static Dist *
glp_pool(const Model *model, DistArg *args)
{
	args[2] = CHOICE_ARG(model_link(model));
	return dist_make(FAMILY_GLP, args);
}

static const WeightFit glp_fit = {
	.option = "link",
	.link = LINK_PROBIT,
	.reduce = glp_reduce,
	.row_forms = {&linear_rows, &link_density_rows, &link_mass_rows, &link_open_rows},
	.candidates = {{"{\"link\": \"logit\", \"groups\": \"all\", \"shape_shrinkage\": 1}",
					CASES_NEVER_CERTAIN | CASES_SEVERAL},
				   {"{\"link\": \"probit\"}", CASES_NEVER_CERTAIN},
				   {"{\"link\": \"logit\"}", CASES_NEVER_CERTAIN}},
};

const Method glp_method = {
	.name = "glp",
	.parameters = {WEIGHT_FOR_EACH},
	.settings = {[SETTING_LINK] = true},
	.predictor = POOL_PREDICTOR,
	.pool = glp_pool,
	.fit = &glp_fit,
};
