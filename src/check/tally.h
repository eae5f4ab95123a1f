/*
 * The state of every diagnostic that needs constant memory: a count of cases and a table of sums,
 * with one row (a cell) for each bin, level or threshold. Tallies of the same cells merge by
 * addition. One flat block, which is also the stored value of the SQL type pool_tally.
 */
#ifndef POOL_CHECK_TALLY_H
#define POOL_CHECK_TALLY_H

#include "math/sum.h"
#include "base/json.h"
#include "base/require.h"
#include "base/wire.h"

#define TALLY_FORMAT_VERSION 1
#define MAX_TALLY_CELLS 100000

/* As far as a double counts exactly. */
#define MAX_TALLY_CASES (INT64_C(1) << 53)

/* The values are stored. */
typedef enum TallyKind
{
	TALLY_EVALUATION,
	TALLY_PIT_HISTOGRAM,
	TALLY_MARGINAL,
	TALLY_COVERAGE,
	TALLY_RELIABILITY,
	TALLY_RANK_HISTOGRAM,
	TALLY_VERDICT,
} TallyKind;

#define TALLY_KINDS 7

typedef struct Tally
{
	uint32_t length_word; /* the host's own; see tally_bytes */
	uint8_t version;
	uint8_t kind;  /* a TallyKind */
	int32_t cells; /* 1 for an evaluation */
	int64_t n;
	Sum sums[]; /* cell by cell; then the cells' keys, if the kind has them */
} Tally;

/* What one case adds to a sum, which bounds the sums that a tally from outside may hold. */
typedef enum Term
{
	TERM_ANY,          /* infinities and NaN too */
	TERM_NON_NEGATIVE, /* the same, but never below zero */
	TERM_SHARE,        /* from 0 to 1 */
	TERM_PART,         /* a share, and over all the cells exactly 1 */
} Term;

#define MAX_TALLY_WIDTH 8

typedef struct TallyLayout
{
	const char *name;  /* of the aggregate */
	const char *cells; /* the argument that sets the cells, or NULL if they are fixed */
	int fixed_cells;
	bool keyed; /* whether that is an array of keys, rather than a count */
	Domain key_domain;
	int width; /* sums in a cell */
	Term terms[MAX_TALLY_WIDTH];

	/* Optional: a sentence on what else is impossible in a tally from outside, or NULL. */
	const char *(*fault)(const Tally *tally);
} TallyLayout;

/* Each is defined beside the diagnostic that fills it. */
extern const TallyLayout evaluation_layout;
extern const TallyLayout pit_histogram_layout;
extern const TallyLayout marginal_layout;
extern const TallyLayout coverage_layout;
extern const TallyLayout reliability_layout;
extern const TallyLayout rank_histogram_layout;
extern const TallyLayout verdict_layout;

extern const TallyLayout *tally_layout(TallyKind kind);

/* A tally of no cases. `keys` has an item for each cell, or is NULL for a kind without keys. */
extern Tally *tally_create(Arena *arena, TallyKind kind, int cells, const double *keys);
extern Tally *tally_copy(Arena *arena, const Tally *tally);

extern size_t tally_bytes(const Tally *tally);
extern int tally_sum_count(const Tally *tally);

/* NULL for a kind without keys. */
extern const double *tally_keys(const Tally *tally);

/* Errors unless the tally is of this kind; and, for the second, has these very cells. */
extern void tally_require_kind(const Tally *tally, TallyKind kind);
extern void tally_require_cells(const Tally *tally, TallyKind kind, int cells, const double *keys);

/* Counts one more case, and returns the sums for the caller to add it to. */
extern Sum *tally_count_case(Tally *tally);

extern void tally_merge(Tally *tally, const Tally *other);

/* The mean of a sum of shares. The tally must have cases. */
extern double tally_mean_share(const Tally *tally, int at);

/* The text and binary forms lose nothing, and are checked as they are read. */
extern void tally_to_text(ByteBuffer *out, const Tally *tally);
extern Tally *tally_from_text(const char *text);
extern void tally_to_wire(ByteBuffer *out, const Tally *tally);

/* In the current arena. Leaves `in` after the tally. */
extern Tally *tally_from_wire(Wire *in);

/* One sum, as a tally holds it there. */
extern void sum_to_wire(ByteBuffer *out, Sum sum);
extern Sum sum_from_wire(Wire *in);

#endif
