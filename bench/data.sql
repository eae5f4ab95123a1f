-- A table of forecasters who each see a common signal and one of their own, as in the paper's
-- simulation: columns m1, s1, ..., mk, sk and y, and a view that shows it as a source.

CREATE FUNCTION gauss() RETURNS float8 VOLATILE
RETURN sqrt(-2 * ln(1 - random())) * cos(2 * pi() * random());

CREATE PROCEDURE make_forecasts(name text, n integer, k integer, extra text DEFAULT '')
LANGUAGE plpgsql AS $$
DECLARE
    signals text;
    columns text;
    outcome text;
    components text;
BEGIN
    SELECT string_agg(format('gauss() * %s AS x%s', strength, i), ', '),
           string_agg(format('x0 + x%1$s AS m%1$s, %2$s * (0.9 + 0.2 * random()) AS s%1$s',
                             i, sqrt(total + 1 - strength ^ 2)), ', '),
           string_agg('x' || i, ' + '),
           string_agg(format('dist_normal(m%1$s, s%1$s)', i), ', ')
    INTO signals, columns, outcome, components
    FROM (SELECT i, strength, sum(strength ^ 2) OVER () AS total
          FROM generate_series(1, k) AS i, LATERAL (SELECT 0.8 + 0.4 * i / k) AS s (strength)) AS t;

    PERFORM setseed(0.5);
    EXECUTE format('CREATE UNLOGGED TABLE %I AS SELECT %s, x0 + %s + gauss() AS y %s FROM '
                   '(SELECT i, gauss() AS x0, %s FROM generate_series(0, %s) AS i OFFSET 0) AS t',
                   name, columns, outcome, extra, signals, n - 1);
    EXECUTE format('CREATE VIEW %I AS SELECT *, ARRAY[%s] AS components FROM %I',
                   name || '_cases', components, name);
END $$;
