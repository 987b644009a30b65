#include "domain/survey/this_host.h"

#include "common/phys.h"

enum wanted_phys {
    ANY_HOST,
    HOST_AT_ADDRESS,
    ANY_BLIND_LINK,
    BLIND_LINK_UPSTREAM
};

static bool matches(const struct survey *survey, struct smpzone_place place,
                    enum wanted_phys wanted, uint64_t address)
{
    const struct smpzone_phy_link *link = survey_link(survey, place);

    if (wanted == ANY_HOST || wanted == HOST_AT_ADDRESS) {
        return is_host(link) && (wanted == ANY_HOST || link->attached_sas_address == address);
    }
    return survey_is_blind(survey, place) &&
           (wanted == ANY_BLIND_LINK || link->routing_attribute == SMPZONE_ROUTING_SUBTRACTIVE);
}

/* Adds those in the member's domain, if `places` is not NULL. Returns whether there are any. */
static bool find(const struct survey *survey, size_t member, enum wanted_phys wanted,
                 uint64_t address, struct places *places)
{
    bool found = false;

    for (size_t i = 0; i < survey->count; i++) {
        const struct expander_info *expander = survey->expanders[i];

        for (uint8_t phy = 0; expander->domain == survey->expanders[member]->domain &&
                              phy < expander->snapshot.general.number_of_phys;
             phy++) {
            if (!matches(survey, (struct smpzone_place){.member = i, .phy = phy}, wanted,
                         address)) {
                continue;
            }
            found = true;
            if (places != NULL) {
                places_add(places, i, phy);
            }
        }
    }
    return found;
}

/* False unless there is one host, and no expander that could hide another. */
static bool find_only_host(const struct survey *survey, size_t member, uint64_t *address)
{
    struct places hosts = {.heap = survey->heap};
    bool alone =
        find(survey, member, ANY_HOST, 0, &hosts) && !find(survey, member, ANY_BLIND_LINK, 0, NULL);

    for (size_t i = 0; alone && i < hosts.count; i++) {
        *address = survey_link(survey, hosts.all[0])->attached_sas_address;
        alone = survey_link(survey, hosts.all[i])->attached_sas_address == *address;
    }
    heap_release(hosts.all);
    return alone;
}

static void assume_host_address(struct survey *survey, size_t member)
{
    struct expander_info *expander = survey->expanders[member];
    uint64_t address = expander->node.host_address;
    bool known = (address != 0 && find(survey, member, HOST_AT_ADDRESS, address, NULL)) ||
                 find_only_host(survey, member, &address);

    expander->host_address = known ? address : 0;
    expander->host_knowledge = known ? HOST_ASSUMED : HOST_UNKNOWN;
}

/* One that is attached nowhere may be behind an expander that cannot be read. */
static bool take_given(struct survey *survey, uint64_t address, enum wanted_phys where)
{
    bool taken = false;

    for (size_t i = 0; i < survey->count; i++) {
        struct expander_info *expander = survey->expanders[i];

        if (find(survey, i, where, address, NULL) &&
            (where == HOST_AT_ADDRESS || expander->host_knowledge == HOST_UNKNOWN)) {
            expander->host_address = address;
            expander->host_knowledge = HOST_CONFIRMED;
            taken = true;
        }
    }
    return taken;
}

bool settle_host_addresses(struct survey *survey, const uint64_t *given, size_t given_count,
                           struct problem *problem)
{
    bool any_fits = given_count == 0;

    for (size_t i = 0; i < survey->count; i++) {
        assume_host_address(survey, i);
    }
    for (size_t i = 0; i < given_count; i++) {
        any_fits |= take_given(survey, given[i], HOST_AT_ADDRESS);
    }
    return any_fits || take_given(survey, given[0], BLIND_LINK_UPSTREAM) ||
           fail_with(problem,
                     "--host-address: no host " ADDRESS_FORMAT " is attached to these expanders",
                     given[0]);
}

void confirm_host_address(struct survey *survey, size_t member, uint64_t address)
{
    const struct expander_info *witness = survey->expanders[member];

    for (size_t i = 0; i < survey->count; i++) {
        struct expander_info *expander = survey->expanders[i];

        if (expander->domain == witness->domain && expander->node.host == witness->node.host) {
            expander->host_address = address;
            expander->host_knowledge = HOST_CONFIRMED;
        }
    }
}

bool is_this_host(const struct survey *survey, uint64_t address)
{
    for (size_t i = 0; i < survey->chosen; i++) {
        if (survey->expanders[i]->host_knowledge != HOST_UNKNOWN &&
            survey->expanders[i]->host_address == address) {
            return true;
        }
    }
    return false;
}

void find_this_host(const struct survey *survey, size_t member, struct places *places)
{
    const struct expander_info *expander = survey->expanders[member];

    if (expander->host_knowledge == HOST_UNKNOWN) {
        find(survey, member, ANY_HOST, 0, places);
    } else if (find(survey, member, HOST_AT_ADDRESS, expander->host_address, places)) {
        return;
    }
    if (!find(survey, member, BLIND_LINK_UPSTREAM, 0, places) && places->count == 0) {
        find(survey, member, ANY_BLIND_LINK, 0, places);
    }
}

uint64_t host_port_of(const struct local_disk *disk, const struct expander_info *expander)
{
    return expander->node.host == disk->host ? expander->host_address : disk->host_address;
}
