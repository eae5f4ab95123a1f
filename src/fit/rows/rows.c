/* Keeping reduced rows, and letting the oldest go. */
#include "fit/rows/rows.h"

#include "fit/rows/reduce.h"
#include "forecast/family.h"

/* About what the allocator adds to a small piece. */
#define FORECAST_OVERHEAD 32

#define FIRST_LOG_BYTES 64

/* The bits of a fate that are not those of the chains aside. */
#define OWN_FATE 15

/* Beyond this size, blocks that are finished move to bulk memory. */
#define LARGE_FIT_BYTES ((size_t) 2 << 20)

Rows *
rows_create(Arena *arena, const FitOptions *options, size_t memory_limit)
{
	Rows *rows = allocate_in(arena, sizeof(Rows));

	*rows = (Rows){
		.arena = arena, .options = options_copy(arena, options), .memory_limit = memory_limit};
	return rows;
}

const RowForm *
rows_form_of(const Rows *rows, int chain)
{
	const FitOptions *options = &rows->options;

	if (chain == CHAIN_SCORES)
		return keeps_record(options) ? &score_rows : NULL;
	if (chain == CHAIN_LINEAR)
		return options->weighting == WEIGHTS_HEDGED && !has_no_shapes(options) ? &linear_rows
																			   : NULL;
	return chain < MAX_ROW_FORMS ? rows_fit(rows)->row_forms[chain] : NULL;
}

int64_t
chain_length(const Chain *chain)
{
	int64_t length = 0;

	for (const RowBlock *block = chain->head; block != NULL; block = block->next)
		length += block->end - block->first;
	return length;
}

bool
opens_without_memory(const Dist *dist)
{
	const Family *family = families[dist->family];

	for (int i = 0; i < family->n_arguments; i++)
		if (family->arguments[i].kind != ARG_NUMBER)
			return false;
	return true;
}

/* With an estimate of what a fit needs to open it, or else of the allocator's rounding up. */
static size_t
forecast_bytes(const RowForm *form, const Dist *forecast)
{
	size_t size = dist_size(forecast);
	size_t more = form->opens_forecasts ? sizeof(Forecast) + 4 * size : size;

	return size + FORECAST_OVERHEAD + (opens_without_memory(forecast) ? 0 : more);
}

static void
check_limits(const Rows *rows)
{
	if (rows->names.count > MAX_COMPONENTS)
		require_at_most("components", rows->names.count, MAX_COMPONENTS);
	if (rows->bytes + rows->names.bytes > rows->memory_limit)
		fail_with(FAIL_MEMORY_SETTING,
				  format_text("It reached the limit of %zu kB after %lld rows.",
							  rows->memory_limit / 1024, (long long) rows->n_used),
				  !is_pool(rows->options.method)
					  ? "Raise pool.max_fit_memory, or fit on fewer rows."
					  : "Raise pool.max_fit_memory, or use pool_fit_table, which keeps no rows.",
				  "%s_fit needs more memory than pool.max_fit_memory allows",
				  rows->options.method->name);
}

const Dist *
rows_keep_forecast(Rows *rows, const RowForm *form, const Dist *forecast)
{
	rows->bytes += forecast_bytes(form, forecast);
	check_limits(rows);
	return allocate_copy_in(rows->arena, forecast, dist_size(forecast));
}

static void
release_forecasts(Rows *rows, const RowBlock *block, int row)
{
	for (int column = 0; column < block->width; column++)
	{
		const double *cell = block_column(block, column) + row;

		if (*cell == ABSENT)
			continue;
		rows->bytes -= forecast_bytes(block->form, cell_forecast(cell, block->capacity));
		release(cell_forecast(cell, block->capacity));
	}
}

static void
release_head(Rows *rows, Chain *chain)
{
	RowBlock *block = chain->head;

	for (int row = block->first; block->form->holds_forecasts && row < block->end; row++)
		release_forecasts(rows, block, row);
	chain->head = block->next;
	if (chain->head == NULL)
		chain->tail = NULL;
	rows->bytes -= block_bytes(block);
	block_release(block);
}

void
rows_clear(Rows *rows)
{
	for (int form = 0; form < CHAIN_COUNT; form++)
		while (rows->chains[form].head != NULL)
			release_head(rows, &rows->chains[form]);
	component_names_release(&rows->names);
	bulk_memory_release(&rows->bulk);
	rows->length = 0;
	rows->n_used = rows->n_skipped = rows->n_impossible = 0;
	if (rows->frame_log != NULL)
		rows->frame_log->first = rows->frame_log->end = 0;
}

void
rows_release(Rows *rows)
{
	rows_clear(rows);
	if (rows->frame_log != NULL)
	{
		release(rows->frame_log->fates);
		release(rows->frame_log->linear.x);
		release(rows->frame_log->answer.x);
		release(rows->frame_log);
	}
	options_release_copy(&rows->options);
	release(rows);
}

void
rows_use_options(Rows *rows, const FitOptions *options)
{
	if (rows->length != 0)
	{
		options_require_same(&rows->options, options);
		return;
	}
	options_release_copy(&rows->options);
	rows->options = options_copy(rows->arena, options);
}

void
rows_expect_refits(Rows *rows)
{
	rows->frame_log = allocate_in(rows->arena, sizeof(FrameLog));
	*rows->frame_log =
		(FrameLog){.fates = allocate_in(rows->arena, FIRST_LOG_BYTES), .capacity = FIRST_LOG_BYTES};
}

FitSummary
rows_summary(const Rows *rows)
{
	return (FitSummary){.n = rows->n_used,
						.n_skipped = rows->n_skipped,
						.n_impossible = rows->n_impossible,
						.log_score = NAN,
						.converged = true};
}

static void
record(FrameLog *frame_log, int fate)
{
	if (frame_log == NULL)
		return;
	if (frame_log->end == frame_log->capacity && frame_log->first >= frame_log->capacity / 2)
	{
		frame_log->end -= frame_log->first;
		memmove(frame_log->fates, frame_log->fates + frame_log->first, frame_log->end);
		frame_log->first = 0;
	}
	else if (frame_log->end == frame_log->capacity)
	{
		frame_log->capacity *= 2;
		frame_log->fates = reallocate(frame_log->fates, frame_log->capacity);
	}
	frame_log->fates[frame_log->end++] = fate | frame_log->joined;
	frame_log->joined = 0;
	frame_log->turnover++;
}

void
rows_skip(Rows *rows)
{
	rows->n_skipped++;
	record(rows->frame_log, FATE_SKIPPED);
}

void
rows_leave_out(Rows *rows)
{
	rows->n_impossible++;
	record(rows->frame_log, FATE_IMPOSSIBLE);
	component_names_sweep(&rows->names);
}

static void
use_columns(Rows *rows, const RowBlock *block, int from)
{
	for (int column = from; rows->length == BY_NAME && column < block->width; column++)
		rows->names.entries[block->columns[column].id].uses++;
}

void
rows_adopt(Rows *rows, int place, RowBlock *block)
{
	Chain *chain = &rows->chains[place];

	if (chain->tail != NULL && rows->frame_log == NULL && rows->bytes > LARGE_FIT_BYTES)
		block_move_to_bulk(chain->tail, &rows->bulk, rows->arena);
	*(chain->tail != NULL ? &chain->tail->next : &chain->head) = block;
	chain->tail = block;
	use_columns(rows, block, 0);
	rows->bytes += block_bytes(block);
	rows->n_used += place < MAX_ROW_FORMS ? block->end : 0;
	check_limits(rows);
}

/* It starts small unless it follows a full one, since there may be a million groups. */
static RowBlock *
start_block(Rows *rows, int chain, const Reduced *row)
{
	const RowBlock *last = rows->chains[chain].tail;
	int capacity = last != NULL && last->end == BLOCK_ROWS ? BLOCK_ROWS : BLOCK_LANES;
	RowBlock *block = block_create(rows->arena, row->form, capacity, row->count);

	for (int i = 0; i < row->count; i++)
		block->columns[i] = (Column){row->ids[i], 0};
	rows_adopt(rows, chain, block);
	return block;
}

/* A sparse block ends early, so that the absent cells of a ragged panel take little room and time.
 */
static bool
is_finished(const RowBlock *block)
{
	return block->end == BLOCK_ROWS || (block->end % BLOCK_LANES == 0 && block_is_sparse(block));
}

static void
append_to(Rows *rows, int chain, const Reduced *row)
{
	RowBlock *block = rows->chains[chain].tail;
	RowBlock before;

	if (block == NULL || is_finished(block))
		block = start_block(rows, chain, row);
	before = *block;
	if (block->end == block->capacity)
		block_grow(block, rows->arena);
	block_append(block, row);

	if (block->capacity != before.capacity || block->width != before.width)
	{
		use_columns(rows, block, before.width);
		rows->bytes += block_bytes(block) - block_bytes(&before);
		check_limits(rows);
	}
}

void
rows_append_aside(Rows *rows, int chain, const Reduced *row)
{
	append_to(rows, chain, row);
	if (rows->frame_log != NULL)
		rows->frame_log->joined |= 1 << chain;
}

void
rows_append(Rows *rows, const Reduced *row)
{
	int chain = rows_chain_of(rows, row->form);

	append_to(rows, chain, row);
	rows->n_used++;
	record(rows->frame_log, chain);
}

static void
drop_first_row(Rows *rows, Chain *chain)
{
	RowBlock *block = chain->head;
	bool name_left = false;

	if (block->form->holds_forecasts)
		release_forecasts(rows, block, block->first);
	rows->bytes -= block_bytes(block);
	for (int column = block->width - 1; column >= 0; column--)
	{
		Column *entry = &block->columns[column];

		if (block_column(block, column)[block->first] == ABSENT || --entry->present > 0)
			continue;
		if (rows->length == BY_NAME && --rows->names.entries[entry->id].uses == 0)
			name_left = true;
		block_remove_column(block, column);
	}
	rows->bytes += block_bytes(block);
	if (name_left)
		component_names_sweep(&rows->names);
	if (++block->first == block->end)
		release_head(rows, chain);
}

void
rows_drop_oldest(Rows *rows)
{
	FrameLog *frame_log = rows->frame_log;
	int fate;

	if (frame_log == NULL || frame_log->first == frame_log->end)
		fail(FAIL_UNSUPPORTED, "only a row that entered a window can leave it");
	fate = frame_log->fates[frame_log->first++];
	frame_log->turnover++;
	for (int chain = MAX_ROW_FORMS; chain < CHAIN_COUNT; chain++)
		if (fate & 1 << chain)
			drop_first_row(rows, &rows->chains[chain]);
	fate &= OWN_FATE;
	if (fate == FATE_SKIPPED)
		rows->n_skipped--;
	else if (fate == FATE_IMPOSSIBLE)
		rows->n_impossible--;
	else
	{
		drop_first_row(rows, &rows->chains[fate]);
		rows->n_used--;
	}
	if (rows->n_used + rows->n_impossible == 0)
		rows->length = 0;
}
