#include "step.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

void step_request(struct step *step, uint8_t function, unsigned dwords)
{
    step->kind = STEP_REQUEST;
    step->length = 4 + 4 * (size_t)dwords;
    memset(step->frame, 0, sizeof step->frame);
    step->frame[0] = 0x40;
    step->frame[1] = function;
    step->frame[2] = 0xFF;
    step->frame[3] = (uint8_t)dwords;
}

void step_activate(struct step *step, enum ref_revision revision)
{
    step_request(step, revision == REF_2006 ? 0x84 : 0x87, revision == REF_2006 ? 0 : 1);
}

void step_load_phy(struct step *step, enum ref_revision revision, uint8_t save,
                   struct ref_phy_info info)
{
    const unsigned requested = revision == REF_2006 ? 0x02 : 0x10;
    const unsigned inside_persistent = revision == REF_2006 ? 0x40 : 0x20;

    step_request(step, revision == REF_2006 ? 0x94 : 0x8A, 2);
    step->frame[6] = save;
    step->frame[7] = 1;
    step->frame[8] = step->phy;
    step->frame[9] = (uint8_t)((info.requested_inside ? requested : 0U) |
                               (info.inside_persistent ? inside_persistent : 0U) |
                               (info.group_persistent ? 0x04U : 0U));
    step->frame[11] = info.group;
}

void print_bytes(const char *label, const uint8_t *bytes, size_t length)
{
    printf("%s", label);
    for (size_t i = 0; i < length; i++) {
        printf("%s%02x", i % 4 == 0 ? " " : "", bytes[i]);
    }
    printf("\n");
}

const char *step_name(enum step_kind kind)
{
    static const char *const names[STEP_KINDS] = {
        "request",          "wait",
        "link reset",       "link lost",
        "phy disabled",     "vacant",
        "forward",          "originate",
        "presence",         "reduced functionality",
        "restore defaults", "slow activation",
        "activation done",  "hold storage",
        "arm fault",        "storage",
        "power cut",        "warm restart",
        "reload",           "veto",
        "set profile",      "set password",
        "break lock",       "add routes",
        "remove route",     "remove routed phy",
    };

    return names[kind];
}

static void print_restart(const struct step *step)
{
    const struct ref_config *update = step->update;

    printf("damage %d, decay %d, of the blob %d, place %u, operations %u", (int)step->damage,
           (int)step->decay, (int)step->blob_decay, step->place, step->operations);
    if (step->early != STEP_REQUEST) {
        printf(", %s first", step_name(step->early));
    }
    if (update != NULL) {
        printf(", to %u groups, %u phys, savable %Xh, accept smaller %d", update->groups,
               update->phys, update->savable, update->accept_smaller);
    }
    printf("\n");
}

void step_print(const struct step *step)
{
    const struct ref_profile *profile = &step->profile;
    const struct ref_attached *attached = &step->attached;

    printf("+%" PRIu32 " ms, %s: ", step->elapsed_ms, step_name(step->kind));
    if (step->kind == STEP_REQUEST) {
        printf("from %" PRIx64 " on phy %u claiming group %u", step->who.address, step->who.phy,
               step->who.claimed_group);
        print_bytes(":", step->frame, step->length);
    } else if (step->kind == STEP_LINK_RESET) {
        printf("phy %u, %s %" PRIx64 ", requested %d, persistent %d, replaced %d\n", step->phy,
               attached->device == REF_SATA_DEVICE ? "SATA" : "SAS", attached->address,
               attached->requested_inside, attached->inside_persistent, attached->maybe_replaced);
    } else if (step->kind == STEP_POWER_CUT || step->kind == STEP_WARM_RESTART) {
        print_restart(step);
    } else if (step->kind == STEP_PROFILE) {
        printf("settings %Xh, save %Xh, table %d, phys %d, %u pairs\n", profile->settings,
               profile->save, profile->has_table, profile->has_phys, profile->pair_count);
    } else if (step->kind == STEP_ADD_ROUTES || step->kind == STEP_REMOVE_ROUTE) {
        printf("%u from %" PRIx64 ", phy %u, group %u\n", step->operations, step->address,
               step->phy, step->group);
    } else {
        printf("phy %u, type %u, on %d, damage %d, loss %d, operations %u\n", step->phy, step->type,
               step->on, (int)step->damage, (int)step->loss, step->operations);
    }
}
