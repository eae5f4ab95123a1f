/* The three forms of a forecast, and the state of the long-table aggregates. */
#include <string.h>

#include "forecast/codec/codec.h"
#include "forecast/long_table.h"
#include "fuzz.h"
#include "forecast/integral/crps.h"
#include "score/quantile_scores.h"

static const char *const samples[] = {
	"normal(1.5,2)",
	" Dist_Student_T( 0, 1e-3, 5 ) ",
	"logistic(0.5,1)",
	"laplace(-1,2)",
	"two_piece_normal(1,2,3)",
	"lognormal(0,1)",
	"gamma(2,3)",
	"exponential(2)",
	"weibull(0.5,2)",
	"beta(0.5,3)",
	"uniform(0,1)",
	"gev(0,1,0.2)",
	"gpd(0,1,-0.3)",
	"bernoulli(0.3)",
	"binomial(10,0.3)",
	"poisson(2e9)",
	"negative_binomial(4,0.5)",
	"point(1)",
	"categorical([1,2,5],[0.2,0,0.8])",
	"histogram([0,1,3],[25,75])",
	"quantiles([0,0.25,0.5,0.9],[0,1,1,4])",
	"quantiles([0.1,0.9],[2,1],true)",
	"quantiles([0.1,0.5,0.9],[1,null,3])",
	"cdf([0,1,2,3,5],[0.125,0.125,0.5,0.5,0.875])",
	"cdf([0,1,2,3],[0,0,0.5,0.5])",
	"histogram([null,1,3,Infinity],[10,80,10])",
	"open_histogram([0,1,2,Infinity],[0.5,0,0.5],0,3)",
	"{\"family\":\"tlp\",\"components\":[\"cdf([1,2],[0.5,1])\",\"point(0)\"]}",
	"sample([3,1,1,2])",
	"kernel([0,1,9],0.5)",
	"kernel([0,1,9])",
	"truncated(normal(0,1),1,Infinity)",
	"censored(gamma(2,1),-Infinity,3)",
	"affine(poisson(3),1,0.5)",
	"rounded(normal(0,1),0.1)",
	"transformed(poisson(3),log1p)",
	"transformed(logistic(1,0.5),square)",
	"transformed(transformed(quantiles([0.1,0.5,0.9],[0,0,4]),expm1),sqrt)",
	"transformed(tlp([transformed(student_t(0,1,3),exp),gamma(0.5,1)],[0.5,0.5]),log)",
	"named(\"a \\\"b\\\" \\u00e9\",point(0))",
	"tlp([normal(0,1),point(2)],[0.25,0.75])",
	"slp([normal(0,1),gamma(2,1)],[0.5,0.5],0.8)",
	"blp([normal(0,1),sample([1,2])],[0.5,0.5],1.5,1.25)",
	"glp([poisson(4),poisson(9)],[0.5,0.75],logit)",
	"glp([normal(0,1),uniform(0,2)],[0.5,0.5],harmonic)",
	"glp([tlp([laplace(0,1),beta(2,2)],[0.5,0.5]),normal(1,1)],[1,1],probit)",
};

static bool
same_bytes(const Dist *a, const Dist *b)
{
	return dist_size(a) == dist_size(b) && memcmp(a, b, dist_size(a)) == 0 &&
		   dist_compare(a, b) == 0;
}

static void
check_round_trips(const Dist *dist)
{
	ByteBuffer text = {0};
	ByteBuffer json = {0};
	ByteBuffer binary = {0};
	Wire in;

	forbid_errors(true);
	dist_to_text(&text, dist);
	dist_to_json(&json, dist);
	dist_to_wire(&binary, dist);
	in = wire_over(&binary);
	EXPECT(same_bytes(dist, dist_from_text(text.data)));
	EXPECT(same_bytes(dist, dist_from_json(json_parse(json.data, "dist"))));
	EXPECT(same_bytes(dist, dist_from_wire(&in)));
	forbid_errors(false);
}

void
use_forecast(const Dist *dist)
{
	static const double levels[] = {1e-12, 0.5, 0.9};
	Forecast forecast;

	if (dist == NULL)
		return;
	check_round_trips(dist);
	forecast_open(&forecast, dist);
	for (int i = 0; i <= COUNT_OF(levels); i++)
	{
		double x = i == 0 ? 1 : forecast_quantile(&forecast, level_of(levels[i - 1]));
		double cdf;

		EXPECT(!isnan(x));
		cdf = forecast_cdf(&forecast, x);
		EXPECT(cdf >= 0 && cdf <= 1);
		EXPECT(forecast_survival(&forecast, x) >= 0);
		EXPECT(!isnan(wide_log(forecast_likelihood(&forecast, x))));
	}
	EXPECT(score_wis(&forecast, 1, (LevelSet){levels + 1, 2}) >= 0);
	EXPECT(forecast_crps(&forecast, 1) >= 0);
	EXPECT(!(forecast_moments(&forecast).variance < 0));
}

static void
run_text(Wire *in)
{
	use_forecast(dist_from_text(in->at));
}

static bool
seed_text(int n, ByteBuffer *out)
{
	if (n < COUNT_OF(samples))
		buffer_add(out, samples[n]);
	return n < COUNT_OF(samples);
}

static void
run_json(Wire *in)
{
	use_forecast(dist_from_json(json_parse(in->at, "dist")));
}

static bool
seed_json(int n, ByteBuffer *out)
{
	if (n < COUNT_OF(samples))
		dist_to_json(out, dist_from_text(samples[n]));
	return n < COUNT_OF(samples);
}

static void
run_binary(Wire *in)
{
	use_forecast(dist_from_wire(in));
}

static bool
seed_binary(int n, ByteBuffer *out)
{
	if (n < COUNT_OF(samples))
		dist_to_wire(out, dist_from_text(samples[n]));
	return n < COUNT_OF(samples);
}

static void
run_long_table(Wire *in)
{
	use_forecast(long_table_forecast(long_table_merge(NULL, NULL, long_table_from_wire(in))));
}

static bool
seed_long_table(int n, ByteBuffer *out)
{
	static const double rows[][MAX_LONG_WIDTH] = {
		{0.5, 0.7, 0.25}, {0, 0.25, 0.5}, {0.7, 1, 0.25}, {0, 0.25, 0.5}};
	LongTable *table = NULL;

	if (n == LONG_KIND_COUNT)
		return false;
	for (int i = 0; i < COUNT_OF(rows); i++)
		table = long_table_add(table, NULL, n, false, rows[i]);
	long_table_to_wire(out, table);
	return true;
}

const Target dist_targets[] = {
	{"dist_text", run_text, seed_text},
	{"dist_json", run_json, seed_json},
	{"dist_binary", run_binary, seed_binary},
	{"long_table", run_long_table, seed_long_table},
	{NULL},
};
