#include "common/memory.h"

#include "common/heap.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void heap_exhausted(struct heap *heap)
{
    (void)heap;
    fputs("out of memory\n", stderr);
    exit(1);
}

static void *checked(void *memory)
{
    if (memory == NULL) {
        heap_exhausted(NULL);
    }
    return memory;
}

void *allocate(size_t count, size_t size)
{
    return checked(calloc(count != 0 ? count : 1, size));
}

char *copy_text(const char *text)
{
    return checked(strdup(text));
}

void *grow(void *array, size_t count, size_t size)
{
    if ((count & (count - 1)) == 0) { /* full at 0 and at each power of two */
        array = checked(realloc(array, (count != 0 ? 2 * count : 1) * size));
    }
    memset((char *)array + count * size, 0, size);
    return array;
}

void *heap_allocate(struct heap *heap, size_t count, size_t size)
{
    (void)heap;
    return allocate(count, size);
}

void *heap_hold(struct heap *heap, size_t size, void (*finish)(void *block))
{
    (void)finish;
    return heap_allocate(heap, 1, size);
}

void *heap_grow(struct heap *heap, void *array, size_t count, size_t size)
{
    (void)heap;
    return grow(array, count, size);
}

char *heap_copy(struct heap *heap, const char *text)
{
    (void)heap;
    return copy_text(text);
}

void heap_release(void *block)
{
    free(block);
}
