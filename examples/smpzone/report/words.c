#include "report/words.h"

#include "common/phys.h"

#include <stdlib.h>
#include <string.h>

#define FEW_DISKS 12U

bool lists_each_disk(const struct page *page, const struct access *access)
{
    return page->verbose || access->target_count <= FEW_DISKS;
}

bool is_zoned(const struct survey *survey, struct smpzone_place place)
{
    return survey->wanted[place.member].enabled;
}

uint8_t group_at(const struct survey *survey, struct smpzone_place place)
{
    return survey->wanted[place.member].phys[place.phy].zone_group;
}

const char *zone_at(const struct view *view, struct smpzone_place place)
{
    static const char none[] = "not zoned";

    return is_zoned(view->survey, place) ? view->names->of[group_at(view->survey, place)].text
                                         : none;
}

const char *phy_kind(const struct smpzone_phy_link *link)
{
    return link->disabled ? "disabled" : device_kind(link);
}

struct sentence describe_node(const struct smpzone_bsg_node *node)
{
    struct sentence sentence;

    snprintf(sentence.text, sizeof sentence.text, ADDRESS_FORMAT "  %s  %s %s %s",
             node->sas_address, node->path, device_text(node->vendor, sizeof node->vendor).text,
             device_text(node->product, sizeof node->product).text,
             device_text(node->revision, sizeof node->revision).text);
    for (size_t end = strlen(sentence.text); sentence.text[end - 1] == ' ';) {
        sentence.text[--end] = '\0'; /* some drivers give no strings */
    }
    return sentence;
}

void describe_port(struct phrase *phrase, const struct survey *survey, struct smpzone_place place)
{
    struct places port = {0};

    places_add_port(&port, survey, place);
    describe_phys(phrase, survey, &port);
    free(port.all);
}

const struct local_disk *disk_at(const struct survey *survey, struct smpzone_place place)
{
    return local_disk_at(&survey->disks, survey_link(survey, place)->attached_sas_address,
                         survey->expanders[place.member]->node.host);
}
