/*
 * Every likelihood, on every kernel: its value against the predicted pool's log score, its gradient
 * against differences of values, and its Hessian against differences of gradients.
 */
#include "math/vector/simd.h"
#include "fit_cases.h"
#include "harness.h"

#define ROWS 21
#define WIDTH 5
#define SPARSE_WIDTH 40
/* Relative. At 60 standard deviations a spread changes a density some thousand times as fast. */
#define STEP 2e-4
#define SPREAD_STEP 1e-5

typedef enum Shape
{
	NORMAL,
	SMOOTH,
	FAR,
	BINARY,
	COUNTS,
	FAR_COUNTS,
	FINE_COUNTS,
	SURE_COUNTS,
	CENSORED,
	CLASSES,
	SHAPES,
} Shape;

static const Dist *
draw_component(Shape shape, int i)
{
	double mean = 0.5 * random_normal();
	double scale = random_log_uniform(0.7, 1.5);

	switch (shape)
	{
		case SMOOTH:
			return i == 0   ? parsed_dist("student_t(%g,%g,4)", mean, scale)
				   : i == 1 ? parsed_dist("logistic(%g,%g)", mean, scale)
				   : i == 2
					   ? parsed_dist("tlp([named(\"a\",normal(%g,1)),normal(1,2)],[1,2])", mean)
					   : dist_make_normal(mean, scale);
		case FAR:
			return dist_make_normal(0.02 * mean, 1);
		case BINARY:
			return parsed_dist("bernoulli(%g)", 0.02 + 0.96 * random_uniform());
		case COUNTS:
			return parsed_dist("poisson(%g)", 3 * scale);
		case FAR_COUNTS:
			return parsed_dist("rounded(normal(%g,1),1)", 0.02 * mean);
		case FINE_COUNTS:
			return parsed_dist("rounded(normal(%g,%g),1)", 1e9 * mean, 1e9 * scale);
		case SURE_COUNTS:
			return parsed_dist("rounded(normal(%g,0.03),1)", 0.001 * mean);
		case CENSORED:
			return i == 0 ? dist_make_normal(mean, scale)
						  : parsed_dist("censored(normal(%g,%g),-0.5,1)", mean, scale);
		case CLASSES:
			return parsed_dist("categorical([0,1,2,%d,7],[%g,%g,1,1,%g])",
							   3 + (random_below(9) == 0), scale, exp(8 * mean),
							   random_below(4) ? random_uniform() : 0);
		default:
			return dist_make_normal(mean, scale);
	}
}

static double
draw_outcome(Shape shape)
{
	switch (shape)
	{
		case FAR:
		case FAR_COUNTS:
			return random_below(2) ? 60 : -45;
		case BINARY:
			return random_below(2);
		case COUNTS:
			return random_below(9);
		case CLASSES:
			return random_below(3);
		case FINE_COUNTS:
			return round(1e9 * random_normal());
		case SURE_COUNTS:
			return random_below(3) - 1;
		case CENSORED:
			return fmax(-0.5, fmin(random_normal(), 1));
		default:
			return random_normal();
	}
}

static Panel
draw_panel(Shape shape, bool ragged)
{
	Panel panel = panel_create(ROWS, WIDTH);

	for (int row = 0; row < ROWS; row++)
	{
		for (int i = 0; i < WIDTH; i++)
			panel_row(&panel, row)[i] = draw_component(shape, i);
		panel.y[row] = draw_outcome(shape);
		panel.case_weights[row] = random_log_uniform(0.3, 3);
	}
	if (ragged)
		panel_thin(&panel, 0.5);
	return panel;
}

static double *
draw_point(const Layout *layout)
{
	double *x = layout_neutral(layout);
	double sum = 0;

	for (int i = 0; i < layout->n; i++)
	{
		x[i] = random_log_uniform(0.4, 3);
		sum += i < layout->n_shares ? x[i] : 0;
	}
	for (int i = 0; i < layout->n_shares; i++)
		x[i] /= sum;
	return x;
}

/* The five-point rule, for the value (at index n) and the gradient. */
static double *
differences(Surface *surface, double *x, int variable)
{
	static const double moves[] = {-2, -1, 1, 2};
	static const double factors[] = {1, -8, 8, -1};
	int n = surface->layout->n;
	double *slopes = allocate_zeros((n + 1) * sizeof(double));
	double origin = x[variable];
	bool is_spread =
		surface->layout->options->method == &slp_method && variable >= surface->layout->n_shares;
	double step = is_spread ? SPREAD_STEP : STEP;

	for (int m = 0; m < 4; m++)
	{
		double factor = factors[m] / (12 * step * origin);

		x[variable] = origin * (1 + moves[m] * step);
		slopes[n] += factor * surface_value(surface, x);
		for (int j = 0; j < n; j++)
			slopes[j] += factor * surface->at.gradient[j];
	}
	x[variable] = origin;
	return slopes;
}

static void
check_surface(const Panel *panel, const Method *method, const char *options, const char *label)
{
	Surface surface = surface_of(panel_rows(panel, 0, panel->n, method, options));
	int n = surface.layout->n;
	double *x = draw_point(surface.layout);
	double value = surface_value(&surface, x) + surface.likelihood->constant;
	double *gradient = allocate_copy(surface.at.gradient, n * sizeof(double));
	double *hessian = allocate_copy(surface.at.hessian, sizeof(double) * n * n);
	double noise = 1e-9 * (fabs(value) + ROWS);

	CHECK_NEAR(value / surface.likelihood->total_weight,
			   panel_log_score(panel, layout_model(surface.layout, x, NULL, 1)), 1e-11, 1e-12,
			   "value of %s", label);
	for (int i = 0; i < n; i++)
	{
		const double *slopes = differences(&surface, x, i);

		CHECK_NEAR(gradient[i], slopes[n], 1e-8, noise, "gradient %d of %s", i, label);
		for (int j = 0; j <= i; j++)
			CHECK_NEAR(hessian[i * n + j], slopes[j], 1e-7, 10 * noise, "Hessian %d, %d of %s", i,
					   j, label);
	}
}

static void
check_method(const Method *method, const char *options, Shape last_shape)
{
	for (SimdLevel level = SIMD_PORTABLE; level <= simd_best(); level++)
	{
		simd_choose(level);
		for (Shape shape = NORMAL; shape <= last_shape; shape++)
			for (int ragged = 0; ragged < 2; ragged++)
			{
				Panel panel = draw_panel(shape, ragged);

				check_surface(&panel, method, options,
							  format_text("%s, shape %d, ragged %d, %s", options, shape, ragged,
										  simd_name(level)));
			}
	}
}

static void
linear_pool(void)
{
	check_method(&tlp_method, "{}", CENSORED);
	check_method(&tlp_method, "{\"groups\": [1, 2, 1, 3, 1]}", CENSORED);
}

static void
spread_adjusted_pool(void)
{
	check_method(&slp_method, "{}", FAR);
	check_method(&slp_method, "{\"spread\": \"per_component\"}", FAR);
	check_method(&slp_method, "{\"spread\": \"per_component\", \"groups\": [1, 2, 1, 3, 1]}", FAR);
	check_method(&slp_method, "{\"weights\": [1, 2, 0, 0, 3]}", FAR);
}

static void
beta_transformed_pool(void)
{
	check_method(&blp_method, "{}", CENSORED);
	check_method(&blp_method, "{\"symmetric\": true, \"groups\": [1, 1, 2, 2, 3]}", CENSORED);
	check_method(&blp_method, "{\"weights\": [1, 2, 0, 0, 3]}", CENSORED);
}

static void
generalized_pool(void)
{
	for (Link link = LINK_LINEAR; link < LINK_COUNT; link++)
	{
		check_method(&glp_method, format_text("{\"link\": \"%s\"}", link_names[link]), CENSORED);
		check_method(
			&glp_method,
			format_text("{\"link\": \"%s\", \"weights\": [1, 2, 0, 0, 3]}", link_names[link]),
			CENSORED);
	}
}

/* Some components rule out a class, or do not list it. */
static void
log_pool_of_classes(void)
{
	static const char *const options[] = {"{}", "{\"groups\": [1, 2, 1, 3, 1]}",
										  "{\"groups\": \"all\"}", "{\"weights\": \"equal\"}"};

	for (int i = 0; i < 4 * COUNT_OF(options); i++)
	{
		Panel panel = draw_panel(i & 1 ? CLASSES : BINARY, i & 2);

		check_surface(&panel, &log_pool_method, options[i / 4], format_text("log pool %d", i));
	}
}

/* Large and tiny shapes, and whole ones, at which the continued fraction's value ends early. */
static void
beta_masses_at_any_shapes(void)
{
	static const double shapes[] = {1e-4, 0.03, 1, 2, 3, 70, 2e4};
	Panel panel = draw_panel(COUNTS, false);
	Surface surface =
		surface_of(panel_rows(&panel, 0, ROWS, &blp_method, "{\"weights\": \"equal\"}"));

	for (int a = 0; a < COUNT_OF(shapes); a++)
		for (int b = 0; b < COUNT_OF(shapes); b++)
		{
			double x[] = {shapes[a], shapes[b]};
			double value = surface_value(&surface, x) + surface.likelihood->constant;
			double gradient[] = {surface.at.gradient[0], surface.at.gradient[1]};

			CHECK_NEAR(value / surface.likelihood->total_weight,
					   panel_log_score(&panel, layout_model(surface.layout, x, NULL, 1)), 1e-10, 0,
					   "value at %g, %g", x[0], x[1]);
			for (int i = 0; i < 2; i++)
				CHECK_NEAR(gradient[i], differences(&surface, x, i)[2], 1e-6,
						   1e-8 * fabs(value) / x[i], "slope %d at %g, %g", i, x[0], x[1]);
		}
}

/* Each row has a few of many components, so its block takes the sparse chain rule. */
static void
sparse_rows(void)
{
	const Method *const pools[] = {&tlp_method, &slp_method, &blp_method, &glp_method};

	for (int i = 0; i < 2 * COUNT_OF(pools); i++)
	{
		Shape shape = i % 2 ? COUNTS : NORMAL;
		const Method *method = pools[i / 2];
		Panel panel = panel_create(ROWS, SPARSE_WIDTH);
		const Rows *rows;
		bool is_sparse = false;

		if (method == &slp_method && shape == COUNTS)
			continue;
		for (int row = 0; row < ROWS; row++)
		{
			for (int j = 0; j < 7; j++)
				panel_row(&panel, row)[(5 * row + j) % SPARSE_WIDTH] = draw_component(shape, j);
			panel.y[row] = draw_outcome(shape);
			panel.case_weights[row] = random_log_uniform(0.3, 3);
		}
		rows = panel_rows(&panel, 0, ROWS, method, "{}");
		for (int chain = 0; chain < MAX_ROW_FORMS; chain++)
			is_sparse |=
				rows->chains[chain].head != NULL && block_is_sparse(rows->chains[chain].head);
		CHECK(is_sparse, "the block of %s is sparse", method->name);
		check_surface(&panel, method, "{}",
					  format_text("sparse %s, shape %d", method->name, shape));
	}
}

static double
shape_penalty(const Layout *layout, const double *x, int variable, double move)
{
	double *moved = allocate_copy(x, layout->n * sizeof(double));

	moved[variable] += move;
	return layout_add_shrinkage(layout, 0, moved, NULL);
}

/* `repeats` is the number of shapes that each variable stands for. */
static void
check_shape_shrinkage(const Method *method, const char *json, int repeats)
{
	FitOptions options = options_parse(json_parse(json, "options"), method);
	Layout *layout = layout_create(&options, 3, NULL, NULL, SHAPES_FREE);
	Objective at = objective_create(layout->n);
	double *x = draw_point(layout);
	double expected = 0;
	const double h = 1e-4;

	layout->shape_shrinkage = 7;
	for (int i = layout->n_shares; i < layout->n; i++)
		expected -= repeats * 3.5 * log(x[i]) * log(x[i]);
	objective_clear(&at, layout->n);
	CHECK(expected < 0, "%s %s has shapes", method->name, json);
	CHECK_NEAR(layout_add_shrinkage(layout, 0, x, &at), expected, 1e-14, 0, "value of %s", json);
	for (int i = 0; i < layout->n; i++)
	{
		double up = shape_penalty(layout, x, i, h);
		double down = shape_penalty(layout, x, i, -h);

		CHECK_NEAR(at.gradient[i], (up - down) / (2 * h), 1e-6, 1e-7, "gradient %d of %s", i, json);
		CHECK_NEAR(at.hessian[i * layout->n + i], (up - 2 * expected + down) / (h * h), 1e-5, 1e-5,
				   "Hessian %d of %s", i, json);
	}
}

static void
shape_shrinkage(void)
{
	check_shape_shrinkage(&blp_method, "{}", 1);
	check_shape_shrinkage(&blp_method, "{\"symmetric\": true}", 2);
	check_shape_shrinkage(&slp_method, "{\"spread\": \"per_component\"}", 1);
	check_shape_shrinkage(&glp_method, "{\"groups\": \"all\"}", 1);
}

static double
shrinkage_by_definition(const double *x)
{
	double sum = x[0] + x[1] + x[2];

	return 7 * (2 * log(2 * x[0] / sum) + log(4 * x[1] / sum) + log(4 * x[2] / sum)) / 4;
}

static void
shrinkage(void)
{
	FitOptions options =
		options_parse(json_parse("{\"groups\": [1, 2, 1, 3]}", "options"), &tlp_method);
	Layout *layout = layout_create(&options, 4, NULL, NULL, SHAPES_FREE);
	Objective at = objective_create(3);
	double x[] = {0.6, 0.1, 0.3};
	const double h = 1e-4;

	objective_clear(&at, 3);
	CHECK_NEAR(layout_add_shrinkage(layout, 7, x, &at), shrinkage_by_definition(x), 1e-14, 0,
			   "value");
	for (int i = 0; i < 3; i++)
		for (int j = 0; j <= i; j++)
		{
			double bend = 0;
			double slope = 0;

			for (int corner = 0; corner < 4; corner++)
			{
				double moved[] = {x[0], x[1], x[2]};
				int by_i = corner & 1 ? 1 : -1;
				int by_j = corner & 2 ? 1 : -1;

				moved[i] += by_i * h;
				moved[j] += by_j * h;
				slope += by_i * shrinkage_by_definition(moved) / (4 * h);
				bend += by_i * by_j * shrinkage_by_definition(moved) / (4 * h * h);
			}
			CHECK_NEAR(at.gradient[i], slope, 1e-5, 0, "gradient %d", i);
			CHECK_NEAR(at.hessian[i * 3 + j], bend, 1e-5, 0, "Hessian %d, %d", i, j);
		}
}

void
run_tests(void)
{
	RUN(linear_pool);
	RUN(spread_adjusted_pool);
	RUN(beta_transformed_pool);
	RUN(generalized_pool);
	RUN(log_pool_of_classes);
	RUN(beta_masses_at_any_shapes);
	RUN(sparse_rows);
	RUN(shrinkage);
	RUN(shape_shrinkage);
}
