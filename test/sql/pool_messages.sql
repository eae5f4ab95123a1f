-- What the type dist, the wrappers and the pools say about bad input.
\pset format unaligned
\pset tuples_only on

SELECT 'normal(0; 1)'::text::dist;
SELECT 'gauss(0, 1)'::text::dist;
SELECT '{"family": "normal", "mean": 0, "sd": 1}'::jsonb::dist;
SELECT dist_normal(0, -1);
SELECT dist_normal('NaN', 1);
SELECT quantile(dist_normal(0, 1), 95);
SELECT dist_bernoulli(1.002);
SELECT dist_categorical('{1,2}', '{1,-0.002}');
SELECT dist_lognormal(0, 0);
SELECT crps(dist_normal(0, 1), 0, 2, 1);
SELECT dist_truncated(dist_uniform(0, 1), 2, 3);
SELECT tlp(ARRAY[dist_point(0), dist_point(1)], '{1}');
SELECT tlp(ARRAY[dist_point(0), dist_point(1)], '{1,-1}');
SELECT tlp(ARRAY[dist_point(0), dist_point(1)], '{0,0}');
SELECT tlp(ARRAY[dist_point(0), dist_point(1)], '{1,NULL}');
SELECT tlp(array_fill(dist_point(0), '{1001}'));
SELECT blp(ARRAY[dist_point(0)], NULL, 0, 1);
SELECT glp(ARRAY[dist_bernoulli(0), dist_bernoulli(1)], NULL, 'logit');
