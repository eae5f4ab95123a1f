/* Models survive their three forms, and damaged forms are refused or still mean a valid model. */
#include <math.h>
#include <string.h>

#include "model/codec.h"
#include "harness.h"

#define MODELS_OF_EACH_METHOD 40

static double
random_error(void)
{
	return random_below(3) == 0 ? NAN : random_log_uniform(1e-300, 1e300);
}

static void
add_shared(Model *model, Parameter parameter, double estimate)
{
	model_add(model, parameter, NO_COMPONENT, estimate, random_error());
}

static void
add_each(Model *model, Parameter parameter)
{
	for (int i = model->n_components - 1; i >= 0; i--)
		model_add(model, parameter, i, random_log_uniform(1e-100, 1e100), random_error());
}

static void
add_spread(Model *model, Parameter parameter)
{
	if (random_below(2))
		add_each(model, parameter);
	else
		add_shared(model, parameter, random_log_uniform(1e-300, 1e300));
}

static const char **
random_names(int count)
{
	static const char *const stems[] = {"", "a\"b", "back\\slash", "\xc3\xa9", "line\n", "1"};
	const char **names = allocate(count * sizeof(char *));

	for (int i = 0; i < count; i++)
		names[i] = format_text("%s#%d", stems[random_below(COUNT_OF(stems))], i);
	return names;
}

static void
add_regression(Model *model)
{
	int counts[] = {random_below(4), random_below(4)};
	int bound = random_below(3);

	model->n_components = counts[counts[1] > counts[0]];
	for (int i = 0; i < counts[0] + counts[1]; i++)
		model_add(model, i < counts[0] ? PARAMETER_SLOPE : PARAMETER_SCALE_SLOPE,
				  i < counts[0] ? i : i - counts[0], random_normal(), random_error());
	add_shared(model, PARAMETER_INTERCEPT, random_normal());
	add_shared(model, PARAMETER_SCALE_INTERCEPT, random_normal());
	model->settings[SETTING_FAMILY] = random_below(ERROR_FAMILY_COUNT);
	if (model->settings[SETTING_FAMILY] == ERRORS_STUDENT_T)
		add_shared(model, PARAMETER_DF, random_below(2) ? INFINITY : random_uniform());
	if (bound > 0)
		model->settings[bound == 1 ? SETTING_CENSORED : SETTING_TRUNCATED] = random_normal();
}

static Model *
random_model(const Method *method)
{
	int count = method->fit != NULL ? 1 + random_below(random_below(8) ? 4 : 40) : 0;
	bool named = is_pool(method) && random_below(2);
	Model *model = model_create(method, count, named ? random_names(count) : NULL);

	add_each(model, PARAMETER_WEIGHT);
	if (named && random_below(2))
		model->settings[SETTING_UNSEEN_WEIGHT] = random_below(4) ? random_uniform() : 0;
	if (method == &slp_method)
		add_spread(model, PARAMETER_C);
	if (method == &glp_method)
		model->settings[SETTING_LINK] = (Link) random_below(LINK_COUNT);
	if (method == &blp_method || method == &garch_method)
	{
		add_shared(model, PARAMETER_ALPHA, random_uniform());
		add_shared(model, PARAMETER_BETA, random_uniform());
	}
	if (method == &bma_method)
	{
		add_each(model, PARAMETER_INTERCEPT);
		add_each(model, PARAMETER_SLOPE);
		add_spread(model, PARAMETER_SIGMA);
	}
	if (method == &emos_method)
		add_regression(model);
	if (method == &dress_method)
	{
		add_shared(model, PARAMETER_INTERCEPT, -0.0);
		add_shared(model, PARAMETER_SLOPE, random_normal());
	}
	if (method == &dress_method || method == &ma_method)
		add_shared(model, PARAMETER_SIGMA, random_uniform());
	if (method == &ma_method || (method == &garch_method && random_below(2)))
		add_shared(model, PARAMETER_THETA, -random_uniform());
	if (method == &garch_method)
	{
		model->settings[SETTING_INITIAL_VARIANCE] = random_uniform();
		add_shared(model, PARAMETER_OMEGA, 5e-324);
		add_shared(model, PARAMETER_DF, random_below(2) ? INFINITY : 2 + random_uniform());
	}
	model->summary = (FitSummary){
		.n = MAX_ROW_COUNT - random_below(2),
		.n_skipped = random_below(9),
		.n_impossible = random_below(9),
		.total_weight = random_uniform(),
		.log_score = random_below(4) ? random_normal() : -INFINITY,
		.n_parameters = random_below(model->n_coefficients),
		.iterations = random_below(500),
		.converged = random_below(2),
	};
	return model;
}

static bool
same_bytes(const StoredModel *a, const StoredModel *b)
{
	return model_size(a) == model_size(b) && memcmp(a, b, model_size(a)) == 0;
}

static StoredModel *
read_text(const char *bytes, size_t length)
{
	return model_from_json(json_parse(format_text("%.*s", (int) length, bytes), "model"));
}

static StoredModel *
read_wire(const char *bytes, size_t length)
{
	const char *exact = allocate_copy(bytes, length);
	Wire in = {exact, exact + length, "model"};
	StoredModel *stored = model_from_wire(&in);

	wire_expect_end(&in);
	return stored;
}

static const struct Form
{
	void (*write)(ByteBuffer *out, const StoredModel *stored);
	StoredModel *(*read)(const char *bytes, size_t length);
} forms[] = {{model_to_text, read_text}, {model_to_wire, read_wire}};

static void
check_round_trips(const StoredModel *stored)
{
	CHECK(same_bytes(model_pack(model_unpack(stored)), stored), "packing again");
	for (int i = 0; i < COUNT_OF(forms); i++)
	{
		ByteBuffer out = {0};

		forms[i].write(&out, stored);
		CHECK(same_bytes(forms[i].read(out.data, out.length), stored), "form %d: %s", i, out.data);
	}
}

static void
every_form_reads_back(void)
{
	for (int i = 0; i < MODELS_OF_EACH_METHOD * n_methods; i++)
		check_round_trips(model_pack(random_model(methods[i % n_methods])));
}

static void
coefficients_follow_their_names_into_byte_order(void)
{
	const char *names[] = {"b", "a", "B"};
	Model *model = model_create(&tlp_method, 3, names);

	model_add(model, PARAMETER_WEIGHT, 0, 0.5, 0.1);
	model_add(model, PARAMETER_WEIGHT, 1, 0.375, 0.2);
	model_add(model, PARAMETER_WEIGHT, 2, 0.125, 0.3);
	model = model_unpack(model_pack(model));
	for (int i = 0; i < 3; i++)
		CHECK(model_component_by_name(model, names[i]) == 2 - i, "the place of %s", names[i]);
	CHECK(model->coefficients[0].estimate == 0.125, "the weight of B");
	CHECK(model->coefficients[2].std_error == 0.1, "the error of b");
}

static const StoredModel *
read_or_null(const struct Form *form, const ByteBuffer *bytes)
{
	jmp_buf *outer = failure_handler;
	jmp_buf handler;
	const StoredModel *volatile stored = NULL;

	failure_handler = &handler;
	if (setjmp(handler) == 0)
		stored = form->read(bytes->data, bytes->length);
	failure_handler = outer;
	return stored;
}

static void
damage_is_refused_or_harmless(void)
{
	for (int turn = 0; turn < 3000; turn++)
	{
		const struct Form *form = &forms[random_below(COUNT_OF(forms))];
		ByteBuffer out = {0};
		ByteBuffer cut;
		const StoredModel *damaged;

		form->write(&out, model_pack(random_model(methods[turn % n_methods])));
		cut = (ByteBuffer){out.data, random_below((int) out.length)};
		CHECK(read_or_null(form, &cut) == NULL, "the first %zu bytes of %s", cut.length, out.data);

		out.data[random_below((int) out.length)] ^= (char) (1 << random_below(7));
		damaged = read_or_null(form, &out);
		if (damaged != NULL)
			check_round_trips(damaged);
	}
}

static void
the_fast_prediction_has_the_same_bytes(void)
{
	for (int turn = 0; turn < 400; turn++)
	{
		Model *model = random_model(methods[turn % 4]);
		const Dist **components = allocate(model->n_components * sizeof(Dist *));
		const Dist *slow;
		const Dist *fast;

		if (model->n_components > 1 && random_below(2))
			model->coefficients[random_below(model->n_components)].estimate = 0;
		model = model_checked(model);
		for (int i = 0; i < model->n_components; i++)
		{
			DistArg args[MAX_ARGUMENTS] = {NUMBER_ARG(i), NUMBER_ARG(2), NUMBER_ARG(3)};

			components[i] = dist_make(random_below(2) ? FAMILY_NORMAL : FAMILY_STUDENT_T, args);
			if (model->names != NULL)
				components[i] =
					dist_make(FAMILY_NAMED, (DistArg[MAX_ARGUMENTS]){NAME_ARG(model->names[i]),
																	 DIST_ARG(components[i])});
			if (i > 0 && random_below(20) == 0)
				components[i] = NULL;
		}

		slow = model_predict(model, components, model->n_components);
		model_expect_predictions(model);
		fast = model_predict(model, components, model->n_components);
		CHECK(dist_size(slow) == dist_size(fast) && memcmp(slow, fast, dist_size(slow)) == 0,
			  "a %s of %d", model->method->name, model->n_components);
	}
}

void
run_tests(void)
{
	RUN(every_form_reads_back);
	RUN(coefficients_follow_their_names_into_byte_order);
	RUN(the_fast_prediction_has_the_same_bytes);
	RUN(damage_is_refused_or_harmless);
}
