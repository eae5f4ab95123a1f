/*
 * The plots. Each adds one standalone SVG document, in ASCII, to `out`. Titles and names are in
 * UTF-8, and an empty title stands for the name of the plot.
 */
#ifndef POOL_PLOT_PLOT_H
#define POOL_PLOT_PLOT_H

#include "forecast/dist.h"
#include "model/method.h"
#include "plot/rows.h"

/* These four reorder and overwrite their rows. */
extern void plot_pit_histogram(ByteBuffer *out, PlotRows *rows, const char *title);
extern void plot_quantile_coverage(ByteBuffer *out, PlotRows *rows, const char *title);
extern void plot_marginal_calibration(ByteBuffer *out, PlotRows *rows, const char *title);
extern void plot_reliability_diagram(ByteBuffer *out, PlotRows *rows, const char *title);

/* Small ones for a page of many, which shows the title and explains the marks itself. */
extern void plot_embedded_histogram(ByteBuffer *out, PlotRows *rows, const char *title,
									bool of_ranks);
extern void plot_embedded_reliability_diagram(ByteBuffer *out, PlotRows *rows, const char *title);

/* A NULL forecast is absent. One whose name is NULL gets a default one. */
extern void plot_forecasts(ByteBuffer *out, const Dist *const *dists, const char *const *names,
						   int count, const char *title);

/* An error for a model without weights. */
extern void plot_weights(ByteBuffer *out, const Model *model, const char *title);

static inline const char *
title_or(const char *title, const char *fallback)
{
	return *title != '\0' ? title : fallback;
}

#endif
