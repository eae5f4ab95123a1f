#include "forecast/segment.h"

#include "math/special.h"
#include "forecast/piece.h"

/* Stands for infinity: the normal tail and density beyond it are zero in a double. */
#define EDGE 40

/* On a narrower stretch of z the closed form of the variance cancels. */
#define NARROW 0.01

double
segment_score(const Segment *segment, double x)
{
	return point_along(fraction_along(x, segment->x[0], segment->x[1]), segment->z[0],
					   segment->z[1]);
}

double
segment_point(const Segment *segment, double z)
{
	return point_along(fraction_along(z, segment->z[0], segment->z[1]), segment->x[0],
					   segment->x[1]);
}

/* dx/dz: the standard deviation of the normal distribution that the segment is part of. */
static Wide
scale_of(const Segment *segment)
{
	return wide_divide(span_of(segment->x[0], segment->x[1]),
					   wide_of(segment->z[1] - segment->z[0]));
}

Wide
segment_density(const Segment *segment, double z)
{
	return wide_divide(wide_exp(normal_log_density(z)), scale_of(segment));
}

static double
end_of(const Segment *segment, Tail tail)
{
	if (segment->open[tail])
		return tail == TAIL_LOWER ? -EDGE : EDGE;
	return segment->z[tail];
}

/* Of a standard normal variable between a and b. */
static Moments
truncated_moments(double a, double b)
{
	double width = b - a;
	double middle = 0.5 * (a + b);
	double share = middle < 0 ? normal_cdf(b) - normal_cdf(a) : normal_cdf(-a) - normal_cdf(-b);
	double at_a = exp(normal_log_density(a)) / share;
	double at_b = exp(normal_log_density(b)) / share;
	double mean = at_a - at_b;

	if (width < NARROW)
	{
		double flat = width * width / 12;

		return (Moments){middle * (1 - flat * (1 - flat * (2 + middle * middle) / 5)),
						 flat * (1 - flat * (2 + 3 * middle * middle) / 5)};
	}
	return (Moments){mean, 1 + (a - mean) * at_a - (b - mean) * at_b};
}

Moments
segment_moments(const Segment *segment)
{
	Moments z = truncated_moments(end_of(segment, TAIL_LOWER), end_of(segment, TAIL_UPPER));

	return (Moments){segment_point(segment, z.mean),
					 long_square(long_value(scale_of(segment))) * z.variance};
}

/* The integral of the squared normal CDF up to z. */
static double
square_antiderivative(double z)
{
	double cdf = normal_cdf(z);

	return cdf * (z * cdf + 2 * exp(normal_log_density(z))) - normal_cdf(M_SQRT2 * z) / ROOT_PI;
}

/* On a very short stretch the difference would cancel, and the midpoint rule is exact enough. */
static double
square_integral(double a, double b)
{
	double cdf;

	if (b - a > 1e-5)
		return fmax(0, square_antiderivative(b) - square_antiderivative(a));
	cdf = normal_cdf(0.5 * (a + b));
	return (b - a) * cdf * cdf;
}

double
segment_crps(const Segment *segment, double y)
{
	double a = end_of(segment, TAIL_LOWER);
	double b = end_of(segment, TAIL_UPPER);
	double z = segment_score(segment, y);
	double cut = fmin(fmax(z, a), b);
	double crps = wide_value(
		wide_scale(scale_of(segment), square_integral(a, cut) + square_integral(-b, -cut)));

	/* Past the edge of an open end the integrand is 1. */
	if (z != cut && segment->open[z < cut ? TAIL_LOWER : TAIL_UPPER])
		crps += fabs(y - segment_point(segment, cut));
	return crps;
}
