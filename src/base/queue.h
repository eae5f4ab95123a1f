/* Records of a fixed size in one block, oldest first: the rows of an aggregate or of its frame. */
#ifndef POOL_BASE_QUEUE_H
#define POOL_BASE_QUEUE_H

#include "base/host.h"

typedef struct Queue
{
	Arena *arena;
	size_t record_bytes; /* a multiple of a double's */
	size_t memory_limit;
	char *block;
	int64_t first; /* in records, as are the next two */
	int64_t count;
	int64_t capacity;
} Queue;

static inline Queue
queue_make(Arena *arena, size_t record_bytes, size_t memory_limit)
{
	return (Queue){arena, record_bytes, memory_limit};
}

/* From 0, the oldest. The records lie together, and a push may move them all. */
static inline void *
queue_at(const Queue *queue, int64_t position)
{
	return queue->block + (size_t) (queue->first + position) * queue->record_bytes;
}

static inline size_t
queue_bytes(const Queue *queue)
{
	return (size_t) queue->count * queue->record_bytes;
}

/* Room for a new last record. Outgrowing the memory limit is an error. */
extern void *queue_push(Queue *queue);

static inline void
queue_drop_oldest(Queue *queue)
{
	queue->first++;
	queue->count--;
}

#endif
