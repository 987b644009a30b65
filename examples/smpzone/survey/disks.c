#include "survey/disks.h"

const struct local_disk *local_disk_at(const struct local_disks *disks, uint64_t sas_address,
                                       uint32_t host)
{
    const struct local_disk *found = NULL;

    for (size_t i = 0; i < disks->count; i++) {
        if (disks->all[i].sas_address == sas_address &&
            (found == NULL || disks->all[i].host == host)) {
            found = &disks->all[i];
        }
    }
    return found;
}

bool local_disk_is_through(const struct local_disk *disk, uint64_t sas_address)
{
    for (size_t i = 0; i < disk->depth; i++) {
        if (disk->way[i] == sas_address) {
            return true;
        }
    }
    return disk->sas_address == sas_address;
}
