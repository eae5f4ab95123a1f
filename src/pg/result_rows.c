#include "pg/result_rows.h"

#include "access/htup_details.h"
#include "catalog/pg_type.h"
#include "funcapi.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"
#include "utils/typcache.h"

#define MAX_COLUMNS 16

ResultRows
result_rows(FunctionCallInfo fcinfo, int capacity)
{
	Oid returned = get_func_rettype(fcinfo->flinfo->fn_oid);
	Oid element = get_element_type(returned);

	return (ResultRows){
		.type = lookup_rowtype_tupdesc_copy(OidIsValid(element) ? element : returned, -1),
		.is_array = OidIsValid(element),
		.rows = allocate(capacity * sizeof(Datum)),
	};
}

static _Noreturn void
fail_altered_type(TupleDesc type)
{
	fail(FAIL_UNSUPPORTED, "type %s does not have the columns that pool gave it",
		 format_type_be(type->tdtypeid));
}

static Datum
number_datum(TupleDesc type, int column, double number)
{
	switch (TupleDescAttr(type, column)->atttypid)
	{
		case FLOAT8OID:
			return Float8GetDatum(number + 0.0);
		case INT8OID:
			return Int64GetDatum((int64) number);
		case INT4OID:
			return Int32GetDatum((int32) number);
		case BOOLOID:
			return BoolGetDatum(number != 0);
		default:
			fail_altered_type(type);
	}
}

void
add_result_row(ResultRows *result, const char *text, const double *numbers, int count)
{
	add_result_row_of_texts(result, &text, text != NULL, numbers, count);
}

void
add_result_row_of_texts(ResultRows *result, const char *const *texts, int n_texts,
						const double *numbers, int count)
{
	TupleDesc type = result->type;
	Datum values[MAX_COLUMNS] = {0};
	bool nulls[MAX_COLUMNS] = {0};
	int used = 0;
	int used_texts = 0;

	if (type->natts != count + n_texts || type->natts > MAX_COLUMNS)
		fail_altered_type(type);
	for (int i = 0; i < type->natts; i++)
	{
		if (used_texts < n_texts && TupleDescAttr(type, i)->atttypid == TEXTOID)
		{
			values[i] = CStringGetTextDatum(texts[used_texts++]);
			continue;
		}
		if (used == count)
			fail_altered_type(type);
		nulls[i] = isnan(numbers[used]);
		if (!nulls[i])
			values[i] = number_datum(type, i, numbers[used]);
		used++;
	}
	result->rows[result->count++] = HeapTupleGetDatum(heap_form_tuple(type, values, nulls));
	check_interrupts();
}

Datum
result_rows_datum(const ResultRows *result)
{
	if (!result->is_array)
		return result->rows[0];
	return PointerGetDatum(construct_array(result->rows, result->count, result->type->tdtypeid, -1,
										   false, TYPALIGN_DOUBLE));
}

static double
number_from_datum(TupleDesc type, int column, Datum value)
{
	switch (TupleDescAttr(type, column)->atttypid)
	{
		case FLOAT8OID:
			return DatumGetFloat8(value);
		case INT8OID:
			return (double) DatumGetInt64(value);
		case INT4OID:
			return DatumGetInt32(value);
		default:
			fail_altered_type(type);
	}
}

static void
read_row(TupleDesc type, Datum row, double *numbers)
{
	HeapTupleData tuple = {.t_data = DatumGetHeapTupleHeader(row)};
	Datum values[MAX_COLUMNS];
	bool nulls[MAX_COLUMNS];

	tuple.t_len = HeapTupleHeaderGetDatumLength(tuple.t_data);
	heap_deform_tuple(&tuple, type, values, nulls);
	for (int i = 0; i < type->natts; i++)
		numbers[i] = nulls[i] ? NAN : number_from_datum(type, i, values[i]);
}

double *
numbers_from_rows(Datum array, int columns, int *count)
{
	ArrayType *rows = DatumGetArrayTypeP(array);
	TupleDesc type = lookup_rowtype_tupdesc_copy(ARR_ELEMTYPE(rows), -1);
	Datum *items;
	bool *absent;
	double *numbers;

	if (type->natts != columns)
		fail_altered_type(type);
	deconstruct_array(rows, type->tdtypeid, -1, false, TYPALIGN_DOUBLE, &items, &absent, count);
	numbers = allocate(sizeof(double) * columns * *count);
	for (int i = 0; i < *count; i++)
	{
		for (int j = 0; j < columns; j++)
			numbers[i * columns + j] = NAN;
		if (!absent[i])
			read_row(type, items[i], &numbers[i * columns]);
		check_interrupts_at(i);
	}
	return numbers;
}
