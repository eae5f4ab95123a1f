/*
 * Rows between the processes of a parallel query. The planes go as they lie in memory, and names as
 * they are stored, since leader and workers share a machine but not a client encoding.
 */
#include "forecast/codec/codec.h"
#include "fit/rows/reduce.h"
#include "fit/rows/rows.h"

#define TRANSFER_VERSION 2

/* Small enough to stay in the cache between being written and being passed on. */
#define PIECE_BYTES ((size_t) 256 << 10)

/* Sums of counts cannot overflow. */
#define MOST_ROWS (INT64_C(1) << 53)

static void
put_raw_text(ByteBuffer *out, const char *text)
{
	wire_put_uint32(out, strlen(text) + 1);
	buffer_add_bytes(out, text, strlen(text) + 1);
}

static const char *
get_raw_text(Wire *in)
{
	size_t bytes = wire_get_count(in, 1);
	const char *text = wire_get_bytes(in, bytes);

	if (bytes == 0 || strnlen(text, bytes) != bytes - 1)
		wire_fail(in, "A text does not end where its length says.");
	return text;
}

static bool
holds_addresses(const RowBlock *block, int plane)
{
	return block->form->holds_forecasts && plane == 2;
}

static void
write_column(ByteBuffer *out, const Rows *rows, const RowBlock *block, int column)
{
	const double *cells = block_column(block, column) + block->first;
	int count = block->end - block->first;
	int id = block->columns[column].id;

	if (rows->length == BY_NAME)
		put_raw_text(out, rows->names.entries[id].name);
	else
		wire_put_uint32(out, id);
	for (int plane = 0; plane < block->form->cell_planes; plane++)
		if (!holds_addresses(block, plane))
			buffer_add_bytes(out, cells + plane * block->capacity, count * sizeof(double));
	for (int row = 0; block->form->holds_forecasts && row < count; row++)
		if (cells[row] != ABSENT)
			dist_to_wire(out, cell_forecast(&cells[row], block->capacity));
}

static void
write_block(ByteBuffer *out, const Rows *rows, int chain, const RowBlock *block)
{
	int count = block->end - block->first;

	check_interrupts();
	wire_put_byte(out, chain);
	wire_put_byte(out, count);
	wire_put_uint32(out, block->width);
	for (int plane = 0; plane < block->form->row_planes; plane++)
		buffer_add_bytes(out, block_row_plane(block, plane) + block->first, count * sizeof(double));
	for (int column = 0; column < block->width; column++)
		write_column(out, rows, block, column);
}

static void
write_header(ByteBuffer *out, const Rows *rows, bool with_counts)
{
	wire_put_byte(out, TRANSFER_VERSION);
	wire_put_byte(out, method_id(rows->options.method));
	put_raw_text(out, options_text(&rows->options));
	wire_put_int64(out, rows->length);
	wire_put_int64(out, with_counts ? rows->n_skipped : 0);
	wire_put_int64(out, with_counts ? rows->n_impossible : 0);
}

size_t
rows_size(const Rows *rows)
{
	return rows->bytes;
}

/* Without `take` it all stays in `out`. Each piece has a header, and the first has the counts. */
static void
write_rows(ByteBuffer *out, const Rows *rows, TakePiece take, void *context)
{
	write_header(out, rows, true);
	for (int form = 0; form < CHAIN_COUNT; form++)
		for (const RowBlock *block = rows->chains[form].head; block != NULL; block = block->next)
		{
			if (take != NULL && out->length >= PIECE_BYTES)
			{
				take(context, out);
				out->length = 0;
				write_header(out, rows, false);
			}
			write_block(out, rows, form, block);
		}
}

void
rows_write_pieces(const Rows *rows, TakePiece take, void *context)
{
	ByteBuffer out = {0};

	write_rows(&out, rows, take, context);
	take(context, &out);
	release(out.data);
}

ByteBuffer
rows_write(const Rows *rows, size_t margin)
{
	size_t expected = margin + rows->bytes + rows->bytes / 16 + 256;
	ByteBuffer out = {.length = margin, .capacity = expected};

	if (rows->bytes + rows->names.bytes > MAX_VALUE_BYTES - MAX_VALUE_BYTES / 256)
		fail_with(
			FAIL_LIMIT, NULL,
			"Set max_parallel_workers_per_gather to 0, or use pool_fit_table, which keeps no rows.",
			"a parallel worker cannot send more than 1 GB of rows");
	if (expected > MAX_VALUE_BYTES - 8)
		out.capacity = MAX_VALUE_BYTES - 8;
	out.data = allocate(out.capacity);
	if (rows->bulk.bytes > 0)
		expect_writes(out.data, rows->bulk.bytes);

	write_rows(&out, rows, NULL, NULL);
	return out;
}

/* Finite numbers are all that safety needs: other nonsense gives an unconverged fit. */
static void
read_plane(Wire *in, double *numbers, int count)
{
	bool finite = true;

	memcpy(numbers, wire_get_bytes(in, count * sizeof(double)), count * sizeof(double));
	for (int i = 0; i < count; i++)
		finite &= fabs(numbers[i]) < INFINITY;
	if (!finite)
		wire_fail(in, "A number is not finite.");
}

static int
read_id(Wire *in, Rows *rows, int guess)
{
	const char *name;
	uint32_t position;

	if (rows->length == BY_NAME)
	{
		name = get_raw_text(in);
		rows_fixed_weight(rows, 0, name);
		return component_names_id(&rows->names, rows->arena, name, guess);
	}
	position = wire_get_uint32(in);
	if (position >= (uint32_t) rows->length)
		wire_fail(in, "A component's position is beyond the end of the array.");
	return (int) position;
}

static void
read_forecast(Wire *in, Rows *rows, const RowForm *form, double *address)
{
	Dist *dist = dist_from_wire(in);

	store_forecast(address, rows_keep_forecast(rows, form, dist));
	release(dist);
}

/* Marks the rows in which the component is present. */
static void
read_column(Wire *in, Rows *rows, RowBlock *block, int column, bool *occupied)
{
	double *cells = block_column(block, column);
	int present = 0;

	block->columns[column].id = read_id(in, rows, column);
	for (int plane = 0; plane < block->form->cell_planes; plane++)
		if (!holds_addresses(block, plane))
			read_plane(in, cells + plane * block->capacity, block->end);
	for (int row = 0; row < block->end; row++)
	{
		if (cells[row] == ABSENT)
			continue;
		if (cells[row] < 0)
			wire_fail(in, "A likelihood is negative.");
		if (block->form->holds_forecasts)
			read_forecast(in, rows, block->form, &cells[2 * block->capacity + row]);
		occupied[row] = true;
		present++;
	}
	if (present == 0)
		wire_fail(in, "A component is in no row.");
	block->columns[column].present = present;
}

static void
read_block(Wire *in, Rows *rows)
{
	int chain = wire_get_byte(in);
	const RowForm *form = rows_form_of(rows, chain);
	int count = wire_get_byte(in);
	int width = wire_get_count(in, (count + 1) * sizeof(float));
	bool occupied[BLOCK_ROWS] = {false};
	bool listed[MAX_IDS] = {false};
	RowBlock *block;

	if (form == NULL ||
		form->linked != (chain < MAX_ROW_FORMS && rows->options.link != LINK_LINEAR) || count < 1 ||
		count > BLOCK_ROWS || width > MAX_COMPONENTS)
		wire_fail(in, "A block of rows has an impossible kind or size.");
	block = block_create(rows->arena, form, round_up_to_lanes(count), width);
	block->end = count;
	for (int plane = 0; plane < form->row_planes; plane++)
		read_plane(in, block_row_plane(block, plane), count);
	for (int column = 0; column < width; column++)
	{
		read_column(in, rows, block, column, occupied);
		if (listed[block->columns[column].id])
			wire_fail(in, "A block of rows lists a component twice.");
		listed[block->columns[column].id] = true;
	}
	for (int row = 0; row < count; row++)
		if (!occupied[row] || block_row_plane(block, 0)[row] <= 0)
			wire_fail(in, "A row has no component, or no weight.");
	rows_adopt(rows, chain, block);
}

static void
add_count(Wire *in, int64_t *total)
{
	int64_t count = wire_get_int64(in);

	if (count < 0 || count > MOST_ROWS - *total)
		wire_fail(in, "A count of rows is out of range.");
	*total += count;
}

Rows *
rows_read(Rows *rows, Arena *arena, const Method *method, size_t memory_limit, Wire *in)
{
	FitOptions options;
	int64_t length;

	if (wire_get_byte(in) != TRANSFER_VERSION || wire_get_byte(in) != method_id(method) ||
		(rows != NULL && (rows->options.method != method || rows->frame_log != NULL)))
		wire_fail(in, "It is of another version or method.");
	options = options_parse(json_parse(get_raw_text(in), "options"), method);
	length = wire_get_int64(in);
	if (length < (is_pool(method) ? BY_NAME : 0) || length > MAX_COMPONENTS)
		wire_fail(in, "The number of components is out of range.");
	if (rows == NULL)
		rows = rows_create(arena, &options, memory_limit);
	add_count(in, &rows->n_skipped);
	add_count(in, &rows->n_impossible);

	if (length == 0)
		wire_expect_end(in);
	else
	{
		rows_use_options(rows, &options);
		rows_require_length(rows, (int) length);
	}
	while (in->at < in->end)
	{
		check_interrupts();
		read_block(in, rows);
	}
	return rows;
}
