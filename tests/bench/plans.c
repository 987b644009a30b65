/* How long it takes to plan and check the first saved zoning of 6 and of 60 expanders. */
#include <smpzone/manager.h>

#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#define MEMBERS_MAX 60U
#define PHYS 128U
#define HOSTS 2U
#define HOST_LANES 4U
#define UPLINK 0U
#define FIRST_DOWNLINK (HOSTS * HOST_LANES)
#define FIRST_DISK 68U
#define RUNS 3
#define TARGET_SECONDS 2.0

static struct smpzone_client clients[MEMBERS_MAX];
static struct smpzone_snapshot snapshots[MEMBERS_MAX];
static struct smpzone_zoning wanted[MEMBERS_MAX];
static struct smpzone_member members[MEMBERS_MAX];

static uint64_t expander_address(size_t member)
{
    return 0x1000U + member;
}

static uint64_t host_address(unsigned host)
{
    return 0xA0U + host;
}

static void attach(size_t member, unsigned phy, struct smpzone_phy_link link,
                   struct smpzone_phy_info info)
{
    snapshots[member].links[phy] = link;
    wanted[member].phys[phy] = info;
}

static void attach_end(size_t member, unsigned phy, size_t far, unsigned far_phy, uint8_t routing)
{
    attach(member, phy,
           (struct smpzone_phy_link){.attached_sas_address = expander_address(far),
                                     .attached_device_type = SMPZONE_DEVICE_EXPANDER,
                                     .attached_phy_identifier = (uint8_t)far_phy,
                                     .routing_attribute = routing},
           (struct smpzone_phy_info){.zone_group = SMPZONE_GROUP_OPEN,
                                     .requested_inside_zpsds = true,
                                     .inside_zpsds_persistent = true});
}

/* Host n is group 8 + n, and has every other disk, in group 10 + n. */
static void add_expander(size_t member)
{
    struct smpzone_snapshot *snapshot = &snapshots[member];

    *snapshot = (struct smpzone_snapshot){
        .sas_address = expander_address(member),
        .general = {.number_of_phys = PHYS, .saving_supported = SMPZONE_SETTING_ALL},
        .saved_read = SMPZONE_SETTING_ENABLED | SMPZONE_SETTING_TABLE | SMPZONE_SETTING_PHYS};
    (void)smpzone_table_init(&snapshot->current.table, SMPZONE_GROUPS_MAX);
    wanted[member] = snapshot->saved = snapshot->current;
    wanted[member].enabled = true;
    (void)smpzone_table_set_pair(&wanted[member].table, 8, SMPZONE_GROUP_MANAGEMENT, true);
    for (unsigned host = 0; host < HOSTS; host++) {
        (void)smpzone_table_set_pair(&wanted[member].table, 8 + host, 10 + host, true);
    }
    for (unsigned phy = FIRST_DISK; phy < PHYS; phy++) {
        attach(member, phy,
               (struct smpzone_phy_link){.attached_sas_address = 0x100000U + member * PHYS + phy,
                                         .attached_device_type = SMPZONE_DEVICE_END,
                                         .attached_target = SMPZONE_PROTOCOL_SSP},
               (struct smpzone_phy_info){.zone_group = (uint8_t)(10 + phy % HOSTS)});
    }
    smpzone_client_init(&clients[member], NULL, NULL, snapshot->sas_address, host_address(0));
    members[member] = (struct smpzone_member){.client = &clients[member],
                                              .before = snapshot,
                                              .wanted = &wanted[member],
                                              .wanted_saved = &wanted[member]};
}

static void build_domain(size_t count, bool is_chain)
{
    add_expander(0);
    for (unsigned phy = 0; phy < HOSTS * HOST_LANES; phy++) {
        attach(0, phy,
               (struct smpzone_phy_link){.attached_sas_address = host_address(phy / HOST_LANES),
                                         .attached_device_type = SMPZONE_DEVICE_END,
                                         .attached_initiator = SMPZONE_PROTOCOL_SSP},
               (struct smpzone_phy_info){.zone_group = (uint8_t)(8 + phy / HOST_LANES)});
    }
    for (size_t member = 1; member < count; member++) {
        size_t parent = is_chain ? member - 1 : 0;
        unsigned downlink = FIRST_DOWNLINK + (is_chain ? 0 : (unsigned)member);

        add_expander(member);
        attach_end(parent, downlink, member, UPLINK, SMPZONE_ROUTING_TABLE);
        attach_end(member, UPLINK, parent, downlink, SMPZONE_ROUTING_SUBTRACTIVE);
    }
}

static void count_step(void *steps, const struct smpzone_plan_step *step)
{
    *(size_t *)steps = step->number;
}

/* Prints the best of a few runs, in processor time. False if that misses the target. */
static bool measure(size_t count, bool is_chain)
{
    size_t steps = 0;
    const struct smpzone_apply_options options = {
        .context = &steps, .reset_links = true, .refuse_findings = true, .step = count_step};
    double best = 0;

    build_domain(count, is_chain);
    for (int run = 0; run < RUNS; run++) {
        clock_t start = clock();
        enum smpzone_status status = smpzone_manager_assess(members, count, &options);
        double seconds = (double)(clock() - start) / CLOCKS_PER_SEC;

        if (status != SMPZONE_OK) {
            fprintf(stderr, "the plan was refused: %s\n", smpzone_status_string(status));
            exit(EXIT_FAILURE);
        }
        best = run == 0 || seconds < best ? seconds : best;
    }
    printf("%2zu expanders of %u phys in a %s: %3zu steps, %.3f s\n", count, PHYS,
           is_chain ? "chain" : "star", steps, best);
    return best < TARGET_SECONDS;
}

int main(void)
{
    bool is_met = true;

    for (int is_chain = 0; is_chain < 2; is_chain++) {
        is_met &= measure(6, is_chain);
        is_met &= measure(MEMBERS_MAX, is_chain);
    }
    return is_met ? EXIT_SUCCESS : EXIT_FAILURE;
}
