/* How numbers, SAS addresses, lists of phys and revisions are written. */
#ifndef COMMON_NOTATION_H
#define COMMON_NOTATION_H

#include <smpzone/codec.h>

#include "common/problem.h"

#include <inttypes.h>

#define ADDRESS_FORMAT "0x%016" PRIx64
#define ADDRESS_HINT "16 hex digits, or 0x and up to 16"
#define HEX_SEPARATORS " \t,;"
#define REVISION_HINT "sas2, 07-305r2, 07-305r0 or 2006"

/* Distinct phys, in the order in which they were written. */
struct phy_list {
    uint8_t phys[SMPZONE_PHYS_MAX];
    size_t count;
};

/* 0 to 15, or -1. */
int hex_digit(char character);

/* Decimal, or hex after "0x"; at most `most`. */
bool parse_number(const char *text, uint64_t most, uint64_t *number);

/*
 * Hex after "0x"; or all 16 digits as other programs print them: alone, after "naa.", before "h",
 * or in groups parted by colons, dashes, underscores or blanks.
 */
bool parse_address(const char *text, uint64_t *address);

struct address_text {
    char text[sizeof "0x0123456789abcdef"];
};
struct address_text format_address(uint64_t address);

bool parse_revision(const char *text, enum smpzone_revision *revision);

/* Appends phys or slots written like "0-3,8". `noun` names one, for the error. */
bool parse_ranges(const char *text, const char *noun, struct phy_list *list,
                  struct problem *problem);

/* The reverse, for the longest list there can be. */
struct phys_text {
    char text[4 * SMPZONE_PHYS_MAX];
};
struct phys_text format_phys(const struct phy_list *list);

/*
 * Reads bytes in hex: separated by commas or blanks, or packed two digits each. Stores at most
 * `size`, and sets `count` to the number there are. Returns the first bad word, or NULL.
 */
const char *parse_hex_bytes(const char *line, uint8_t *bytes, size_t size, size_t *count);

#endif
