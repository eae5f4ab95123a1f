#include "fit/table/iterate.h"

Iterate
iterate_copy(const Iterate *iterate)
{
	Iterate copy = *iterate;

	if (iterate->count == 0)
		return copy;
	copy.rarity = allocate_copy(iterate->rarity, iterate->count * sizeof(double));
	copy.x = allocate_copy(iterate->x, iterate->n * sizeof(double));
	copy.names = copy_names(NULL, iterate->names, iterate->count);
	return copy;
}

bool
iterate_equals(const Iterate *a, const Iterate *b)
{
	bool equal = a->count == b->count && a->n == b->n && a->unit == b->unit &&
				 (a->names == NULL) == (b->names == NULL);

	for (int i = 0; equal && i < a->n; i++)
		equal = a->x[i] == b->x[i];
	for (int i = 0; equal && a->names != NULL && i < a->count; i++)
		equal = strcmp(a->names[i], b->names[i]) == 0;
	return equal;
}

static bool
is_feasible(const Iterate *iterate, const Layout *layout)
{
	double shares = 0;

	if (iterate->n != layout->n)
		return false;
	for (int i = 0; i < iterate->n; i++)
	{
		const Variable *variable = &layout->variables[i];
		double x = iterate->x[i];

		if (i < layout->n_shares ? !(x >= 0) : !(x >= variable->lower && x <= variable->upper))
			return false;
		shares += i < layout->n_shares ? x : 0;
	}
	return layout->n_shares == 0 || fabs(shares - 1) < 1e-9;
}

IterateSums
iterate_sums_create(const Iterate *iterate, const FitOptions *options)
{
	IterateSums sums = {
		layout_create(options, iterate->count, iterate->names, NULL, last_stage(options))};

	if (!is_feasible(iterate, sums.layout))
		fail(FAIL_DATA, "the parameters of a pass do not suit its method and options");
	layout_place(sums.layout, iterate->x);
	sums.at = objective_create(iterate->n);
	objective_clear(&sums.at, iterate->n);
	return sums;
}

void
iterate_sums_release(IterateSums *sums)
{
	layout_release(sums->layout);
	objective_release(&sums->at);
}

void
iterate_sums_add(IterateSums *sums, const Iterate *iterate, const Rows *rows)
{
	Likelihood *likelihood;

	if (rows->length != (iterate->names != NULL ? BY_NAME : iterate->count))
		fail(FAIL_DATA, "the components of a row are not those with which the fit began");
	likelihood = likelihood_create(rows, iterate->count, iterate->names, false);
	layout_add_rows(sums->layout, likelihood, iterate->x, &sums->at);
	sums->constant += likelihood->constant;
	likelihood_release(likelihood);
}

void
iterate_sums_merge(IterateSums *sums, const IterateSums *other)
{
	int n = sums->layout->n;

	sums->constant += other->constant;
	sums->at.value += other->at.value;
	sums->at.rounding += other->at.rounding;
	for (int i = 0; i < n; i++)
	{
		sums->at.gradient[i] += other->at.gradient[i];
		sums->at.set_scale[i] = fmin(sums->at.set_scale[i], other->at.set_scale[i]);
		for (int j = 0; j <= i; j++)
			sums->at.hessian[i * n + j] += other->at.hessian[i * n + j];
	}
}
