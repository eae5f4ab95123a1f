#include "fit/compare/cases.h"

#include "base/sort.h"

/* A case also takes a place in two lists and in the sort's, and a header from the allocator. */
#define CASE_OVERHEAD_BYTES 56

Cases *
cases_create(Arena *arena, size_t memory_limit)
{
	Cases *cases = allocate_in(arena, sizeof(Cases));

	*cases = (Cases){.arena = arena, .memory_limit = memory_limit, .capacity = 16};
	cases->items = allocate_in(arena, cases->capacity * sizeof(Case *));
	return cases;
}

size_t
cases_spare_memory(const Cases *cases, size_t more)
{
	if (cases->bytes + more >= cases->memory_limit)
		fail_with(FAIL_MEMORY_SETTING,
				  format_text("The limit of %zu kB was reached with %lld cases.",
							  cases->memory_limit / 1024, (long long) cases->count),
				  "Compare the pools on a sample of the cases and fit the winner with "
				  "pool_fit_table, or raise the setting.",
				  "the comparison needs more memory than pool.max_fit_memory allows");
	return cases->memory_limit - cases->bytes - more;
}

#define ORDER(a, b) (((a) > (b)) - ((a) < (b)))

static int
compare_components(const Dist *a, const Dist *b)
{
	return a != NULL && b != NULL ? dist_compare(a, b) : ORDER(a != NULL, b != NULL);
}

static int
compare_entries(const void *a, const void *b)
{
	return compare_components(*(const Dist *const *) a, *(const Dist *const *) b);
}

/* array_agg puts named components in the order of their rows, which must not decide a fold. */
static void
sort_if_named(Case *item)
{
	for (int i = 0; i < item->count; i++)
		if (item->components[i] != NULL && item->components[i]->family != FAMILY_NAMED)
			return;
	merge_sort(item->components, item->count, sizeof(Dist *), compare_entries);
}

void
cases_add(Cases *cases, const Dist *const *components, int count, double y, int64_t issued,
		  int64_t known)
{
	size_t bytes = sizeof(Case) + components_size(components, count);
	Case *item;

	cases_spare_memory(cases, bytes + CASE_OVERHEAD_BYTES);
	cases->bytes += bytes + CASE_OVERHEAD_BYTES;

	item = allocate_in(cases->arena, bytes);
	*item = (Case){issued, known, y, count};
	components_copy(item->components, components, count);
	sort_if_named(item);

	if (cases->count == cases->capacity)
	{
		cases->capacity *= 2;
		cases->items = reallocate(cases->items, cases->capacity * sizeof(Case *));
	}
	cases->items[cases->count++] = item;
}

static int
compare_cases(const void *left, const void *right)
{
	const Case *a = *(const Case *const *) left;
	const Case *b = *(const Case *const *) right;
	int order = ORDER(a->issued, b->issued);

	order = order != 0 ? order : ORDER(a->y, b->y);
	order = order != 0 ? order : ORDER(a->known, b->known);
	order = order != 0 ? order : ORDER(a->count, b->count);
	for (int i = 0; order == 0 && i < a->count; i++)
		order = compare_components(a->components[i], b->components[i]);
	return order;
}

const Case **
cases_in_order(const Cases *cases)
{
	const Case **ordered = allocate_copy(cases->items, cases->count * sizeof(Case *));

	merge_sort(ordered, cases->count, sizeof(Case *), compare_cases);
	return ordered;
}

Dist *
case_equal_pool(const Case *item)
{
	const Dist **components = allocate_copy(item->components, item->count * sizeof(Dist *));
	DistArg args[MAX_ARGUMENTS] = {DISTS_ARG(components, item->count), NO_ARG};

	return dist_make(FAMILY_TLP, args);
}
