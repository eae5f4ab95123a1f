#include "pg/fold_name.h"

#include <locale.h>
#include <wctype.h>

#include "catalog/pg_collation.h"
#include "common/string.h"
#include "common/unicode_norm.h"
#include "mb/pg_wchar.h"
#include "utils/formatting.h"

#include "base/ascii.h"

/* The database's own locale may know no letters beyond ASCII, or take "I" for a dotless one. */
static pg_wchar
fold_letter(pg_wchar c)
{
	static locale_t unicode;
	static bool sought;

	if (!sought)
		unicode = newlocale(LC_CTYPE_MASK, "C.UTF-8", (locale_t) 0);
	sought = true;
	return unicode != (locale_t) 0 ? towlower_l(towupper_l(c, unicode), unicode) : c;
}

/* Decomposition has made plain spaces of the others, such as the no-break space. */
static bool
is_unicode_space(pg_wchar c)
{
	return c == 0x85 || c == 0x1680 || c == 0x200b || c == 0x2028 || c == 0x2029 || c == 0xfeff;
}

static char *
fold_utf8(const char *name)
{
	size_t length = strlen(name);
	pg_wchar *given = allocate((length + 1) * sizeof(pg_wchar));
	pg_wchar *decomposed;
	char *folded;
	int count = 0;

	pg_mb2wchar_with_len(name, given, (int) length);
	decomposed = unicode_normalize(UNICODE_NFKD, given);
	for (; decomposed[count] != 0; count++)
		decomposed[count] =
			is_unicode_space(decomposed[count]) ? ' ' : fold_letter(decomposed[count]);
	folded = allocate((size_t) count * MAX_MULTIBYTE_CHAR_LEN + 1);
	pg_wchar2mb_with_len(decomposed, folded, count);
	pfree(given);
	pfree(decomposed);
	return folded;
}

char *
fold_name(const char *name)
{
	char *folded = pg_is_ascii(name) ? pstrdup(name)
				   : GetDatabaseEncoding() == PG_UTF8
					   ? fold_utf8(name)
					   : str_tolower(name, strlen(name), DEFAULT_COLLATION_OID);
	size_t length = 0;

	for (const char *at = folded; *at != '\0'; at++)
		if (length > 0 || !ascii_is_space(*at))
			folded[length++] = ascii_lower(*at);
	while (length > 0 && ascii_is_space(folded[length - 1]))
		length--;
	folded[length] = '\0';
	return folded;
}
