/* Forecasts of unordered classes, side by side, and their logarithmic pool. */
#ifndef POOL_FORECAST_CLASSES_H
#define POOL_FORECAST_CLASSES_H

#include "forecast/dist.h"

#define MAX_CLASS_CELLS 10000000 /* components times classes */

/* Whether it is a categorical or a Bernoulli forecast, with or without a name. */
extern bool has_classes(const Dist *dist);

typedef struct ClassTable
{
	int n_classes;
	double *points;    /* all that any component lists, ascending */
	double *log_probs; /* by component, then class; minus infinity for no chance */
} ClassTable;

/* Of at least one component, none absent. One that has no classes is an error. */
extern ClassTable class_table(const Dist *const *components, int count);
extern void class_table_release(ClassTable *table);

/* The place of a point among the classes, or -1. */
extern int class_of(const ClassTable *table, double point);

/* A categorical forecast; NULL if no component is present. It overwrites its arguments' lists. */
extern Dist *log_pool(DistArg components, DistArg weights);

#endif
