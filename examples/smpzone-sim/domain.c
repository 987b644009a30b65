/* Power, time and cables. */
#include "domain.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#define NEVER UINT64_MAX

struct host *domain_find_host(const struct domain *domain, const char *name)
{
    for (size_t i = 0; i < domain->host_count; i++) {
        if (strcmp(domain->hosts[i].name, name) == 0) {
            return &domain->hosts[i];
        }
    }
    return NULL;
}

struct expander *domain_find_expander(const struct domain *domain, const char *name)
{
    for (size_t i = 0; i < domain->expander_count; i++) {
        if (strcmp(domain->expanders[i].name, name) == 0) {
            return &domain->expanders[i];
        }
    }
    return NULL;
}

static void poll_expander(struct expander *expander)
{
    struct flash *flash = &expander->flash;
    uint64_t now_ms = expander->domain->now_ms;
    uint32_t wait_ms = 0;

    if (flash->erasing && flash->erased_at_ms <= now_ms) {
        flash->erasing = false;
        smpzone_expander_storage_done(expander->zoning, SMPZONE_OK);
    }
    while (wait_ms == 0) {
        wait_ms = smpzone_expander_poll(expander->zoning, (uint32_t)now_ms);
    }
    expander->poll_at_ms = wait_ms == SMPZONE_POLL_IDLE ? NEVER : now_ms + wait_ms;
    if (flash->erasing && flash->erased_at_ms < expander->poll_at_ms) {
        expander->poll_at_ms = flash->erased_at_ms;
    }
}

static uint64_t next_poll_ms(const struct domain *domain)
{
    uint64_t next = NEVER;

    for (size_t i = 0; i < domain->expander_count; i++) {
        next = domain->expanders[i].poll_at_ms < next ? domain->expanders[i].poll_at_ms : next;
    }
    return next;
}

void domain_settle(struct domain *domain)
{
    do {
        for (size_t i = 0; i < domain->expander_count; i++) {
            if (domain->expanders[i].poll_at_ms <= domain->now_ms) {
                poll_expander(&domain->expanders[i]);
            }
        }
        broadcasts_deliver(domain);
    } while (next_poll_ms(domain) <= domain->now_ms);
}

void domain_advance(struct domain *domain, uint64_t ms)
{
    uint64_t end_ms = domain->now_ms + ms;

    domain_settle(domain);
    while (next_poll_ms(domain) <= end_ms) {
        domain->now_ms = next_poll_ms(domain);
        domain_settle(domain);
    }
    domain->now_ms = end_ms;
}

void domain_finish_saves(struct domain *domain)
{
    for (size_t i = 0; i < domain->expander_count; i++) {
        const struct flash *flash = &domain->expanders[i].flash;

        while (flash->erasing) {
            domain_advance(domain, flash->erased_at_ms - domain->now_ms);
        }
    }
}

/* The expander at the other end of a phy's cable, or NULL. */
static struct expander *far_end(const struct expander *expander, uint8_t phy)
{
    const struct peer *peer = &expander->phys[phy].peer;

    return peer->kind == PEER_EXPANDER ? &expander->domain->expanders[peer->index] : NULL;
}

static void end_down(struct expander *expander, uint8_t number)
{
    struct phy *phy = &expander->phys[number];

    phy->change_count = (uint8_t)(phy->change_count + phy->up);
    phy->up = false;
    (void)(phy->disabled ? smpzone_expander_phy_disabled(expander->zoning, number)
                         : smpzone_expander_link_lost(expander->zoning, number));
}

static void link_down(struct expander *expander, uint8_t phy)
{
    end_down(expander, phy);
    if (far_end(expander, phy) != NULL) {
        end_down(far_end(expander, phy), expander->phys[phy].peer.phy);
    }
}

static void end_up(struct expander *expander, uint8_t number, struct smpzone_identify received)
{
    struct phy *phy = &expander->phys[number];
    const struct smpzone_attached attached = {
        .sas_address = phy->peer.address,
        .identify = received,
        .sata = phy->peer.kind == PEER_SATA,
        .sata_maybe_replaced = phy->unplugged,
    };

    phy->up = true;
    phy->unplugged = false;
    phy->change_count++;
    (void)smpzone_expander_link_reset(expander->zoning, number, &attached);
}

void domain_reset_link(struct expander *expander, uint8_t phy)
{
    struct expander *far = far_end(expander, phy);
    uint8_t far_phy = expander->phys[phy].peer.phy;
    struct smpzone_identify ours = {0};
    struct smpzone_identify theirs = {0};

    expander->phys[phy].disabled = false;
    if (expander->phys[phy].peer.kind == PEER_NONE ||
        (far != NULL && far->phys[far_phy].disabled)) {
        return;
    }
    if (far != NULL) { /* both frames are sent before either end acts */
        (void)smpzone_expander_get_identify(expander->zoning, phy, &ours);
        (void)smpzone_expander_get_identify(far->zoning, far_phy, &theirs);
        end_up(far, far_phy, ours);
    }
    end_up(expander, phy, theirs);
}

void domain_disable_phy(struct expander *expander, uint8_t phy)
{
    expander->phys[phy].disabled = true;
    link_down(expander, phy);
}

void domain_unplug(struct expander *expander, uint8_t number)
{
    struct phy *phy = &expander->phys[number];

    link_down(expander, number);
    if (far_end(expander, number) != NULL) {
        far_end(expander, number)->phys[phy->peer.phy].peer.kind = PEER_NONE;
    }
    phy->peer.kind = PEER_NONE;
    phy->unplugged = true;
}

void domain_plug(struct expander *expander, uint8_t phy, struct peer peer)
{
    if (far_end(expander, phy) != NULL) {
        domain_unplug(expander, phy);
    }
    expander->phys[phy].peer = peer;
    if (far_end(expander, phy) != NULL) {
        far_end(expander, phy)->phys[peer.phy].peer =
            (struct peer){PEER_EXPANDER, expander->address, index_of(expander), phy};
    }
    if (!expander->phys[phy].disabled) {
        domain_reset_link(expander, phy);
    }
}

void domain_power_cycle(struct expander *expander)
{
    for (uint8_t phy = 0; phy < expander->phy_count; phy++) {
        expander->phys[phy].up = false;
        expander->phys[phy].change_count = 0;
    }
    for (uint8_t phy = 0; phy < expander->phy_count; phy++) {
        if (far_end(expander, phy) != NULL) {
            end_down(far_end(expander, phy), expander->phys[phy].peer.phy);
        }
    }
    broadcasts_deliver(expander->domain);
    firmware_power_on(expander);
    poll_expander(expander);
    for (uint8_t phy = 0; phy < expander->phy_count; phy++) {
        domain_reset_link(expander, phy);
    }
}

bool domain_start(struct domain *domain, const char *state_directory, struct problem *problem)
{
    for (size_t i = 0; i < domain->expander_count; i++) {
        if (!flash_open(&domain->expanders[i], state_directory, problem)) {
            return false;
        }
        firmware_power_on(&domain->expanders[i]);
        poll_expander(&domain->expanders[i]);
    }
    for (size_t i = 0; i < domain->expander_count; i++) {
        for (uint8_t phy = 0; phy < domain->expanders[i].phy_count; phy++) {
            if (!domain->expanders[i].phys[phy].up) {
                domain_reset_link(&domain->expanders[i], phy);
            }
        }
    }
    domain->started = true;
    return true;
}

int domain_exchange(struct domain *domain, size_t host, size_t expander, const uint8_t *request,
                    size_t length, struct frame *response)
{
    struct smpzone_requester requester;

    response->length = 0;
    if (route_open(domain, host, expander, SMPZONE_PHY_SELF, &requester) != OPEN_ACCEPT) {
        return ECOMM;
    }
    quirks_answer(&domain->expanders[expander], &requester, request, length, response);
    domain_settle(domain);
    return response->length != 0 ? 0 : ETIMEDOUT;
}

void domain_free(struct domain *domain)
{
    for (size_t i = 0; i < domain->expander_count; i++) {
        struct expander *expander = &domain->expanders[i];

        if (expander->flash.file != NULL) {
            fclose(expander->flash.file);
        }
        free(expander->phys);
        free(expander->memory);
        free(expander->row_tables);
    }
    free(domain->expanders);
    free(domain->hosts);
    free(domain->deliveries);
}
