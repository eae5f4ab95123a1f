/* Gives each distinct text a number, from 0 in order of arrival. Texts are equal by their bytes. */
#ifndef POOL_CHECK_DICTIONARY_H
#define POOL_CHECK_DICTIONARY_H

#include "base/wire.h"

typedef struct Word
{
	const char *text; /* terminated */
	uint32_t length;
	uint32_t hash;
} Word;

typedef struct Dictionary
{
	Arena *arena;
	Word *words;
	int count;
	int capacity; /* a power of two */
	int *slots;   /* twice as many, each a word's number plus one, or zero */
} Dictionary;

extern Dictionary dictionary_create(Arena *arena);

/* Adds the text if it is new. It need not be terminated. */
extern int dictionary_number(Dictionary *dictionary, const char *text, size_t length);

/* Adds the other's words, and returns their numbers here. */
extern int *dictionary_merge(Dictionary *dictionary, const Dictionary *other);

/* The bytes go as they are: a parallel worker and its leader share an encoding. */
extern void dictionary_to_wire(ByteBuffer *out, const Dictionary *dictionary);
extern Dictionary dictionary_from_wire(Wire *in);

#endif
