/* pool_plot and pool_report. Text goes to the core as UTF-8, and comes back as ASCII. */
#include "pg/checks/support.h"

#include "mb/pg_wchar.h"
#include "utils/builtins.h"

#include "pg/models/model_value.h"
#include "plot/plot.h"
#include "plot/report.h"

/* For a column of a diagnostic's rows that its plot does not use. */
#define UNUSED N_COLUMNS

/* SQL_ASCII says nothing of its bytes, so the core takes what is UTF-8 and marks the rest. */
static const char *
to_utf8(const char *text)
{
	if (text == NULL || GetDatabaseEncoding() == PG_SQL_ASCII)
		return text;
	return pg_server_to_any(text, strlen(text), PG_UTF8);
}

static const char *
title_argument(FunctionCallInfo fcinfo)
{
	return to_utf8(text_to_cstring(PG_GETARG_TEXT_PP(1)));
}

typedef void (*RowPlot)(ByteBuffer *out, PlotRows *rows, const char *title);

/* `targets` has, for each column of the SQL type, the plot's column that it fills. */
static Datum
plot_rows(FunctionCallInfo fcinfo, RowPlot plot, const Column *targets, int columns)
{
	int count;
	const double *number = numbers_from_rows(PG_GETARG_DATUM(0), columns, &count);
	PlotRows rows = plot_rows_create(count);
	ByteBuffer out = {0};

	for (int i = 0; i < count; i++)
		for (int j = 0; j < columns; j++, number++)
			if (targets[j] != UNUSED)
				rows.row[i].cell[targets[j]] = *number;
	if (PG_NARGS() > 2)
	{
		rows.n_cases = PG_GETARG_INT64(2);
		require("n", (double) rows.n_cases, DOMAIN_NON_NEGATIVE);
		require_at_most("cases", rows.n_cases, MAX_TALLY_CASES);
	}
	plot(&out, &rows, title_argument(fcinfo));
	return varlena_datum(&out);
}

SQL_FUNCTION(pool_plot_pit_histogram)
{
	static const Column targets[] = {UNUSED,           COLUMN_X,        COLUMN_UPPER,
									 COLUMN_COUNT,     COLUMN_OBSERVED, COLUMN_BAND_LOWER,
									 COLUMN_BAND_UPPER};

	return plot_rows(fcinfo, plot_pit_histogram, targets, COUNT_OF(targets));
}

SQL_FUNCTION(pool_plot_marginal)
{
	static const Column targets[] = {COLUMN_X, COLUMN_FORECAST, COLUMN_OBSERVED};

	return plot_rows(fcinfo, plot_marginal_calibration, targets, COUNT_OF(targets));
}

SQL_FUNCTION(pool_plot_coverage)
{
	static const Column targets[] = {COLUMN_X, COLUMN_OBSERVED};

	return plot_rows(fcinfo, plot_quantile_coverage, targets, COUNT_OF(targets));
}

SQL_FUNCTION(pool_plot_reliability)
{
	static const Column targets[] = {COLUMN_LOWER,    COLUMN_UPPER,      COLUMN_COUNT,     COLUMN_X,
									 COLUMN_OBSERVED, COLUMN_BAND_LOWER, COLUMN_BAND_UPPER};

	return plot_rows(fcinfo, plot_reliability_diagram, targets, COUNT_OF(targets));
}

SQL_FUNCTION(pool_plot_forecasts)
{
	const Dist *dists[MAX_COMPONENTS];
	int count = read_components(PG_GETARG_DATUM(0), dists);
	const char **names = allocate(count * sizeof(char *));
	ByteBuffer out = {0};

	for (int i = 0; i < count; i++)
		names[i] = dists[i] != NULL ? to_utf8(dist_label(dists[i])) : NULL;
	plot_forecasts(&out, dists, names, count, title_argument(fcinfo));
	return varlena_datum(&out);
}

SQL_FUNCTION(pool_plot_weights)
{
	Model *model = model_from_datum(PG_GETARG_DATUM(0));
	ByteBuffer out = {0};

	for (int i = 0; model->names != NULL && i < model->n_components; i++)
		model->names[i] = to_utf8(model->names[i]);
	plot_weights(&out, model, title_argument(fcinfo));
	return varlena_datum(&out);
}

PARALLEL_STATE_FUNCTIONS(Report, report)

SQL_FUNCTION(pool_report_step)
{
	Forecast space;
	Report *report;
	const text *label;

	if (row_has_null(fcinfo, 3))
		return unchanged_state(fcinfo);
	report = STATE_TO_UPDATE(report);
	label = PG_GETARG_TEXT_PP(1);
	report_add(report, VARDATA_ANY(label), VARSIZE_ANY_EXHDR(label),
			   forecast_argument(fcinfo, 2, &space),
			   number_argument(fcinfo, 3, "y", DOMAIN_EXTENDED));
	PG_RETURN_POINTER(report);
}

SQL_FUNCTION(pool_report_final)
{
	ByteBuffer out = {0};

	report_write_page(&out, (const Report *) PG_GETARG_POINTER(0), to_utf8);
	return varlena_datum(&out);
}
