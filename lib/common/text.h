/* The one way to read files that people write. */
#ifndef COMMON_TEXT_H
#define COMMON_TEXT_H

#include "common/problem.h"

#include <stdint.h>

#define TEXT_SIZE_MAX ((size_t)1024 * 1024)

/*
 * Reads a file of at most `limit` bytes, in whole MiB, or standard input for "-". NULL on an error.
 * UTF-16 becomes UTF-8, every kind of line end becomes "\n", and a byte-order mark is dropped.
 */
char *text_read(struct heap *heap, const char *path, size_t limit, struct problem *problem);

/* Its two halves: reading the bytes as they are, with a NUL after them, and making text of them. */
uint8_t *bytes_read(struct heap *heap, const char *path, size_t limit, size_t *size,
                    struct problem *problem);
char *text_decode(struct heap *heap, const uint8_t *bytes, size_t size, const char *name,
                  struct problem *problem);
/* False, with the reason, if a file of this size is over the limit. */
bool check_file_size(const char *name, size_t size, size_t limit, struct problem *problem);

/* Cuts the next line off `*rest`, without its "#" comment and outer blanks. NULL at the end. */
char *text_next_line(char **rest);

#endif
