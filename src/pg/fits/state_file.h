/*
 * Large states of a parallel aggregate, passed through temporary files. As a value, a state would
 * be copied five times into fresh memory on its way to the leader, which costs more than the
 * workers save.
 */
#ifndef POOL_PG_FITS_STATE_FILE_H
#define POOL_PG_FITS_STATE_FILE_H

#include "pg/glue.h"

typedef struct StateFile StateFile;

/* At load: makes the end of a transaction remove the files that its queries never read. */
extern void state_file_install(void);

/* NULL if a state of this size should travel as a value. */
extern StateFile *state_file_begin(size_t bytes);
extern void state_file_add(void *state_file, const ByteBuffer *piece);

/* The small bytea that travels instead. Its first byte is zero, as that of no state may be. */
extern Datum state_file_end(StateFile *state_file);
extern bool is_state_file(const Wire *in);

/* Calls `take` with each piece. The file goes at once, or with a query that may rescan. */
extern void state_file_read(FunctionCallInfo fcinfo, Wire *in,
							void (*take)(void *context, Wire *piece), void *context);

#endif
