#include "common/problem.h"

#include <stdarg.h>
#include <string.h>

void problem_set(struct problem *problem, const char *file, size_t line, const char *format, ...)
{
    char *text = problem->text;
    va_list arguments;

    text[0] = '\0';
    if (file != NULL && line != 0) {
        snprintf(text, sizeof problem->text, "%.512s:%zu: ", file, line);
    } else if (file != NULL) {
        snprintf(text, sizeof problem->text, "%.512s: ", file);
    }
    size_t used = strlen(text);
    va_start(arguments, format);
    vsnprintf(text + used, sizeof problem->text - used, format, arguments);
    va_end(arguments);
}

size_t printable_length(const char *text)
{
    static const unsigned long least[] = {0, 0x20, 0xA0, 0x800, 0x10000};
    const unsigned char *bytes = (const unsigned char *)text;
    size_t length = bytes[0] < 0x80 ? 1 : bytes[0] < 0xE0 ? 2 : bytes[0] < 0xF0 ? 3 : 4;
    unsigned long code = length == 1 ? bytes[0] : bytes[0] & (0xFFU >> length);

    for (size_t i = 1; i < length; i++) {
        if ((bytes[i] & 0xC0) != 0x80) {
            return 0;
        }
        code = code << 6 | (bytes[i] & 0x3FU);
    }
    bool reorders = (code >= 0x2028 && code <= 0x202E) || (code >= 0x2066 && code <= 0x2069);
    bool is_character = code >= least[length] && code <= 0x10FFFF && (code >> 11) != 0x1B &&
                        (bytes[0] & 0xC0) != 0x80;
    return is_character && code != 0x7F && !reorders ? length : 0;
}

char *escape(struct heap *heap, const char *text)
{
    char *escaped = heap_allocate(heap, strlen(text) + 1, strlen("\\xNN"));

    for (char *out = escaped; *text != '\0';) {
        size_t length = printable_length(text);

        if (length == 0) {
            out += sprintf(out, "\\x%02x", (unsigned char)*text++);
        }
        for (; length != 0; length--) {
            *out++ = *text++;
        }
    }
    return escaped;
}
