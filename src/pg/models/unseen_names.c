#include "pg/models/unseen_names.h"

#include "pg/warning.h"

static void
warn_about_near_name(const Model *model, const char *name, const char *known)
{
	if (warning_is_due(WARN_NEAR_NAME))
		host.warn(
			format_text("the model has no component \"%s\", but has \"%s\"", name, known),
			format_text(
				"They differ only in letter case, outer white space or Unicode form. The forecast %s.",
				model_takes_newcomers(model) ? "gets a newcomer's weight" : "is left out"),
			"Spell the names as in the fit, or pass them through lower(btrim(normalize(name))) in both.");
}

static void
warn_about_no_known_name(const Model *model, const char *name)
{
	if (warning_is_due(WARN_NO_KNOWN_NAME))
		host.warn(
			"none of a row's components has a name that the model knows",
			format_text("The row has \"%s\", and the model has \"%s\". %s", name, model->names[0],
						model_takes_newcomers(model) ? "All get the same weight."
													 : "The result is NULL."),
			"Name the components as in the fit, or fit again. pool_coef(model) lists its names.");
}

void
warn_about_unseen_names(FmgrInfo *function, const Model *model, const Dist *const *components,
						int count, int n_unseen)
{
	const FoldedNames *folded = model_cached_names(function);
	const char *unseen = NULL;
	int n_present = 0;

	for (int i = 0; i < count; i++)
	{
		const char *name = components[i] != NULL ? dist_label(components[i]) : NULL;
		int near;

		n_present += name != NULL;
		if (name == NULL || model_component_by_name(model, name) != NO_COMPONENT)
			continue;
		near = folded_names_find(folded, name);
		if (near >= 0)
		{
			warn_about_near_name(model, name, model->names[near]);
			return;
		}
		if (unseen == NULL)
			unseen = name;
	}
	if (n_unseen == n_present)
		warn_about_no_known_name(model, unseen);
}
