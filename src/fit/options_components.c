/* The options that speak of components: keeping them, and matching them to a fit's components. */
#include "fit/options.h"

#include <string.h>

#include "base/folded_names.h"

static void
copy_values(Arena *arena, ComponentValues *values)
{
	if (values->count > 0)
		values->values = allocate_copy_in(arena, values->values, values->count * sizeof(double));
	values->names = copy_names(arena, values->names, values->count);
}

FitOptions
options_copy(Arena *arena, const FitOptions *options)
{
	FitOptions copy = *options;

	copy_values(arena, &copy.weights);
	copy_values(arena, &copy.groups);
	return copy;
}

static void
release_values(ComponentValues *values)
{
	for (int i = 0; values->names != NULL && i < values->count; i++)
		release((void *) values->names[i]);
	release(values->names);
	release(values->values);
}

void
options_release_copy(FitOptions *options)
{
	release_values(&options->weights);
	release_values(&options->groups);
}

static void
check_values(const char *key, const ComponentValues *values, int count, bool named)
{
	if (values->count == 0)
		return;
	if (named && values->names == NULL)
		fail_with(FAIL_INVALID_PARAMETER, NULL, "Give an object with the names as its keys.",
				  "option \"%s\" is an array, but the components have names", key);
	if (!named && values->names != NULL)
		fail_with(FAIL_INVALID_PARAMETER, NULL,
				  "Give an array in the order of the components, or label them with dist_named.",
				  "option \"%s\" is an object, but the components have no names", key);
	if (!named && values->count != count)
		fail_with(FAIL_ARRAY_SHAPE, NULL, "Give one entry for each component.",
				  "option \"%s\" has length %d, but the components have length %d", key,
				  values->count, count);
}

void
options_check_components(const FitOptions *options, int count, const char *const *names)
{
	check_values("weights", &options->weights, count, names != NULL);
	check_values("groups", &options->groups, count, names != NULL);
}

const double *
option_value_for(const ComponentValues *values, int position, const char *name)
{
	int place = values->names != NULL ? find_name(name, values->names, values->count) : position;

	return values->count > 0 && place >= 0 ? &values->values[place] : NULL;
}

/* A key that names no component is no fault, as a frame may lack it, unless it nearly names one. */
static void
warn_about_near_keys(const ComponentValues *groups, int count, const char *const *names)
{
	bool *used = allocate_zeros(groups->count * sizeof(bool));
	FoldedNames *folded = NULL;

	for (int i = 0; i < count; i++)
	{
		int key = find_name(names[i], groups->names, groups->count);

		if (key >= 0)
			used[key] = true;
	}
	for (int key = 0; key < groups->count; key++)
	{
		int near;

		if (used[key])
			continue;
		if (folded == NULL)
			folded = folded_names_create(names, count);
		near = folded_names_find(folded, groups->names[key]);
		if (near >= 0 && wants_warning(INPUT_NEAR_GROUP_NAME))
			host.warn(
				format_text("option \"groups\" names \"%s\", but the component is \"%s\"",
							groups->names[key], names[near]),
				"They differ only in letter case, outer white space or Unicode form. The label is not used.",
				"Spell the name in the option as it is in the rows.");
	}
	if (folded != NULL)
		folded_names_release(folded);
	release(used);
}

int
options_groups(const FitOptions *options, int count, const char *const *names, int *group_of)
{
	/* By label: one more than its group, once a member has been met. */
	int *met = allocate_zeros((options->groups.count + 1) * sizeof(int));
	int n_groups = 0;

	options_check_components(options, count, names);
	if (names != NULL && options->groups.count > 0)
		warn_about_near_keys(&options->groups, count, names);
	for (int i = 0; i < count; i++)
	{
		const double *label =
			option_value_for(&options->groups, i, names != NULL ? names[i] : NULL);

		if (options->one_group)
		{
			group_of[i] = 0;
			n_groups = 1;
		}
		else if (label == NULL)
			group_of[i] = n_groups++;
		else
		{
			if (met[(int) *label] == 0)
				met[(int) *label] = ++n_groups;
			group_of[i] = met[(int) *label] - 1;
		}
	}
	release(met);
	return n_groups;
}
