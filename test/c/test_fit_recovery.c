/* Data drawn from a known pool give back its parameters, within honest standard errors. */
#include "math/special.h"
#include "fit_cases.h"
#include "harness.h"

#define SAMPLES 300

typedef void (*DrawRow)(Panel *panel, int row);

static void
draw_normals(Panel *panel, int row)
{
	for (int i = 0; i < panel->k; i++)
		panel_row(panel, row)[i] = dist_make_normal(1.5 * random_normal(), 1);
}

static double
draw_from_mixture(const Panel *panel, int row, double c)
{
	const Dist *chosen = panel_row(panel, row)[random_uniform() < 0.3 ? 0 : 1];

	return chosen->fields[0] + c * random_normal();
}

static void
draw_slp(Panel *panel, int row)
{
	draw_normals(panel, row);
	panel->y[row] = draw_from_mixture(panel, row, 0.7);
}

/* The second smallest of four draws has the beta transform with shapes 2 and 3. */
static void
draw_blp(Panel *panel, int row)
{
	double smallest = INFINITY;
	double second = INFINITY;

	draw_normals(panel, row);
	for (int turn = 0; turn < 4; turn++)
	{
		double draw = draw_from_mixture(panel, row, 1);

		second = fmin(second, fmax(smallest, draw));
		smallest = fmin(smallest, draw);
	}
	panel->y[row] = second;
}

static void
draw_rounded_blp(Panel *panel, int row)
{
	draw_blp(panel, row);
	panel->y[row] = round(panel->y[row]);
	for (int i = 0; i < panel->k; i++)
	{
		const Dist **component = &panel_row(panel, row)[i];

		*component = dist_make(FAMILY_ROUNDED,
							   (DistArg[MAX_ARGUMENTS]){DIST_ARG(*component), NUMBER_ARG(1)});
	}
}

/* Gneiting and Ranjan's binary example, with variances of 1 and 1/2 for the two signals. */
static void
draw_probit(Panel *panel, int row)
{
	double signals[] = {random_normal(), sqrt(0.5) * random_normal()};
	double scales[] = {sqrt(1.5), sqrt(2)};

	for (int i = 0; i < 2; i++)
		panel_row(panel, row)[i] =
			dist_make(FAMILY_BERNOULLI,
					  (DistArg[MAX_ARGUMENTS]){NUMBER_ARG(normal_cdf(signals[i] / scales[i]))});
	panel->y[row] = random_uniform() < normal_cdf(signals[0] + signals[1]);
}

static const Model *
fit_sample(DrawRow draw, const Method *method, int n)
{
	Panel panel = panel_create(n, 2);

	for (int row = 0; row < n; row++)
		draw(&panel, row);
	return panel_fit(&panel, method, "{}");
}

/* The coverage may be off by three binomial standard deviations. */
static void
check_recovery(DrawRow draw, const Method *method, const double *truths, int count)
{
	const Model *model = fit_sample(draw, method, 30000);
	int covered[4] = {0};

	for (int i = 0; i < count; i++)
	{
		const Coefficient *found = &model->coefficients[i];

		CHECK(fabs(found->estimate - truths[i]) < 4 * found->std_error &&
				  found->std_error < 0.02 * truths[i],
			  "coefficient %d is %g (%g)", i, found->estimate, found->std_error);
	}
	for (int sample = 0; sample < SAMPLES; sample++)
	{
		plain_host_reset();
		model = fit_sample(draw, method, 400);
		for (int i = 0; i < count; i++)
			covered[i] += fabs(model->coefficients[i].estimate - truths[i]) <
						  1.96 * model->coefficients[i].std_error;
	}
	for (int i = 0; i < count; i++)
		CHECK_NEAR((double) covered[i] / SAMPLES, 0.95, 0, 3 * sqrt(0.95 * 0.05 / SAMPLES),
				   "coverage of coefficient %d", i);
}

static void
spread_adjusted(void)
{
	check_recovery(draw_slp, &slp_method, (double[]){0.3, 0.7, 0.7}, 3);
}

static void
beta_transformed(void)
{
	check_recovery(draw_blp, &blp_method, (double[]){0.3, 0.7, 2, 3}, 4);
}

static void
beta_transformed_counts(void)
{
	check_recovery(draw_rounded_blp, &blp_method, (double[]){0.3, 0.7, 2, 3}, 4);
}

static void
probit(void)
{
	check_recovery(draw_probit, &glp_method, (double[]){sqrt(1.5), sqrt(2)}, 2);
}

void
run_tests(void)
{
	RUN(spread_adjusted);
	RUN(beta_transformed);
	RUN(beta_transformed_counts);
	RUN(probit);
}
