#include "disturbances.h"

#include "smpzone-sim/engine/engine.h"
#include "smpzone-sim/fabric/links.h"
#include "smpzone-sim/firmware/firmware.h"
#include "smpzone-sim/quirks/quirks.h"

/* Those with a save under way lose it. */
static void restart(struct domain *domain, unsigned subset)
{
    for (int is_saving = 1; is_saving >= 0; is_saving--) {
        for (size_t i = 0; i < domain->expander_count; i++) {
            if (is_in(subset, i) && (!is_saving || zoning_state(&domain->expanders[i]).saving)) {
                subset &= ~(1U << i);
                domain_power_cycle(&domain->expanders[i]);
                domain_settle(domain);
            }
        }
    }
}

static void flap(struct domain *domain, const struct tree *tree, size_t child, unsigned lane)
{
    for (unsigned i = 0; i < tree->expanders[child].lanes; i++) {
        if (i == lane || lane >= tree->expanders[child].lanes) {
            link_reset(&domain->expanders[child], (uint8_t)(UPLINK + i));
        }
    }
    domain_settle(domain);
}

static void swap_disk(struct domain *domain, struct spot disk)
{
    struct expander *expander = &domain->expanders[disk.expander];

    link_plug(expander, (uint8_t)disk.phy,
              (struct peer){.kind = PEER_SAS,
                            .address = expander->phys[disk.phy].peer.address + 0x10000U});
    domain_settle(domain);
}

static bool is_accepted(struct expander *expander, const uint8_t *request, size_t length)
{
    const struct smpzone_requester rival = {.sas_address = 0xBADU, .phy = SMPZONE_PHY_SELF};
    struct frame response;

    quirks_answer(expander, &rival, request, length, &response);
    domain_settle(expander->domain);
    return response.bytes[2] == SMPZONE_RESULT_ACCEPTED;
}

/* A second manager takes each lock as soon as it is free, and broadcasts Zone Activate. */
static void let_a_rival_in(struct domain *domain)
{
    static const uint8_t lock[40] = {0x40, 0x86, 0x03, 0x09};
    static const uint8_t activate[12] = {0x40, 0x85, 0x00, 0x02, 0, 0, 0x08, 1, 1};
    static const uint8_t unlock[8] = {0x40, 0x88, 0x00, 0x01};

    for (;;) {
        for (size_t i = 0; i < domain->expander_count; i++) {
            if (is_accepted(&domain->expanders[i], lock, sizeof lock)) {
                (void)is_accepted(&domain->expanders[i], activate, sizeof activate);
                (void)is_accepted(&domain->expanders[i], unlock, sizeof unlock);
            }
        }
        if (domain_next_event_ms(domain) == NEVER) {
            return;
        }
        domain_advance(domain, domain_next_event_ms(domain) - domain->now_ms);
    }
}

void list_disturbances(struct disturbances *list, const struct tree *tree, bool with_restarts,
                       uint64_t *rng)
{
    struct disturbance *next = list->all;
    unsigned swapped = below(rng, (unsigned)tree->count);

    *next++ = (struct disturbance){.event = EVENT_NONE};
    *next++ = (struct disturbance){.event = EVENT_RIVAL};
    *next++ = (struct disturbance){EVENT_SWAP, swapped, FIRST_DISK_PHY + below(rng, 2)};
    for (unsigned child = 1; child < tree->count; child++) {
        for (unsigned lane = 0; lane < 2 * tree->expanders[child].lanes - 1; lane++) {
            *next++ = (struct disturbance){EVENT_FLAP, child, lane};
        }
    }
    for (unsigned subset = 1; with_restarts && subset <= all_of(tree); subset++) {
        *next++ = (struct disturbance){.event = EVENT_RESTART, .where = subset};
    }
    list->count = (unsigned)(next - list->all);
}

void disturb(struct domain *domain, const struct tree *tree, struct disturbance disturbance)
{
    switch (disturbance.event) {
    case EVENT_NONE:
        break;
    case EVENT_RIVAL:
        let_a_rival_in(domain);
        break;
    case EVENT_SWAP:
        swap_disk(domain, (struct spot){disturbance.where, disturbance.part});
        break;
    case EVENT_FLAP:
        flap(domain, tree, disturbance.where, disturbance.part);
        break;
    case EVENT_RESTART:
        restart(domain, disturbance.where);
        break;
    }
}

enum trigger trigger_of(struct disturbance disturbance)
{
    if (disturbance.event == EVENT_SWAP || disturbance.event == EVENT_FLAP) {
        return TRIGGER_LINK_RESET;
    }
    return disturbance.event == EVENT_RESTART ? TRIGGER_RESTART : TRIGGER_NONE;
}

void print_disturbance(FILE *out, struct disturbance disturbance)
{
    switch (disturbance.event) {
    case EVENT_NONE:
        break;
    case EVENT_RIVAL:
        fputs(" and a rival manager", out);
        break;
    case EVENT_SWAP:
        fprintf(out, " and a swap of disk %u of e%u", disturbance.part, disturbance.where);
        break;
    case EVENT_FLAP:
        fprintf(out, " and a flap of e%u's uplink (%s)", disturbance.where,
                (const char *[]){"first lane", "second lane", "both lanes"}[disturbance.part]);
        break;
    case EVENT_RESTART:
        fputs(" and a restart of", out);
        for (size_t i = 0; i < EXPANDERS_MAX; i++) {
            if (is_in(disturbance.where, i)) {
                fprintf(out, " e%zu", i);
            }
        }
        break;
    }
}

void let_time_pass(struct domain *domain)
{
    domain_advance(domain, UINT64_C(3600000));
}
