/* Going through the blocks, each of which its form scores. */
#include "fit/likelihood/likelihood.h"

#include "math/sum.h"
#include "math/special.h"
#include "fit/kernels/kernel.h"
#include "fit/rows/reduce.h"

#define COLUMN_ARRAYS 5 /* features, weights and norms */
#define ROW_ARRAYS 14

/* A block, with what is worked out once for a fit. */
struct View
{
	const RowBlock *block;
	int *positions; /* by column */
	Forecast **opened;
	double weight;
	bool ragged;
	bool sparse;
};

static int
first_row(const RowBlock *block)
{
	return block->first - block->first % BLOCK_LANES;
}

static int
padded_rows(const RowBlock *block)
{
	return round_up_to_lanes(block->end) - first_row(block);
}

/* What opening allocates cannot be released, so such forecasts are opened only once. */
static void
open_forecasts(View *view)
{
	const RowBlock *block = view->block;
	int count = padded_rows(block);

	for (int column = 0; column < block->width; column++)
		for (int row = block->first; row < block->end; row++)
		{
			const double *cell = block_column(block, column) + row;
			Forecast *forecast;

			if (*cell == ABSENT || opens_without_memory(cell_forecast(cell, block->capacity)))
				continue;
			if (view->opened == NULL)
				view->opened = allocate_zeros(sizeof(Forecast *) * block->width * count);
			forecast = allocate(sizeof(Forecast));
			forecast_open(forecast, cell_forecast(cell, block->capacity));
			view->opened[column * count + row - first_row(block)] = forecast;
		}
}

static void
add_view(Likelihood *likelihood, const RowBlock *block, const Rows *rows, int count,
		 const char *const *names)
{
	View *view = &likelihood->views[likelihood->n_views++];
	Batch *batch = &likelihood->batch;

	check_interrupts();
	*view = (View){.block = block, .positions = allocate(block->width * sizeof(int))};
	for (int column = 0; column < block->width; column++)
	{
		int id = block->columns[column].id;

		view->positions[column] =
			names != NULL ? find_name(rows->names.entries[id].name, names, count) : id;
		if (view->positions[column] < 0)
			fail(FAIL_DATA, "component \"%s\" was not there when the fit began",
				 rows->names.entries[id].name);
		view->ragged |= block->columns[column].present < block->end - block->first;
		likelihood->appearances[view->positions[column]] += block->columns[column].present;
	}
	likelihood->complete &= !view->ragged && block->width == count;
	view->sparse = block_is_sparse(block);
	block_pad(block);
	if (block->form->opens_forecasts)
		open_forecasts(view);
	batch->width = block->width > batch->width ? block->width : batch->width;
	batch->pitch = padded_rows(block) > batch->pitch ? padded_rows(block) : batch->pitch;
}

/* A power of two, so that scaling is exact. */
static double
find_unit(const Likelihood *likelihood)
{
	double largest = DBL_MIN;

	for (int v = 0; v < likelihood->n_views; v++)
	{
		const RowBlock *block = likelihood->views[v].block;
		const double *weights = block_row_plane(block, 0);

		for (int row = block->first; row < block->end; row++)
			largest = weights[row] > largest ? weights[row] : largest;
	}
	return ldexp(1, -ilogb(largest));
}

static void
add_up_weights(Likelihood *likelihood)
{
	for (int v = 0; v < likelihood->n_views; v++)
	{
		View *view = &likelihood->views[v];
		double constant;

		check_interrupts();
		block_totals(view->block, likelihood->unit, &view->weight, &constant);
		likelihood->total_weight += view->weight;
		likelihood->constant += constant;
	}
}

/* The arrays start on cache lines. */
static void
make_room(Likelihood *likelihood)
{
	Batch *batch = &likelihood->batch;
	size_t by_column = (size_t) batch->width * batch->pitch;
	double **column_arrays[COLUMN_ARRAYS] = {&batch->features[0], &batch->features[1],
											 &batch->features[2], &batch->weights, &batch->norms};
	double **row_arrays[ROW_ARRAYS] = {
		&batch->case_weights,  &batch->slopes[0],     &batch->slopes[1],     &batch->bends[0],
		&batch->bends[1],      &batch->bends[2],      &batch->crosses[0][0], &batch->crosses[0][1],
		&batch->crosses[1][0], &batch->crosses[1][1], &batch->scratch[0],    &batch->scratch[1],
		&batch->scratch[2],    &batch->scratch[3]};
	double *next;

	likelihood->space =
		allocate(sizeof(double) * (COLUMN_ARRAYS * by_column + ROW_ARRAYS * batch->pitch +
								   batch->width + 2 * BLOCK_LANES));
	next = likelihood->space + (-(uintptr_t) likelihood->space / sizeof(double)) % BLOCK_LANES;
	for (int i = 0; i < COLUMN_ARRAYS; i++, next += by_column)
		*column_arrays[i] = next;
	for (int i = 0; i < ROW_ARRAYS; i++, next += batch->pitch)
		*row_arrays[i] = next;
	batch->products = next;
	batch->shared = allocate(likelihood->fit->shared_bytes);
	batch->cells = allocate(batch->width * sizeof(double *));
}

Likelihood *
likelihood_create(const Rows *rows, int count, const char *const *names, bool rescale)
{
	Likelihood *likelihood = allocate(sizeof(Likelihood));
	size_t n_blocks = 0;

	for (int form = 0; form < MAX_ROW_FORMS; form++)
		for (const RowBlock *block = rows->chains[form].head; block != NULL; block = block->next)
			n_blocks++;
	*likelihood = (Likelihood){.fit = rows_fit(rows),
							   .appearances = allocate_zeros(count * sizeof(double)),
							   .complete = true,
							   .thinning = 1,
							   .views = allocate(n_blocks * sizeof(View))};
	for (int form = 0; form < MAX_ROW_FORMS; form++)
		for (const RowBlock *block = rows->chains[form].head; block != NULL; block = block->next)
			add_view(likelihood, block, rows, count, names);

	likelihood->unit = rescale ? find_unit(likelihood) : 1;
	add_up_weights(likelihood);
	make_room(likelihood);
	return likelihood;
}

void
likelihood_release(Likelihood *likelihood)
{
	for (int v = 0; v < likelihood->n_views; v++)
	{
		release(likelihood->views[v].positions);
		release(likelihood->views[v].opened);
	}
	release(likelihood->views);
	release(likelihood->appearances);
	release(likelihood->batch.shared);
	release(likelihood->batch.cells);
	release(likelihood->space);
	release(likelihood);
}

double
likelihood_weight(const Likelihood *likelihood)
{
	double cases = 0;

	for (int v = 0; v < likelihood->n_views; v += likelihood->thinning)
		cases += likelihood->views[v].weight;
	return cases;
}

/* A kernel's share_weights, for a block whose rows all have the same components. */
static void
share_weights_once(Batch *batch)
{
	const Point *point = batch->point;
	double sum = 0;
	double largest = 0;
	bool matters = false;
	double norm;

	for (int i = 0; i < batch->width; i++)
	{
		int position = batch->positions[i];

		sum += point->weights[position];
		largest = point->shares[position] > largest ? point->shares[position] : largest;
		matters |= point->group_of[position] != point->group_of[batch->positions[0]];
	}
	norm = matters && sum > 0 ? fmin(1 / sum, LARGEST_FEATURE) : 0;
	for (int i = 0; i < batch->width; i++)
	{
		double *set_scale = &batch->sums->set_scale[batch->positions[i]];
		double weight = sum > 0 ? point->weights[batch->positions[i]] / sum : 1.0 / batch->width;

		for (int lane = 0; lane < BLOCK_LANES; lane++)
		{
			batch->weights[i * batch->pitch + lane] = weight;
			batch->norms[i * batch->pitch + lane] = norm;
		}
		if (matters && batch->width < point->n_components)
			*set_scale = fmin(*set_scale, largest);
	}
}

static void
open_batch(Batch *batch, const View *view, double unit)
{
	const RowBlock *block = view->block;

	batch->count = padded_rows(block);
	batch->total_weight = view->weight;
	batch->width = block->width;
	batch->stride = block->capacity;
	batch->rows = block->numbers + first_row(block);
	batch->positions = view->positions;
	batch->opened = view->opened;
	batch->ragged = view->ragged;
	batch->row_mask = view->ragged ? -1 : 0;
	for (int column = 0; column < block->width; column++)
		batch->cells[column] = block_column(block, column) + first_row(block);
	chosen_kernel()->scale_case_weights(batch, unit);
	if (view->ragged)
		chosen_kernel()->share_weights(batch);
	else
		share_weights_once(batch);
}

static int
score_linear(Batch *batch)
{
	chosen_kernel()->linear(batch);
	return 1;
}

const RowForm linear_rows = {1, 2, score_linear, .has_offset = true};

static void
score_batch(Batch *batch, const View *view)
{
	const RowForm *form = view->block->form;
	const Point *point = batch->point;
	int n_means = (point->n_shapes == 0 && !form->linked ? score_linear : form->score)(batch);
	int n_shapes = n_means == 2 ? point->n_shapes : 0;

	if (!point->weights_vary || n_means == 0)
		return;
	if (view->sparse)
		sparse_chain_rule(batch, n_means, n_shapes);
	else
		chosen_kernel()->chain_rule(batch, n_means, n_shapes);
}

void
likelihood_add(Likelihood *likelihood, const Point *point, Objective *sums)
{
	Batch *batch = &likelihood->batch;
	Sum value = {sums->value};

	batch->point = point;
	batch->sums = sums;
	batch->n = point->n_components + point->n_shapes;
	if (likelihood->fit->begin_point != NULL)
		likelihood->fit->begin_point(batch);
	for (int v = 0; v < likelihood->n_views && isfinite(sums->value); v += likelihood->thinning)
	{
		check_interrupts();
		sums->value = 0;
		open_batch(batch, &likelihood->views[v], likelihood->unit);
		score_batch(batch, &likelihood->views[v]);
		sum_add(&value, sums->value);
	}
	sums->value = value.value;
}
