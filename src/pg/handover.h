/*
 * Large states of a parallel aggregate, passed through temporary files. As a value, a state would
 * be copied five times into fresh memory on its way to the leader, which costs more than the
 * workers save.
 */
#ifndef POOL_PG_HANDOVER_H
#define POOL_PG_HANDOVER_H

#include "pg/glue.h"

typedef struct Handover Handover;

/* At load: makes the end of a transaction remove the files that its queries never read. */
extern void handover_install(void);

/* NULL if a state of this size should travel as a value. */
extern Handover *handover_begin(size_t bytes);
extern void handover_add(void *handover, const ByteBuffer *piece);

/* The small bytea that travels instead. Its first byte is zero, as that of no state may be. */
extern Datum handover_end(Handover *handover);
extern bool is_handover(const Wire *in);

/* Calls `take` with each piece. The file goes at once, or with the query if a rescan may need it.
 */
extern void handover_read(FunctionCallInfo fcinfo, Wire *in,
						  void (*take)(void *context, Wire *piece), void *context);

#endif
