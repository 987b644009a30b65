#include "frames/words.h"

#include <string.h>

#define R2 (1U << SMPZONE_REVISION_07_305R2)
#define R0 (1U << SMPZONE_REVISION_07_305R0)
#define Y2006 (1U << SMPZONE_REVISION_2006)
#define ALL (1U << SMPZONE_REVISION_SAS2 | R2 | R0 | Y2006)

#define ANY_FUNCTION 0x100U
#define REPORT_TABLE_2006 0x03U

static const char *const other_functions[UINT8_MAX + 1] = {
    [0x02] = "READ GPIO REGISTER",
    [0x03] = "REPORT SELF-CONFIGURATION STATUS",
    [0x06] = "REPORT BROADCAST",
    [0x11] = "REPORT PHY ERROR LOG",
    [0x12] = "REPORT PHY SATA",
    [0x13] = "REPORT ROUTE INFORMATION",
    [0x14] = "REPORT PHY EVENT INFORMATION",
    [0x15] = "REPORT PHY BROADCAST COUNTS",
    [0x21] = "REPORT PHY EVENT INFORMATION LIST",
    [0x80] = "CONFIGURE GENERAL",
    [0x82] = "WRITE GPIO REGISTER",
    [0x90] = "CONFIGURE ROUTE INFORMATION",
    [0x92] = "PHY TEST FUNCTION",
    [0x93] = "CONFIGURE PHY EVENT INFORMATION",
};

/* Any other member is called as it is spelt. */
static const struct renaming {
    unsigned revisions;
    unsigned code;
    const char *member;
    const char *name;
} renamings[] = {
    {R0, SMPZONE_FN_REPORT_TABLE, "report_type", "report shadow"},
    {Y2006, REPORT_TABLE_2006, "report_type", "report shadow"},
    {Y2006, REPORT_TABLE_2006, "starting_source_zone_group", "starting source zone group index"},
    {Y2006, REPORT_TABLE_2006, "maximum_descriptors",
     "maximum number of zone permission descriptors"},
    {ALL, SMPZONE_FN_REPORT_TABLE, "maximum_descriptors",
     "maximum number of zone permission descriptors"},
    {Y2006, ANY_FUNCTION, "requested_inside_zpsds", "zone participating"},
    {Y2006, ANY_FUNCTION, "inside_zpsds_persistent", "zone participating persistent"},
    {Y2006, ANY_FUNCTION, "current.requested_inside_zpsds", "current zone participating"},
    {Y2006, ANY_FUNCTION, "current.inside_zpsds_persistent",
     "current zone participating persistent"},
};

#define RATES                                                                          \
    "unknown|phy disabled|phy reset problem|SATA spin-up hold|port selector|reset in " \
    "progress|unsupported phy attached||1.5 Gb/s|3 Gb/s|6 Gb/s|12 Gb/s|22.5 Gb/s"
#define RATE_LIMITS "not programmable||||||||1.5 Gb/s|3 Gb/s|6 Gb/s|12 Gb/s|22.5 Gb/s"

/* The words are those for each value from 0 on, or in a mask for each bit. The first match counts.
 */
static const struct meaning {
    const char *member;
    const char *words;
    unsigned revisions;
    bool is_mask;
} meanings[] = {
    {"report_type", "current|shadow|saved|default", ALL, false},
    {"save", "current|saved|current, and saved if supported|current and saved", R2, false},
    {"save", "shadow|saved|shadow, and saved if supported|shadow and saved", ALL, false},
    {"saving_supported",
     "zoning enabled|zone permission table|zone phy information|zone manager password", ALL, true},
    {"enable_disable_zoning", "no change|enable|disable", ALL, false},
    {"attached_device_type", "none|end device|expander|fanout expander", ALL, false},
    {"attached_initiator", "SATA|SMP|STP|SSP", ALL, true},
    {"attached_target", "SATA|SMP|STP|SSP", ALL, true},
    {"routing_attribute", "direct|subtractive|table", ALL, false},
    {"phy_filter",
     "all phys|attached to an expander|attached to anything|attached to an end device", ALL, false},
    {"number_of_zone_groups", "", ALL, false},
    {"descriptor_type", "long|short", ALL, false},
    {"broadcast_type",
     "Change|Reserved Change 0|Reserved Change 1|SES|Expander|Asynchronous Event|Reserved "
     "3|Reserved 4|Zone Activate",
     ALL, false},
    {"phy_operation",
     "nop|link reset|hard reset|disable||clear error log|clear affiliation|transmit SATA port "
     "selection signal|clear STP I_T nexus loss|set attached device name",
     ALL, false},
    {"negotiated_logical_link_rate", RATES, ALL, false},
    {"negotiated_physical_link_rate", RATES, ALL, false},
    {"programmed_minimum_link_rate", RATE_LIMITS, ALL, false},
    {"programmed_maximum_link_rate", RATE_LIMITS, ALL, false},
    {"hardware_minimum_link_rate", RATE_LIMITS, ALL, false},
    {"hardware_maximum_link_rate", RATE_LIMITS, ALL, false},
};

const char *other_function_name(uint8_t code)
{
    return other_functions[code] != NULL ? other_functions[code] : UNKNOWN_FUNCTION;
}

const char *unknown_function_kind(uint8_t code)
{
    return (code & 0x40U) != 0 ? "vendor specific" : "reserved";
}

void describe_field(struct phrase *phrase, enum smpzone_revision revision, unsigned code,
                    const char *member)
{
    for (const struct renaming *at = renamings; at < renamings + LENGTH_OF(renamings); at++) {
        if ((at->revisions >> revision & 1U) != 0 &&
            (at->code == code || at->code == ANY_FUNCTION) && strcmp(at->member, member) == 0) {
            phrase_add(phrase, "%s", at->name);
            return;
        }
    }
    size_t start = phrase->length;
    bool is_default = strncmp(member, "defaults.", strlen("defaults.")) == 0;
    phrase_add(phrase, "%s%s", is_default ? "default" : "",
               is_default ? strchr(member, '.') : member);
    for (char *at = &phrase->text[start]; (at = strpbrk(at, "_.")) != NULL;) {
        *at = ' ';
    }
}

static void add_word(struct phrase *phrase, const char *words, uint64_t index)
{
    for (; index != 0 && *words != '\0'; index--) {
        words += strcspn(words, "|");
        words += *words == '|';
    }
    int length = (int)strcspn(words, "|");
    phrase_add(phrase, length != 0 ? "%.*s" : "%.*sreserved", length, words);
}

static void add_bits(struct phrase *phrase, const char *words, uint64_t mask)
{
    phrase_add(phrase, "%s", mask == 0 ? "none" : "");
    for (unsigned bit = 0; mask != 0; bit++, mask >>= 1) {
        if ((mask & 1) != 0) {
            add_word(phrase, words, bit);
            phrase_add(phrase, "%s", mask != 1 ? ", " : "");
        }
    }
}

void describe_value(struct phrase *phrase, enum smpzone_revision revision, const char *member,
                    uint64_t value)
{
    unsigned long long number = value;

    if (strcmp(member, "number_of_zone_groups") == 0 &&
        smpzone_groups_from_code((unsigned)value) != 0) {
        phrase_add(phrase, "%u (code %llu)", smpzone_groups_from_code((unsigned)value), number);
        return;
    }
    phrase_add(phrase, "%llu", number);
    for (const struct meaning *at = meanings; at < meanings + LENGTH_OF(meanings); at++) {
        if ((at->revisions >> revision & 1U) != 0 && strcmp(at->member, member) == 0) {
            phrase_add(phrase, " (");
            (at->is_mask ? add_bits : add_word)(phrase, at->words, value);
            phrase_add(phrase, ")");
            return;
        }
    }
    if (strcmp(member, "zone_lock_inactivity_time_limit") == 0) {
        phrase_add(phrase, value != 0 ? " (%llu.%llu s)" : " (no limit)", number / 10, number % 10);
    } else if (strncmp(member, "device_slot_", strlen("device_slot_")) == 0 && value == UINT8_MAX) {
        phrase_add(phrase, " (none)");
    }
}
