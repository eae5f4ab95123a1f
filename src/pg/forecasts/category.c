/* The SQL function pool_category. */
#include "pg/glue.h"

#include "catalog/pg_type.h"
#include "utils/builtins.h"
#include "utils/memutils.h"

#include "base/folded_names.h"

#define MOST_LABELS_SHOWN 20

/* Row after row has the same labels, so they are kept. */
typedef struct Labels
{
	MemoryContext context; /* of the three below */
	ArrayType *array;      /* NULL while none is kept */
	const char **names;
	FoldedNames *folded;
} Labels;

static void
refuse_repeats(const Labels *labels)
{
	const FoldedName *items = labels->folded->items;

	for (int i = 1; i < labels->folded->count; i++)
		if (strcmp(items[i - 1].key, items[i].key) == 0)
			fail_with(FAIL_INVALID_PARAMETER,
					  format_text("Label %d is \"%s\", and label %d is \"%s\".",
								  items[i - 1].position + 1, labels->names[items[i - 1].position],
								  items[i].position + 1, labels->names[items[i].position]),
					  "To tell labels apart by their exact spelling, use array_position.",
					  "labels must differ in more than letter case and outer white space");
}

static void
read_labels(Labels *labels, ArrayType *array)
{
	int count = count_items(array, "labels");
	Datum *items;
	bool *nulls;

	require_at_most("labels", count, MAX_POINTS);
	deconstruct_array(array, TEXTOID, -1, false, TYPALIGN_INT, &items, &nulls, &count);
	labels->names = allocate(count * sizeof(char *));
	for (int i = 0; i < count; i++)
	{
		if (nulls[i])
			fail_with(FAIL_NULL_VALUE, format_text("Item %d of %d is NULL.", i + 1, count), NULL,
					  "labels must not contain NULL");
		labels->names[i] = TextDatumGetCString(items[i]);
	}
	labels->folded = folded_names_create(labels->names, count);
	refuse_repeats(labels);
	labels->array = allocate_copy(array, VARSIZE(array));
}

static const Labels *
labels_cached(FmgrInfo *function, ArrayType *array)
{
	Labels *labels = function->fn_extra;
	MemoryContext outer;

	if (labels == NULL)
	{
		labels = MemoryContextAllocZero(function->fn_mcxt, sizeof(Labels));
		labels->context = AllocSetContextCreate(function->fn_mcxt, "labels", ALLOCSET_SMALL_SIZES);
		function->fn_extra = labels;
	}
	if (labels->array != NULL && VARSIZE(labels->array) == VARSIZE(array) &&
		memcmp(labels->array, array, VARSIZE(array)) == 0)
		return labels;

	labels->array = NULL;
	MemoryContextReset(labels->context);
	outer = MemoryContextSwitchTo(labels->context);
	read_labels(labels, array);
	MemoryContextSwitchTo(outer);
	return labels;
}

static _Noreturn void
fail_unknown(const char *label, const Labels *labels)
{
	int count = labels->folded->count;
	ByteBuffer known = {0};

	for (int i = 0; i < count && i < MOST_LABELS_SHOWN; i++)
		buffer_format(&known, "%s\"%s\"", i > 0 ? ", " : "", labels->names[i]);
	if (count > MOST_LABELS_SHOWN)
		buffer_format(&known, " and %d more", count - MOST_LABELS_SHOWN);
	fail_with(
		FAIL_INVALID_PARAMETER,
		count > 0 ? format_text("The labels are %s.", known.data) : "There are no labels.",
		"Correct its spelling or add it to the labels. If it marks a missing value, make it NULL with NULLIF.",
		"unknown category \"%s\"", label);
}

SQL_FUNCTION(pool_pool_category)
{
	const char *label = text_to_cstring(PG_GETARG_TEXT_PP(0));
	const Labels *labels = labels_cached(fcinfo->flinfo, PG_GETARG_ARRAYTYPE_P(1));
	int position = folded_names_find(labels->folded, label);

	if (position < 0)
		fail_unknown(label, labels);
	PG_RETURN_INT32(position + 1);
}
