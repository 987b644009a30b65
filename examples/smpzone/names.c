/* What to call devices, groups and settings in front of people. */
#include "tool.h"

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

bool is_host(const struct smpzone_phy_link *link)
{
    return link->attached_device_type == SMPZONE_DEVICE_END && link->attached_initiator != 0 &&
           !link->virtual_phy;
}

bool is_target(const struct smpzone_phy_link *link)
{
    bool is_sata = (link->attached_target & SMPZONE_PROTOCOL_SATA) != 0;

    return (link->attached_device_type == SMPZONE_DEVICE_END || is_sata) &&
           link->attached_target != 0;
}

const char *device_kind(const struct smpzone_phy_link *link)
{
    if (link->attached_device_type == SMPZONE_DEVICE_NONE) {
        return link->vacant ? "vacant" : "empty";
    }
    if (link->attached_device_type != SMPZONE_DEVICE_END) {
        return "expander";
    }
    if (link->virtual_phy) {
        return "enclosure";
    }
    if (!is_target(link)) {
        return is_host(link) ? "host" : "device";
    }
    return (link->attached_target & SMPZONE_PROTOCOL_SSP) != 0 ? "SAS disk" : "SATA disk";
}

void name_groups(const struct tool *tool, enum smpzone_moment moment, struct group_names *names)
{
    static const char *const fixed[] = {"isolated", "open", "management", "broadcast"};
    static const char *const by_members[] = {"zone", "host", "disks", "zone"};
    unsigned members[SMPZONE_GROUPS_MAX] = {0};

    for (size_t i = 0; i < tool->count; i++) {
        const struct smpzone_snapshot *snapshot = tool->members[i].before;
        const struct smpzone_zoning *zoning =
            moment == SMPZONE_MOMENT_AFTER ? &tool->wanted[i] : &snapshot->current;

        for (size_t phy = 0; phy < snapshot->general.number_of_phys; phy++) {
            members[zoning->phys[phy].zone_group] |= (is_host(&snapshot->links[phy]) ? 1U : 0U) |
                                                     (is_target(&snapshot->links[phy]) ? 2U : 0U);
        }
    }
    for (unsigned group = 0; group < SMPZONE_GROUPS_MAX; group++) {
        const struct zone *zone = tool->policy != NULL && moment == SMPZONE_MOMENT_AFTER
                                      ? policy_zone_of(tool->policy, group)
                                      : NULL;
        struct name *name = &names->of[group];

        if (zone != NULL || group < LENGTH_OF(fixed)) {
            snprintf(name->text, sizeof name->text, "%s", zone != NULL ? zone->name : fixed[group]);
        } else {
            snprintf(name->text, sizeof name->text, "%s-%u", by_members[members[group]], group);
        }
    }
}

struct sentence describe_info(const struct group_names *names, const struct smpzone_phy_info *info)
{
    struct sentence sentence;

    snprintf(sentence.text, sizeof sentence.text, "%s (group %u%s%s%s)",
             names->of[info->zone_group].text, info->zone_group,
             info->zone_group_persistent ? ", persistent" : "",
             info->requested_inside_zpsds ? ", requests inside" : "",
             info->inside_zpsds_persistent ? ", inside persistent" : "");
    return sentence;
}
