/* A fitted model of any method: a list of coefficients and a summary of the fit. */
#ifndef POOL_MODEL_MODEL_H
#define POOL_MODEL_MODEL_H

#include "base/require.h"
#include "base/sort.h"
#include "forecast/dist.h"

typedef struct Method Method;

/* In the order in which a model lists them. The values are stored. */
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
	PARAMETER_SCALE_INTERCEPT,
	PARAMETER_SCALE_SLOPE,
} Parameter;

#define PARAMETER_COUNT 12

/* What a prediction needs that is no estimate. */
typedef enum Setting
{
	SETTING_LINK,
	SETTING_INITIAL_VARIANCE, /* of a recursion */
	SETTING_UNSEEN_WEIGHT,    /* of a name that a pool lacks */
	SETTING_FAMILY,           /* of a regression's errors */
	SETTING_CENSORED,         /* a lower bound, as is the next */
	SETTING_TRUNCATED,
} Setting;

#define SETTING_COUNT 6

/* Version 2 added this and all later ones. A model may lack them, which is NaN. The values are
 * stored. */
#define FIRST_ADDED_SETTING SETTING_UNSEEN_WEIGHT

/* A setting is the place of one of some words, or if there are none, a number. */
typedef struct SettingForm
{
	const char *name;
	const char *const *words;
	int (*by_name)(const char *word); /* an unknown word is an error */
	int n_words;
	Domain domain;
} SettingForm;

/* The values are stored. */
typedef enum ErrorFamily
{
	ERRORS_NORMAL,
	ERRORS_LOGISTIC,
	ERRORS_STUDENT_T,
} ErrorFamily;

#define ERROR_FAMILY_COUNT 3

/* By ErrorFamily, and then NULL. */
extern const char *const error_family_names[ERROR_FAMILY_COUNT + 1];

extern const SettingForm setting_forms[SETTING_COUNT];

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
	const Method *method;
	double settings[SETTING_COUNT]; /* zero or NaN where the method has none */
	int n_components;               /* or predictors; zero for a method that has neither */
	const char **names;             /* in byte order, or NULL where components go by position */
	int n_coefficients;
	Coefficient *coefficients; /* by parameter, then component: so the weights come first */
	FitSummary summary;
	const Dist *pattern; /* see model_expect_predictions */
} Model;

static inline Link
model_link(const Model *model)
{
	return (Link) model->settings[SETTING_LINK];
}

/* Whether its weights are divided by their sum. */
extern bool model_normalizes(const Model *model);

static inline bool
model_takes_newcomers(const Model *model)
{
	return !isnan(model->settings[SETTING_UNSEEN_WEIGHT]);
}

/* A model with no coefficients yet. They may be added in any order. */
extern Model *model_create(const Method *method, int n_components, const char **names);
extern void model_add(Model *model, Parameter parameter, int component, double estimate,
					  double std_error);

/* Lets a name that a pool lacks have this share of its total weight. Nothing for positions. */
extern void model_admit_newcomers(Model *model, double share);

/* NULL if the model has no such coefficient. */
extern const Coefficient *model_find(const Model *model, Parameter parameter, int component);

/* The coefficients of one parameter, which lie together. `count` may come back zero. */
extern const Coefficient *model_find_all(const Model *model, Parameter parameter, int *count);

/* The component's own estimate or the one that all share; `otherwise` if there is neither. */
extern double model_estimate(const Model *model, Parameter parameter, int component,
							 double otherwise);

/* The position of a name in a model that has names, or NO_COMPONENT. */
static inline int
model_component_by_name(const Model *model, const char *name)
{
	return find_name(name, model->names, model->n_components);
}

/* A component's name, or its position from 1. */
extern const char *model_component_text(const Model *model, int component);

/* NaN where the model has no log score. */
extern double model_aic(const Model *model);
extern double model_bic(const Model *model);

extern const char *parameter_name(Parameter parameter);

/* An unknown name is an error that lists the known ones. */
extern Parameter parameter_by_name(const char *name);

/* The error for a model that is not valid. */
extern _Noreturn void model_refuse(const Model *model, const char *detail);

/* Raises an error unless the SQL function of this name is the one that predicts from the model. */
extern void model_require_predictor(const Model *model, const char *function);

/* Makes model_predict faster for rows with every component. The model must not change after it. */
extern void model_expect_predictions(Model *model);

/* A pool's forecast; NULL if none of its components is present. */
extern Dist *model_predict(const Model *model, const Dist *const *components, int count);

/* The same, and how many of the row's names the model lacks. */
extern Dist *model_predict_counting(const Model *model, const Dist *const *components, int count,
									int *n_unseen);

/* The weights in that forecast, by the row's positions; false where it would be NULL. */
extern bool model_row_weights(const Model *model, const Dist *const *components, int count,
							  double *weights, int *n_unseen);

#endif
