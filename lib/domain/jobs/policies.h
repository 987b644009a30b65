/* Wanted zoning, from any of the three kinds of file. */
#ifndef DOMAIN_JOBS_POLICIES_H
#define DOMAIN_JOBS_POLICIES_H

#include "domain/formats/backup.h"
#include "domain/formats/hexfile.h"
#include "domain/handle.h"

struct smpzone_policy {
    struct heap heap;
    struct policy *zones; /* or else: */
    bool is_backup;
    struct backup backup;
    struct roster roster; /* of the backup's expanders; or else: */
    struct permf permf;
    struct pconf pconf;
};

#endif
