/* A fitted model of any method: a list of coefficients and a summary of the fit. */
#ifndef POOL_FIT_MODEL_H
#define POOL_FIT_MODEL_H

#include "dist/dist.h"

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

typedef enum Parameter
{
	PARAMETER_WEIGHT,
	PARAMETER_C,
	PARAMETER_ALPHA,
	PARAMETER_BETA,
	PARAMETER_SIGMA,
	PARAMETER_INTERCEPT,
	PARAMETER_SLOPE,
	PARAMETER_OMEGA,
	PARAMETER_THETA,
	PARAMETER_DF,
} Parameter;

#define NO_COMPONENT (-1)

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
	double log_score;	 /* their weighted mean, without shrinkage; NaN if there are none */
	int n_parameters;	 /* free ones, weights that ended at zero included */
	int iterations;
	bool converged;
} FitSummary;

typedef struct Model
{
	Method method;
	Link link;				 /* of a GLP */
	double initial_variance; /* of a GARCH recursion */
	int n_components;
	const char **names; /* in byte order, or NULL where components go by position */
	int n_coefficients;
	Coefficient *coefficients; /* the weights come first, one for each component */
	FitSummary summary;
} Model;

/* A model with no coefficients yet. */
extern Model *model_create(Method method, int n_components, const char **names);
extern void model_add(Model *model, Parameter parameter, int component, double estimate,
					  double std_error);

/* NULL if the model has no such coefficient. */
extern const Coefficient *model_find(const Model *model, Parameter parameter, int component);

extern const char *method_name(Method method);
extern const char *parameter_name(Parameter parameter);

/* The forecast of a TLP, SLP, BLP or GLP; NULL if none of its components is present. */
extern Dist *model_predict(const Model *model, const Dist *const *components, int count);

#endif
