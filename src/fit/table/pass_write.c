/* A pass as JSON, in which it travels between processes and servers. */
#include "fit/table/pass.h"

#include "forecast/codec/codec.h"

static void
put_numbers(ByteBuffer *out, const double *values, int count)
{
	for (int i = 0; i < count; i++)
	{
		check_interrupts_at(i);
		buffer_add(out, i > 0 ? "," : "");
		if (isnan(values[i]))
			buffer_add(out, "\"NaN\"");
		else
			json_put_number(out, values[i]);
	}
}

static void
put_number(ByteBuffer *out, const char *key, double value)
{
	buffer_format(out, ", \"%s\": ", key);
	json_put_number(out, value);
}

static void
put_list(ByteBuffer *out, const char *key, const double *values, int count)
{
	buffer_format(out, ", \"%s\": [", key);
	put_numbers(out, values, count);
	buffer_add_char(out, ']');
}

static void
put_names(ByteBuffer *out, const char *key, const char *const *names, int count)
{
	buffer_format(out, ", \"%s\": [", key);
	for (int i = 0; i < count; i++)
	{
		buffer_add(out, i > 0 ? "," : "");
		json_put_string(out, names[i]);
	}
	buffer_add_char(out, ']');
}

static void
put_iterate(ByteBuffer *out, const Iterate *iterate)
{
	if (iterate->names != NULL)
		put_names(out, "components", iterate->names, iterate->count);
	put_list(out, "rarity", iterate->rarity, iterate->count);
	put_list(out, "x", iterate->x, iterate->n);
	put_number(out, "unit", iterate->unit);
}

static void
put_sums(ByteBuffer *out, const IterateSums *sums)
{
	int n = sums->layout->n;

	put_list(out, "score", (double[]){sums->at.value, sums->at.rounding, sums->constant}, 3);
	put_list(out, "gradient", sums->at.gradient, n);
	put_list(out, "set_scale", sums->at.set_scale, n);
	buffer_add(out, ", \"hessian\": [");
	for (int i = 0; i < n; i++)
	{
		check_interrupts();
		buffer_add(out, i > 0 ? ",[" : "[");
		put_numbers(out, &sums->at.hessian[i * n], i + 1);
		buffer_add_char(out, ']');
	}
	buffer_add_char(out, ']');
}

static void
put_components(ByteBuffer *out, const char *key, const ComponentSums *listed)
{
	if (listed->length == BY_NAME)
		put_names(out, "names", listed->names, listed->count);
	put_list(out, key, listed->sums, listed->count);
}

static void
put_record(ByteBuffer *out, const TrackRecord *record)
{
	buffer_format(out, ", \"record\": {\"n\": %lld", (long long) record->n);
	put_list(out, "sums", (double[]){record->total_weight, record->typical, record->norm}, 3);
	put_components(out, "gains", &record->gains);
	buffer_add_char(out, '}');
}

static void
put_draw(ByteBuffer *out, const Draw *draw)
{
	const SourceRow *row = &draw->row;
	ByteBuffer text = {0};

	buffer_add_char(out, '[');
	put_numbers(out, (double[]){draw->priority, draw->importance, row->y, row->case_weight},
				DRAW_NUMBERS);
	for (int i = 0; i < row->count; i++)
	{
		buffer_add(out, row->components[i] != NULL ? "," : ",null");
		if (row->components[i] == NULL)
			continue;
		text.length = 0;
		dist_to_text(&text, row->components[i]);
		json_put_string(out, text.data);
	}
	buffer_add_char(out, ']');
	release(text.data);
}

void
pass_to_text(ByteBuffer *out, const Pass *pass)
{
	const PassPlan *plan = &pass->plan;
	const FitSummary *counts = &pass->counts;
	const Sample *sample = &pass->sample;

	buffer_format(out, "{\"version\": %d, \"method\": \"%s\", \"options\": %s", PASS_FORMAT_VERSION,
				  plan->options.method->name, options_text(&plan->options));
	put_number(out, "n", (double) counts->n);
	put_number(out, "n_skipped", (double) counts->n_skipped);
	put_number(out, "n_impossible", (double) counts->n_impossible);
	put_number(out, "total_weight", counts->total_weight);
	put_components(out, "appearances", &pass->components);
	if (pass->record.n > 0)
		put_record(out, &pass->record);
	if (plan->options.free_sum)
		buffer_add(out, ", \"free_sum\": true");
	if (has_iterate(pass))
		put_iterate(out, &plan->iterate);
	if (has_iterate(pass) && counts->n > 0)
		put_sums(out, &pass->sums);

	put_number(out, "budget", (double) sample->budget);
	put_number(out, "threshold", sample->threshold);
	buffer_add(out, ", \"draws\": [");
	for (int i = 0; i < sample->count; i++)
	{
		check_interrupts();
		buffer_add(out, i > 0 ? "," : "");
		put_draw(out, sample->draws[i]);
	}
	buffer_add(out, "]}");
}
