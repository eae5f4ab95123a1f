-- The pools, against identities and cases that can be worked by hand.
BEGIN;
\ir ../lib/near.sql
SELECT no_plan();

\set a 'dist_normal(0, 1)'
\set b 'dist_logistic(1, 2)'

SELECT is(tlp(ARRAY[:a, NULL, :b], '{1,4,3}'), tlp(ARRAY[:a, :b], '{0.25,0.75}'),
          'those present keep the total weight');
SELECT is(glp(ARRAY[:a, NULL, :b], '{1,4,3}', 'logit'), glp(ARRAY[:a, :b], '{2,6}', 'logit'),
          'also where it is not 1');
SELECT is(tlp(ARRAY[:a, NULL, :b], '{0,1,0}'), tlp(ARRAY[:a, :b]), 'weightless ones share equally');
SELECT is(blp(ARRAY[NULL, NULL]::dist[], NULL, 2, 2), NULL, 'nobody present gives NULL');
SELECT is(quantile(tlp(ARRAY[dist_uniform(0, 1), :a], '{1,0}'), 1), 1::float8,
          'a component of weight zero is no part of the support');

SELECT is(ARRAY[tlp_cdf(c, 1), tlp_pdf(c, 1), tlp_cdf(c, w, 1), tlp_pdf(c, w, 1), slp_cdf(c, w, 2, 1),
                slp_pdf(c, w, 2, 1), blp_cdf(c, w, 2, 3, 1), blp_pdf(c, w, 2, 3, 1),
                glp_cdf(c, w, 'logit', 1), glp_pdf(c, w, 'logit', 1)],
          ARRAY(SELECT unnest(ARRAY[cdf(d, 1), pdf(d, 1)])
                FROM unnest(ARRAY[tlp(c), tlp(c, w), slp(c, w, 2), blp(c, w, 2, 3), glp(c, w, 'logit')]) AS d),
          'the shorthands')
FROM (SELECT ARRAY[:a, :b] AS c, '{1,3}'::float8[] AS w) AS t;

-- Each pool here is a forecast with closed forms, in disguise.
CREATE TEMP TABLE twins (pool dist, plain dist);
INSERT INTO twins VALUES
    ('glp([normal(0,1),normal(3,2)],[1,2],probit)', 'normal(1.5,0.5)'),
    ('glp([logistic(0,1),logistic(3,1)],[1,1],logit)', 'logistic(1.5,0.5)'),
    ('glp([gev(0,1,0),gev(0,1,0)],[2,2],geometric)', dist_gev(ln(4), 1, 0)),
    ('glp([logistic(1,2),logistic(1,2)],[1,3],harmonic)', 'logistic(1,2)'),
    ('glp([uniform(0,1)],[3],geometric)', 'beta(3,1)'),
    ('glp([poisson(1.5),poisson(1.5)],[0.5,0.5],probit)', 'poisson(1.5)'),
    ('blp([uniform(0,1)],[1],2.5,0.75)', 'beta(2.5,0.75)'),
    ('blp([exponential(6)],[1],1,3)', 'exponential(2)'),
    ('blp([gpd(0,1,1)],[1],1,2.05)', dist_gpd(0, 1 / 2.05, 1 / 2.05)),
    ('blp([negative_binomial(1,1)],[1],1,2)', dist_negative_binomial(1 / 3.0, 1)),
    ('slp([laplace(1,2),laplace(1,2)],[1,3],1.5)', 'laplace(1,3)'),
    ('slp([gev(0,1,0)],[1],2)', dist_gev(ln(ln(2)), 2, 0)),
    ('tlp([uniform(0,1),uniform(1,4)],[1,3])', 'uniform(0,4)'),
    ('tlp([poisson(2e9),poisson(2e9)])', 'poisson(2e9)'),
    ('tlp([negative_binomial(1e7,0.5),negative_binomial(1e7,0.5)])', 'negative_binomial(1e7,0.5)'),
    ('tlp([student_t(0,1,0.6),student_t(0,1,0.6)])', 'student_t(0,1,0.6)'),
    ('glp([normal(1e9,0.5),normal(1e9,0.5)],[1,1],probit)', 'normal(1e9,0.25)'),
    ('glp([normal(0,1e-150),normal(0,1e-150)],[1,1],probit)', 'normal(0,5e-151)');

SELECT pg_temp.near(quantile(pool, level), quantile(plain, level), 1e-9, pool || ' quantile')
FROM twins, unnest('{0,1e-12,0.1,0.7,0.999999,1}'::float8[]) AS level;
SELECT unnest(ARRAY[pg_temp.near(cdf(pool, y), cdf(plain, y), 1e-9, pool || ' cdf'),
                    pg_temp.near(survival(pool, y), survival(plain, y), 1e-9, pool || ' survival'),
                    pg_temp.near(pdf(pool, y), pdf(plain, y), 1e-9, pool || ' pdf'),
                    pg_temp.near(crps(pool, y), crps(plain, y), 1e-7, pool || ' crps')])
FROM twins, unnest('{1e-9,0.3,0.99999}'::float8[]) AS level, quantile(plain, level) AS y;
SELECT pg_temp.near(dist_mean(pool), dist_mean(plain), 1e-7, pool || ' mean')
FROM twins WHERE dist_mean(plain) <> 0;
SELECT pg_temp.near(dist_variance(pool), dist_variance(plain), 1e-7, pool || ' variance')
FROM twins WHERE dist_mean(plain) IS NOT NULL;

SELECT pg_temp.near(quantile(d::dist, level), expected, 1e-12, d) FROM (VALUES
    ('tlp([normal(0,1),normal(1000,1)])', 0.5, 500),
    ('tlp([normal(0,1),normal(12,1)])', 0.5, 6),
    ('tlp([laplace(0,1),laplace(300,1),laplace(1e6,1)],[0.1,0.2,0.7])', 0.3, 500150 + ln(2 / 7.0) / 2),
    ('blp([normal(0,1),normal(1000,1)],[1,1],3,3)', 0.5, 500),
    ('slp([logistic(0,1),logistic(1000,1)],[1,1],0.5)', 0.5, 500),
    ('tlp([normal(0,1),point(100)])', 0.5, 100),
    ('tlp([point(0),normal(100,1)])', 0.5, 0),
    ('tlp([beta(2,2),affine(beta(2,2),5,1)])', 0.5, 1),
    ('blp([uniform(0,1),uniform(2,3)],[1,1],2,1)', 0.25, 1),
    ('tlp([point(1),point(2),point(3)],[0.1,0.7,0.2])', 0.8, 2),
    ('tlp([point(1),point(2),point(3)],[0.1,0.7,0.2])', 0.8000001, 3),
    ('tlp([histogram([0,1,2,3],[1,0,1]),uniform(5,6)])', 0.25, 1)
) AS v (d, level, expected);

SELECT is(quantile(d, cdf(d, k)), k::float8, 'the CDF at an atom leads back to it')
FROM unnest('{"blp([poisson(3),binomial(20,0.3)],[1,2],1.5,0.7)",
              "glp([poisson(3),poisson(5)],[0.4,0.9],probit)",
              "tlp([poisson(3),normal(2,3)])"}'::dist[]) AS d, generate_series(0, 12) AS k;

SELECT is(quantiles(d, '{0.01,0.5,0.9}'), ARRAY[quantile(d, 0.01), dist_median(d), quantile(d, 0.9)],
          'a quantile is the same alone and among others')
FROM blp(ARRAY[:a, dist_normal(2, 3)], NULL, 1.5, 0.8) AS d;

SELECT pg_temp.near(log_score(tlp(ARRAY[:a, dist_normal(80, 1)]), 40), -800 - ln(2 * pi()) / 2, 1e-14,
                    'a log score at 40 standard deviations');
SELECT pg_temp.near(dist_variance(glp(ARRAY[d], '{1}', 'harmonic')), 1 + 1e6, 1e-7,
                    'quadrature finds a rare and distant component')
FROM tlp(ARRAY[:a, dist_normal(1e9, 1)], '{1,1e-12}') AS d;
SELECT pg_temp.near(pdf(blp(ARRAY[dist_bernoulli(0.2), dist_bernoulli(0.6)], NULL, 2, 3), 1),
                    cdf(dist_beta(3, 2), 0.4), 1e-14, 'for an event, the shapes appear swapped');
SELECT pg_temp.near(pdf(glp(ARRAY[dist_uniform(0, 2)], '{1}', 'probit'), 0), 0.5, 1e-9,
                    'at the end of the support the density is its limit');

-- Stretched counts lie on grids that interleave. The CRPS is summed here atom by atom.
WITH pool AS (SELECT slp(ARRAY[dist_poisson(300000), dist_poisson(300403)], NULL, 0.8317) AS d),
atoms AS (
    SELECT median + 0.8317::float8 * k AS x
    FROM unnest('{300000,300403}'::float8[]) AS median, generate_series(-4000, 4000) AS k),
steps AS (SELECT x, lead(x) OVER (ORDER BY x) - x AS width FROM atoms)
SELECT pg_temp.near(crps(d, 300000), sum(width * (cdf(d, x + width / 2) - (x >= 300000)::integer) ^ 2),
                    1e-8, 'a pool of counts on two grids')
FROM pool, steps GROUP BY d;
SELECT pg_temp.near(
    crps(slp(ARRAY[dist_negative_binomial(2e9, 3), dist_negative_binomial(1e9, 2)], NULL, 0.8317), 2e9),
    crps(slp(ARRAY[dist_gamma(3, 2e9 / 3), dist_gamma(2, 1e9 / 2)], NULL, 0.8317), 2e9),
    1e-7, 'and of billions of atoms, which is nearly a pool of gammas');
SELECT pg_temp.near(crps(dist_rounded(dist_negative_binomial(2e9, 3), 0.8638), 2),
                    crps(dist_gamma(3, 2e9 / 3), 2), 1e-7, 'and of atoms with no pattern');

SELECT pg_temp.near(dist_stddev(glp(ARRAY[:a], '{1e12}', 'probit')), 1e-12, 1e12 * 1e-15,
                    'a needle is integrated to the digits that its CDF has');

SELECT is(ARRAY[dist_mean(d::dist), dist_variance(d::dist)], expected::float8[], d) FROM (VALUES
    ('tlp([gpd(0,1,1.5),normal(0,1)])', '{Infinity,Infinity}'),
    ('tlp([student_t(0,1,1),normal(0,1)])', '{NULL,NULL}'),
    ('blp([student_t(0,1,3)],[1],0.3,1)', '{-Infinity,Infinity}'),
    ('glp([student_t(0,1,3)],[0.5],probit)', '{NULL,NULL}')
) AS v (d, expected);
SELECT is(dist_variance(glp(ARRAY[d, d], NULL, 'probit')), 'Infinity',
          'a tail index that is 2 but for rounding leaves no variance')
FROM dist_student_t(0, 1, 2) AS d;
SELECT is(pdf('glp([bernoulli(0.5),exponential(1)],[0.5,0.5],geometric)', 0), 'Infinity',
          'the root of an exponential CDF starts vertically, beside an atom too');
SELECT is(crps(blp(ARRAY[dist_student_t(0, 1, 1)], NULL, 1, 0.5), 0), 'Infinity',
          'the CRPS diverges with a tail of index 1/2');

SELECT * FROM finish();
ROLLBACK;
