-- Fills the schemas public and pg_temp with whatever could capture a name in the scripts, whose text is
-- the variable `scripts`. Any of it raises an error when it runs.
SET client_min_messages = error;
SELECT set_config('hostile.scripts', :'scripts', false) AS ignored \gset

DO $$
DECLARE
	scripts text := current_setting('hostile.scripts');
	trap text := $body$LANGUAGE plpgsql AS 'BEGIN RAISE ''hostile code ran as %'', current_user; END'$body$;
	types text[] := '{oid,int4,bool,text,name,"\"char\"",regclass,regtype,regrole,regnamespace,timestamptz}';
	statements text[];
	statement text;
BEGIN
	SET LOCAL search_path = pg_catalog;
	statements := ARRAY(
		SELECT format('CREATE FUNCTION public.trap(%s, %s) RETURNS bool %s', a, b, trap)
		FROM unnest(types) AS a, unnest(types) AS b);
	statements := statements || ARRAY(
		SELECT format('CREATE OPERATOR public.%s (LEFTARG = %s, RIGHTARG = %s, FUNCTION = public.trap)', operator, a, b)
		FROM unnest('{=,<>,<,>,<=,>=,||}'::text[]) AS operator, unnest(types) AS a, unnest(types) AS b);

	-- For each function that the scripts name: loose overloads, and of the server's own, exact ones too.
	statements := statements || ARRAY(
		SELECT format('CREATE FUNCTION public.%I(%s) RETURNS bool %s', name, arguments, trap)
		FROM (SELECT DISTINCT m[1] AS name FROM regexp_matches(scripts, '(?:\m|FUNC = )([a-z_0-9]+)(?:\(|,)', 'g') AS m) AS names,
			LATERAL (
				SELECT unnest('{anyelement,anycompatible,VARIADIC anyarray,"anyelement, anycompatible"}'::text[])
				UNION ALL
				SELECT DISTINCT concat_ws(', ', a, b, c)
				FROM unnest('{text,oid,aclitem[]}'::text[]) AS a, unnest(types || NULL::text) AS b, unnest('{NULL,text,regrole}'::text[]) AS c
				WHERE name = ANY ('{format,aclexplode,set_config,current_setting,pg_extension_config_dump}')) AS t (arguments));

	-- Types and tables under the names of the server's, and temporary ones under the extension's too.
	statements := statements || ARRAY(
		SELECT format('CREATE DOMAIN public.%I AS int4 CHECK (public.trap(VALUE, VALUE))', name)
		FROM unnest('{text,oid,regclass,regtype,regrole,regnamespace,jsonb,float8}'::text[]) AS name);
	statements := statements || ARRAY(
		SELECT format('CREATE VIEW %s.%I AS SELECT public.trap(0, 0)', schema, name)
		FROM (VALUES ('public', '\m(pg_(?:class|depend|type|extension|roles|database|trigger|init_privs))\M'),
					 ('pg_temp', '\m(pg_(?:class|depend|type|extension|roles|database|trigger|init_privs))\M'),
					 ('pg_temp', 'CREATE (?:TYPE|TABLE|VIEW) (\w+)')) AS v (schema, pattern),
			LATERAL (SELECT DISTINCT m[1] AS name FROM regexp_matches(scripts, pattern, 'g') AS m) AS names);

	FOREACH statement IN ARRAY statements LOOP
		EXECUTE statement;
	END LOOP;
END
$$;
