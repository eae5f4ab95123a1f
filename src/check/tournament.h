/* The scores of models on tasks, of which each model may have missed some. */
#ifndef POOL_CHECK_TOURNAMENT_H
#define POOL_CHECK_TOURNAMENT_H

#include "check/dictionary.h"

/* The table of sums for all pairs then takes 200 MB. */
#define MAX_MODELS 5000

typedef struct TaskScore
{
	int model;
	int task;
	double score;
} TaskScore;

typedef struct Tournament
{
	Dictionary models;
	Dictionary tasks;
	TaskScore *scores;
	int count;
	int capacity;
} Tournament;

extern Tournament *tournament_create(Arena *arena);

/* The model and the task are numbers from the tournament's dictionaries. */
extern void tournament_add(Tournament *tournament, TaskScore score);
extern void tournament_merge(Tournament *tournament, const Tournament *other);

extern void tournament_to_wire(ByteBuffer *out, const Tournament *tournament);
extern Tournament *tournament_from_wire(Wire *in);

typedef struct Skill
{
	const char *model;
	int n;
	double relative_skill; /* NaN where ratios of zero and infinity meet */
} Skill;

/* One for each model, in byte order. */
extern Skill *relative_skills(const Tournament *tournament);

#endif
