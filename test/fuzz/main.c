/*
 * All targets in one program. FUZZ_TARGET picks one, and without it their names are listed. With
 * FUZZ_SEEDS, the target's seeds are written to that folder instead.
 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "fuzz.h"
#include "plain_host.h"

/* Slow work that checks for interrupts is cancelled, so a timeout means a loop that does not. */
#define CHECKS_BEFORE_CANCEL 2000

extern int LLVMFuzzerInitialize(int *argc, char ***argv);
extern int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static const Target *const lists[] = {dist_targets, model_targets, fit_state_targets, pass_targets,
									  check_state_targets};
static const Target *target;
static bool errors_forbidden;
static size_t bytes_printed;

void
fuzz_finding(const char *condition, const char *file, int line)
{
	(void) fprintf(stderr, "%s:%d: expected %s\n%s\n", file, line, condition, last_failure);
	abort();
}

void
forbid_errors(bool forbidden)
{
	errors_forbidden = forbidden;
}

static void
write_seeds(const char *folder)
{
	ByteBuffer seed = {0};

	for (int n = 0; target->seed(n, &seed); n++, seed = (ByteBuffer){0})
	{
		FILE *file = seed.length > 0 ? fopen(format_text("%s/seed-%d", folder, n), "wb") : NULL;

		EXPECT(seed.length == 0 ||
			   (file != NULL && fwrite(seed.data, seed.length, 1, file) == 1 && fclose(file) == 0));
	}
}

int
LLVMFuzzerInitialize(int *argc, char ***argv)
{
	static char *printed;
	const char *name = getenv("FUZZ_TARGET");
	const char *seeds = getenv("FUZZ_SEEDS");

	for (int i = 0; i < COUNT_OF(lists); i++)
	{
		for (const Target *each = lists[i]; each->name != NULL; each++)
		{
			if (name == NULL)
				puts(each->name);
			else if (strcmp(name, each->name) == 0)
				target = each;
		}
	}
	if (target == NULL && name != NULL)
		fprintf(stderr, "There is no target \"%s\".\n", name);
	if (target == NULL)
		exit(name != NULL);
	plain_host_install();
	if (seeds != NULL)
	{
		write_seeds(seeds);
		exit(0);
	}
	stdout = open_memstream(&printed, &bytes_printed);
	return 0;
}

int
LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	char *copy = memcpy(allocate_zeros(size + 1), data, size);
	Wire in = {copy, copy + size, "input"};
	jmp_buf handler;

	errors_forbidden = false;
	last_failure[0] = '\0';
	failure_handler = &handler;
	plain_host_cancel_after(CHECKS_BEFORE_CANCEL);
	if (setjmp(handler) == 0)
		target->run(&in);
	else
		EXPECT(!errors_forbidden || strncmp(last_failure, "canceled", 8) == 0);
	failure_handler = NULL;
	plain_host_reset();
	EXPECT(fflush(stdout) == 0 && bytes_printed == 0);
	return 0;
}
