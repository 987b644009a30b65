/*
 * The library's heaps. Each knows its blocks, so that a call which runs out of memory can jump back
 * to its start and free them all. Every block is wiped when it is freed, as it may hold a password.
 */
#ifndef DOMAIN_HEAP_H
#define DOMAIN_HEAP_H

#include "common/heap.h"

#include <setjmp.h>

struct heap {
    struct block *newest;
    jmp_buf *const *escape; /* where to go when memory runs out; see domain_attempt() */
};

/* Finishes and frees every block, the newest first. */
void heap_empty(struct heap *heap);
/* Gives every block of `from` to `to`, which has none. */
void heap_move(struct heap *to, struct heap *from);

#endif
