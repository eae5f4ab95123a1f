-- Awkward values of each type that the functions take, as expressions. Needs calls.sql.

-- One of each family, plain and at the edge of what is allowed.
CREATE TABLE forecasts AS SELECT text::dist AS d FROM unnest(ARRAY[
	'normal(0,1)', 'normal(1e308,1e308)', 'normal(0,5e-324)', 'student_t(0,1,0.001)', 'logistic(-1e308,1)', 'laplace(0,1e308)',
	'two_piece_normal(0,1e-300,1e300)', 'lognormal(700,30)', 'gamma(1e-300,1)', 'gamma(1e15,1)', 'exponential(1e308)',
	'weibull(0.001,1)', 'beta(0.001,0.001)', 'uniform(-1e307,1e307)', 'gev(0,1,3)', 'gev(0,1,-3)', 'gpd(0,1,1)',
	'bernoulli(1)', 'binomial(1e15,0.5)', 'poisson(1e15)', 'negative_binomial(1e6,0.001)', 'point(1e308)',
	'categorical([-1e308,1e308],[1,1e-300])', 'histogram([0,5e-324,1],[1,1])', 'quantiles([0,0.5,1],[0,0,1e308])',
	'quantiles([0.25,0.75],[-1e300,1e300])', 'cdf([-1e300,0,5e-324,1e300],[5e-324,0.5,0.5,0.9])',
	'histogram([null,-1e308,0,5e-324,null],[1,0,1,1])', 'sample([0])', 'kernel([-1e300,0,1e300],1e-300)',
	'truncated(normal(0,1),40,Infinity)', 'censored(student_t(0,1,1),0,0.5)', 'affine(poisson(3),1e300,1e-300)',
	'rounded(normal(0,1e6),0.1)', 'named("a",normal(0,1))', 'tlp([point(0),student_t(0,1,1)],[0.5,0.5])',
	'slp([normal(0,1),gamma(2,1)],[0.5,0.5],1e-300)', 'blp([normal(0,1),poisson(2)],[0.5,0.5],0.001,1e6)',
	'glp([uniform(0,2),normal(1,1)],[1000,0.001],probit)']) AS text;

-- A stored value has a short header, is compressed, or lies out of line; the last two tables force those.
CREATE TABLE plain AS
SELECT dist_normal(0, 1) AS d, '{0.25,0.75}'::float8[] AS numbers, two_forecasts(1) AS components, blp AS model,
	'{}'::jsonb AS options, 'job'::text AS text
FROM known;
CREATE TABLE compressed (LIKE plain);
INSERT INTO compressed
SELECT dist_sample(array_agg(i::float8)), array_agg(ceil(i / 100.0) / 4) FILTER (WHERE i <= 300), array_agg(dist_normal(i % 2, 1)) FILTER (WHERE i <= 100),
	(SELECT tlp_fit(array_fill(dist_normal(0, 1), '{1000}'), 0, '{"weights": "equal"}')),
	jsonb_build_object('weights', array_agg(1)), repeat('job', 10000)
FROM generate_series(1, 1000) AS i;
CREATE TABLE external (LIKE plain);
ALTER TABLE external ALTER d SET STORAGE external, ALTER numbers SET STORAGE external, ALTER components SET STORAGE external,
	ALTER model SET STORAGE external, ALTER options SET STORAGE external, ALTER text SET STORAGE external;
INSERT INTO external SELECT copy.* FROM compressed AS c, unnest(ARRAY[c::text::external]) AS copy;

-- Each is one past a limit, or at it.
CREATE TABLE huge (LIKE plain INCLUDING STORAGE);
ALTER TABLE huge ALTER d SET STORAGE external, ALTER numbers SET STORAGE external;
INSERT INTO huge
SELECT dist_sample(array_agg(i::float8) FILTER (WHERE i <= 100000)), array_agg(i / 1000002::float8),
	array_fill(dist_normal(0, 1), '{1001}'), (SELECT model FROM compressed),
	(repeat('[', 2000) || repeat(']', 2000))::jsonb, repeat('x', 1000000)
FROM generate_series(1, 1000001) AS i;

-- The light ones are also tried two at a time.
CREATE TABLE awkward (type regtype, expression text, is_light boolean DEFAULT true);

INSERT INTO awkward SELECT type::regtype, quote_literal(unnest(texts)) FROM (VALUES
	('float8', ARRAY['NaN', 'Infinity', '-Infinity', '0', '-1', '1', '5e-324', '1.7976931348623157e308', '-1e308', '1e15']),
	('float8[]', ARRAY['{}', '{NULL}', '{1,NULL}', '{NaN,1}', '{-Infinity,Infinity}', '{0,0}', '{0,1}', '{1,-1}', '{0.5}',
		'{1e308,1.7e308}', '{-1.7e308,0,1.7e308}', '{5e-324,1e-323}', '{{0.1,0.2},{0.3,0.4}}', '{{0.25,0.75}}',
		'[-5:-4]={0.25,0.75}']),
	('integer', ARRAY['0', '-1', '1', '2147483647', '-2147483648']),
	('bigint', ARRAY['0', '-9223372036854775808']),
	('boolean', ARRAY['true', 'false']),
	('timestamptz', ARRAY['infinity', '-infinity', '294276-12-31']),
	('text', ARRAY['', '"<&>\''', 'é😀', E'\x01\n']),
	('text[]', ARRAY['{}', '{NULL}', '{high,HIGH}', '{"",é😀}', '{{a,b},{c,high}}', '[-1:0]={low,high}']),
	('name', ARRAY['', 'i', 'y', 'components', '"']),
	('cstring', ARRAY['', 'normal(0,', 'normal(nan,1)', 'sample([])', '{}', '{"', 'é']),
	('regclass', ARRAY['0', '4294967295', 'pg_class', 'pg_class_oid_index']),
	('regrole', ARRAY['0', '4294967295']),
	('pool_link', enum_range(NULL::pool_link)::text[]),
	('pool_transform', enum_range(NULL::pool_transform)::text[]),
	('jsonb', ARRAY['null', '[]', '1', '""', '{"": null}', '{"weights": []}', '{"weights": [1e400, 1]}', '{"weights": [0, 0]}',
		'{"weights": {}}', '{"groups": []}', '{"shrinkage": 1e308}', '{"shrinkage": "NaN"}', '{"tolerance": 1e-400}',
		'{"max_iterations": 1e10}', '{"folds": 2147483647}', '{"family": "sample", "draws": []}',
		'{"family": "normal", "mean": "NaN", "stddev": 1}']),
	('dist[]', ARRAY['{}', '{NULL}', '{NULL,NULL}', '{NULL,"normal(0,1)"}', '{"point(0)","point(1)"}',
		'{{"normal(0,1)","point(0)"},{"normal(0,1)","point(0)"}}', '[0:1]={"normal(0,1)","normal(0,1)"}',
		'{"named(\"a\",point(0))","named(\"a\",point(0))"}', '{"named(\"a\",normal(0,1))","normal(0,1)"}'])
) AS t(type, texts);

INSERT INTO awkward SELECT 'dist', quote_literal(d) FROM forecasts;

-- The grid is made coarser here: with a density between its millions of atoms, one CRPS can take seconds.
INSERT INTO awkward
SELECT 'dist[]', quote_literal(ARRAY[replace(d::text, 'normal(0,1000000)', 'normal(0,10)')::dist, dist_normal(0, 1)]), false FROM forecasts;
INSERT INTO awkward SELECT 'pool_model', quote_literal(unnest(ARRAY[blp, bma, dress, ma])) FROM known;

INSERT INTO awkward
SELECT atttypid, format('SELECT %I FROM calls.%I', attname, stored), false
FROM pg_attribute, unnest('{plain,compressed,external,huge}'::text[]) AS stored
WHERE attrelid = 'plain'::regclass AND attnum > 0;

-- Arrays of rows, as the plots take them: empty, with a NULL row, and with each field set to each awkward value.
INSERT INTO awkward
SELECT type, unnest(ARRAY['''{}''', '''{NULL}''', format('SELECT array_fill((%s)[1], ''{100000}'')', expression)]), false
FROM ordinary JOIN pg_type AS item ON item.typarray = type AND item.typtype = 'c';
INSERT INTO awkward
SELECT o.type, format('SELECT array_agg(jsonb_populate_record(item, %L)) FROM unnest(%s) AS item',
	jsonb_build_object(attname, value), o.expression), false
FROM ordinary AS o
JOIN pg_type AS item ON item.typarray = o.type
JOIN pg_attribute ON attrelid = item.typrelid,
unnest(CASE atttypid WHEN 'float8'::regtype THEN '{NULL,NaN,Infinity,-1e308,0}' ELSE '{NULL,0,-1}' END::text[]) AS value;

INSERT INTO awkward SELECT DISTINCT type, 'NULL' FROM awkward;
