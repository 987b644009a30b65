#include "common/notation.h"

#include <string.h>
#include <strings.h>

#define BLANKS " \t"

int hex_digit(char character)
{
    if (character >= '0' && character <= '9') {
        return character - '0';
    }
    character = (char)(character | 0x20); /* lower case */
    return character >= 'a' && character <= 'f' ? character - 'a' + 10 : -1;
}

/* Reads digits and moves past them. False if there are none, or the value is over `most`. */
static bool take_digits(const char **text, unsigned base, uint64_t most, uint64_t *number)
{
    const char *start = *text;

    *number = 0;
    for (int digit; (digit = hex_digit(**text)) >= 0 && (unsigned)digit < base; ++*text) {
        if ((unsigned)digit > most || *number > (most - (unsigned)digit) / base) {
            return false;
        }
        *number = *number * base + (unsigned)digit;
    }
    return *text != start;
}

static bool take_hex_prefix(const char **text)
{
    bool found = (*text)[0] == '0' && ((*text)[1] == 'x' || (*text)[1] == 'X');

    *text += found ? 2 : 0;
    return found;
}

static bool take_number(const char **text, uint64_t most, uint64_t *number)
{
    unsigned base = take_hex_prefix(text) ? 16 : 10;

    return take_digits(text, base, most, number);
}

bool parse_number(const char *text, uint64_t most, uint64_t *number)
{
    return take_number(&text, most, number) && *text == '\0';
}

bool parse_address(const char *text, uint64_t *address)
{
    unsigned digits = 0;
    bool grouped = false;

    text += strspn(text, BLANKS);
    text += strncasecmp(text, "naa.", strlen("naa.")) == 0 ? strlen("naa.") : 0;
    bool prefixed = take_hex_prefix(&text);
    for (*address = 0; hex_digit(*text) >= 0; digits++) {
        *address = *address << 4 | (unsigned)hex_digit(*text++);
        if (*text != '\0' && strchr(":-_ ", *text) != NULL && hex_digit(text[1]) >= 0) {
            grouped = true;
            text++;
        }
    }
    text += !prefixed && (*text == 'h' || *text == 'H');
    return text[strspn(text, BLANKS)] == '\0' &&
           (digits == 16 || (prefixed && !grouped && digits != 0 && digits < 16));
}

struct address_text format_address(uint64_t address)
{
    struct address_text out;

    snprintf(out.text, sizeof out.text, ADDRESS_FORMAT, address);
    return out;
}

bool parse_revision(const char *text, enum smpzone_revision *revision)
{
    for (*revision = SMPZONE_REVISION_SAS2; smpzone_revision_name(*revision) != NULL; ++*revision) {
        if (strcmp(text, smpzone_revision_name(*revision)) == 0) {
            return true;
        }
    }
    return false;
}

static bool take_phy(const char **text, uint64_t *phy)
{
    *text += strspn(*text, BLANKS);
    bool found = take_number(text, SMPZONE_PHYS_MAX - 1, phy);
    *text += strspn(*text, BLANKS);
    return found;
}

static bool take_range(const char **text, uint64_t *first, uint64_t *last)
{
    if (!take_phy(text, first)) {
        return false;
    }
    *last = *first;
    if (**text != '-') {
        return true;
    }
    ++*text;
    return take_phy(text, last) && *first <= *last;
}

bool parse_ranges(const char *text, const char *noun, struct phy_list *list,
                  struct problem *problem)
{
    const char *rest = text + strspn(text, BLANKS);

    while (*rest != '\0') {
        uint64_t first = 0;
        uint64_t last = 0;

        if (!take_range(&rest, &first, &last) || (*rest != ',' && *rest != '\0')) {
            return fail_with(problem, "\"%.60s\" is not a list of %ss from 0 to 254, like 0-3,8",
                             text, noun);
        }
        for (unsigned phy = (unsigned)first; phy <= last; phy++) {
            if (memchr(list->phys, (int)phy, list->count) != NULL) {
                return fail_with(problem, "%s %u is listed twice", noun, phy);
            }
            list->phys[list->count++] = (uint8_t)phy;
        }
        rest += *rest == ',';
    }
    return true;
}

struct phys_text format_phys(const struct phy_list *list)
{
    struct phys_text out = {""};

    for (size_t first = 0, last = 0; first < list->count; first = ++last) {
        size_t used = strlen(out.text);

        while (last + 1 < list->count && list->phys[last + 1] == list->phys[last] + 1) {
            last++;
        }
        snprintf(&out.text[used], sizeof out.text - used, last != first ? "%s%u-%u" : "%s%u",
                 first != 0 ? "," : "", list->phys[first], list->phys[last]);
    }
    return out;
}

const char *parse_hex_bytes(const char *line, uint8_t *bytes, size_t size, size_t *count)
{
    *count = 0;
    for (line += strspn(line, HEX_SEPARATORS); *line != '\0';
         line += strspn(line, HEX_SEPARATORS)) {
        const char *word = line;

        line += strncasecmp(line, "0x", 2) == 0 ? 2 : 0;
        size_t digits = strcspn(line, HEX_SEPARATORS);
        if (digits == 0 || (digits > 1 && digits % 2 != 0) ||
            strspn(line, "0123456789abcdefABCDEF") < digits) {
            return word;
        }
        for (const char *end = line + digits; line < end; ++*count) {
            int byte = hex_digit(*line++);

            byte = digits > 1 ? byte * 16 + hex_digit(*line++) : byte;
            if (*count < size) {
                bytes[*count] = (uint8_t)byte;
            }
        }
    }
    return NULL;
}
