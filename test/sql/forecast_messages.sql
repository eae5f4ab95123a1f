-- What people read when their forecasts or levels cannot be used.
SELECT dist_gamma(2, 0);
SELECT dist_bernoulli(35);
SELECT dist_binomial(2.5, 0.5);
SELECT dist_uniform(1, 1);

SELECT dist_quantiles('{5,50,95}', '{1,2,3}');
SELECT dist_quantiles('{0.2,0.4,0.6}', '{4,8,7}');
SELECT dist_quantiles('{0.1,0.1,0.9}', '{1,2,3}');
SELECT dist_quantiles('{0.5}', '{1}');
SELECT dist_quantiles('{0.1,0.9}', '{1,2,3}');
SELECT dist_quantiles('{0.1,0.9}', '{1,NULL}');

SELECT dist_sample('{}');
SELECT dist_sample('{{1,2},{3,4}}');
SELECT dist_sample('{1,NaN}');
SELECT dist_categorical('{1,2}', '{0,0}');
SELECT dist_histogram('{0,1}', '{0.5,0.5}');
SELECT dist_histogram('{0,2,1}', '{0.5,0.5}');

SELECT dist_histogram_agg(a, b, p) FROM (VALUES (0, 2, 0.5), (1, 3, 0.5)) AS v (a, b, p);
SELECT dist_histogram_agg(a, b, p) FROM (VALUES (0, 1, 0.2), (0, 1, 0.3)) AS v (a, b, p);
SELECT dist_histogram_agg(a, b, p) FROM (VALUES (1, 1, 1)) AS v (a, b, p);

SELECT fair_crps('{1,NULL}', 0);
SELECT pinball_loss('normal(0,1)', 0, 95);
SELECT interval_covers('normal(0,1)', 0, 90);
SELECT wis('normal(0,1)', 'NaN');
SELECT wis('normal(0,1)', 0, '{}');
SELECT wis_parts('normal(0,1)', 0, '{0.1,0.25,0.5,0.75}');
SELECT wis_parts('normal(0,1)', 0, '{0.1,0.4,0.9}');

SELECT quantile_mean(ARRAY[dist_normal(0, 1)], '{0,0.5}');
SELECT quantile_mean(ARRAY[dist_normal(0, 1)], weights => '{1,2}');
SELECT quantile_mean(ARRAY[dist_normal(0, 1)], weights => '{0}');
SELECT quantile_mean(ARRAY[dist_normal(0, 1)], weights => '{-1}');
