#include "fit/rows/block.h"

/* Valid in every later plane of a cell. */
#define HARMLESS 0.5

/* Up to this width, absent cells cost less than avoiding them would. */
#define NARROW_BLOCK 32

static int
count_planes(const RowBlock *block)
{
	return block->form->row_planes + block->width * block->form->cell_planes;
}

static size_t
number_bytes(const RowBlock *block)
{
	return (size_t) count_planes(block) * block->capacity * sizeof(double);
}

RowBlock *
block_create(Arena *arena, const RowForm *form, int capacity, int width)
{
	RowBlock *block = allocate_in(arena, sizeof(RowBlock));

	*block = (RowBlock){.form = form, .capacity = capacity, .width = width};
	block->columns = allocate_in(arena, width * sizeof(Column));
	block->numbers = allocate_in(arena, number_bytes(block));
	return block;
}

void
block_release(RowBlock *block)
{
	release(block->columns);
	if (!block->in_bulk)
		release(block->numbers);
	release(block);
}

size_t
block_bytes(const RowBlock *block)
{
	return sizeof(RowBlock) + block->width * sizeof(Column) + number_bytes(block);
}

bool
block_is_sparse(const RowBlock *block)
{
	int present = 0;

	if (block->width <= NARROW_BLOCK)
		return false;
	for (int column = 0; column < block->width; column++)
		present += block->columns[column].present;
	return 2 * present < block->width * (block->end - block->first);
}

void
block_move_to_bulk(RowBlock *block, BulkMemory *bulk, Arena *arena)
{
	double *numbers = bulk_memory_take(bulk, arena, number_bytes(block));

	memcpy(numbers, block->numbers, number_bytes(block));
	release(block->numbers);
	block->numbers = numbers;
	block->in_bulk = true;
}

void
block_grow(RowBlock *block, Arena *arena)
{
	RowBlock old = *block;

	block->capacity = 2 * old.capacity < BLOCK_ROWS ? 2 * old.capacity : BLOCK_ROWS;
	block->numbers = allocate_in(arena, number_bytes(block));
	for (int plane = 0; plane < count_planes(block); plane++)
		memcpy(block_row_plane(block, plane), block_row_plane(&old, plane),
			   old.end * sizeof(double));
	release(old.numbers);
}

static void
fill_cell(const RowBlock *block, int column, int row, double first)
{
	double *cell = block_column(block, column) + row;

	cell[0] = first;
	for (int plane = 1; plane < block->form->cell_planes; plane++)
		cell[plane * block->capacity] = HARMLESS;
}

static bool
matches_columns(const RowBlock *block, const Reduced *row)
{
	if (row->count != block->width)
		return false;
	for (int i = 0; i < row->count; i++)
		if (block->columns[i].id != row->ids[i])
			return false;
	return true;
}

/* `entry_of` gives the row's entry for an id, or -1 once a column has taken it. */
static void
add_columns(RowBlock *block, const Reduced *row, const int *entry_of, int more)
{
	int column = block->width;

	block->width += more;
	block->columns = reallocate(block->columns, block->width * sizeof(Column));
	block->numbers = reallocate(block->numbers, number_bytes(block));
	for (int i = 0; i < row->count; i++)
	{
		if (entry_of[row->ids[i]] < 0)
			continue;
		block->columns[column] = (Column){row->ids[i], 0};
		for (int earlier = 0; earlier < block->end; earlier++)
			fill_cell(block, column, earlier, ABSENT);
		column++;
	}
}

static void
put_cell(RowBlock *block, int column, const Reduced *row, int entry)
{
	double *cell = block_column(block, column) + block->end;

	for (int plane = 0; plane < block->form->cell_planes; plane++)
		cell[plane * block->capacity] = row->cells[plane][entry];
	block->columns[column].present++;
}

static void
put_cells_by_id(RowBlock *block, const Reduced *row)
{
	int entry_of[MAX_IDS];
	int width = block->width;
	int missing = row->count;

	for (int column = 0; column < width; column++)
		entry_of[block->columns[column].id] = -1;
	for (int i = 0; i < row->count; i++)
		entry_of[row->ids[i]] = i;

	for (int column = 0; column < width; column++)
	{
		int *entry = &entry_of[block->columns[column].id];

		if (*entry < 0)
		{
			fill_cell(block, column, block->end, ABSENT);
			continue;
		}
		put_cell(block, column, row, *entry);
		*entry = -1;
		missing--;
	}
	if (missing > 0)
		add_columns(block, row, entry_of, missing);
	for (int column = width; column < block->width; column++)
		put_cell(block, column, row, entry_of[block->columns[column].id]);
}

static void
put_cells_in_order(RowBlock *block, const Reduced *row)
{
	size_t step = (size_t) block->form->cell_planes * block->capacity;
	int width = block->width;

	for (int plane = 0; plane < block->form->cell_planes; plane++)
	{
		double *cell = block_column(block, 0) + plane * block->capacity + block->end;

		for (int column = 0; column < width; column++)
			cell[column * step] = row->cells[plane][column];
	}
	for (int column = 0; column < width; column++)
		block->columns[column].present++;
}

void
block_append(RowBlock *block, const Reduced *row)
{
	if (matches_columns(block, row))
		put_cells_in_order(block, row);
	else
		put_cells_by_id(block, row);
	for (int plane = 0; plane < block->form->row_planes; plane++)
		block_row_plane(block, plane)[block->end] = row->row[plane];
	block->end++;
}

void
block_remove_column(RowBlock *block, int column)
{
	int last = --block->width;

	block->columns[column] = block->columns[last];
	memmove(block_column(block, column), block_column(block, last),
			sizeof(double) * block->form->cell_planes * block->capacity);
}

static void
blank_rows(const RowBlock *block, int from, int to)
{
	for (int row = from; row < to; row++)
	{
		for (int plane = 0; plane < block->form->row_planes; plane++)
			block_row_plane(block, plane)[row] = 0;
		for (int column = 0; column < block->width; column++)
			fill_cell(block, column, row, 1);
	}
}

void
block_pad(const RowBlock *block)
{
	blank_rows(block, block->first - block->first % BLOCK_LANES, block->first);
	blank_rows(block, block->end, round_up_to_lanes(block->end));
}

void
block_totals(const RowBlock *block, double unit, double *weight, double *constant)
{
	const RowForm *form = block->form;
	const double *weights = block_row_plane(block, 0);
	const double *offsets = block_row_plane(block, 1);
	double weight_sum = 0;
	double offset_sum = 0;

	for (int row = block->first; row < block->end; row++)
	{
		weight_sum += unit * weights[row];
		if (form->offset_from != NULL)
			offset_sum += unit * weights[row] *
						  form->offset_from(offsets[row], offsets[block->capacity + row]);
		else if (form->has_offset)
			offset_sum += unit * weights[row] * offsets[row];
	}
	*weight = weight_sum;
	*constant = offset_sum;
}
