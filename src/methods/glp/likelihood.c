/*
 * The likelihood of the generalized pool. The first mean is of the components' densities or steps
 * on the link's scale, and the second of their positions; the one shape is the weights' sum.
 */
#include "methods/glp/glp.h"

#include "forecast/link.h"
#include "fit/likelihood/by_row.h"

#define LARGEST_EXPONENT 322.0 /* about that of LARGEST_FEATURE */

static Jet
log_normal_density(Jet z)
{
	return jet_apply(z, normal_log_density(z.value), -z.value, -1);
}

static Jet
log_logistic_cdf(Jet z)
{
	return jet_scale(jet_log_sum(jet_constant(0), jet_scale(z, -1)), -1);
}

/* ln(1 - exp(-t)), from ln t. */
static Jet
log_decayed(Jet log_t)
{
	double t = exp(log_t.value);
	double slope = 1 / relative_expm1(t);

	if (t > 700)
		return jet_constant(0);
	return jet_apply(log_t, log_t.value + log(relative_expm1(-t)), slope, slope * (1 - t - slope));
}

static Jet
log_normal_mass(Jet start, Jet log_width)
{
	Jet width = jet_exp(log_width);
	Jet end = jet_add(start, 1, width);
	Jet sum = jet_constant(-INFINITY);

	if (width.value * (fabs(start.value) + 2) > 0.5)
	{
		if (start.value + end.value < 0)
			return jet_log_difference(jet_log_normal_cdf(end), jet_log_normal_cdf(start));
		return jet_log_difference(jet_log_normal_cdf(jet_scale(start, -1)),
								  jet_log_normal_cdf(jet_scale(end, -1)));
	}
	for (int i = 0; i < GAUSS_POINTS; i++)
		sum = jet_log_sum(sum, jet_shift(log_normal_density(jet_add(start, gauss_nodes[i], width)),
										 log(gauss_weights[i])));
	return jet_add(sum, 1, log_width);
}

/* `position` is that of the pool, but its logarithm for the harmonic link. */
static Jet
log_cdf(Link link, Jet position)
{
	if (!link_is_two_sided(link))
		return jet_scale(position, -1);
	return link == LINK_PROBIT ? jet_log_normal_cdf(position) : log_logistic_cdf(position);
}

/* Of the inverse link. */
static Jet
log_slope(Link link, Jet position)
{
	if (link == LINK_PROBIT)
		return log_normal_density(position);
	if (link == LINK_LOGIT)
		return jet_add(jet_scale(log_logistic_cdf(position), 2), -1, position);
	return jet_scale(position, link == LINK_HARMONIC ? -2 : -1);
}

static Jet
log_mass(Link link, Jet position, Jet log_width)
{
	Jet rest;

	if (link == LINK_PROBIT)
		return log_normal_mass(position, log_width);
	if (link == LINK_HARMONIC)
		return jet_add(jet_add(log_width, -1, position), -1, jet_log_sum(position, log_width));
	if (link == LINK_GEOMETRIC)
		return jet_add(log_decayed(log_width), -1, position);
	rest = jet_add(log_logistic_cdf(jet_add(position, 1, jet_exp(log_width))), 1,
				   log_logistic_cdf(jet_scale(position, -1)));
	return jet_add(log_decayed(log_width), 1, rest);
}

/* The logarithm of the mean of a plane that holds logarithms, as the row's first or second mean. */
static Jet
log_mean_of_logs(Batch *batch, int mean, int plane, int row)
{
	double *features = batch->features[mean] + row;
	double largest = -DBL_MAX;
	double sum = 0;

	for (int i = 0; i < batch->width; i++)
		if (batch->weights[batch_place(batch, i, row)] > 0 &&
			cell_number(batch, i, plane, row) > largest)
			largest = cell_number(batch, i, plane, row);
	for (int i = 0; i < batch->width; i++)
	{
		double excess = cell_number(batch, i, plane, row) - largest;

		features[i * batch->pitch] = excess < LARGEST_EXPONENT ? exp(excess) : LARGEST_FEATURE;
		sum += batch->weights[batch_place(batch, i, row)] * features[i * batch->pitch];
	}
	for (int i = 0; i < batch->width; i++)
		features[i * batch->pitch] =
			relative_feature(batch, i, row, features[i * batch->pitch] / sum);
	return jet_log_mean(mean, largest > -DBL_MAX ? largest + log(sum) : -INFINITY);
}

static Jet
pooled_position(Batch *batch, int row)
{
	double mean;

	if (batch->point->link == LINK_HARMONIC)
		return log_mean_of_logs(batch, 1, 1, row);
	mean = plane_mean(batch, 1, row);
	for (int i = 0; i < batch->width; i++)
		batch->features[1][i * batch->pitch + row] =
			(cell_number(batch, i, 1, row) - mean) * batch->norms[batch_place(batch, i, row)];
	return jet_multiply(jet_of(1, mean, 1, 0), jet_shape(0, batch->point->shapes[0]));
}

static RowScore
score_step(Batch *batch, int row, void *has_mass)
{
	Link link = batch->point->link;
	Jet position = pooled_position(batch, row);
	Jet step = log_mean_of_logs(batch, 0, 2, row);

	if (link != LINK_HARMONIC)
		step = jet_add(step, 1, jet_of(JET_SHAPE, log(batch->point->shapes[0]), 1, 0));
	if (*(bool *) has_mass)
		return (RowScore){log_mass(link, position, step), fabs(step.value) + fabs(position.value)};
	return (RowScore){jet_add(step, 1, log_slope(link, position)), 2 * fabs(step.value)};
}

static bool
opens(const Batch *batch, int column, int row, OpenEnds end)
{
	double ends = cell_number(batch, column, 0, row);

	return ends == end || ends == (OPEN_BELOW | OPEN_ABOVE);
}

/* Any positive weight on a component that is infinite at one end opens that end of the pool. */
static bool
keep_open(Batch *batch, int row, OpenEnds end)
{
	bool in_set[MAX_COMPONENTS];

	for (int i = 0; i < batch->width; i++)
		in_set[i] = opens(batch, i, row, end);
	return keep_set_positive(batch, row, in_set);
}

static RowScore
score_open(Batch *batch, int row, void *unused)
{
	double ends = row_number(batch, 1, row);
	Jet score = log_cdf(batch->point->link, pooled_position(batch, row));

	for (int i = 0; i < batch->width; i++)
		batch->features[0][i * batch->pitch + row] = 0;
	if (ends == (OPEN_BELOW | OPEN_ABOVE))
		score = jet_constant(0);
	if ((ends != OPEN_ABOVE && !keep_open(batch, row, OPEN_BELOW)) ||
		(ends != OPEN_BELOW && !keep_open(batch, row, OPEN_ABOVE)))
		score.value = -INFINITY;
	return (RowScore){score, 0};
}

static int
score_density_rows(Batch *batch)
{
	return score_by_row(batch, score_step, &(bool){false});
}

static int
score_mass_rows(Batch *batch)
{
	return score_by_row(batch, score_step, &(bool){true});
}

static int
score_open_rows(Batch *batch)
{
	return score_by_row(batch, score_open, NULL);
}

const RowForm link_density_rows = {3, 1, score_density_rows, .linked = true};
const RowForm link_mass_rows = {3, 1, score_mass_rows, .linked = true};
const RowForm link_open_rows = {2, 2, score_open_rows, .linked = true};
