-- Models in each format version, written from docs/formats/model.md. They must always read back and
-- mean the same, so the files in test/stored never change.
BEGIN;
SET LOCAL client_encoding = 'UTF8';
SELECT plan(17 * 3 + 3 + 4 * 3 + 4 + 4 * 2 + 7);

CREATE TEMP TABLE texts (name text, text text);
\copy texts FROM 'test/stored/models_v1.txt'
CREATE TEMP TABLE models (name text, model pool_model);
\copy models FROM 'test/stored/models_v1.bin' (FORMAT binary)

SELECT is(text::pool_model, model, name || ': the text and the binary form agree')
FROM texts JOIN models USING (name);
SELECT is(model::text, text, name || ': the text is written as before')
FROM texts JOIN models USING (name);

SELECT is(bool_and((s.n, s.n_skipped, s.n_impossible, s.log_score, s.iterations, s.converged)
                   = (100, 2, 1, -1.5, 7, true)), true, 'the summaries')
FROM models, pool_summary(model) AS s;
SELECT is(bool_and(s.aic = 2 * 2 + 2 * 50 * 1.5 AND abs(s.bic - (2 * ln(50) + 150)) < 1e-12), true,
          'the AIC and the BIC use the total weight')
FROM models, pool_summary(model) AS s;
SELECT is(encode(pool_model_send(model), 'hex'),
          translate('01 00 00000002 00 00000002 '
                    '00 00000001 3fd0000000000000 3fc0000000000000 '
                    '00 00000002 3fe8000000000000 3fc0000000000000 '
                    '0000000000000064 0000000000000002 0000000000000001 '
                    '4049000000000000 bff8000000000000 00000002 00000007 01', ' ', ''),
          'the binary form is written as before')
FROM models WHERE name = 'tlp';

SELECT is(pool_predict(model, '{"normal(0,1)","normal(3,2)"}'), expected::dist, name)
FROM models JOIN (VALUES
    ('tlp', 'tlp([normal(0,1),normal(3,2)],[0.25,0.75])'),
    ('slp', 'slp([normal(0,1),normal(3,2)],[0.25,0.75],0.8)'),
    ('slp_each', 'tlp([slp([normal(0,1)],[1],0.5),slp([normal(3,2)],[1],2)],[0.25,0.75])'),
    ('blp', 'blp([normal(0,1),normal(3,2)],[0.25,0.75],1.5,1.25)'),
    ('glp_linear', 'glp([normal(0,1),normal(3,2)],[0.25,0.75],linear)'),
    ('glp_harmonic', 'glp([normal(0,1),normal(3,2)],[0.25,0.75],harmonic)'),
    ('glp_geometric', 'glp([normal(0,1),normal(3,2)],[0.5,0.75],geometric)'),
    ('glp_probit', 'glp([normal(0,1),normal(3,2)],[0.5,0.75],probit)'),
    ('glp_logit', 'glp([normal(0,1),normal(3,2)],[0.5,0.75],logit)')
) AS e (name, expected) USING (name);

SELECT is(dist_mean(pool_predict(model, ARRAY[dist_named('météo', dist_point(4)),
                                              dist_named('gfs', dist_point(8))])), 5::float8, name)
FROM models WHERE name = 'tlp_named';

SELECT is(bma_predict(model, '{2,4}'), expected::dist, name)
FROM models JOIN (VALUES ('bma', 'tlp([normal(5,3),normal(1,3)],[0.25,0.75])'),
                         ('bma_each', 'tlp([normal(5,3),normal(1,4)],[0.25,0.75])')
) AS e (name, expected) USING (name);

SELECT is(dress_predict(model, 2), 'normal(5,3)', name) FROM models WHERE name = 'dress';

-- The forecast after one value of 4: the GARCH variance is 1 + 16/4 + 4/2.
SELECT ok(abs(cdf(d, 1) - cdf(expected, 1)) < 1e-15, name)
FROM (SELECT name, expected, t, series_predict(model, r) OVER (PARTITION BY name ORDER BY t) AS d
      FROM models JOIN (VALUES ('ma', dist_normal(2, 3)),
                               ('garch', dist_student_t(0, sqrt(7 * 2 / 4.0), 4)),
                               ('garch_ma', dist_normal(2, sqrt(7))),
                               ('garch_limit', dist_normal(0, sqrt(7)))
           ) AS e (name, expected) USING (name),
           (VALUES (1, 4), (2, NULL)) AS series (t, r)) AS forecasts
WHERE t = 2;

-- Version 2: a newcomer weighs twice as much as gfs.
TRUNCATE texts, models;
\copy texts FROM 'test/stored/models_v2.txt'
\copy models FROM 'test/stored/models_v2.bin' (FORMAT binary)

SELECT is(text::pool_model, model, name || ' 2: the text and the binary form agree')
FROM texts JOIN models USING (name);
SELECT is(model::text, text, name || ' 2: the text is written as before')
FROM texts JOIN models USING (name);
SELECT ok(abs(cdf(pool_predict(model, ARRAY[dist_named('new', 'normal(3,2)'), dist_named('gfs', 'normal(0,1)')]), 1)
              - cdf(expected, 1)) < 1e-14, name || ' 2')
FROM models, CAST('{"normal(0,1)","normal(3,2)"}' AS dist[]) AS c,
     LATERAL (VALUES ('tlp', tlp(c, '{1,2}')), ('slp', slp(c, '{1,2}', 0.8)), ('blp', blp(c, '{1,2}', 1.5, 1.25)),
                     ('glp', glp(c, ARRAY[2 / 3.0, 4 / 3.0], 'logit'))) AS e (method, expected)
WHERE method = name;
SELECT is(encode(substring(pool_model_send(model) FOR 16), 'hex'),
          translate('02 00 01 02 3fe0000000000000 00000002', ' ', ''), 'the binary form of version 2')
FROM models WHERE name = 'tlp';
SELECT is(get_byte(pool_model_send((model::jsonb - 'unseen_weight')::pool_model), 0), 1,
          'a model without the new field is written in version 1')
FROM models WHERE name = 'tlp';
SELECT throws_ok(format('SELECT %L::pool_model', model::jsonb || change::jsonb), NULL::char(5), NULL, change)
FROM models, unnest(ARRAY['{"version": 1}', '{"unseen_weight": -1}']) AS change WHERE name = 'tlp';

-- The methods that version 2 added.
TRUNCATE texts, models;
\copy texts FROM 'test/stored/models_v2_methods.txt'
\copy models FROM 'test/stored/models_v2_methods.bin' (FORMAT binary)

SELECT ok(text::pool_model = model AND model::text = text AND model::jsonb::pool_model = model,
          name || ': the forms agree')
FROM texts JOIN models USING (name);
SELECT ok(abs(pdf(pool_predict(model, '{bernoulli(0.75),bernoulli(0.1)}'), 1) - 0.5) < 1e-15, name)
FROM models WHERE name = 'log_pool';
SELECT is(emos_predict(model, location::float8[], scale::float8[]), expected::dist, name)
FROM models JOIN (VALUES ('emos', '{}', NULL, 'normal(1,1)'),
                         ('emos_censored', '{3,4}', '{4}', 'censored(logistic(5,1),0,null)'),
                         ('emos_truncated', '{3,4}', '{4}', 'truncated(student_t(5,1,5),-1.5,null)')
) AS e (name, location, scale, expected) USING (name);
SELECT throws_ok(format('SELECT %L::pool_model', model::jsonb || change::jsonb), NULL::char(5), NULL, change)
FROM models, unnest(ARRAY['{"version": 1}', '{"family": null}', '{"family": "student_t"}', '{"family": "gamma"}',
                          '{"truncated": 0}', '{"components": 3}', '{"components": ["a", "b"]}']) AS change
WHERE name = 'emos_censored';

SELECT * FROM finish();
ROLLBACK;
