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

void print_bytes(const char *label, const uint8_t *bytes, size_t length)
{
    printf("%s", label);
    for (size_t i = 0; i < length; i++) {
        printf("%s%02x", i % 4 == 0 ? " " : "", bytes[i]);
    }
    printf("\n");
}

void step_print(const struct step *step)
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
        "power cut",
    };
    const struct ref_attached *attached = &step->attached;

    printf("+%" PRIu32 " ms, %s: ", step->elapsed_ms, names[step->kind]);
    if (step->kind == STEP_REQUEST) {
        printf("from %" PRIx64 " on phy %u claiming group %u", step->who.address, step->who.phy,
               step->who.claimed_group);
        print_bytes(":", step->frame, step->length);
    } else if (step->kind == STEP_LINK_RESET) {
        printf("phy %u, %s %" PRIx64 ", requested %d, persistent %d, replaced %d\n", step->phy,
               attached->device == REF_SATA_DEVICE ? "SATA" : "SAS", attached->address,
               attached->requested_inside, attached->inside_persistent, attached->maybe_replaced);
    } else {
        printf("phy %u, type %u, on %d, damage %d, operations %u\n", step->phy, step->type,
               step->on, (int)step->damage, step->operations);
    }
}
