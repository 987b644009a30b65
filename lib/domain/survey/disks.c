#include "domain/survey/disks.h"

bool local_disk_is_idle(const struct local_disk *disk)
{
    return disk->use[0] == '\0' && disk->doubt == NULL;
}

const char *unit_kind_word(enum unit_kind kind)
{
    static const char *const words[] = {[UNIT_BLOCK] = "disk",
                                        [UNIT_BARE_DISK] = "disk",
                                        [UNIT_TAPE] = "tape drive",
                                        [UNIT_CHANGER] = "changer",
                                        [UNIT_OTHER] = "device"};

    return words[kind];
}

/* The earliest kind names the whole: a library's changer is often a second LUN of its drive. */
const char *local_kind_at(const struct local_disks *disks, uint64_t sas_address)
{
    const struct local_disk *first = NULL;

    for (size_t i = 0; i < disks->count; i++) {
        const struct local_disk *disk = &disks->all[i];

        if (disk->sas_address == sas_address && (first == NULL || disk->kind < first->kind)) {
            first = disk;
        }
    }
    return first != NULL && first->kind >= UNIT_TAPE ? unit_kind_word(first->kind) : NULL;
}

const struct local_disk *local_disk_at(const struct local_disks *disks, uint64_t sas_address,
                                       uint32_t host)
{
    const struct local_disk *found = NULL;

    for (size_t i = 0; i < disks->count; i++) {
        if (disks->all[i].sas_address == sas_address && disks->all[i].kind == UNIT_BLOCK &&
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
