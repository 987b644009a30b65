/* The programs' allocation, as common/heap.h has it. It ends the program if memory runs out. */
#ifndef COMMON_MEMORY_H
#define COMMON_MEMORY_H

#include <stddef.h>

void *allocate(size_t count, size_t size);
char *copy_text(const char *text);
void *grow(void *array, size_t count, size_t size);

#endif
