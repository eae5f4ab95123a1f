/* Loading the library: the core's host, and the settings. */
#include "pg/glue.h"

#include <limits.h>
#include <sys/mman.h>
#include <unistd.h>

#include "common/shortest_dec.h"
#include "mb/pg_wchar.h"
#include "miscadmin.h"
#include "utils/guc.h"
#include "utils/memutils.h"

#include "math/vector/simd.h"
#include "pg/fits/state_file.h"
#include "pg/fits/support.h"
#include "pg/fold_name.h"
#include "pg/warning.h"

extern EXPORTED const Pg_magic_struct *PG_MAGIC_FUNCTION_NAME(void);
PG_MODULE_MAGIC;

extern EXPORTED void _PG_init(void); /* NOLINT(bugprone-reserved-identifier) */

/* palloc reports an oversized request as an internal error. */
static size_t
checked_size(size_t bytes)
{
	if (unlikely(!AllocSizeIsValid(bytes)))
		fail_with(FAIL_LIMIT, format_text("It needs %zu bytes in one piece.", bytes), NULL,
				  "working space would be larger than 1 GB");
	return bytes;
}

static void *
server_allocate(Arena *arena, size_t bytes)
{
	return MemoryContextAlloc(arena != NULL ? (MemoryContext) arena : CurrentMemoryContext,
							  checked_size(bytes));
}

static void *
server_reallocate(void *block, size_t bytes)
{
	return repalloc(block, checked_size(bytes));
}

/* Messages quote users' text, which may be of any length. */
static const char *
clipped(const char *text)
{
	int length = pg_mbcliplen(text, strnlen(text, 4096), 2048);

	return text[length] == '\0' ? text : psprintf("%.*s...", length, text);
}

static void
server_fail(Failure kind, const char *message, const char *detail, const char *hint)
{
	static const int sqlstates[] = {
		[FAIL_INVALID_PARAMETER] = ERRCODE_INVALID_PARAMETER_VALUE,
		[FAIL_NULL_VALUE] = ERRCODE_NULL_VALUE_NOT_ALLOWED,
		[FAIL_ARRAY_SHAPE] = ERRCODE_ARRAY_SUBSCRIPT_ERROR,
		[FAIL_OUT_OF_RANGE] = ERRCODE_NUMERIC_VALUE_OUT_OF_RANGE,
		[FAIL_INVALID_TEXT] = ERRCODE_INVALID_TEXT_REPRESENTATION,
		[FAIL_INVALID_BINARY] = ERRCODE_INVALID_BINARY_REPRESENTATION,
		[FAIL_DATA] = ERRCODE_DATA_EXCEPTION,
		[FAIL_UNSUPPORTED] = ERRCODE_FEATURE_NOT_SUPPORTED,
		[FAIL_LIMIT] = ERRCODE_PROGRAM_LIMIT_EXCEEDED,
		[FAIL_MEMORY_SETTING] = ERRCODE_CONFIGURATION_LIMIT_EXCEEDED,
	};

	ereport(ERROR, errcode(sqlstates[kind]), errmsg_internal("%s", clipped(message)),
			detail != NULL ? errdetail_internal("%s", clipped(detail)) : 0,
			hint != NULL ? errhint("%s", clipped(hint)) : 0);
}

static bool
server_wants_warning(InputWarning kind)
{
	return warning_is_due((Warning) (WARN_INPUT + kind));
}

static void
server_warn(const char *message, const char *detail, const char *hint)
{
	ereport(WARNING, errmsg_internal("%s", clipped(message)),
			errdetail_internal("%s", clipped(detail)), errhint("%s", clipped(hint)));
}

static void
server_check_interrupts(void)
{
	CHECK_FOR_INTERRUPTS();
}

/* The conversion also verifies the bytes, and returns its input when it has nothing to change. */
static const char *
server_import_text(const char *bytes, size_t length)
{
	return pg_client_to_server(pnstrdup(bytes, length), length);
}

static const char *
server_export_text(const char *text)
{
	return pg_server_to_client(text, strlen(text));
}

static const char *
server_code_point_text(uint32_t code_point)
{
	unsigned char *text = palloc(MAX_UNICODE_EQUIVALENT_STRING + 1);

	pg_unicode_to_server(code_point, text);
	return (const char *) text;
}

/* One call maps what would take a fault for each page. It is advice, so failure does not matter. */
static void
server_expect_writes(void *start, size_t bytes)
{
#if defined(MADV_HUGEPAGE) && defined(MADV_POPULATE_WRITE)
	size_t page = sysconf(_SC_PAGESIZE);
	char *first = (char *) TYPEALIGN(page, start);
	char *end = (char *) TYPEALIGN_DOWN(page, (char *) start + bytes);

	if (first >= end)
		return;
	(void) madvise(first, end - first, MADV_HUGEPAGE);
	(void) madvise(first, end - first, MADV_POPULATE_WRITE);
#endif
}

static const Host server = {
	.allocate = server_allocate,
	.reallocate = server_reallocate,
	.release = pfree,
	.raise = server_fail,
	.check_interrupts = server_check_interrupts,
	.print_double = double_to_shortest_decimal_bufn,
	.import_text = server_import_text,
	.export_text = server_export_text,
	.code_point_text = server_code_point_text,
	.wants_warning = server_wants_warning,
	.warn = server_warn,
	.fold_name = fold_name,
	.expect_writes = server_expect_writes,
};

#define LEAST_FIT_MEMORY 64
#define DEFAULT_FIT_MEMORY (1024 * 1024)

int max_fit_memory = DEFAULT_FIT_MEMORY;
bool report_progress;

#define KERNEL_AUTO (-1)

static int kernel_setting = KERNEL_AUTO;

static const struct config_enum_entry kernel_choices[] = {
	{"auto", KERNEL_AUTO},
	{"portable", SIMD_PORTABLE},
	{"avx2", SIMD_AVX2},
	{"avx512", SIMD_AVX512},
	{NULL},
};

static bool
check_kernel(int *choice, void **extra, GucSource source)
{
	if (*choice <= (int) simd_best())
		return true;
	GUC_check_errdetail("The best kernel that this processor has is %s.", simd_name(simd_best()));
	return false;
}

static void
assign_kernel(int choice, void *extra)
{
	simd_choose(choice == KERNEL_AUTO ? simd_best() : (SimdLevel) choice);
}

void
_PG_init(void) /* NOLINT(bugprone-reserved-identifier) */
{
	host_install(&server);
	state_file_install();
	fit_warnings_install();

	DefineCustomEnumVariable("pool.kernel", "Selects the vector instructions that pool uses.",
							 "It changes no result but the last bits of a fit.", &kernel_setting,
							 KERNEL_AUTO, kernel_choices, PGC_USERSET, 0, check_kernel,
							 assign_kernel, NULL);
	DefineCustomIntVariable("pool.max_fit_memory",
							"Sets the most memory that the rows of one fit may take.",
							"It applies to each group in each process. Working space comes on top.",
							&max_fit_memory, DEFAULT_FIT_MEMORY, LEAST_FIT_MEMORY, MAX_KILOBYTES,
							PGC_USERSET, GUC_UNIT_KB, NULL, NULL, NULL);
	DefineCustomBoolVariable("pool.report_progress",
							 "Makes pool_fit_table send a notice after each pass.", NULL,
							 &report_progress, false, PGC_USERSET, 0, NULL, NULL, NULL);
	MarkGUCPrefixReserved("pool");
}
