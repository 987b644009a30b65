#include "domain/heap.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

struct block {
    struct block *older;
    struct block **link; /* the pointer to this block, in the next newer one or in the heap */
    void (*finish)(void *block);
    size_t size;
    long double data[]; /* aligned for anything */
};

static struct block *block_of(void *data)
{
    return (void *)((char *)data - offsetof(struct block, data));
}

void heap_exhausted(struct heap *heap)
{
    longjmp(**heap->escape, 1);
}

void *heap_hold(struct heap *heap, size_t size, void (*finish)(void *block))
{
    struct block *block = size <= PTRDIFF_MAX ? calloc(1, sizeof *block + size) : NULL;

    if (block == NULL) {
        heap_exhausted(heap);
    }
    block->older = heap->newest;
    block->link = &heap->newest;
    block->finish = finish;
    block->size = size;
    if (block->older != NULL) {
        block->older->link = &block->older;
    }
    heap->newest = block;
    return block->data;
}

void *heap_allocate(struct heap *heap, size_t count, size_t size)
{
    return heap_hold(heap, count <= SIZE_MAX / size ? count * size : SIZE_MAX, NULL);
}

void *heap_grow(struct heap *heap, void *array, size_t count, size_t size)
{
    if (array != NULL && count < block_of(array)->size / size) {
        memset((char *)array + count * size, 0, size);
        return array;
    }
    void *larger = heap_allocate(heap, count != 0 ? 2 * count : 1, size);
    if (array != NULL) {
        memcpy(larger, array, count * size);
    }
    heap_release(array);
    return larger;
}

char *heap_copy(struct heap *heap, const char *text)
{
    return memcpy(heap_allocate(heap, strlen(text) + 1, 1), text, strlen(text) + 1);
}

void heap_release(void *block)
{
    if (block == NULL) {
        return;
    }
    struct block *whole = block_of(block);
    *whole->link = whole->older;
    if (whole->older != NULL) {
        whole->older->link = whole->link;
    }
    explicit_bzero(block, whole->size);
    free(whole);
}

void heap_empty(struct heap *heap)
{
    for (struct block *block = heap->newest, *older = NULL; block != NULL; block = older) {
        older = block->older;
        if (block->finish != NULL) {
            block->finish(block->data);
        }
        heap_release(block->data);
    }
}

void heap_move(struct heap *to, struct heap *from)
{
    to->newest = from->newest;
    from->newest = NULL;
    if (to->newest != NULL) {
        to->newest->link = &to->newest;
    }
}
