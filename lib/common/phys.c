#include "common/phys.h"

bool is_empty(const struct smpzone_phy_link *link)
{
    return link->attached_device_type == SMPZONE_DEVICE_NONE && !link->vacant && !is_target(link);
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

bool is_disk(const struct smpzone_phy_link *link)
{
    return is_target(link) && !link->virtual_phy && !is_host(link);
}

bool is_sata_disk(const struct smpzone_phy_link *link)
{
    return is_disk(link) && (link->attached_target & SMPZONE_PROTOCOL_SSP) == 0;
}

bool is_expander(const struct smpzone_phy_link *link)
{
    return link->attached_device_type >= SMPZONE_DEVICE_EXPANDER;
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

void find_port(const struct smpzone_snapshot *snapshot, uint8_t phy, struct phy_list *port)
{
    uint64_t address = snapshot->links[phy].attached_sas_address;

    port->count = 0;
    for (uint8_t other = 0; other < snapshot->general.number_of_phys; other++) {
        if (other == phy ||
            (address != 0 && snapshot->links[other].attached_sas_address == address)) {
            port->phys[port->count++] = other;
        }
    }
}

uint8_t first_of_port(const struct smpzone_snapshot *snapshot, uint8_t phy)
{
    struct phy_list port;

    find_port(snapshot, phy, &port);
    return port.phys[0];
}

bool check_port(const struct smpzone_snapshot *snapshot, const struct smpzone_zoning *wanted,
                uint8_t phy, const char *file, size_t line, struct problem *problem)
{
    struct phy_list port;

    find_port(snapshot, phy, &port);
    for (size_t i = 0; i < port.count; i++) {
        if (!smpzone_phy_info_equal(&wanted->phys[port.phys[i]], &wanted->phys[phy])) {
            return fail_at(problem, file, line,
                           "this splits a wide port: phys %.200s of expander " ADDRESS_FORMAT
                           " all lead to " ADDRESS_FORMAT
                           ", but phys %u and %u would be zoned differently",
                           format_phys(&port).text, snapshot->sas_address,
                           snapshot->links[phy].attached_sas_address, phy, port.phys[i]);
        }
    }
    return true;
}

bool check_phy(const struct smpzone_snapshot *snapshot, uint8_t phy, const char *file, size_t line,
               struct problem *problem)
{
    if (phy >= snapshot->general.number_of_phys) {
        return fail_at(problem, file, line,
                       "expander " ADDRESS_FORMAT " has no phy %u: its phys are 0-%u",
                       snapshot->sas_address, phy, snapshot->general.number_of_phys - 1U);
    }
    return !snapshot->links[phy].vacant ||
           fail_at(problem, file, line, "phy %u of expander " ADDRESS_FORMAT " is vacant", phy,
                   snapshot->sas_address);
}
