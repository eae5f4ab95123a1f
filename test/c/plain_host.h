/* A host for the core on the C library alone, for tests and fuzzers. Text is UTF-8. */
#ifndef POOL_TEST_PLAIN_HOST_H
#define POOL_TEST_PLAIN_HOST_H

#include <setjmp.h>

#include "base/host.h"

extern void plain_host_install(void);

/* Frees everything that the core has allocated, in any arena. */
extern void plain_host_reset(void);

/* What the core holds now. */
extern size_t plain_host_bytes(void);

/* Raises "canceled" at the nth check for interrupts from now; never, if n is 0. */
extern void plain_host_cancel_after(int64_t n);

/* An error jumps here, and leaves its message, detail and hint in last_failure. */
extern jmp_buf *failure_handler;
extern char last_failure[2048];

#endif
