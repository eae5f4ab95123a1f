-- The values of pool.kernel that this processor can run.
CREATE FUNCTION pg_temp.kernels() RETURNS SETOF text LANGUAGE plpgsql AS $$
DECLARE
    before text := current_setting('pool.kernel', true);
    kernel text;
BEGIN
    PERFORM dist_point(0);
    FOREACH kernel IN ARRAY ARRAY['portable', 'avx2', 'avx512'] LOOP
        BEGIN
            RETURN NEXT set_config('pool.kernel', kernel, true);
        EXCEPTION WHEN invalid_parameter_value THEN
            EXIT;
        END;
    END LOOP;
    PERFORM set_config('pool.kernel', coalesce(before, 'auto'), true);
END $$;
