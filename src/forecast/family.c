/* Families, and the words among their arguments, by name. */
#include "forecast/family.h"

#include "base/ascii.h"
#include "base/buffer.h"

const Family *const families[256] = {
#define AS_ROW(id, NAME, name) [id] = &name##_family,
	FOR_EACH_FAMILY(AS_ROW)
#undef AS_ROW
};

FamilyId
family_by_name(const char *name)
{
	const char *bare = ascii_after_prefix(name, "dist_");
	ByteBuffer known = {0};

	for (int id = 0; id < COUNT_OF(families); id++)
	{
		if (families[id] != NULL && ascii_is_word(bare != NULL ? bare : name, families[id]->name))
			return id;
	}
	for (int id = 0; id < COUNT_OF(families); id++)
	{
		if (families[id] != NULL)
			buffer_format(&known, "%s%s", known.length > 0 ? ", " : "", families[id]->name);
	}
	fail_with(FAIL_INVALID_TEXT, NULL, format_text("The families are %s.", known.data),
			  "unknown forecast family \"%s\"", name);
}

const char *
family_signature(const Family *family)
{
	ByteBuffer out = {0};

	buffer_add(&out, family->name);
	for (int i = 0; i < family->n_arguments; i++)
	{
		ArgumentKind kind = family->arguments[i].kind;
		bool is_list = kind == ARG_NUMBERS || kind == ARG_DRAWS || kind == ARG_DISTS;

		buffer_format(&out, is_list ? "%s[%s]" : "%s%s", i == 0 ? "(" : ", ",
					  family->arguments[i].name);
	}
	buffer_add_char(&out, ')');
	return out.data;
}

const char *const link_names[LINK_COUNT + 1] = {
	[LINK_LINEAR] = "linear", [LINK_HARMONIC] = "harmonic", [LINK_GEOMETRIC] = "geometric",
	[LINK_PROBIT] = "probit", [LINK_LOGIT] = "logit",
};

const Choices link_choices = {"link", LINK_COUNT, link_names};

int
choice_by_name(const Choices *choices, const char *name)
{
	ByteBuffer known = {0};

	for (int i = 0; i < choices->count; i++)
	{
		if (ascii_is_word(name, choices->words[i]))
			return i;
	}
	for (int i = 0; i < choices->count; i++)
	{
		if (i > 0)
			buffer_add(&known, i + 1 < choices->count ? ", " : " and ");
		buffer_add(&known, choices->words[i]);
	}
	fail_with(FAIL_INVALID_PARAMETER, NULL,
			  format_text("The %ss are %s.", choices->noun, known.data), "unknown %s \"%s\"",
			  choices->noun, name);
}

Link
link_by_name(const char *name)
{
	return choice_by_name(&link_choices, name);
}
