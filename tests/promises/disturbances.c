#include "disturbances.h"

#include "smpzone-sim/engine/engine.h"
#include "smpzone-sim/fabric/links.h"
#include "smpzone-sim/firmware/firmware.h"
#include "smpzone-sim/quirks/quirks.h"

void restart(struct domain *domain, unsigned subset)
{
    for (int is_saving = 1; is_saving >= 0; is_saving--) {
        for (size_t i = 0; i < domain->expander_count; i++) {
            if ((subset >> i & 1U) != 0 &&
                (!is_saving || zoning_state(&domain->expanders[i]).saving)) {
                subset &= ~(1U << i);
                domain_power_cycle(&domain->expanders[i]);
                domain_settle(domain);
            }
        }
    }
}

void flap(struct domain *domain, const struct tree *tree, size_t child, unsigned lane)
{
    for (unsigned i = 0; i < tree->expanders[child].lanes; i++) {
        if (i == lane || lane >= tree->expanders[child].lanes) {
            link_reset(&domain->expanders[child], (uint8_t)(UPLINK + i));
        }
    }
    domain_settle(domain);
}

void swap_disk(struct domain *domain, struct spot disk)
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

void let_a_rival_in(struct domain *domain)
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

void let_time_pass(struct domain *domain)
{
    domain_advance(domain, UINT64_C(3600000));
}
