-- Blanks, rounding errors, labels of categories, and forecasts that travel inside JSON.
BEGIN;
SET LOCAL client_encoding = 'UTF8';
SELECT no_plan();

SELECT is(made, expected, what) FROM (VALUES
    ('blank quantiles', dist_quantiles('{0.1,0.9}', '{NULL,NULL}'), NULL::dist),
    ('blank quantiles and levels', dist_quantiles('{NULL}', '{NULL}', true), NULL),
    ('blank categories', dist_categorical('{1,2}', '{NULL,NULL}'), NULL),
    ('blank bins', dist_histogram('{0,1,2}', '{NULL,NULL}'), NULL),
    ('blank open bins', dist_histogram('{NULL,1,2,NULL}', '{NULL,NULL,NULL}'), NULL),
    ('an absent forecaster in a pool', tlp(ARRAY[dist_categorical('{1}', '{NULL}'), 'point(1)']), 'tlp([point(1)])'),
    ('one blank quantile', dist_quantiles('{0.25,0.5,0.75}', '{1,NULL,5}'), 'quantiles([0.25,0.75],[1,5])'),
    ('one blank before sorting', dist_quantiles('{0.1,0.5,0.9}', '{NULL,5,1}', true), 'quantiles([0.5,0.9],[1,5])'),
    ('one blank in text', 'quantiles([0.25,0.5,0.75],[1,null,5])', 'quantiles([0.25,0.75],[1,5])'),
    ('one blank in JSON', '{"family": "quantiles", "levels": [0.25, 0.5, 0.75], "quantiles": [1, null, 5]}'::jsonb::dist,
     'quantiles([0.25,0.75],[1,5])'),
    ('p above 1', dist_bernoulli(1.0001), 'bernoulli(1)'),
    ('p above 1 as a real', dist_bernoulli(1.0001::real), 'bernoulli(1)'),
    ('p below 0', dist_binomial(3, -0.0001), 'binomial(3,0)'),
    ('p above 1 in text', 'bernoulli(1.00002)', 'bernoulli(1)'),
    ('a category below 0', dist_categorical('{1,2,3}', '{-0.00002,0.25,0.75}'), 'categorical([1,2,3],[0,0.25,0.75])'),
    ('a bin below 0', dist_histogram('{0,1,2}', '{-1e-17,1}'), 'histogram([0,1,2],[0,1])'),
    ('a row below 0', (SELECT dist_categorical_agg(x, p) FROM (VALUES (1, -1e-5), (2, 1)) AS v (x, p)),
     'categorical([1,2],[0,1])'),
    ('a level above 1', dist_quantiles('{0.5,1.00002}', '{1,2}'), 'quantiles([0.5,1],[1,2])')
) AS cases (what, made, expected);

SELECT is(reliability_diagram(p, y), reliability_diagram(least(greatest(p, 0), 1), y), 'the probability of an event')
FROM (VALUES (1.00002, true), (-0.00002, false), (0.5, true)) AS v (p, y);

SELECT throws_ok('SELECT ' || call, code, message) FROM (VALUES
    ($$dist_categorical('{1,2}', '{1,NULL}')$$, '22004', 'probs must not contain NULL'),
    ($$dist_histogram('{0,1,2}', '{NULL,1}')$$, '22004', 'probs must not contain NULL'),
    ($$dist_quantiles('{0.1,NULL,0.9}', '{1,2,3}')$$, '22004', 'levels must not contain NULL'),
    ($$dist_quantiles('{0.1,0.5,0.9}', '{1,NULL,NaN}')$$, '22023', 'quantiles must not be NaN'),
    ($$'quantiles([0.1,0.5,0.9],[1,null,nan])'::dist$$, '22023', 'quantiles must not be NaN'),
    ($$'categorical([1],[null])'::dist$$, '22023', 'categorical needs at least one value that is not null'),
    ($$dist_bernoulli(1.00011)$$, '22023', 'p must be between 0 and 1'),
    ($$dist_bernoulli(-0.00011)$$, '22023', 'p must be between 0 and 1'),
    ($$dist_categorical('{1,2}', '{-0.00011,1}')$$, '22023', 'probs must not be negative'),
    ($$pool_category('hihg', '{low,high}')$$, '22023', 'unknown category "hihg"'),
    ($$pool_category('very  high', '{low,very high}')$$, '22023', 'unknown category "very  high"'),
    ($$pool_category('ete', '{hiver,été}')$$, '22023', 'unknown category "ete"'),
    ($$pool_category('', '{}')$$, '22023', 'unknown category ""'),
    ($$pool_category('a', '{a,NULL}')$$, '22004', 'labels must not contain NULL'),
    ($$pool_category('b', '{a,b,A}')$$, '22023', 'labels must differ in more than letter case and outer white space')
) AS cases (call, code, message);

-- The labels change from row to row.
SELECT is(pool_category(label, labels), expected, what) FROM (VALUES
    ('as written', 'low', '{low,high}'::text[], 1),
    ('case and spaces', E' HIGH\t\r\n', '{low,high}', 2),
    ('in the labels too', 'high', '{" High ",low}', 1),
    ('a no-break space and a byte-order mark', U&'\FEFFhigh\00A0', '{low,high}', 2),
    ('capitals beyond ASCII', 'ÉTÉ', '{hiver,été}', 2),
    ('Cyrillic', 'РОСТ', '{спад,рост}', 2),
    ('combining accents', U&'e\0301te\0301', '{hiver,été}', 2),
    ('an array that starts at 0', 'low', '[0:1]={low,high}', 1),
    ('no label', NULL, '{low,high}', NULL),
    ('no labels', 'low', NULL, NULL)) AS cases (what, label, labels, expected);

CREATE TYPE pg_temp.parcel AS (d dist, components dist[], model pool_model);
CREATE TEMP TABLE parcels AS
SELECT d, components, model,
       ROW(d, components, model)::pg_temp.parcel AS parcel
FROM CAST(ARRAY['named("a \"b\"",normal(0.1,1e-300))', 'named("é",histogram([0,1,null],[1,2]))'] AS dist[]) AS components,
     tlp(components) AS d, LATERAL (SELECT tlp_fit(components, y) FROM unnest('{0.1,0.5,3}'::float8[]) AS y) AS fit (model);

SELECT unnest(ARRAY[
       is(to_jsonb(d)::dist, d, 'a JSON string is cast to dist'),
       is(to_jsonb(model)::pool_model, model, 'and to pool_model'),
       is(d::jsonb::text::dist, d, 'a JSON object is the text of a dist'),
       is(jsonb_populate_record(NULL::pg_temp.parcel, to_jsonb(parcel)), parcel, 'a row goes there and back'),
       is(json_populate_record(NULL::pg_temp.parcel, to_json(parcel)), parcel, 'as json too'),
       is(jsonb_populate_record(NULL::pg_temp.parcel, jsonb_build_object(
              'd', d::jsonb, 'components', components::jsonb[], 'model', model::jsonb)),
          parcel, 'and comes back from objects')])
FROM parcels;
SELECT is(jsonb_build_object('family', 'tlp', 'components', components)::dist, d, 'components may be strings')
FROM parcels;

SELECT throws_like(format('SELECT %L::dist', repeat('{"family": "affine", "shift": 0, "scale": 2, "d": ', 10) ||
                          to_jsonb(repeat('affine(', 10) || 'normal(0,1)' || repeat(',0,2)', 10))::text || repeat('}', 10)),
                   '%nest%', 'JSON and text count towards one depth');

SELECT * FROM finish();
ROLLBACK;
