/* The one way in which the programs read files that people write. */
#ifndef COMMON_TEXT_H
#define COMMON_TEXT_H

#include "common/problem.h"

#include <stdint.h>

#define TEXT_SIZE_MAX ((size_t)1024 * 1024)

/*
 * Reads a file, or standard input for "-", as a string that the caller frees. NULL on an error.
 * UTF-16 becomes UTF-8, every kind of line end becomes "\n", and a byte-order mark is dropped.
 */
char *text_read(const char *path, struct problem *problem);

/* The same with another limit on its size, in whole MiB. */
char *text_read_up_to(const char *path, size_t limit, struct problem *problem);

/* Its two halves: reading the bytes as they are, and making text of them. */
uint8_t *bytes_read(const char *path, size_t limit, size_t *size, struct problem *problem);
char *text_decode(const uint8_t *bytes, size_t size, const char *name, struct problem *problem);

/* Cuts the next line off `*rest`, without its "#" comment and outer blanks. NULL at the end. */
char *text_next_line(char **rest);

#endif
