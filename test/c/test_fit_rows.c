/* However rows arrive (in any order, in parts, through a window), the model is the same. */
#include "math/vector/simd.h"
#include "fit_cases.h"
#include "harness.h"

#define SAME_MODEL 1e-7
#define SAME_SCORE 1e-11

typedef struct Variant
{
	const Method *method;
	const char *options;
} Variant;

static const Variant variants[] = {
	{&tlp_method, "{}"}, {&tlp_method, "{\"shrinkage\": 2}"},       {&slp_method, "{}"},
	{&blp_method, "{}"}, {&blp_method, "{\"weights\": \"equal\"}"}, {&glp_method, "{}"},
};

/* Each forecaster sees a part of the outcome. With `mixed`, rows are of several kinds. */
static Panel
draw_panel(int n, int k, bool mixed)
{
	Panel panel = panel_create(n, k);

	for (int row = 0; row < n; row++)
	{
		bool logistic = mixed && random_below(3) == 0;

		panel.y[row] = random_normal();
		for (int i = 0; i < k; i++)
		{
			double part = random_normal();

			panel.y[row] += part;
			panel_row(&panel, row)[i] = logistic
											? parsed_dist("logistic(%g,%g)", part, 0.55 * sqrt(k))
											: dist_make_normal(part, sqrt(k));
		}
		if (mixed)
			panel.case_weights[row] = random_below(10) == 0 ? 0 : random_log_uniform(0.5, 2);
	}
	return panel;
}

static Rows *
sent(Rows *into, const Rows *part)
{
	ByteBuffer bytes = rows_write(part, 3);
	Wire in = {bytes.data + 3, bytes.data + bytes.length, "rows"};

	return rows_read(into, NULL, part->options.method, MAX_VALUE_BYTES, &in);
}

static void
parts_in_any_order(void)
{
	static const int cuts[] = {0, 0, 1, 260, 267, 700};

	for (int v = 0; v < COUNT_OF(variants); v++)
		for (int form = 0; form < 3; form++)
		{
			Panel panel = draw_panel(700, 4, true);
			Variant variant = variants[v];
			Rows *merged = NULL;

			if (form > 0)
				panel_thin(&panel, 0.3);
			if (form > 1)
				panel_name(&panel);
			for (int c = COUNT_OF(cuts) - 1; c > 0; c--)
				merged = sent(merged, panel_rows(&panel, cuts[c - 1], cuts[c], variant.method,
												 variant.options));
			CHECK(model_gap(fit_rows(merged), panel_fit(&panel, variant.method, variant.options)) <
					  1e-11,
				  "variant %d, form %d", v, form);
		}
}

static void
damaged_bytes_are_refused_or_harmless(void)
{
	for (int v = 0; v < COUNT_OF(variants); v++)
	{
		Panel panel = draw_panel(6, 2, true);
		const Method *method = variants[v].method;
		ByteBuffer bytes;
		volatile int refused = 0;

		panel_thin(&panel, 0.3);
		if (v % 2 == 0)
			panel_name(&panel);
		bytes = rows_write(panel_rows(&panel, 0, panel.n, method, variants[v].options), 0);
		for (volatile size_t at = 0; at < bytes.length; at++)
		{
			char *copy = allocate_copy(bytes.data, bytes.length);
			Wire in = {copy, copy + bytes.length, "rows"};
			jmp_buf *outer = failure_handler;
			jmp_buf handler;

			copy[at] = (char) (copy[at] ^ (1 + random_below(255)));
			failure_handler = &handler;
			if (setjmp(handler) == 0)
				fit_rows(rows_read(NULL, NULL, method, MAX_VALUE_BYTES, &in));
			else
				refused++;
			failure_handler = outer;
		}
		CHECK(refused > 50, "variant %d: %d of %zu refused", v, refused, bytes.length);
	}
}

/* Weights of forecasters who never meet are not determined, and rounding may move them. */
static bool
is_on_the_same_ridge(const Model *a, const Model *b)
{
	return a != NULL && b != NULL && a->names != NULL && model_gap(a, b) < 1e-3 &&
		   fabs(a->summary.log_score - b->summary.log_score) < SAME_SCORE;
}

static void
check_window(const Panel *panel, Variant variant, int width, int every)
{
	Rows *window = panel_rows(panel, 0, 0, variant.method, variant.options);

	rows_expect_refits(window);
	for (int row = 0; row < panel->n; row++)
	{
		const Model *moving;
		Rows *plain;
		double gap;

		if (row >= width)
			rows_drop_oldest(window);
		panel_add_row(panel, row, window);
		moving = fit_rows(window);
		if (row % every != 0)
			continue;
		plain = panel_rows(panel, row >= width ? row + 1 - width : 0, row + 1, variant.method,
						   variant.options);
		gap = moving != NULL && !moving->summary.converged ? fit_rows(plain)->summary.converged
														   : model_gap(moving, fit_rows(plain));
		CHECK(gap < SAME_MODEL || is_on_the_same_ridge(moving, fit_rows(plain)),
			  "%s %s, row %d: %g", variant.method->name, variant.options, row, gap);
		rows_release(plain);
	}
	for (int row = 0; row < width; row++)
		rows_drop_oldest(window);
	CHECK(fit_rows(window) == NULL && window->bytes == 0 && window->names.count == 0,
		  "an empty frame");
}

static void
windows(void)
{
	for (int v = 0; v < COUNT_OF(variants); v++)
	{
		Panel panel = draw_panel(600, 3, true);

		check_window(&panel, variants[v], 270, 13);
		plain_host_reset();
	}
}

static void
names_that_come_and_go(void)
{
	for (int v = 0; v < COUNT_OF(variants); v++)
	{
		Panel panel = draw_panel(400, 8, true);

		for (int row = 0; row < panel.n; row++)
			for (int i = 0; i < panel.k; i++)
				if ((i + row / 40) % panel.k >= 3)
					panel_row(&panel, row)[i] = NULL;
		panel_name(&panel);
		check_window(&panel, variants[v], 60, 7);
		plain_host_reset();
	}
}

/* Either a narrow forecast widened or a wide one narrowed fits well, and the better one changes. */
static void
a_warm_start_does_not_cling_to_one_of_two_maxima(void)
{
	for (int turn = 0; turn < 8; turn++)
	{
		Panel panel = panel_create(400, 2);
		double wide = random_log_uniform(1.3, 3);

		for (int row = 0; row < panel.n; row++)
		{
			double lean = sin(row / 50.0);

			panel.y[row] = random_log_uniform(1, wide) * random_normal() * (row % 97 == 96 ? 3 : 1);
			panel_row(&panel, row)[0] = dist_make_normal((0.3 + 0.2 * lean) * random_normal(), 1);
			panel_row(&panel, row)[1] =
				dist_make_normal((0.3 - 0.2 * lean) * random_normal(), wide);
		}
		check_window(&panel, (Variant){turn % 2 ? &slp_method : &blp_method, "{}"}, 100, 1);
		plain_host_reset();
	}
}

/* Allowing one iteration less turns the shortcuts off. */
static void
a_sample_only_saves_time(void)
{
	Panel panel = draw_panel(130000, 2, false);

	for (int outlier = 0; outlier < 2; outlier++)
	{
		panel.y[300] += 90 * outlier;
		for (int id = 0; id <= method_id(&blp_method); id++)
			CHECK(model_gap(panel_fit(&panel, methods[id], "{}"),
							panel_fit(&panel, methods[id], "{\"max_iterations\": 499}")) < 1e-9,
				  "%s, outlier %d", methods[id]->name, outlier);
	}
}

static void
kernels_agree(void)
{
	Panel panel = draw_panel(1001, 11, false);

	for (int ragged = 0; ragged < 2; ragged++, panel_thin(&panel, 0.3))
		for (int v = 0; v < COUNT_OF(variants); v++)
		{
			const Model *portable = NULL;

			for (SimdLevel level = SIMD_PORTABLE; level <= simd_best(); level++)
			{
				const Model *model;

				simd_choose(level);
				model = panel_fit(&panel, variants[v].method, variants[v].options);
				portable = portable != NULL ? portable : model;
				CHECK(model->summary.converged && model_gap(model, portable) < 1e-11,
					  "variant %d on %s", v, simd_name(level));
			}
		}
}

static void
memory(void)
{
	for (int k = 1; k <= 9; k += 2)
	{
		Panel panel = draw_panel(k == 3 ? 10 : 5000, k, false);
		size_t before = plain_host_bytes();
		FitOptions options = options_parse(NULL, &blp_method);
		Rows *rows = rows_create(NULL, &options, MAX_VALUE_BYTES);

		for (int row = 0; row < panel.n; row++)
			panel_add_row(&panel, row, rows);
		CHECK(plain_host_bytes() - before < (k == 3 ? 2048 : (size_t) panel.n * (24 * k + 32)),
			  "%zu bytes for %d components", plain_host_bytes() - before, k);
		rows_release(rows);
		CHECK(plain_host_bytes() == before, "all is released");
	}
}

static void
a_fit_can_be_cancelled_and_repeated(void)
{
	Panel panel = draw_panel(2000, 3, true);

	for (int v = 0; v < COUNT_OF(variants); v++)
	{
		Rows *rows = panel_rows(&panel, 0, panel.n, variants[v].method, variants[v].options);
		const Model *first = fit_rows(rows);

		plain_host_cancel_after(30);
		CHECK_FAILS(fit_rows(rows), "canceled");
		CHECK(model_gap(fit_rows(rows), first) == 0, "variant %d", v);
	}
}

void
run_tests(void)
{
	RUN(parts_in_any_order);
	RUN(damaged_bytes_are_refused_or_harmless);
	RUN(windows);
	RUN(names_that_come_and_go);
	RUN(a_warm_start_does_not_cling_to_one_of_two_maxima);
	RUN(a_sample_only_saves_time);
	RUN(kernels_agree);
	RUN(memory);
	RUN(a_fit_can_be_cancelled_and_repeated);
}
