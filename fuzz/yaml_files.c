/* Policies and topologies. The input is a file, in any encoding, and is tried as both. */
#include "files.h"

#include "smpzone-sim/engine/engine.h"
#include "smpzone-sim/topology/topology.h"

static void compile(const struct policy *policy, size_t count)
{
    static struct smpzone_snapshot snapshots[2];
    static struct smpzone_zoning wanted[2];
    const struct smpzone_member members[2] = {{.before = &snapshots[0]}, {.before = &snapshots[1]}};
    struct problem problem;

    make_snapshot(&snapshots[0], false);
    make_snapshot(&snapshots[1], true);
    if (!policy_compile(policy, members, count, count == 2, wanted, &problem)) {
        check_problem(&problem);
        return;
    }
    for (size_t i = 0; i < count; i++) {
        REQUIRE(wanted[i].enabled && smpzone_table_is_valid(&wanted[i].table));
        for (uint8_t phy = 0; phy < snapshots[i].general.number_of_phys; phy++) {
            REQUIRE(wanted[i].phys[phy].zone_group < wanted[i].table.groups);
            REQUIRE(phy >= 4 || smpzone_phy_info_equal(&wanted[i].phys[phy], &wanted[i].phys[0]));
        }
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct problem problem;
    struct domain domain;
    char *text = text_decode(data, size, FILE_NAME, &problem);

    if (text == NULL) {
        check_problem(&problem);
        return 0;
    }
    struct policy *policy = policy_parse(FILE_NAME, text, &problem);
    if (policy != NULL) {
        compile(policy, 1);
        compile(policy, 2);
    } else {
        check_problem(&problem);
    }
    policy_free(policy);
    if (topology_parse(&domain, FILE_NAME, text, &problem)) {
        REQUIRE(domain_start(&domain, NULL, &problem));
    } else {
        check_problem(&problem);
    }
    domain_free(&domain);
    free(text);
    return 0;
}
