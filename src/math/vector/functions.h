/* The functions of simd.h, written once for any width of vector. */
#include <float.h>

#include "base/host.h"
#include "math/special.h"
#include "math/vector/coefficients.h"
#include "math/vector/vector.h"

/* Added to a double of moderate size, it leaves the nearest integer in the low bits. */
#define ROUNDER 0x1.8p52

/* ln 2, of which the first part has so few bits that its multiples are exact. */
#define LN2_HIGH 0x1.62e42feep-1
#define LN2_LOW 0x1.a39ef35793c76p-33

#define MANTISSA_BITS 52
#define EXPONENT_BIAS 1023

#define LEAST_EXPONENT (-707.0)
#define LARGEST_EXPONENT 709.79
#define LARGEST_SCORE 37.2

/* The fractions' numerators and denominators are rescaled after so many terms. */
#define TERMS_IN_RANGE 32

#define INLINE TARGET static inline __attribute__((always_inline))
/* NOLINTBEGIN(bugprone-macro-parentheses) */
#define FOR_EACH_VECTOR(i, count)                                                                  \
	for (int i = 0, left = (count); left > 0; i += LANES, left -= LANES)
/* NOLINTEND(bugprone-macro-parentheses) */

/* Horner's rule in x^2 for the even and the odd terms, so that two chains run side by side. */
#define POLYNOMIAL(terms, x) polynomial(terms, COUNT_OF(terms), x)
INLINE Vector
polynomial(const double *terms, int count, Vector x)
{
	Vector square = x * x;
	Vector sums[2] = {splat(terms[(count - 1) / 2 * 2]), splat(terms[count / 2 * 2 - 1])};

#pragma GCC unroll 16
	for (int j = count - 3; j >= 0; j--)
		sums[j % 2] = sums[j % 2] * square + terms[j];
	return sums[0] + x * sums[1];
}

/* exp(x) = 2 half_power exp(r), with a small r. The halving keeps the power finite. */
INLINE Vector
exp_reduced(Vector x, Vector *half_power)
{
	Vector rounded = x * M_LOG2E + ROUNDER;
	Vector k = rounded - ROUNDER;

	*half_power = (Vector) (((Bits) rounded + (EXPONENT_BIAS - 1)) << MANTISSA_BITS);
	return x - k * LN2_HIGH - k * LN2_LOW;
}

INLINE Vector
small_expm1(Vector r)
{
	return r + r * r * POLYNOMIAL(exp_terms, r);
}

/* exp(x) = 2 half_power (1 + rest), for any x. */
INLINE Vector
exp_parts(Vector x, Vector *half_power)
{
	Vector bounded = LESSER(splat(LARGEST_EXPONENT), GREATER(splat(LEAST_EXPONENT), x));
	Vector r = exp_reduced(bounded, half_power);

	*half_power = choose(x < LEAST_EXPONENT, splat(0), *half_power);
	return small_expm1(r);
}

INLINE Vector
exp_of(Vector x)
{
	Vector half_power;
	Vector rest = exp_parts(x, &half_power);

	return (2 + (rest + rest)) * half_power;
}

/* With x = 2^k (1 + f) and s = f / (2 + f), ln(1 + f) = 2 atanh(s), and 2 s = f - s f. */
INLINE Vector
log_of(Vector x)
{
	Mask tiny = x < DBL_MIN;
	Bits bits = (Bits) choose(tiny, x * 0x1p54, x);
	Bits biased = (bits + ((Bits) splat(1) - (Bits) splat(M_SQRT1_2))) >> MANTISSA_BITS;
	Vector k = (Vector) (biased | (Bits) splat(0x1p52)) -
			   choose(tiny, splat(0x1p52 + EXPONENT_BIAS + 54), splat(0x1p52 + EXPONENT_BIAS));
	Vector f = (Vector) (bits - ((biased - EXPONENT_BIAS) << MANTISSA_BITS)) - 1;
	Vector s = f / (2 + f);
	Vector square = s * s;
	Vector result =
		k * LN2_HIGH + (f - (s * (f - square * POLYNOMIAL(log_terms, square)) - k * LN2_LOW));

	result = choose(x > 0, result, choose(x == 0, splat(-INFINITY), splat(NAN)));
	return choose(x == INFINITY, x, result);
}

TARGET static void
exponentials(double *out, const double *x, int count)
{
	FOR_EACH_VECTOR (i, count)
		store_some(out + i, left, exp_of(load_some(x + i, left)));
}

TARGET static void
logarithms(double *out, const double *x, int count)
{
	FOR_EACH_VECTOR (i, count)
		store_some(out + i, left, log_of(load_some(x + i, left)));
}

/* Each vector walks over the strokes that its points span, from where the one before ended. */
TARGET static void
polyline(double *values, double *slopes, const double *x, int count, const Polyline *line)
{
	const Stroke *stroke = line->strokes;

	for (int left = line->count; left > 1; left -= left / 2)
		stroke += stroke[left / 2].start <= x[0] ? left / 2 : 0;
	FOR_EACH_VECTOR (i, count)
	{
		Vector at = load_some_or(x + i, left, x[i]);
		Vector value;
		Vector slope;

		while (ANY_BELOW(at, splat(stroke->start)))
			stroke--;
		slope = splat(stroke->slope);
		value = stroke->at + (at - stroke->from) * slope;
		while (ANY_FROM(at, splat(stroke[1].start)))
		{
			Mask is_in = at >= (++stroke)->start;

			slope = choose(is_in, splat(stroke->slope), slope);
			value = choose(is_in, stroke->at + (at - stroke->from) * stroke->slope, value);
		}
		store(values + i, value);
		store(slopes + i, slope);
	}
}

TARGET static bool
all_within(const double *x, int count, double lower, double upper)
{
	FOR_EACH_VECTOR (i, count)
	{
		Vector at = load_some_or(x + i, left, x[i]);

		if (ANY_BELOW(at, splat(lower)) || ANY_FROM(at, splat(upper)))
			return false;
	}
	return true;
}

/* Readings have room for whole vectors. */
INLINE void
store_readings(Readings *out, int i, Mask is_upper, Vector tail, Vector density)
{
	store(out->below + i, choose(is_upper, 1 - tail, tail));
	store(out->above + i, choose(is_upper, tail, 1 - tail));
	store(out->density + i, density);
}

/* In short loops, since a processor cannot overlap the turns of one long one. */
TARGET static void
normal(Readings *out, const double *x, int count, double mean, double rate)
{
	_Alignas(64) double scores[MAX_READINGS];
	_Alignas(64) double ratios[MAX_READINGS];
	_Alignas(64) double falls[MAX_READINGS];
	_Alignas(64) double half_powers[MAX_READINGS];

	FOR_EACH_VECTOR (i, count)
	{
		Vector z = (load_some(x + i, left) - mean) * rate;
		Vector distance = LESSER(magnitude(z), splat(LARGEST_SCORE));
		Vector half_power;

		store(scores + i, z);
		store(ratios + i, distance);
		store(falls + i, exp_reduced(-0.5 * distance * distance, &half_power));
		store(half_powers + i, choose(distance < LARGEST_SCORE, half_power, splat(0)));
	}
	FOR_EACH_VECTOR (i, count)
	{
		Vector distance = load(ratios + i);

		store(ratios + i, POLYNOMIAL(tail_top, distance) / POLYNOMIAL(tail_bottom, distance));
	}
	FOR_EACH_VECTOR (i, count)
	{
		Vector rest = small_expm1(load(falls + i));

		store(falls + i, (2 + (rest + rest)) * load(half_powers + i));
	}
	FOR_EACH_VECTOR (i, count)
	{
		Vector fall = load(falls + i);

		store_readings(out, i, load(scores + i) > 0, fall * load(ratios + i),
					   fall * (rate * (M_SQRT1_2 / ROOT_PI)));
	}
}

TARGET static void
logistic(Readings *out, const double *x, int count, double mean, double rate)
{
	FOR_EACH_VECTOR (i, count)
	{
		Vector z = (load_some(x + i, left) - mean) * rate;
		Vector odds = exp_of(-magnitude(z));
		Vector tail = odds / (1 + odds);

		store_readings(out, i, z > 0, tail, tail * (1 - tail) * rate);
	}
}

TARGET static void
normal_scores(double *z, const Readings *at, int count)
{
	FOR_EACH_VECTOR (i, count)
	{
		Vector below = load_some(at->below + i, left);
		Vector above = load_some(at->above + i, left);
		Vector t = ROOT(-2 * log_of(LESSER(below, above)));
		Vector distance = t - POLYNOMIAL(score_top, t - 1) / POLYNOMIAL(score_bottom, t - 1);

		store_some(z + i, left, choose(above < below, distance, -distance));
	}
}

TARGET static void
exponential(Readings *out, const double *t, int count)
{
	FOR_EACH_VECTOR (i, count)
	{
		Vector half_power;
		Vector rest = exp_parts(-load_some(t + i, left), &half_power);
		Vector power = half_power + half_power;

		store(out->below + i, (1 - power) - power * rest);
		store(out->above + i, power * (1 + rest));
		store(out->density + i, power * (1 + rest));
	}
}

/* From the last term back, as a ratio of two sums, which spares all but a few divisions. */
INLINE Vector
fraction_of(const Fraction *fraction, Mask is_upper, Vector t)
{
	Vector ratio = splat(1);

	for (int n = fraction->n_terms - 1; n >= 0;)
	{
		Vector last = splat(1);

		for (int end = n < TERMS_IN_RANGE ? -1 : n - TERMS_IN_RANGE; n > end; n--)
		{
			const double *term = fraction->terms[n];
			Vector next = last + choose(is_upper, splat(term[1]), splat(term[0])) * t * ratio;

			ratio = last;
			last = next;
		}
		ratio /= last;
	}
	return ratio;
}

TARGET static void
incomplete_gamma(Readings *out, const double *x, int count, const Fraction *shape)
{
	double a = shape->a;

	FOR_EACH_VECTOR (i, count)
	{
		Vector at = GREATER(load_some(x + i, left), splat(0));
		Mask is_upper = at > shape->border;
		Vector unit = choose(is_upper, 1 / at, splat(1 / a));
		Vector term = exp_of(a * log_of(at / a) + (a - at) + shape->log_factor);
		Vector value = fraction_of(shape, is_upper, choose(is_upper, unit, at));

		store_readings(out, i, is_upper, term * unit * value, term);
	}
}

TARGET static void
incomplete_beta(Readings *out, const double *x, const double *y, int count, const Fraction *shapes)
{
	FOR_EACH_VECTOR (i, count)
	{
		Vector at = load_some(x + i, left);
		Vector rest = load_some(y + i, left);
		Mask is_upper = at > shapes->border;
		Vector unit = choose(is_upper, splat(1 / shapes->b), splat(1 / shapes->a));
		Vector term =
			exp_of(shapes->a * log_of(at) + shapes->b * log_of(rest) + shapes->log_factor);
		Vector value = fraction_of(shapes, is_upper, choose(is_upper, rest, at));

		store_readings(out, i, is_upper, term * unit * value, term);
	}
}

TARGET static void
mix(Readings *sum, const Readings *part, int count, double share)
{
	FOR_EACH_VECTOR (i, count)
	{
		store(sum->below + i, load(sum->below + i) + share * load(part->below + i));
		store(sum->above + i, load(sum->above + i) + share * load(part->above + i));
		store(sum->density + i, load(sum->density + i) + share * load(part->density + i));
	}
}

TARGET static double
dot_product(const double *a, const double *b, int count)
{
	Vector sums[4] = {0};
	int done = 0;

	for (; done + 4 * LANES <= count; done += 4 * LANES)
#pragma GCC unroll 4
		for (int j = 0; j < 4; j++)
			sums[j] = MULTIPLY_ADD(load(a + done + j * LANES), load(b + done + j * LANES), sums[j]);
	FOR_EACH_VECTOR (i, count - done)
		sums[0] = MULTIPLY_ADD(load_some_or(a + done + i, left, 0),
							   load_some_or(b + done + i, left, 0), sums[0]);
	return total((sums[0] + sums[1]) + (sums[2] + sums[3]));
}

TARGET static void
add_scaled(double *sum, const double *term, double factor, int count)
{
	FOR_EACH_VECTOR (i, count)
		store_some(sum + i, left,
				   load_some_or(sum + i, left, 0) + factor * load_some_or(term + i, left, 0));
}

#define PANEL_VECTORS (PANEL_WIDTH / LANES)

/* Two rows at a time share their loads. An odd last row is its own partner. */
TARGET static void
solve_lower(const double *lower, int pitch, int count, double *panel)
{
	for (int i = 0; i < count; i += 2)
	{
		bool is_pair = i + 1 < count;
		const double *first = lower + i * pitch;
		const double *second = first + is_pair * pitch;
		Vector sums[2][PANEL_VECTORS] = {0};

		for (int k = 0; k < i; k++)
		{
#pragma GCC unroll 8
			for (int j = 0; j < PANEL_VECTORS; j++)
			{
				Vector solved = load(panel + k * PANEL_WIDTH + j * LANES);

				sums[0][j] = MULTIPLY_ADD(splat(first[k]), solved, sums[0][j]);
				sums[1][j] = MULTIPLY_ADD(splat(second[k]), solved, sums[1][j]);
			}
		}
#pragma GCC unroll 8
		for (int j = 0; j < PANEL_VECTORS; j++)
		{
			double *place = panel + i * PANEL_WIDTH + j * LANES;
			Vector solved = (load(place) - sums[0][j]) / first[i];

			store(place, solved);
			if (is_pair)
				store(place + PANEL_WIDTH,
					  (load(place + PANEL_WIDTH) - sums[1][j] - second[i] * solved) /
						  second[i + 1]);
		}
	}
}

TARGET static void
combine(double *out, const double *columns, const double *weights, int n_columns, int length)
{
	for (int i = 0; i < length; i += 4 * LANES)
	{
		Vector sums[4] = {0};

		for (int column = 0; column < n_columns; column++)
		{
#pragma GCC unroll 4
			for (int j = 0; j < 4; j++)
				sums[j] = MULTIPLY_ADD(load(columns + column * length + i + j * LANES),
									   splat(weights[column]), sums[j]);
		}
#pragma GCC unroll 4
		for (int j = 0; j < 4; j++)
			store(out + i + j * LANES, sums[j]);
	}
}

const VectorFunctions FUNCTIONS = {
	.exp = exponentials,
	.log = logarithms,
	.polyline = polyline,
	.all_within = all_within,
	.normal = normal,
	.logistic = logistic,
	.normal_scores = normal_scores,
	.exponential = exponential,
	.gamma = incomplete_gamma,
	.beta = incomplete_beta,
	.mix = mix,
	.dot = dot_product,
	.combine = combine,
	.add_multiple = add_scaled,
	.solve_lower = solve_lower,
};
