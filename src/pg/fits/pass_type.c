/* A stored pool_pass is its own text, which is checked whenever it is read. */
#include "pg/fits/pass_type.h"

#include "utils/builtins.h"
#include "utils/expandeddatum.h"
#include "utils/memutils.h"

typedef struct ExpandedPass
{
	ExpandedObjectHeader header;
	Pass *pass;
	struct varlena *flat; /* kept from the question of its size until it is copied, or NULL */
} ExpandedPass;

Pass *
pass_from_datum(Datum datum)
{
	return pass_from_text(TextDatumGetCString(datum));
}

Datum
pass_datum(const Pass *pass)
{
	ByteBuffer out = {0};
	Datum datum;

	pass_to_text(&out, pass);
	datum = varlena_datum(&out);
	release(out.data);
	return datum;
}

static MemoryContext
enter_scratch(MemoryContext *scratch)
{
	*scratch =
		AllocSetContextCreate(CurrentMemoryContext, "pool_pass text", ALLOCSET_DEFAULT_SIZES);
	return MemoryContextSwitchTo(*scratch);
}

static void
forget_flat(ExpandedPass *expanded)
{
	release(expanded->flat);
	expanded->flat = NULL;
}

static Size
flat_size(ExpandedObjectHeader *header)
{
	ExpandedPass *expanded = (ExpandedPass *) header;

	if (expanded->flat == NULL)
	{
		MemoryContext scratch;
		MemoryContext caller = enter_scratch(&scratch);
		const struct varlena *flat;

		pass_settle(expanded->pass);
		flat = (const struct varlena *) DatumGetPointer(pass_datum(expanded->pass));
		expanded->flat = allocate_copy_in(arena_of(header->eoh_context), flat, VARSIZE(flat));
		MemoryContextSwitchTo(caller);
		MemoryContextDelete(scratch);
	}
	return VARSIZE(expanded->flat);
}

static void
flatten(ExpandedObjectHeader *header, void *result, Size size)
{
	ExpandedPass *expanded = (ExpandedPass *) header;

	if (flat_size(header) != size)
		elog(ERROR, "a pool_pass changed its size while it was flattened");
	memcpy(result, expanded->flat, size);
	forget_flat(expanded);
}

static const ExpandedObjectMethods flattening = {flat_size, flatten};

static ExpandedPass *
expanded_copy(Datum datum, MemoryContext parent)
{
	MemoryContext scratch;
	MemoryContext caller = enter_scratch(&scratch);
	const Pass *read = pass_from_datum(datum);
	MemoryContext own = AllocSetContextCreate(parent, "pool_pass", ALLOCSET_START_SMALL_SIZES);
	ExpandedPass *expanded = MemoryContextAllocZero(own, sizeof(ExpandedPass));

	EOH_init_header(&expanded->header, &flattening, own);
	MemoryContextSwitchTo(own);
	expanded->pass = pass_create(arena_of(own), &read->plan);
	MemoryContextSwitchTo(scratch);
	pass_merge(expanded->pass, read);
	MemoryContextSwitchTo(caller);
	MemoryContextDelete(scratch);
	return expanded;
}

Datum
pass_expand(Datum datum, MemoryContext parent, Pass **pass)
{
	ExpandedPass *expanded = VARATT_IS_EXTERNAL_EXPANDED_RW(DatumGetPointer(datum))
								 ? (ExpandedPass *) DatumGetEOHP(datum)
								 : expanded_copy(datum, parent);

	forget_flat(expanded);
	*pass = expanded->pass;
	return EOHPGetRWDatum(&expanded->header);
}

SQL_FUNCTION(pool_pass_in)
{
	return pass_datum(pass_from_text(PG_GETARG_CSTRING(0)));
}

SQL_FUNCTION(pool_pass_out)
{
	PG_RETURN_CSTRING(TextDatumGetCString(PG_GETARG_DATUM(0)));
}

SQL_FUNCTION(pool_pass_recv)
{
	Wire in = wire_from_message(PG_GETARG_DATUM(0), "pool_pass");
	const char *text = wire_get_text(&in);

	wire_expect_end(&in);
	return pass_datum(pass_from_text(text));
}

SQL_FUNCTION(pool_pass_send)
{
	ByteBuffer out = {0};

	wire_put_text(&out, TextDatumGetCString(PG_GETARG_DATUM(0)));
	return varlena_datum(&out);
}
