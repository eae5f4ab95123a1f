#include "forecast/link.h"

static Logged
logged_of_wide(Wide a)
{
	return (Logged){wide_value(a), wide_log(a)};
}

/* -ln p, which is 1 - p to rounding long before that underflows. */
static Wide
minus_log(Tails at)
{
	if (wide_value(at.above) < DBL_EPSILON)
		return at.above;
	return wide_of(-wide_log_share(at.below, at.above));
}

static double
probit(Tails at)
{
	if (wide_is_zero(at.below))
		return -INFINITY;
	return wide_is_zero(at.above) ? INFINITY : normal_inverse(at);
}

Linked
link_apply(Link link, Tails at)
{
	if (link == LINK_HARMONIC)
		return (Linked){.gap = wide_divide(at.above, at.below)};
	if (link == LINK_GEOMETRIC)
		return (Linked){.gap = minus_log(at)};
	return (Linked){.z = link == LINK_PROBIT ? probit(at) : log_odds(at)};
}

void
fail_link_undefined(Link link, double x)
{
	fail_with(FAIL_INVALID_PARAMETER,
			  format_text("At %s the CDF of one component is 0 and that of another is 1.",
						  number_text(x)),
			  "Clip probabilities, as in dist_bernoulli(least(greatest(p, 0.001), 0.999)), or mix "
			  "a little of a wide forecast into each component with tlp.",
			  "the %s link is undefined where forecasters are certain of opposite things",
			  link_names[link]);
}

/* From (1 - p) / p. */
static Tails
tails_of_odds_against(Wide odds)
{
	Wide total = wide_add(WIDE_ONE, odds);

	if (odds.factor == INFINITY)
		return (Tails){WIDE_ZERO, WIDE_ONE};
	return (Tails){wide_divide(WIDE_ONE, total), wide_divide(odds, total)};
}

/* exp(-t) and 1 - exp(-t) */
static Tails
tails_of_decay(Wide t)
{
	if (wide_is_zero(t))
		return (Tails){WIDE_ONE, WIDE_ZERO};
	if (t.factor == INFINITY)
		return (Tails){WIDE_ZERO, WIDE_ONE};
	return tails_swapped(exponential_tails(logged_of_wide(t)));
}

Tails
link_invert(Link link, Linked value)
{
	if (link == LINK_HARMONIC)
		return tails_of_odds_against(value.gap);
	if (link == LINK_GEOMETRIC)
		return tails_of_decay(value.gap);
	if (link == LINK_PROBIT && isfinite(value.z))
		return normal_tails(value.z);
	return tails_of_odds_against(fabs(value.z) < 200 ? wide_of(exp(-value.z)) : wide_exp(-value.z));
}

Wide
link_steepness(Link link, Tails at, Linked value)
{
	if (link == LINK_PROBIT)
		return wide_exp(-normal_log_density(value.z));
	if (link == LINK_GEOMETRIC)
		return wide_divide(WIDE_ONE, at.below);
	return wide_divide(WIDE_ONE, wide_multiply(at.below, link == LINK_LOGIT ? at.above : at.below));
}

void
link_bend(Link link, Tails at, Linked value, Wide density, double *first, double *second)
{
	if (link == LINK_PROBIT)
	{
		double speed = wide_value(wide_multiply(density, link_steepness(link, at, value)));

		*first = value.z * speed;
		*second = speed * speed + *first * *first;
	}
	else
	{
		double power = link == LINK_HARMONIC ? 2 : 1;
		double rise = wide_ratio(density, at.below);
		double fall = link == LINK_LOGIT ? wide_ratio(density, at.above) : 0;

		*first = fall - power * rise;
		*second = fall * fall + power * rise * rise;
	}
}

/* A narrow width is the integral of h' over the probabilities. */
static Wide
probit_width(Slice of, double start, double end)
{
	Wide sum = WIDE_ZERO;

	if (!mass_is_narrow(of.mass, slice_start(of), slice_end(of)))
		return wide_of(fmax(0, end - start));
	for (int i = 0; i < GAUSS_POINTS; i++)
	{
		Tails at = {wide_add(of.below, wide_scale(of.mass, gauss_nodes[i])),
					wide_add(of.above, wide_scale(of.mass, 1 - gauss_nodes[i]))};

		sum = wide_add(sum, wide_make(gauss_weights[i], -normal_log_density(probit(at))));
	}
	return wide_multiply(sum, of.mass);
}

Wide
link_width(Link link, Slice of, Linked start, Linked end)
{
	if (wide_is_zero(of.mass))
		return WIDE_ZERO;
	if (link == LINK_HARMONIC)
		return wide_divide(of.mass, wide_multiply(of.below, wide_add(of.below, of.mass)));
	if (link == LINK_GEOMETRIC)
		return wide_log1p(wide_divide(of.mass, of.below));
	return link == LINK_LOGIT ? log_odds_width(of) : probit_width(of, start.z, end.z);
}

static Wide
narrow_normal_mass(double start, Wide width)
{
	Wide sum = WIDE_ZERO;

	for (int i = 0; i < GAUSS_POINTS; i++)
	{
		double z = start + wide_value(width) * gauss_nodes[i];

		sum = wide_add(sum, wide_make(gauss_weights[i], normal_log_density(z)));
	}
	return wide_multiply(sum, width);
}

Wide
link_mass(Link link, Linked start, Linked end, Wide width)
{
	Tails from = link_invert(link, start);
	Tails to = link_invert(link, end);
	Wide mass;

	if (wide_is_zero(from.below) || wide_is_zero(to.above))
		return enclosing_tail(from, to);
	if (link == LINK_HARMONIC)
		return wide_multiply(wide_multiply(from.below, to.below), width);
	if (link == LINK_PROBIT)
	{
		mass = mass_between(from, to);
		return mass_is_narrow(mass, from, to) ? narrow_normal_mass(start.z, width) : mass;
	}
	mass = wide_multiply(to.below, tails_of_decay(width).above);
	return link == LINK_LOGIT ? wide_multiply(mass, from.above) : mass;
}
