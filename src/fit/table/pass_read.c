/* Reading the JSON of a pass, which may come from anywhere. */
#include "fit/table/pass.h"

#include "base/require.h"
#include "forecast/codec/codec.h"
#include "model/codec.h"

static _Noreturn void
malformed(const char *key)
{
	fail_with(FAIL_INVALID_TEXT, format_text("The part \"%s\" is missing or malformed.", key), NULL,
			  "invalid input for type pool_pass");
}

static const Json *
get_part(const Json *object, const char *key, JsonKind kind)
{
	const Json *part = json_member(object, key);

	if (part == NULL || part->kind != kind)
		malformed(key);
	return part;
}

static double
number_in(const Json *value, const char *key, Domain domain)
{
	double number;

	if (value == NULL || !json_get_number(value, &number) || !in_domain(number, domain))
		malformed(key);
	return number;
}

static int64_t
get_count(const Json *object, const char *key, int64_t most)
{
	double number = number_in(json_member(object, key), key, DOMAIN_NON_NEGATIVE);

	if (number > (double) most || number != floor(number))
		malformed(key);
	return (int64_t) number;
}

/* Any numbers, NaN too: sums may overflow. */
static void
get_numbers(const Json *list, const char *key, double *values, int count)
{
	if (list == NULL || list->kind != JSON_ARRAY || list->count != count)
		malformed(key);
	for (int i = 0; i < count; i++)
		if (!json_get_number(&list->items[i], &values[i]))
			malformed(key);
}

static double *
get_list(const Json *object, const char *key, int most, int *count)
{
	const Json *list = get_part(object, key, JSON_ARRAY);
	double *values;

	if (list->count > most)
		malformed(key);
	*count = list->count;
	values = allocate(*count * sizeof(double));
	for (int i = 0; i < *count; i++)
		values[i] = number_in(&list->items[i], key, DOMAIN_NON_NEGATIVE);
	return values;
}

/* NULL if there are none. They were sorted in the writer's encoding, so may be out of order. */
static const char **
get_names(const Json *object, const char *key, int count)
{
	const Json *list = json_member(object, key);
	const char **names;

	if (list == NULL)
		return NULL;
	if (list->kind != JSON_ARRAY || list->count != count)
		malformed(key);
	names = allocate(count * sizeof(char *));
	for (int i = 0; i < count; i++)
	{
		if (list->items[i].kind != JSON_STRING)
			malformed(key);
		names[i] = list->items[i].string;
	}
	return names;
}

static Iterate
get_iterate(const Json *json)
{
	Iterate iterate = {.unit = number_in(json_member(json, "unit"), "unit", DOMAIN_POSITIVE)};

	iterate.rarity = get_list(json, "rarity", MAX_COMPONENTS, &iterate.count);
	iterate.x = get_list(json, "x", 2 * MAX_COMPONENTS, &iterate.n);
	iterate.names = get_names(json, "components", iterate.count);
	if (iterate.count == 0)
		malformed("rarity");
	for (int i = 1; iterate.names != NULL && i < iterate.count; i++)
		if (strcmp(iterate.names[i - 1], iterate.names[i]) >= 0)
			fail_with(FAIL_INVALID_TEXT, "The components are not in byte order.",
					  "Give every shard's database the same encoding.",
					  "invalid input for type pool_pass");
	return iterate;
}

static PassPlan
get_plan(const Json *json)
{
	const Method *method = method_by_name(get_part(json, "method", JSON_STRING)->string);
	PassPlan plan = {
		.sample_budget = get_count(json, "budget", MOST_SAMPLE_BYTES),
		.sample_threshold =
			number_in(json_member(json, "threshold"), "threshold", DOMAIN_NON_NEGATIVE),
	};

	if (!is_pool(method))
		malformed("method");
	plan.options = options_parse(get_part(json, "options", JSON_OBJECT), method);
	plan.options.free_sum = json_member(json, "free_sum") != NULL;
	if ((plan.options.free_sum && plan.options.weighting != WEIGHTS_FIXED) ||
		(json_member(json, "x") != NULL && weighs_by_record(&plan.options)))
		malformed("options");
	if (json_member(json, "x") != NULL)
		plan.iterate = get_iterate(json);
	return plan;
}

static void
get_components(const Json *json, ComponentSums *listed)
{
	int count;
	const double *appearances = get_list(json, "appearances", MAX_COMPONENTS, &count);
	const char **names = get_names(json, "names", count);

	component_sums_set_length(listed, NULL, names != NULL ? BY_NAME : count);
	for (int i = 0; i < count; i++)
	{
		if (appearances[i] > (double) MAX_ROW_COUNT)
			malformed("appearances");
		component_sums_add(listed, NULL, i, names != NULL ? names[i] : NULL, appearances[i]);
	}
}

static void
get_record(const Json *json, TrackRecord *record)
{
	int count = get_part(json, "gains", JSON_ARRAY)->count;
	const char **names = get_names(json, "names", count);
	double gains[MAX_COMPONENTS];
	double sums[3];

	if (count == 0 || count > MAX_COMPONENTS)
		malformed("gains");
	get_numbers(json_member(json, "gains"), "gains", gains, count);
	get_numbers(json_member(json, "sums"), "sums", sums, COUNT_OF(sums));
	*record = (TrackRecord){get_count(json, "n", MAX_ROW_COUNT), sums[0], sums[1], sums[2]};
	if (record->n == 0 || !(sums[0] > 0 && sums[1] >= 0 && sums[2] >= 0))
		malformed("record");
	component_sums_set_length(&record->gains, NULL, names != NULL ? BY_NAME : count);
	for (int i = 0; i < count; i++)
		component_sums_add(&record->gains, NULL, i, names != NULL ? names[i] : NULL, gains[i]);
}

static void
get_sums(const Json *json, IterateSums *sums)
{
	const Json *hessian = get_part(json, "hessian", JSON_ARRAY);
	int n = sums->layout->n;
	double score[3];

	get_numbers(json_member(json, "score"), "score", score, COUNT_OF(score));
	sums->at.value = score[0];
	sums->at.rounding = score[1];
	sums->constant = score[2];
	get_numbers(json_member(json, "gradient"), "gradient", sums->at.gradient, n);
	get_numbers(json_member(json, "set_scale"), "set_scale", sums->at.set_scale, n);
	if (hessian->count != n)
		malformed("hessian");
	for (int i = 0; i < n; i++)
		get_numbers(&hessian->items[i], "hessian", &sums->at.hessian[i * n], i + 1);
}

static void
get_draw(const Json *json, Sample *sample)
{
	const Dist *components[MAX_COMPONENTS];
	Draw draw = {.row.components = components};

	if (json->kind != JSON_ARRAY || json->count <= DRAW_NUMBERS ||
		json->count > DRAW_NUMBERS + MAX_COMPONENTS)
		malformed("draws");
	draw.priority = number_in(&json->items[0], "draws", DOMAIN_POSITIVE);
	draw.importance = number_in(&json->items[1], "draws", DOMAIN_POSITIVE);
	draw.row.y = number_in(&json->items[2], "draws", DOMAIN_FINITE);
	draw.row.case_weight = number_in(&json->items[3], "draws", DOMAIN_POSITIVE);
	if (draw.importance < draw.row.case_weight)
		malformed("draws");

	for (int i = DRAW_NUMBERS; i < json->count; i++)
	{
		const Json *item = &json->items[i];

		if (item->kind != JSON_NULL && item->kind != JSON_STRING)
			malformed("draws");
		components[draw.row.count++] =
			item->kind == JSON_NULL ? NULL : dist_from_text(item->string);
	}
	sample_add(sample, &draw);
	for (int i = 0; i < draw.row.count; i++)
		release((void *) components[i]);
}

Pass *
pass_from_text(const char *text)
{
	const Json *json = json_parse(text, "type pool_pass");
	const Json *draws;
	PassPlan plan;
	Pass *pass;

	if (json->kind != JSON_OBJECT)
		malformed("version");
	if (get_count(json, "version", INT32_MAX) != PASS_FORMAT_VERSION)
		fail_with(FAIL_UNSUPPORTED, NULL, "Install the same release of pool on every server.",
				  "unsupported pool_pass format version");
	plan = get_plan(json);
	pass = pass_create(NULL, &plan);

	pass->counts.n = get_count(json, "n", MAX_ROW_COUNT);
	pass->counts.n_skipped = get_count(json, "n_skipped", MAX_ROW_COUNT);
	pass->counts.n_impossible = get_count(json, "n_impossible", MAX_ROW_COUNT);
	pass->counts.total_weight =
		number_in(json_member(json, "total_weight"), "total_weight", DOMAIN_NON_NEGATIVE);
	get_components(json, &pass->components);
	if (json_member(json, "record") != NULL)
		get_record(get_part(json, "record", JSON_OBJECT), &pass->record);
	if (pass->counts.n > 0 && (pass->components.count == 0 || pass->counts.total_weight == 0))
		malformed("n");
	if (has_iterate(pass) && pass->counts.n > 0)
		get_sums(json, &pass->sums);

	draws = get_part(json, "draws", JSON_ARRAY);
	for (int i = 0; i < draws->count; i++)
	{
		check_interrupts();
		get_draw(&draws->items[i], &pass->sample);
	}
	return pass;
}
