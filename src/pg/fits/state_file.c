/*
 * A worker is gone before the leader reads its file, so the files belong to the leader: they lie in
 * a folder named after it. After a crash the server removes that folder with its own temporary
 * files.
 */
#include "pg/fits/state_file.h"

#include <fcntl.h>

#include "access/parallel.h"
#include "access/xact.h"
#include "commands/tablespace.h"
#include "common/file_utils.h"
#include "miscadmin.h"
#include "nodes/execnodes.h"
#include "storage/fd.h"
#include "storage/proc.h"
#include "utils/guc.h"
#include "utils/wait_event.h"

#define LEAST_BYTES ((size_t) 4 << 20)

/* What travels in place of the state. */
typedef struct Ticket
{
	uint8 mark; /* zero */
	int writer; /* a process, and its start, since ids are reused */
	int64 started;
	int64 number;
	int64 length;
} Ticket;

struct StateFile
{
	Ticket ticket;
	File file;
};

/* Whether the leader has this library too, and so will remove its folder. */
static bool leader_cleans_up;

static char *
folder_path(char *path)
{
	char base[MAXPGPATH];

	TempTablespacePath(base, MyDatabaseTableSpace);
	snprintf(path, MAXPGPATH, "%.900s/%s%d.pool", base, PG_TEMP_FILE_PREFIX,
			 MyProc->lockGroupLeader != NULL ? MyProc->lockGroupLeader->pid : MyProcPid);
	return path;
}

static char *
file_path(const Ticket *ticket)
{
	char folder[MAXPGPATH];

	return psprintf("%s/%d." INT64_FORMAT "." INT64_FORMAT, folder_path(folder), ticket->writer,
					ticket->started, ticket->number);
}

/*
 * By then the leader's workers have stopped, and its held cursors have run to their end. A worker
 * commits a transaction of its own as it starts, when the files of others may still be unread.
 */
static void
remove_folder(XactEvent event, void *unused)
{
	char folder[MAXPGPATH];

	if (IsParallelWorker())
		return;
	if (event == XACT_EVENT_COMMIT || event == XACT_EVENT_ABORT || event == XACT_EVENT_PREPARE)
		PathNameDeleteTemporaryDir(folder_path(folder));
}

void
state_file_install(void)
{
	/* A worker loads the leader's libraries as it starts. Any that it loads later are its own. */
	leader_cleans_up = !IsParallelWorker() || InitializingParallelWorker;
	RegisterXactCallback(remove_folder, NULL);
}

/* Where temporary files are limited or sent elsewhere, none are made. */
StateFile *
state_file_begin(size_t bytes)
{
	static int64 files_written;
	char base[MAXPGPATH];
	char folder[MAXPGPATH];
	StateFile *state_file;

	PrepareTempTablespaces();
	if (bytes < LEAST_BYTES || !leader_cleans_up || temp_file_limit >= 0 ||
		OidIsValid(GetNextTempTableSpace()))
		return NULL;

	state_file = palloc0(sizeof(StateFile));
	state_file->ticket.writer = MyProcPid;
	state_file->ticket.started = MyStartTimestamp;
	state_file->ticket.number = files_written++;
	TempTablespacePath(base, MyDatabaseTableSpace);
	PathNameCreateTemporaryDir(base, folder_path(folder));
	state_file->file = PathNameCreateTemporaryFile(file_path(&state_file->ticket), true);
	return state_file;
}

static void
write_bytes(StateFile *state_file, const void *bytes, int length)
{
	if (FileWrite(state_file->file, (char *) bytes, length, state_file->ticket.length,
				  WAIT_EVENT_BUFFILE_WRITE) != length)
		ereport(ERROR, errcode_for_file_access(),
				errmsg("could not write to file \"%s\": %m", FilePathName(state_file->file)));
	state_file->ticket.length += length;
}

void
state_file_add(void *state_file, const ByteBuffer *piece)
{
	int length = (int) piece->length;

	write_bytes(state_file, &length, sizeof length);
	write_bytes(state_file, piece->data, length);
}

Datum
state_file_end(StateFile *state_file)
{
	FileClose(state_file->file);
	return varlena_datum(
		&(ByteBuffer){.data = (char *) &state_file->ticket, .length = sizeof(Ticket)});
}

bool
is_state_file(const Wire *in)
{
	return in->at < in->end && *in->at == 0;
}

static void
remove_file(void *path)
{
	PathNameDeleteTemporaryFile(path, false);
}

static void
remove_with_query(FunctionCallInfo fcinfo, const char *path)
{
	MemoryContext query = fcinfo->flinfo->fn_mcxt;
	MemoryContextCallback *callback = MemoryContextAlloc(query, sizeof(MemoryContextCallback));

	*callback = (MemoryContextCallback){remove_file, MemoryContextStrdup(query, path)};
	MemoryContextRegisterResetCallback(query, callback);
}

/* On a rescan a Gather has new files written, but a Sort above it may return the same tickets. */
static bool
is_read_once(FunctionCallInfo fcinfo)
{
	const PlanState *input;

	if (AggCheckCallContext(fcinfo, NULL) != AGG_CONTEXT_AGGREGATE)
		return false;
	input = outerPlanState(fcinfo->context);
	return IsA(input, GatherState) || IsA(input, GatherMergeState);
}

static void
read_bytes(File file, int64 *offset, void *bytes, int length)
{
	if (FileRead(file, bytes, length, *offset, WAIT_EVENT_BUFFILE_READ) != length)
		ereport(ERROR, errcode(ERRCODE_IO_ERROR),
				errmsg("could not read all of file \"%s\"", FilePathName(file)));
	*offset += length;
}

void
state_file_read(FunctionCallInfo fcinfo, Wire *in, void (*take)(void *context, Wire *piece),
				void *context)
{
	char *piece = palloc(1);
	int room = 1;
	Ticket ticket;
	char *path;
	File file;

	memcpy(&ticket, wire_get_bytes(in, sizeof ticket), sizeof ticket);
	path = file_path(&ticket);
	file = PathNameOpenTemporaryFile(path, O_RDONLY);
	if (file < 0)
		ereport(ERROR, errcode_for_file_access(), errmsg("could not open file \"%s\": %m", path));

	for (int64 offset = 0; offset < ticket.length;)
	{
		int length;

		read_bytes(file, &offset, &length, sizeof length);
		if (length > room || length < 0)
			piece = repalloc(piece, room = length);
		read_bytes(file, &offset, piece, length);
		take(context, &(Wire){piece, piece + length, in->what});
	}
	FileClose(file);
	pfree(piece);
	if (is_read_once(fcinfo))
		remove_file(path);
	else
		remove_with_query(fcinfo, path);
}
