#include "methods/blp/beta_jet.h"

#include "math/slice.h"

/* The fraction needs about the root of the larger shape, which the fit keeps under a million. */
#define MOST_TERMS 20000
#define FRACTION_TOLERANCE 1e-14

typedef struct LogTail
{
	Tail tail;
	Jet log;
} LogTail;

static Jet
log_gamma(Jet a)
{
	return jet_apply(a, 0, rmath_digamma(a.value), rmath_trigamma(a.value));
}

void
beta_shapes_set(BetaShapes *beta, const double *shapes)
{
	Jet a = jet_shape(0, shapes[0]);
	Jet b = jet_shape(1, shapes[1]);

	beta->shapes[0] = a;
	beta->shapes[1] = b;
	beta->log_beta =
		jet_add(jet_add(log_gamma(a), 1, log_gamma(b)), -1, log_gamma(jet_add(a, 1, b)));
	beta->log_beta.value = rmath_log_beta(shapes[0], shapes[1]);
	beta->n_terms[0] = beta->n_terms[1] = 0;
}

Jet
beta_log_density(const BetaShapes *beta, Jet log_below, Jet log_above)
{
	Jet powers = jet_add(jet_multiply(jet_shift(beta->shapes[0], -1), log_below), 1,
						 jet_multiply(jet_shift(beta->shapes[1], -1), log_above));

	return jet_add(powers, -1, beta->log_beta);
}

/* The coefficient of x in the nth numerator of 1 + d1 / (1 + d2 / (1 + ...)): DLMF 8.17.23. */
static ShapeJet
find_term(const BetaShapes *beta, Tail tail, int n)
{
	Jet a = beta->shapes[tail];
	Jet b = beta->shapes[1 - tail];
	int m = n / 2;
	Jet over = jet_multiply(jet_shift(a, n - 1), jet_shift(a, n));
	Jet term = n % 2 == 0
				   ? jet_scale(jet_shift(b, -m), m)
				   : jet_multiply(jet_scale(jet_shift(a, m), -1), jet_shift(jet_add(a, 1, b), m));

	term = jet_multiply(term, jet_apply(jet_scale(over, 1 / over.value), 1, -1, 2));
	term = jet_scale(term, 1 / over.value);
	return (ShapeJet){{term.value, term.slope[JET_SHAPE], term.slope[JET_SHAPE + 1],
					   term.bend[JET_SHAPE][JET_SHAPE], term.bend[JET_SHAPE][JET_SHAPE + 1],
					   term.bend[JET_SHAPE + 1][JET_SHAPE + 1]}};
}

static inline ShapeJet
term_at(BetaShapes *beta, Tail tail, int n)
{
	if (n > KEPT_TERMS)
		return find_term(beta, tail, n);
	if (n > beta->n_terms[tail])
		beta->terms[tail][beta->n_terms[tail]++] = find_term(beta, tail, n);
	return beta->terms[tail][n - 1];
}

/* Wallis's recurrence: older = newer + x * term * older. */
static inline void
advance(ShapeJet *older, const ShapeJet *newer, const ShapeJet *term, double x)
{
	const double *t = term->at;
	const double *p = older->at;
	ShapeJet product = {{t[0] * p[0], t[0] * p[1] + t[1] * p[0], t[0] * p[2] + t[2] * p[0],
						 t[0] * p[3] + 2 * t[1] * p[1] + t[3] * p[0],
						 t[0] * p[4] + t[1] * p[2] + t[2] * p[1] + t[4] * p[0],
						 t[0] * p[5] + 2 * t[2] * p[2] + t[5] * p[0]}};

	for (int i = 0; i < 6; i++)
		older->at[i] = newer->at[i] + x * product.at[i];
}

static inline ShapeJet
quotient(const ShapeJet *top, const ShapeJet *bottom)
{
	const double *a = top->at;
	const double *b = bottom->at;
	double inverse = 1 / b[0];
	double value = a[0] * inverse;
	double first = (a[1] - value * b[1]) * inverse;
	double second = (a[2] - value * b[2]) * inverse;

	return (ShapeJet){{value, first, second, (a[3] - 2 * first * b[1] - value * b[3]) * inverse,
					   (a[4] - first * b[2] - second * b[1] - value * b[4]) * inverse,
					   (a[5] - 2 * second * b[2] - value * b[5]) * inverse}};
}

static Jet
widened(ShapeJet narrow)
{
	Jet jet = jet_of(JET_SHAPE, narrow.at[0], narrow.at[1], narrow.at[3]);

	jet.slope[JET_SHAPE + 1] = narrow.at[2];
	jet.bend[JET_SHAPE][JET_SHAPE + 1] = jet.bend[JET_SHAPE + 1][JET_SHAPE] = narrow.at[4];
	jet.bend[JET_SHAPE + 1][JET_SHAPE + 1] = narrow.at[5];
	return jet;
}

/*
 * At a whole b the value ends early but its derivatives go on, so these must settle too. After each
 * two terms all is divided by the newest denominator, which keeps the derivatives from cancelling.
 */
static Jet
continued_fraction(BetaShapes *beta, Tail tail, double x)
{
	const ShapeJet one = {{1}};
	ShapeJet value = one;
	ShapeJet top_before = one;
	ShapeJet bottom_before = {{0}};

	for (int n = 1; n < MOST_TERMS; n += 2)
	{
		ShapeJet odd = term_at(beta, tail, n);
		ShapeJet even = term_at(beta, tail, n + 1);
		ShapeJet last = value;
		ShapeJet bottom = one;
		double change = 0;
		double size = 0;

		advance(&top_before, &value, &odd, x);
		advance(&bottom_before, &bottom, &odd, x);
		advance(&value, &top_before, &even, x);
		advance(&bottom, &bottom_before, &even, x);
		value = quotient(&value, &bottom);
		top_before = quotient(&top_before, &bottom);
		bottom_before = quotient(&bottom_before, &bottom);

		for (int i = 1; i < 6; i++)
		{
			change += fabs(value.at[i] - last.at[i]);
			size += fabs(value.at[i]);
		}
		if (!(fabs(value.at[0] - last.at[0]) > FRACTION_TOLERANCE * value.at[0] ||
			  change > 100 * FRACTION_TOLERANCE * (size + value.at[0])))
			break;
	}
	return widened(value);
}

/*
 * The tail in which the fraction K converges, x^a y^b / (a B(a, b) K). Its logarithm has the slope
 * a K in the log odds of x, which gives the derivatives by the means.
 */
static LogTail
log_tail(BetaShapes *beta, Jet log_below, Jet log_above)
{
	double alpha = beta->shapes[0].value;
	Tail tail = exp(log_below.value) * (alpha + beta->shapes[1].value + 2) < alpha + 1 ? TAIL_LOWER
																					   : TAIL_UPPER;
	Jet log_x = tail == TAIL_LOWER ? log_below : log_above;
	Jet log_y = tail == TAIL_LOWER ? log_above : log_below;
	Jet a = beta->shapes[tail];
	Jet b = beta->shapes[1 - tail];
	double x = exp(log_x.value);
	Jet slope;
	Jet move;
	Jet result;
	double bend;

	if (log_x.value == -INFINITY)
		return (LogTail){tail, jet_constant(-INFINITY)};
	slope = jet_multiply(a, continued_fraction(beta, tail, x));
	bend = slope.value * (a.value * exp(log_y.value) - b.value * x - slope.value);
	move = jet_add(log_x, -1, log_y);
	move.value = 0;

	result = jet_add(jet_add(jet_scale(a, log_x.value), log_y.value, b), -1, beta->log_beta);
	result = jet_add(result, -1, jet_log(slope));
	return (LogTail){tail,
					 jet_add(result, 1, jet_multiply(move, jet_add(slope, 0.5 * bend, move)))};
}

/* Whether the density is so even over the interval that five points integrate it to rounding. */
static bool
is_narrow(const BetaShapes *beta, double over_below, double over_above)
{
	double rise = (beta->shapes[0].value - 1) * over_below;
	double fall = (beta->shapes[1].value - 1) * over_above;

	return over_below < 0.125 && over_above < 0.125 && fabs(rise - fall) < 0.4 &&
		   fabs(rise) * over_below + fabs(fall) * over_above < 0.1;
}

/* The logarithm of a + part * m, from ln a and m / a. */
static Jet
log_advanced(Jet log_start, Jet ratio, double part)
{
	double slope = part / (1 + part * ratio.value);

	return jet_add(log_start, 1,
				   jet_apply(ratio, log1p(part * ratio.value), slope, -slope * slope));
}

static Jet
narrow_log_mass(const BetaShapes *beta, Jet below, Jet mass, Jet above)
{
	Jet over_below = jet_exp(jet_add(mass, -1, below));
	Jet over_above = jet_exp(jet_add(mass, -1, above));
	Jet sum = jet_constant(-INFINITY);

	for (int i = 0; i < GAUSS_POINTS; i++)
	{
		Jet density = beta_log_density(beta, log_advanced(below, over_below, gauss_nodes[i]),
									   log_advanced(above, over_above, 1 - gauss_nodes[i]));

		sum = jet_log_sum(sum, jet_shift(density, log(gauss_weights[i])));
	}
	return jet_add(sum, 1, mass);
}

RowScore
beta_log_mass(BetaShapes *beta, Jet below, Jet mass, Jet above)
{
	double size = fabs(beta->log_beta.value) + beta->shapes[0].value + beta->shapes[1].value + 1;
	LogTail start;
	LogTail end;
	Jet whole;
	Jet part;
	Jet result;

	if (is_narrow(beta, exp(mass.value - below.value), exp(mass.value - above.value)))
		return (RowScore){narrow_log_mass(beta, below, mass, above), size};

	start = log_tail(beta, below, jet_log_sum(mass, above));
	end = log_tail(beta, jet_log_sum(below, mass), above);
	if (start.tail != end.tail)
	{
		whole = jet_constant(0);
		part = jet_log_sum(start.log, end.log);
	}
	else
	{
		whole = start.tail == TAIL_LOWER ? end.log : start.log;
		part = start.tail == TAIL_LOWER ? start.log : end.log;
	}
	result = jet_log_difference(whole, part);
	return (RowScore){result, (size + fabs(whole.value)) * exp(whole.value - result.value)};
}
