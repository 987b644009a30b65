#include "domain/survey/disks.h"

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

bool local_disk_crosses(const struct local_disk *disk, uint64_t expander, uint64_t attached)
{
    for (size_t i = 0; i < disk->depth; i++) {
        if (disk->way[i] == expander) {
            return attached == (i + 1 < disk->depth ? disk->way[i + 1] : disk->sas_address);
        }
    }
    return disk->way_unknown && attached == disk->sas_address;
}
