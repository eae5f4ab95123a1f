-- Tables of pools of one shape. The members agree roughly on a centre between 20 and 30, and each
-- has a spread between 2 and 3. The seed is fixed, so every server gets the same cases.

CREATE FUNCTION hub_quantiles(d dist, levels float8[]) RETURNS dist
RETURN dist_quantiles(levels, quantiles(d, levels));

CREATE FUNCTION gamma_of(centre float8, spread float8) RETURNS dist
RETURN dist_gamma((centre / spread) ^ 2, spread ^ 2 / centre);

CREATE FUNCTION unit_bins(d dist) RETURNS dist
RETURN (SELECT dist_histogram(0::float8 || array_agg(edge::float8 ORDER BY edge),
                              array_agg(pdf(d, edge - 0.5) + 1e-6 ORDER BY edge))
        FROM generate_series(1, 50) AS edge);

-- Expressions in the columns of a table of members.
CREATE TABLE recipes (position serial, shape text, component text, outcome text);
INSERT INTO recipes (shape, component, outcome) VALUES
    ('normal', 'dist_normal(centre, spread)', 'y'),
    ('quantiles', 'hub_quantiles(gamma_of(centre, spread), $1)', 'y'),
    ('rounded_quantiles',
     'dist_rounded(dist_censored(hub_quantiles(gamma_of(centre, spread), $1), 0, NULL))', 'round(y)'),
    ('sample', 'dist_sample(draws)', 'y'),
    ('kernel', 'dist_kernel(draws)', 'y'),
    ('histogram', 'unit_bins(dist_normal(centre, spread))', 'y'),
    ('negative_binomial', 'dist_negative_binomial(centre, 20 * spread)', 'round(y)'),
    ('gamma', 'gamma_of(centre, spread)', 'y'),
    ('student_t', 'dist_student_t(centre, spread, 5)', 'y'),
    ('lognormal', 'dist_lognormal(ln(centre), spread / centre)', 'y'),
    ('censored_logistic', 'dist_censored(dist_logistic(centre - 22, spread / 1.8), 0, NULL)',
     'greatest(y - 22, 0)'),
    ('truncated_normal', 'dist_truncated(dist_normal(centre, spread), 0, NULL)', 'y');

-- Makes NAME (i, y, components) with n pools of k members, and NAME_members with their raw numbers.
-- Long arrays of components go out of line, uncompressed, unless a page can and should hold them.
CREATE PROCEDURE make_pools(name text, wanted text, n integer, k integer, draws integer,
                            levels float8[], in_line boolean DEFAULT false)
LANGUAGE plpgsql AS $$
DECLARE
    recipe recipes;
BEGIN
    SELECT * INTO STRICT recipe FROM recipes WHERE shape = wanted;
    PERFORM setseed(0.25);
    EXECUTE format(
        'CREATE UNLOGGED TABLE %I AS
         WITH signals AS (SELECT i, 20 + 10 * random() AS signal FROM generate_series(1, $1) AS i),
              cases AS (SELECT *, signal + 2 * gauss() AS y FROM signals),
              members AS (SELECT i, member, y, signal + gauss() AS centre, 2 + random() AS spread
                          FROM cases, generate_series(1, $2) AS member)
         SELECT *, ARRAY(SELECT centre + spread * gauss() FROM generate_series(1, $3)) AS draws
         FROM members', name || '_members') USING n, k, draws;
    EXECUTE format('CREATE UNLOGGED TABLE %I (i integer, y float8, components dist[])', name);
    EXECUTE format('ALTER TABLE %I ALTER components SET STORAGE external, '
                   'SET (toast_tuple_target = %s)', name, CASE WHEN in_line THEN 8160 ELSE 2032 END);
    EXECUTE format('INSERT INTO %I SELECT i, %s, array_agg(%s ORDER BY member) FROM %I '
                   'GROUP BY i, y ORDER BY i',
                   name, recipe.outcome, recipe.component, name || '_members') USING levels;
END $$;
