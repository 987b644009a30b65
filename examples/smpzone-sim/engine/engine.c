#include "smpzone-sim/engine/engine.h"

#include "smpzone-sim/engine/deliveries.h"
#include "smpzone-sim/fabric/links.h"
#include "smpzone-sim/fabric/route.h"
#include "smpzone-sim/firmware/firmware.h"
#include "smpzone-sim/firmware/flash.h"
#include "smpzone-sim/quirks/quirks.h"

#include <errno.h>

static uint64_t link_due_ms(const struct expander *expander)
{
    return expander->link_due_ms != 0 ? expander->link_due_ms : NEVER;
}

uint64_t domain_next_event_ms(const struct domain *domain)
{
    uint64_t next = NEVER;

    for (size_t i = 0; i < domain->expander_count; i++) {
        next = earlier(
            next, earlier(domain->expanders[i].poll_at_ms, link_due_ms(&domain->expanders[i])));
    }
    return next;
}

void domain_settle(struct domain *domain)
{
    do {
        for (size_t i = 0; i < domain->expander_count; i++) {
            if (domain->expanders[i].poll_at_ms <= domain->now_ms) {
                firmware_poll(&domain->expanders[i]);
            }
            if (link_due_ms(&domain->expanders[i]) <= domain->now_ms) {
                links_finish_resets(&domain->expanders[i]);
            }
        }
        deliveries_make(domain);
    } while (domain_next_event_ms(domain) <= domain->now_ms);
}

void domain_advance(struct domain *domain, uint64_t ms)
{
    uint64_t end_ms = domain->now_ms + ms;

    domain_settle(domain);
    while (domain_next_event_ms(domain) <= end_ms) {
        domain->now_ms = domain_next_event_ms(domain);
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

void domain_power_cycle(struct expander *expander)
{
    links_lose_power(expander);
    deliveries_make(expander->domain);
    firmware_power_on(expander);
    firmware_poll(expander);
    for (uint8_t phy = 0; phy < expander->phy_count; phy++) {
        link_reset(expander, phy);
    }
}

bool domain_start(struct domain *domain, const char *state_directory, struct problem *problem)
{
    for (size_t i = 0; i < domain->expander_count; i++) {
        if (!flash_open(&domain->expanders[i], state_directory, problem)) {
            return false;
        }
        firmware_power_on(&domain->expanders[i]);
        firmware_poll(&domain->expanders[i]);
    }
    for (size_t i = 0; i < domain->expander_count; i++) {
        for (uint8_t phy = 0; phy < domain->expanders[i].phy_count; phy++) {
            if (!domain->expanders[i].phys[phy].up) {
                link_reset(&domain->expanders[i], phy);
            }
        }
    }
    domain->started = true;
    return true;
}

static bool is_lost(unsigned *to_lose)
{
    if (*to_lose == 0) {
        return false;
    }
    --*to_lose;
    return true;
}

int domain_exchange(struct domain *domain, size_t host, size_t expander, const uint8_t *request,
                    size_t length, struct frame *response)
{
    struct expander *target = &domain->expanders[expander];
    struct smpzone_requester requester;

    response->length = 0;
    if (route_open(domain, host, expander, SMPZONE_PHY_SELF, &requester) != OPEN_ACCEPT) {
        return ECOMM;
    }
    if (is_lost(&target->requests_to_lose)) {
        return ETIMEDOUT;
    }
    target->requests++;
    if (has_quirk(target, QUIRK_DUPLICATE_REQUESTS)) {
        quirks_answer(target, &requester, request, length, response);
        domain_settle(domain);
    }
    quirks_answer(target, &requester, request, length, response);
    domain_settle(domain);
    if (is_lost(&target->responses_to_lose)) {
        response->length = 0;
    }
    return response->length != 0 ? 0 : ETIMEDOUT;
}
