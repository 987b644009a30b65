/* Words for devices and settings that messages, reports and JSON share. */
#ifndef COMMON_WORDS_H
#define COMMON_WORDS_H

#include <smpzone/model.h>

#define SETTING_COUNT 4U

struct name {
    char text[96];
};

struct sentence {
    char text[400];
};

/* Text from a device, with all but printable ASCII as \xNN. */
struct name device_text(const char *bytes, size_t size);

/* Like "/dev/sdb (serial Z1Z0)". */
struct sentence disk_title(const char *name, const char *serial);

/* For bit `index` of a mask of smpzone_setting. */
const char *setting_word(unsigned index);

/* Whether an entry is worth a word: it is set, and is not one that every table has. */
bool is_granted(const struct smpzone_table *table, unsigned source, unsigned group);

#endif
