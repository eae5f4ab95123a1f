/* Scores of joint ensembles, which come as a matrix with one row for each draw. */
#include "pg/glue.h"

#include "score/multivariate.h"

/* A list is the draws of a single variable. */
static void
require_matrix(const ArrayType *array, int n_variables)
{
	int n_dimensions = ARR_NDIM(array);
	const char *hint = "Give one row for each draw and one column for each item of y, as "
					   "array_agg(ARRAY[a, b]) does.";

	if (n_dimensions == 0 || n_variables == 0)
		fail(FAIL_INVALID_PARAMETER, "%s must not be empty", n_dimensions == 0 ? "draws" : "y");
	if (n_dimensions > 2 || (n_dimensions == 1 && n_variables > 1))
		fail_with(FAIL_ARRAY_SHAPE,
				  format_text("It has %d dimension%s.", n_dimensions, n_dimensions == 1 ? "" : "s"),
				  hint, "draws must be a two-dimensional array");
	if (n_dimensions == 2 && ARR_DIMS(array)[1] != n_variables)
		fail_with(FAIL_ARRAY_SHAPE,
				  format_text("The shape of draws is %d by %d, but the length of y is %d.",
							  ARR_DIMS(array)[0], ARR_DIMS(array)[1], n_variables),
				  hint, "each draw must have as many variables as y");
	require_at_most("draws", ARR_DIMS(array)[0], MAX_POINTS);
}

static int
count_present(const bits8 *present, int row, int n_variables)
{
	int count = 0;

	if (present == NULL)
		return n_variables;
	for (int k = 0; k < n_variables; k++)
	{
		check_interrupts_at(row * n_variables + k);
		count += !item_is_null(present, row * n_variables + k);
	}
	return count;
}

/* A draw with a NULL is skipped. */
static JointDraws
draws_from_matrix(const ArrayType *array, int n_variables)
{
	const bits8 *present = ARR_NULLBITMAP(array);
	const double *stored = (const double *) ARR_DATA_PTR(array);
	int n_rows = ARR_DIMS(array)[0];
	JointDraws draws = {0, n_variables};

	for (int row = 0; row < n_rows; row++)
		draws.count += count_present(present, row, n_variables) == n_variables;
	draws.values = allocate((size_t) draws.count * n_variables * sizeof(double));
	for (int row = 0, kept = 0; row < n_rows; row++)
	{
		int count = count_present(present, row, n_variables);

		for (int k = 0; k < count; k++, stored++)
		{
			check_interrupts_at(row * n_variables + k);
			require("draws", *stored, DOMAIN_FINITE);
			if (count == n_variables)
				draws.values[(size_t) k * draws.count + kept] = *stored;
		}
		kept += count == n_variables;
	}
	return draws;
}

/* False if there is nothing to score: an item of y is NULL, or no draw is whole. */
static bool
read_arguments(FunctionCallInfo fcinfo, JointDraws *draws, const double **y)
{
	ArrayType *array = PG_GETARG_ARRAYTYPE_P(0);
	int n_variables;

	*y = numbers_from_datum(PG_GETARG_DATUM(1), "y", NULL_ITEMS_AS_NAN, &n_variables);
	require_matrix(array, n_variables);
	*draws = draws_from_matrix(array, n_variables);
	for (int k = 0; k < n_variables; k++)
		if (isnan((*y)[k]))
			return false;
	return draws->count > 0;
}

SQL_FUNCTION(pool_energy_score)
{
	JointDraws draws;
	const double *y;

	if (!read_arguments(fcinfo, &draws, &y))
		PG_RETURN_NULL();
	return number_result(fcinfo, score_energy(draws, y));
}

SQL_FUNCTION(pool_variogram_score)
{
	double power = number_argument(fcinfo, 2, "power", DOMAIN_POSITIVE);
	JointDraws draws;
	const double *y;

	if (!read_arguments(fcinfo, &draws, &y))
		PG_RETURN_NULL();
	return number_result(fcinfo, score_variogram(draws, y, power));
}
