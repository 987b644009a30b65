/*
 * Allocation that does not return if it fails. The library and the programs each define these
 * functions: lib/domain/heap.c gives up the call that is under way, and examples/common/memory.c
 * ends the program. The programs pass NULL for the heap, and may use free().
 */
#ifndef COMMON_HEAP_H
#define COMMON_HEAP_H

#include <stddef.h>

struct heap;

/* New memory is zeroed. */
void *heap_allocate(struct heap *heap, size_t count, size_t size);
/* For a block that is to hold what is not the heap's: `finish` frees that if the call is given up.
 */
void *heap_hold(struct heap *heap, size_t size, void (*finish)(void *block));
/* Makes room for element `count` of an array that was NULL at count 0, and only grown by this. */
void *heap_grow(struct heap *heap, void *array, size_t count, size_t size);
char *heap_copy(struct heap *heap, const char *text);
/* `block` may be NULL. Its `finish` is not called. */
void heap_release(void *block);
/* For when another library has run out of memory. */
__attribute__((noreturn)) void heap_exhausted(struct heap *heap);

#endif
