-- Values at the limits and just past them.

CREATE TABLE too_many AS
SELECT array_fill(dist_normal(0, 1), '{1001}') AS components, array_agg(i / 1000002::float8) AS numbers
FROM generate_series(1, 1000001) AS i;

CREATE TABLE longest AS
SELECT array_agg(i / 1000001::float8) AS numbers, array_agg(sin(i)) AS shuffled, dist_kernel(array_agg(sin(i)), 1) AS kernel
FROM generate_series(1, 1000000) AS i;

-- Sixteen levels. Each SLP needs its components' medians, and each median is a search of the level below.
CREATE TABLE deepest AS
WITH RECURSIVE levels(depth, blp, slp, glp, mixed) AS (
	SELECT 0, d, d, d, d FROM dist_gamma(2, 1) AS d
	UNION ALL
	SELECT depth + 1, blp(ARRAY[blp, blp], NULL, 1.5, 0.75), slp(ARRAY[slp, slp], NULL, 1.1), glp(ARRAY[glp, glp], NULL, 'probit'),
		CASE depth % 4
			WHEN 0 THEN slp(ARRAY[mixed, mixed, dist_poisson(1e6)], NULL, 0.9)
			WHEN 1 THEN dist_rounded(mixed, 0.001 / depth)
			WHEN 2 THEN blp(ARRAY[mixed, mixed, dist_student_t(0, 1, 2.5)], NULL, 0.9, 3)
			ELSE dist_truncated(mixed, -1e9, NULL) END
	FROM levels WHERE depth < 16)
SELECT * FROM levels WHERE depth = 16;

CREATE TABLE widest AS
SELECT blp(array_agg(dist_kernel(numbers[i:i + 2000], i)), NULL, 2, 3) AS kernels,
	blp(array_agg(dist_negative_binomial(1e6 * i, 0.1)), NULL, 2, 3) AS counts
FROM (SELECT numbers[:3000] FROM longest OFFSET 0) AS t(numbers), generate_series(1, 1000) AS i;

-- Few rows of many components, so that the time goes to the optimiser.
CREATE TABLE broad AS
SELECT to_timestamp(i) AS issued, 2 * sin(i * sqrt(i)) AS y, members, dist_normal_array(members, array_fill(1, '{1000}')) AS components
FROM generate_series(1, 300) AS i, LATERAL (SELECT array_agg(sin(i * sqrt(j))) FROM generate_series(1, 1000) AS j) AS t(members);

CREATE VIEW endless AS
SELECT sin(i) AS y, ARRAY[cos(i), 0] AS members, ARRAY[dist_normal(cos(i), 1), dist_normal(0, 1)] AS components
FROM (SELECT generate_series(1, 1000000000)) AS t(i);
