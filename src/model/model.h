/* A fitted model of any method: a list of coefficients and a summary of the fit. */
#ifndef POOL_MODEL_MODEL_H
#define POOL_MODEL_MODEL_H

#include "forecast/dist.h"

/* The values of both enums are stored. */
typedef enum Method
{
	METHOD_TLP,
	METHOD_SLP,
	METHOD_BLP,
	METHOD_GLP,
	METHOD_BMA,
	METHOD_DRESS,
	METHOD_MA,
	METHOD_GARCH,
} Method;

#define METHOD_COUNT 8

/* In the order in which a model lists them. */
typedef enum Parameter
{
	PARAMETER_WEIGHT,
	PARAMETER_C,
	PARAMETER_INTERCEPT,
	PARAMETER_SLOPE,
	PARAMETER_THETA,
	PARAMETER_OMEGA,
	PARAMETER_ALPHA,
	PARAMETER_BETA,
	PARAMETER_SIGMA,
	PARAMETER_DF,
} Parameter;

#define PARAMETER_COUNT 10

#define NO_COMPONENT (-1)

/* BMA can have a weight, an intercept, a slope and a sigma for each member. */
#define MAX_COEFFICIENTS (4 * MAX_COMPONENTS)

typedef struct Coefficient
{
	Parameter parameter;
	int component; /* from 0, or NO_COMPONENT for one that all share */
	double estimate;
	double std_error; /* NaN where there is none */
} Coefficient;

typedef struct FitSummary
{
	int64_t n; /* rows used */
	int64_t n_skipped;
	int64_t n_impossible;
	double total_weight; /* of the rows used: the sample size in the BIC */
	double log_score;    /* their weighted mean, without shrinkage; NaN if there are none */
	int n_parameters;    /* free ones, weights that ended at zero included */
	int iterations;
	bool converged;
} FitSummary;

typedef struct Model
{
	Method method;
	Link link;               /* of a GLP */
	double initial_variance; /* of a GARCH recursion */
	int n_components;        /* zero for the methods that combine nothing */
	const char **names;      /* in byte order, or NULL where components go by position */
	int n_coefficients;
	Coefficient *coefficients; /* by parameter, then component: so the weights come first */
	FitSummary summary;
	const Dist *pattern; /* see model_expect_predictions */
} Model;

/* A model with no coefficients yet. They may be added in any order. */
extern Model *model_create(Method method, int n_components, const char **names);
extern void model_add(Model *model, Parameter parameter, int component, double estimate,
					  double std_error);

/* NULL if the model has no such coefficient. */
extern const Coefficient *model_find(const Model *model, Parameter parameter, int component);

/* The coefficients of one parameter, which lie together. `count` may come back zero. */
extern const Coefficient *model_find_all(const Model *model, Parameter parameter, int *count);

/* The component's own estimate or the one that all share; `otherwise` if there is neither. */
extern double model_estimate(const Model *model, Parameter parameter, int component,
							 double otherwise);

/* The position of the first of some names, in byte order, that does not come before this one. */
extern int place_among_names(const char *name, const char *const *names, int count);

/* The position of a name in a model that has names, or NO_COMPONENT. */
extern int model_component_by_name(const Model *model, const char *name);

/* A component's name, or its position from 1. */
extern const char *model_component_text(const Model *model, int component);

/* NaN where the model has no log score. */
extern double model_aic(const Model *model);
extern double model_bic(const Model *model);

extern const char *method_name(Method method);
extern const char *parameter_name(Parameter parameter);

/* An unknown name is an error that lists the known ones. */
extern Method method_by_name(const char *name);
extern Method pool_method_by_name(const char *name); /* TLP, SLP, BLP or GLP */
extern Parameter parameter_by_name(const char *name);

/* Raises an error unless the SQL function of this name is the one that predicts from the model. */
extern void model_require_predictor(const Model *model, const char *function);

/* Makes model_predict faster for rows with every component. The model must not change after it. */
extern void model_expect_predictions(Model *model);

/* The forecast of a TLP, SLP, BLP or GLP; NULL if none of its components is present. */
extern Dist *model_predict(const Model *model, const Dist *const *components, int count);

#endif
