-- For the hub's examples: the flu extract as the table hub, and the current folder as a checkout that
-- has its outcomes. leave_checkout.sql goes back.

CREATE TEMP TABLE hub (
    model_id text, reference_date date, target text, horizon integer, location text,
    target_end_date date, output_type text, output_type_id text, value float8
);
\copy hub FROM PROGRAM 'gzip -dc flu_forecasts.csv.gz' (FORMAT csv, HEADER, NULL 'NA')

\set data `pwd`
\set folder `mktemp -d`
\set nothing `mkdir :'folder'/target-data && cp flu_observed.csv :'folder'/target-data/target-hospital-admissions.csv`
\cd :folder
