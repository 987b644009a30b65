#include "common/phrase.h"

#include <stdlib.h>
#include <string.h>

void phrase_add_list(struct phrase *phrase, const char *format, va_list arguments)
{
    va_list again;

    va_copy(again, arguments);
    size_t added = (size_t)vsnprintf(NULL, 0, format, again);
    va_end(again);
    char *text = allocate(phrase->length + added + 1, 1);
    if (phrase->text != NULL) {
        memcpy(text, phrase->text, phrase->length);
    }
    vsnprintf(&text[phrase->length], added + 1, format, arguments);
    free(phrase->text);
    *phrase = (struct phrase){text, phrase->length + added};
}

void phrase_add(struct phrase *phrase, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    phrase_add_list(phrase, format, arguments);
    va_end(arguments);
}

void phrase_part(struct phrase *phrase, const char *separator)
{
    if (phrase->length != 0) {
        phrase_add(phrase, "%s", separator);
    }
}

const char *plural(size_t count)
{
    return count != 1 ? "s" : "";
}
