/* Writing lines for people: 100 columns wide, and in colour where that is wanted. */
#ifndef TOOL_REPORT_PAGE_H
#define TOOL_REPORT_PAGE_H

#include "common/phrase.h"

#define PAGE_COLUMNS 100U

struct page {
    FILE *out;
    bool colour;
    bool verbose;
};

enum style {
    STYLE_PLAIN,
    STYLE_HEADING,
    STYLE_GAIN,
    STYLE_LOSS,
    STYLE_WARNING
};

/* One line. If it is too long it is folded, after a clause if possible, with a hanging indent. */
void page_line(const struct page *page, enum style style, const char *format, ...)
    PRINTF_LIKE(3, 4);
/* The same for a phrase, which it empties. One that is empty gives no line. */
void page_phrase(const struct page *page, enum style style, const char *indent,
                 struct phrase *phrase);
void page_gap(const struct page *page);

/* How many columns UTF-8 text takes, at one for each character. */
size_t text_width(const char *text);

#endif
