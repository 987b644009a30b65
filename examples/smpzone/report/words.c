#include "report/words.h"

#include "common/phys.h"

#include <stdlib.h>
#include <string.h>

#define FEW_DISKS 12U

bool lists_each_disk(const struct page *page, const struct smpzone_overview *view)
{
    return page->verbose || view->target_count <= FEW_DISKS;
}

const struct smpzone_phy_link *link_at(const struct smpzone_overview *view,
                                       struct smpzone_place place)
{
    return &view->expanders[place.member].before->links[place.phy];
}

bool reaches(const struct smpzone_overview_host *host, enum smpzone_moment moment,
             struct smpzone_place target)
{
    return host->reach[moment][target.member].phys[target.phy];
}

bool is_ours(const struct smpzone_overview *view, uint64_t address)
{
    for (size_t i = 0; address != 0 && i < view->chosen; i++) {
        if (view->expanders[i].host_address == address) {
            return true;
        }
    }
    return false;
}

bool is_zoned(const struct smpzone_overview *view, struct smpzone_place place)
{
    return view->expanders[place.member].wanted->enabled;
}

uint8_t group_at(const struct smpzone_overview *view, struct smpzone_place place)
{
    return view->expanders[place.member].wanted->phys[place.phy].zone_group;
}

const char *zone_at(const struct smpzone_overview *view, struct smpzone_place place)
{
    static const char none[] = "not zoned";

    return is_zoned(view, place) ? view->group_names[SMPZONE_MOMENT_AFTER][group_at(view, place)]
                                 : none;
}

const char *phy_kind(const struct smpzone_phy_link *link)
{
    return link->disabled ? "disabled" : device_kind(link);
}

struct sentence describe_info(const char *const *names, const struct smpzone_phy_info *info)
{
    struct sentence sentence;

    snprintf(sentence.text, sizeof sentence.text, "%s (group %u%s%s%s)", names[info->zone_group],
             info->zone_group, info->zone_group_persistent ? ", persistent" : "",
             info->requested_inside_zpsds ? ", requests inside" : "",
             info->inside_zpsds_persistent ? ", inside persistent" : "");
    return sentence;
}

struct sentence describe_expander(const char *address, const char *path, const char *vendor,
                                  const char *product, const char *revision)
{
    struct sentence sentence;

    snprintf(sentence.text, sizeof sentence.text, "%s  %s  %s %s %s", address, path, vendor,
             product, revision);
    for (size_t end = strlen(sentence.text); sentence.text[end - 1] == ' ';) {
        sentence.text[--end] = '\0'; /* some drivers give no strings */
    }
    return sentence;
}

struct sentence describe_node(const struct smpzone_bsg_node *node)
{
    return describe_expander(format_address(node->sas_address).text, node->path,
                             device_text(node->vendor, sizeof node->vendor).text,
                             device_text(node->product, sizeof node->product).text,
                             device_text(node->revision, sizeof node->revision).text);
}

void describe_port(struct phrase *phrase, const struct smpzone_overview *view,
                   struct smpzone_place place)
{
    struct places port = {0};

    places_add_port(&port, view, place);
    describe_phys(phrase, view, &port);
    free(port.all);
}

static bool share_a_bay(const struct smpzone_overview *view, struct smpzone_place a,
                        struct smpzone_place b)
{
    const struct smpzone_overview_expander *one = &view->expanders[a.member];
    const struct smpzone_overview_expander *other = &view->expanders[b.member];

    return one->enclosure == other->enclosure && one->bays[a.phy].has_slot &&
           other->bays[b.phy].has_slot && one->bays[a.phy].slot == other->bays[b.phy].slot;
}

bool is_unused_side(const struct smpzone_overview *view, struct smpzone_place place)
{
    const struct smpzone_phy_link *link = link_at(view, place);

    if (link->attached_device_type != SMPZONE_DEVICE_NONE || link->disabled) {
        return false;
    }
    for (struct smpzone_place at = {0}; at.member < view->chosen; at.member++) {
        for (at.phy = 0; at.phy < view->expanders[at.member].before->general.number_of_phys;
             at.phy++) {
            if (share_a_bay(view, place, at) && is_disk(link_at(view, at))) {
                return is_sata_disk(link_at(view, at)) || zone_at(view, at) == zone_at(view, place);
            }
        }
    }
    return false;
}

const struct smpzone_overview_disk *disk_at(const struct smpzone_overview *view,
                                            struct smpzone_place place)
{
    const struct smpzone_overview_disk *found = NULL;

    for (size_t i = 0; i < view->disk_count; i++) {
        const struct smpzone_overview_disk *disk = &view->disks[i];

        if (disk->sas_address == link_at(view, place)->attached_sas_address &&
            (found == NULL || disk->host == view->expanders[place.member].node->host)) {
            found = disk;
        }
    }
    return found;
}

bool are_siblings(const struct smpzone_overview_disk *a, const struct smpzone_overview_disk *b)
{
    return a->sas_address == b->sas_address && a->host == b->host &&
           a->host_address == b->host_address;
}

const char *kind_at(const struct smpzone_overview *view, struct smpzone_place place)
{
    const struct smpzone_overview_disk *unit = disk_at(view, place);

    return unit != NULL && unit->device_kind != NULL ? unit->device_kind
                                                     : phy_kind(link_at(view, place));
}

bool is_disk_at(const struct smpzone_overview *view, struct smpzone_place place)
{
    const struct smpzone_overview_disk *unit = disk_at(view, place);

    return is_disk(link_at(view, place)) && (unit == NULL || unit->device_kind == NULL);
}
