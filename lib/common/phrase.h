/* Text that grows. */
#ifndef COMMON_PHRASE_H
#define COMMON_PHRASE_H

#include "common/problem.h"

#include <stdarg.h>

/* With only its heap set it is empty, and `text` is NULL. Release `text`. */
struct phrase {
    struct heap *heap;
    char *text;
    size_t length;
    size_t room;
};

void phrase_add(struct phrase *phrase, const char *format, ...) PRINTF_LIKE(2, 3);
void phrase_add_list(struct phrase *phrase, const char *format, va_list arguments)
    PRINTF_LIKE(2, 0);
/* Adds `separator` unless the phrase is still empty. */
void phrase_part(struct phrase *phrase, const char *separator);
/* "s" unless there is one. */
const char *plural(size_t count);

#endif
