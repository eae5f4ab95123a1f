-- Published CORP decompositions, each to the digits that were printed: Niamey's from the R package
-- reliabilitydiag, the flares' from Dimitriadis, Gneiting, Jordan and Vogel's triptych study.
BEGIN;
SELECT plan(3);

CREATE TABLE niamey (date date, logistic float8, emos float8, ens float8, epc float8, obs boolean);
\copy niamey FROM 'niamey.csv' CSV HEADER
CREATE TABLE flares (y boolean, assa float8, clim120 float8, daffs float8, daffs_g float8, mcevol float8,
                     mcstat float8, nict float8, noaa float8, sidc float8);
\copy flares FROM 'flares.csv' CSV HEADER NULL 'NA'

SELECT is(ARRAY(SELECT round(found::numeric, scale(printed))
                FROM unnest(ARRAY[(b).brier, (b).miscalibration, (b).discrimination, (b).uncertainty], published)
                     AS u (found, printed)),
          published, name)
FROM (VALUES
    ('niamey, emos', (SELECT brier_decomposition(emos, obs) FROM niamey), ARRAY[0.232, 0.0183, 0.0305, 0.244]),
    ('flares, noaa', (SELECT brier_decomposition(noaa, y) FROM flares), ARRAY[0.144, 0.006, 0.073, 0.211]),
    ('flares, mcstat', (SELECT brier_decomposition(mcstat, y) FROM flares), ARRAY[0.193, 0.034, 0.052, 0.211])
) AS v (name, b, published);

SELECT * FROM finish();
ROLLBACK;
