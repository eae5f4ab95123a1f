-- The rows that the diagnostics return.

CREATE TYPE pool_evaluation AS (
	n bigint,
	log_score float8,
	crps float8,
	pit_mean float8,
	pit_variance float8,
	dispersion text,
	rmv float8,
	coverage_50 float8,
	coverage_90 float8
);
COMMENT ON TYPE pool_evaluation IS 'mean scores, calibration and sharpness of a set of forecasts';

CREATE TYPE pool_pit_bin AS (
	bin integer,
	lower float8,
	upper float8,
	count float8,
	density float8,
	band_lower float8,
	band_upper float8
);
COMMENT ON TYPE pool_pit_bin IS 'a bin of a PIT histogram, with the 95% range of its density under calibration';

CREATE TYPE pool_uniformity_test AS (
	n bigint,
	statistic float8,
	p_value float8
);
COMMENT ON TYPE pool_uniformity_test IS 'a Kolmogorov-Smirnov test of the PIT against uniformity';

CREATE TYPE pool_marginal_point AS (
	threshold float8,
	forecast float8,
	observed float8
);
COMMENT ON TYPE pool_marginal_point IS 'the mean forecast probability and the share of outcomes at or below a threshold';

CREATE TYPE pool_coverage_point AS (
	level float8,
	observed float8
);
COMMENT ON TYPE pool_coverage_point IS 'the share of PIT values at or below a level';

CREATE TYPE pool_reliability_bin AS (
	lower float8,
	upper float8,
	n bigint,
	forecast float8,
	observed float8,
	band_lower float8,
	band_upper float8
);
COMMENT ON TYPE pool_reliability_bin IS 'a bin of a reliability diagram, with the 95% range of its frequency under calibration';

CREATE TYPE pool_brier_parts AS (
	n bigint,
	brier float8,
	miscalibration float8,
	discrimination float8,
	uncertainty float8
);
COMMENT ON TYPE pool_brier_parts IS 'a mean Brier score as miscalibration - discrimination + uncertainty';

CREATE TYPE pool_difference_test AS (
	n bigint,
	difference float8,
	std_error float8,
	statistic float8,
	p_value float8
);
COMMENT ON TYPE pool_difference_test IS 'a Diebold-Mariano test of equal mean scores';

CREATE TYPE pool_skill AS (
	model text,
	n bigint,
	relative_skill float8
);
COMMENT ON TYPE pool_skill IS 'a model''s score relative to the others on the tasks that they share';
