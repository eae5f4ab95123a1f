/* The rows, and arrays of rows, that functions return. */
#ifndef POOL_PG_RESULT_ROWS_H
#define POOL_PG_RESULT_ROWS_H

#include "pg/glue.h"

#include "access/tupdesc.h"

typedef struct ResultRows
{
	TupleDesc type;
	bool is_array;
	int count;
	Datum *rows;
} ResultRows;

/* Room for `capacity` rows of the type that the function returns, or of its elements. */
extern ResultRows result_rows(FunctionCallInfo fcinfo, int capacity);

/*
 * The arguments after `text` are the numeric columns, in order, where NaN becomes NULL. `text` is
 * for the one column that is not a number, if the type has one.
 */
#define ADD_ROW(result, text, ...)                                                                 \
	add_result_row((result), (text), (double[]){__VA_ARGS__}, COUNT_OF(((double[]){__VA_ARGS__})))
extern void add_result_row(ResultRows *result, const char *text, const double *numbers, int count);

/* For a type with several columns of text. */
extern void add_result_row_of_texts(ResultRows *result, const char *const *texts, int n_texts,
									const double *numbers, int count);

/* The array, or the only row. */
extern Datum result_rows_datum(const ResultRows *result);

/*
 * The `columns` numbers of each row in an array of such rows, one row after another. NULL becomes
 * NaN, and a NULL row all NaN.
 */
extern double *numbers_from_rows(Datum array, int columns, int *count);

#endif
