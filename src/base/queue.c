#include "base/queue.h"

#include <string.h>

/* Small, since there may be a million groups. */
#define FIRST_CAPACITY 8

/* Leaves at least as much room as it moves, unless the limit forbids, so a push costs O(1). */
static void
make_room(Queue *queue)
{
	size_t limit = queue->memory_limit < MAX_VALUE_BYTES ? queue->memory_limit : MAX_VALUE_BYTES;
	int64_t most = (int64_t) (limit / queue->record_bytes);
	int64_t wanted = queue->count > 0 ? 2 * queue->count : FIRST_CAPACITY;

	if (queue->count >= most && queue->memory_limit > MAX_VALUE_BYTES + 1)
		fail(FAIL_LIMIT, "the rows of this fit would take more than 1 GB");
	if (queue->count >= most)
		fail_with(FAIL_MEMORY_SETTING,
				  format_text("The limit is %zu kB, and the fit has %lld rows so far.",
							  queue->memory_limit / 1024, (long long) queue->count),
				  "Raise pool.max_fit_memory, or fit to fewer rows. pool_fit_table has no such "
				  "limit, but fits only pools.",
				  "the fit needs more memory than pool.max_fit_memory allows");

	if (queue->first > 0)
		memmove(queue->block, queue_at(queue, 0), queue_bytes(queue));
	queue->first = 0;

	if (wanted > most)
		wanted = most;
	if (wanted > queue->capacity)
	{
		size_t bytes = (size_t) wanted * queue->record_bytes;

		queue->block = queue->block != NULL ? reallocate(queue->block, bytes)
											: allocate_in(queue->arena, bytes);
		queue->capacity = wanted;
	}
}

void *
queue_push(Queue *queue)
{
	if (queue->first + queue->count == queue->capacity)
		make_room(queue);
	return queue_at(queue, queue->count++);
}
