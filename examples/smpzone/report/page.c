#include "report/page.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#define HANG 4U

static bool starts_a_character(char byte)
{
    return ((unsigned char)byte & 0xC0U) != 0x80U;
}

size_t text_width(const char *text)
{
    size_t width = 0;

    for (; *text != '\0'; text++) {
        width += starts_a_character(*text);
    }
    return width;
}

/*
 * How good a place to fold it is before `at`, if so much of the line would be filled. 0 is none. A
 * list of numbers has no blanks, and is folded after a comma.
 */
static unsigned fold_merit(const char *at, size_t percent)
{
    if (at[0] != ' ') {
        return at[-1] == ',';
    }
    if (at[-1] == ';' && percent >= 50) {
        return 4;
    }
    return (at[-1] == ',' || at[-1] == ':') && percent >= 80 ? 3 : 2;
}

/* The bytes of `text` to put in `room` columns. The best place in the last half of those wins. */
static size_t find_fold(const char *text, size_t room)
{
    size_t best = 0;
    unsigned best_merit = 0;
    size_t width = 0;
    size_t at = 0;

    for (; text[at] != '\0' && (width <= room || best == 0);
         width += starts_a_character(text[at++])) {
        unsigned merit = at != 0 ? fold_merit(&text[at], 100 * width / room) : 0;

        if (merit != 0 && merit >= best_merit) {
            best = at;
            best_merit = width >= room / 2 ? merit : 0;
        }
    }
    return width <= room || best == 0 ? at : best;
}

static void fold(const struct page *page, enum style style, const char *text)
{
    static const char *const colours[] = {"", "\033[1m", "\033[32m", "\033[31m", "\033[33m"};
    bool coloured = page->colour && style != STYLE_PLAIN;
    size_t indent = strspn(text, " ");
    size_t hang = (indent < PAGE_COLUMNS / 2 ? indent : 0) + HANG;

    for (text += indent; *text != '\0'; indent = hang) {
        size_t length = find_fold(text, indent < PAGE_COLUMNS ? PAGE_COLUMNS - indent : 1);

        fprintf(page->out, "%*s%s%.*s%s\n", (int)indent, "", coloured ? colours[style] : "",
                (int)length, text, coloured ? "\033[0m" : "");
        text += length + strspn(&text[length], " ");
    }
}

void page_line(const struct page *page, enum style style, const char *format, ...)
{
    struct phrase line = {0};
    va_list arguments;

    va_start(arguments, format);
    phrase_add_list(&line, format, arguments);
    va_end(arguments);
    fold(page, style, line.text);
    free(line.text);
}

void page_phrase(const struct page *page, enum style style, const char *indent,
                 struct phrase *phrase)
{
    if (phrase->length != 0) {
        page_line(page, style, "%s%s", indent, phrase->text);
    }
    free(phrase->text);
    *phrase = (struct phrase){0};
}

void page_gap(const struct page *page)
{
    fputc('\n', page->out);
}
