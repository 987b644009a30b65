#include "common/words.h"

#include <stdio.h>

struct name device_text(const char *bytes, size_t size)
{
    struct name name = {""};
    size_t length = 0;

    while (size != 0 && (bytes[size - 1] == '\0' || bytes[size - 1] == ' ')) {
        size--;
    }
    for (size_t i = 0; i < size && length + sizeof "\\xNN" <= sizeof name.text; i++) {
        unsigned char byte = (unsigned char)bytes[i];
        bool plain = byte >= ' ' && byte <= '~' && byte != '\\';

        length += (size_t)sprintf(&name.text[length], plain ? "%c" : "\\x%02x", byte);
    }
    return name;
}

struct sentence disk_title(const char *name, const char *serial)
{
    struct sentence title;

    snprintf(title.text, sizeof title.text, serial[0] != '\0' ? "/dev/%s (serial %s)" : "/dev/%s%s",
             name, serial);
    return title;
}

const char *setting_word(unsigned index)
{
    static const char *const words[SETTING_COUNT] = {"enabled", "table", "phys", "password"};

    return words[index];
}

bool is_granted(const struct smpzone_table *table, unsigned source, unsigned group)
{
    return smpzone_group_is_configurable(source) && smpzone_group_is_configurable(group) &&
           smpzone_table_allows(table, source, group);
}
