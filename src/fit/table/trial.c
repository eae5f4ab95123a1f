#include "fit/table/trial.h"

static Freedom
freedom_of(Method method, const FitOptions *options)
{
	bool linear = method == METHOD_TLP || (method == METHOD_GLP && options->link == LINK_LINEAR);

	return linear ? SHAPES_HELD : SHAPES_FREE;
}

Layout *
trial_layout(const Trial *trial, Method method, const FitOptions *options,
			 const double *appearances)
{
	return layout_create(method, options, trial->count, trial->names, appearances,
						 freedom_of(method, options));
}

Trial
trial_copy(const Trial *trial)
{
	Trial copy = *trial;

	if (trial->count == 0)
		return copy;
	copy.rarity = allocate_copy(trial->rarity, trial->count * sizeof(double));
	copy.x = allocate_copy(trial->x, trial->n * sizeof(double));
	if (trial->names != NULL)
	{
		copy.names = allocate(trial->count * sizeof(char *));
		for (int i = 0; i < trial->count; i++)
			copy.names[i] = allocate_copy(trial->names[i], strlen(trial->names[i]) + 1);
	}
	return copy;
}

bool
trial_equals(const Trial *a, const Trial *b)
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
is_feasible(const Trial *trial, const Layout *layout)
{
	double shares = 0;

	if (trial->n != layout->n)
		return false;
	for (int i = 0; i < trial->n; i++)
	{
		const Variable *variable = &layout->variables[i];
		double x = trial->x[i];

		if (i < layout->n_shares ? !(x >= 0) : !(x >= variable->lower && x <= variable->upper))
			return false;
		shares += i < layout->n_shares ? x : 0;
	}
	return layout->n_shares == 0 || fabs(shares - 1) < 1e-9;
}

TrialSums
trial_sums_create(const Trial *trial, Method method, const FitOptions *options)
{
	TrialSums sums = {trial_layout(trial, method, options, NULL)};

	if (!is_feasible(trial, sums.layout))
		fail(FAIL_DATA, "the parameters of a pass do not suit its method and options");
	layout_place(sums.layout, trial->x);
	sums.at = evaluation_create(trial->n);
	evaluation_clear(&sums.at, trial->n);
	return sums;
}

void
trial_sums_release(TrialSums *sums)
{
	layout_release(sums->layout);
	evaluation_release(&sums->at);
}

void
trial_sums_add(TrialSums *sums, const Trial *trial, const Rows *rows)
{
	Likelihood *likelihood;

	if (rows->length != (trial->names != NULL ? BY_NAME : trial->count))
		fail(FAIL_DATA, "the components of a row are not those with which the fit began");
	likelihood = likelihood_create(rows, trial->count, trial->names, false);
	layout_add_rows(sums->layout, likelihood, trial->x, &sums->at);
	sums->constant += likelihood->constant;
	likelihood_release(likelihood);
}

void
trial_sums_merge(TrialSums *sums, const TrialSums *other)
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
