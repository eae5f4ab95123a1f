#include "plot/numeral.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/buffer.h"

#define MINUS "\u2212"

static const char *const superscripts[] = {"\u2070", "\u00b9", "\u00b2", "\u00b3", "\u2074",
										   "\u2075", "\u2076", "\u2077", "\u2078", "\u2079"};

const char *
numeral_plain(int64_t digits, int exponent)
{
	int decimals = exponent < 0 ? -exponent : 0;
	ByteBuffer all = {0};
	ByteBuffer out = {0};
	int whole;

	buffer_format(&all, "%0*lld", decimals + 1, llabs(digits));
	for (int i = 0; digits != 0 && i < exponent; i++)
		buffer_add_char(&all, '0');
	whole = (int) all.length - decimals;

	buffer_add(&out, digits < 0 ? MINUS : "");
	for (int i = 0; i < (int) all.length; i++)
	{
		if (i == whole)
			buffer_add_char(&out, '.');
		else if (i > 0 && i < whole && (whole - i) % 3 == 0)
			buffer_add_char(&out, ',');
		buffer_add_char(&out, all.data[i]);
	}
	release(all.data);
	return out.data;
}

const char *
numeral_scientific(int64_t digits, int exponent)
{
	ByteBuffer out = {0};
	int decimals = 0;

	if (digits == 0)
		return "0";
	for (; digits % 10 == 0; digits /= 10)
		exponent++;
	for (int64_t rest = digits / 10; rest != 0; rest /= 10)
		decimals++;
	exponent += decimals;

	buffer_format(&out, "%s\u00d710%s", numeral_plain(digits, -decimals),
				  exponent < 0 ? "\u207b" : "");
	for (const char *c = format_text("%d", abs(exponent)); *c != '\0'; c++)
		buffer_add(&out, superscripts[*c - '0']);
	return out.data;
}

bool
numeral_is_plain(int magnitude)
{
	return magnitude >= -4 && magnitude <= 9;
}

const char *
numeral_rounded(double value, int significant)
{
	const char *c;
	int64_t digits = 0;
	int magnitude;

	if (isnan(value))
		return "\u2013";
	if (isinf(value))
		return value < 0 ? MINUS "\u221e" : "\u221e";

	/* printf rounds correctly at any magnitude, where scaling by a power of ten would overflow. */
	for (c = format_text("%.*e", significant - 1, fabs(value)); *c != 'e'; c++)
		if (*c != '.')
			digits = 10 * digits + (*c - '0');
	magnitude = (int) strtol(c + 1, NULL, 10);
	if (value < 0)
		digits = -digits;

	if (numeral_is_plain(magnitude))
		return numeral_plain(digits, magnitude - significant + 1);
	return numeral_scientific(digits, magnitude - significant + 1);
}

const char *
numeral_count(int64_t count, const char *noun)
{
	return format_text("%s %s%s", numeral_plain(count, 0), noun, count == 1 ? "" : "s");
}

const char *
numeral_percent(double share, int decimals)
{
	/* The nudge sends an exact half, such as 193/200, the same way whatever its last bits are. */
	return format_text("%.*f%%", decimals, 100 * share + 1e-9);
}
