#include "check/dictionary.h"

#include <string.h>

#define FIRST_CAPACITY 4

/* FNV-1a, whose high half is mixed best. */
static uint32_t
hash_of(const char *text, size_t length)
{
	uint64_t hash = UINT64_C(0xcbf29ce484222325);

	for (size_t i = 0; i < length; i++)
		hash = (hash ^ (unsigned char) text[i]) * UINT64_C(0x100000001b3);
	return (hash * UINT64_C(0x9e3779b97f4a7c15)) >> 32;
}

/* The slot that holds the word, or the empty one where it belongs. */
static int *
slot_of(const Dictionary *dictionary, Word word)
{
	uint32_t mask = 2 * dictionary->capacity - 1;

	for (uint32_t at = word.hash;; at++)
	{
		int *slot = &dictionary->slots[at & mask];
		const Word *found;

		if (*slot == 0)
			return slot;
		found = &dictionary->words[*slot - 1];
		if (found->hash == word.hash && found->length == word.length &&
			memcmp(found->text, word.text, word.length) == 0)
			return slot;
	}
}

static void
build_slots(Dictionary *dictionary)
{
	size_t bytes = 2 * sizeof(int) * dictionary->capacity;

	release(dictionary->slots);
	dictionary->slots = memset(allocate_in(dictionary->arena, bytes), 0, bytes);
	for (int i = 0; i < dictionary->count; i++)
	{
		*slot_of(dictionary, dictionary->words[i]) = i + 1;
		check_interrupts_at(i);
	}
}

Dictionary
dictionary_create(Arena *arena)
{
	Dictionary dictionary = {arena, allocate_in(arena, FIRST_CAPACITY * sizeof(Word)),
							 .capacity = FIRST_CAPACITY};

	build_slots(&dictionary);
	return dictionary;
}

int
dictionary_number(Dictionary *dictionary, const char *text, size_t length)
{
	Word word = {text, length, hash_of(text, length)};
	int known = *slot_of(dictionary, word);
	char *copy;

	if (known > 0)
		return known - 1;
	if (dictionary->count == dictionary->capacity)
	{
		dictionary->words = reallocate(dictionary->words, 2 * sizeof(Word) * dictionary->capacity);
		dictionary->capacity *= 2;
		build_slots(dictionary);
	}
	copy = memcpy(allocate_in(dictionary->arena, length + 1), text, length);
	copy[length] = '\0';
	word.text = copy;
	*slot_of(dictionary, word) = dictionary->count + 1;
	dictionary->words[dictionary->count] = word;
	return dictionary->count++;
}

int *
dictionary_merge(Dictionary *dictionary, const Dictionary *other)
{
	int *numbers = allocate(other->count * sizeof(int));

	for (int i = 0; i < other->count; i++)
	{
		numbers[i] = dictionary_number(dictionary, other->words[i].text, other->words[i].length);
		check_interrupts_at(i);
	}
	return numbers;
}

void
dictionary_to_wire(ByteBuffer *out, const Dictionary *dictionary)
{
	wire_put_uint32(out, dictionary->count);
	for (int i = 0; i < dictionary->count; i++)
	{
		wire_put_uint32(out, dictionary->words[i].length);
		buffer_add_bytes(out, dictionary->words[i].text, dictionary->words[i].length);
		check_interrupts_at(i);
	}
}

Dictionary
dictionary_from_wire(Wire *in)
{
	Dictionary dictionary = dictionary_create(NULL);
	int count = wire_get_count(in, sizeof(uint32_t));

	for (int i = 0; i < count; i++)
	{
		int length = wire_get_count(in, 1);
		const char *text = wire_get_bytes(in, length);

		if (memchr(text, '\0', length) != NULL || dictionary_number(&dictionary, text, length) != i)
			wire_fail(in, format_text("Name %d is repeated or holds a zero byte.", i + 1));
		check_interrupts_at(i);
	}
	return dictionary;
}
