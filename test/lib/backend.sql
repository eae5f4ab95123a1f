-- What the kernel says of the backend that calls these. They need Linux and a superuser.

-- A line of its status file, such as RssAnon or VmHWM, in kilobytes.
CREATE FUNCTION memory_kb(line text) RETURNS bigint LANGUAGE sql VOLATILE
RETURN substring(pg_read_file('/proc/self/status') FROM line || ':\s*(\d+)')::bigint;

-- Unlike the clock, this does not depend on what else the machine is doing.
CREATE FUNCTION processor_seconds() RETURNS float8 LANGUAGE sql VOLATILE
RETURN (SELECT (fields[12]::float8 + fields[13]::float8) / 100
	FROM string_to_array(substring(pg_read_file('/proc/self/stat') FROM '.*\) (.*)'), ' ') AS fields);
