-- Passes if the two are equal, or within a tolerance relative to the expected value.
CREATE FUNCTION pg_temp.near(actual float8, expected float8, tolerance float8, what text)
RETURNS text LANGUAGE sql AS $$
    SELECT ok(actual = expected OR (abs(expected) < 'Infinity' AND
                                    abs(actual - expected) <= tolerance * abs(expected)),
              format('%s: %s should be %s', what, actual, expected))
$$;
