#include "methods/dress/moving_regression.h"

MovingRegression
moving_regression_make(Arena *arena, size_t memory_limit)
{
	return (MovingRegression){queue_make(arena, sizeof(Regression), memory_limit)};
}

void
moving_regression_add(MovingRegression *moving, double x, double y)
{
	Regression *point = queue_push(&moving->points);

	*point = (Regression){0};
	regression_add(point, x, y, 1);
	regression_merge(&moving->new_part, point);
}

void
moving_regression_drop_oldest(MovingRegression *moving)
{
	Queue *points = &moving->points;

	if (moving->n_old == 0)
	{
		for (int64_t i = points->count - 2; i > 0; i--)
		{
			check_interrupts_at(i);
			regression_merge(queue_at(points, i), queue_at(points, i + 1));
		}
		moving->n_old = points->count;
		moving->new_part = (Regression){0};
	}
	queue_drop_oldest(points);
	moving->n_old--;
}

Regression
moving_regression_total(const MovingRegression *moving)
{
	Regression total = moving->new_part;

	if (moving->n_old > 0)
		regression_merge(&total, queue_at(&moving->points, 0));
	return total;
}
