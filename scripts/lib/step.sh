# shellcheck shell=bash

# step DESCRIPTION COMMAND...: shows one line, and the command's output only if it fails. The command
# gets no input, since nobody would see its questions.
step() {
	local description=$1 log status=0
	shift
	echo "$description..." >&2
	log=$("$@" 2>&1 </dev/null) || status=$?
	[ $status = 0 ] || printf '%s\n' ${log:+"$log"} "Failed with status $status: $description" >&2
	return $status
}
