#include "common/phrase.h"

#include <string.h>

void phrase_add_list(struct phrase *phrase, const char *format, va_list arguments)
{
    va_list again;

    va_copy(again, arguments);
    size_t added = (size_t)vsnprintf(NULL, 0, format, again);
    va_end(again);
    if (phrase->length + added >= phrase->room) {
        size_t room = 2 * (phrase->length + added) + 1;
        char *text = heap_allocate(phrase->heap, room, 1);

        if (phrase->text != NULL) {
            memcpy(text, phrase->text, phrase->length);
        }
        heap_release(phrase->text);
        phrase->text = text;
        phrase->room = room;
    }
    vsnprintf(&phrase->text[phrase->length], added + 1, format, arguments);
    phrase->length += added;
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
