/* What a zone manager does. It takes the lock whenever it needs it, by any means that works. */
#include "steps.h"

#include <string.h>

#define LOCK_LIMIT 10U /* in units of 100 ms */

static unsigned send(struct smpzone_request *request)
{
    static const struct smpzone_requester manager = {.sas_address = 0xA, .phy = PHY_HOST_A};
    uint8_t frame[SMPZONE_FRAME_MAX];
    size_t length = 0;

    request->allocated_response_length = SMPZONE_WHOLE_RESPONSE;
    if (smpzone_request_encode(SMPZONE_REVISION_SAS2, request, frame, sizeof frame, &length) !=
            SMPZONE_OK ||
        smpzone_expander_handle(board.expander, board.now_ms, &manager, frame, length, frame,
                                sizeof frame, &length) != SMPZONE_OK) {
        board_fail("a request got no answer");
        return SMPZONE_RESULT_FAILED;
    }
    intent_request(request, frame[2]);
    return frame[2];
}

static bool succeeds(struct smpzone_request *request)
{
    unsigned result = send(request);

    if (result != SMPZONE_RESULT_ACCEPTED) {
        say("      %s: %s", smpzone_function_name(SMPZONE_REVISION_SAS2, request->function),
            smpzone_result_name(result));
    }
    board_check();
    return result == SMPZONE_RESULT_ACCEPTED;
}

static void press_button(bool pressed)
{
    if (smpzone_expander_set_presence(board.expander, pressed) == SMPZONE_OK) {
        intent_presence(pressed);
    }
}

static void lock(void)
{
    struct smpzone_request request = {
        .function = SMPZONE_FN_ZONE_LOCK,
        .body.zone_lock = {.zone_lock_inactivity_time_limit = LOCK_LIMIT}};

    for (unsigned number = 0; number < PASSWORDS; number++) {
        request.body.zone_lock.zone_manager_password = password_of(number);
        if (send(&request) == SMPZONE_RESULT_ACCEPTED) {
            return;
        }
    }
    press_button(true);
    (void)succeeds(&request);
    press_button(false);
}

static void load(struct smpzone_request *request, uint8_t save)
{
    if (succeeds(request)) {
        tally((enum outcome)(LOADED_WITH_SAVE_0 + save));
    }
}

static void load_enabled(bool enabled, uint8_t save)
{
    uint8_t value = enabled ? SMPZONE_ZONING_ENABLE : SMPZONE_ZONING_DISABLE;
    struct smpzone_request request = {
        .function = SMPZONE_FN_ENABLE_DISABLE,
        .body.enable_disable = {.save = save, .enable_disable_zoning = value}};

    load(&request, save);
}

static void load_phys(uint8_t first, unsigned count, const struct smpzone_phy_info *infos,
                      uint8_t save)
{
    uint8_t bytes[PHYS_MOST][4];
    struct smpzone_request request = {
        .function = SMPZONE_FN_CONFIGURE_PHYS,
        .body.configure_phys = {.descriptors = {.data = bytes[0], .count = (uint8_t)count},
                                .save = save}};
    size_t length = 0;

    for (unsigned i = 0; i < count; i++) {
        const struct smpzone_phy_descriptor descriptor = {.phy_identifier = (uint8_t)(first + i),
                                                          .info = infos[i]};

        (void)smpzone_phy_descriptor_encode(SMPZONE_REVISION_SAS2, &descriptor, bytes[i],
                                            sizeof bytes[i], &length);
    }
    load(&request, save);
}

static void load_rows(uint8_t first, uint8_t count, const uint8_t *rows, uint8_t save)
{
    struct smpzone_request request = {
        .function = SMPZONE_FN_CONFIGURE_TABLE,
        .body.configure_table = {.rows = {.data = rows, .count = count},
                                 .save = save,
                                 .starting_source_zone_group = first}};

    load(&request, save);
}

static void send_plain(uint8_t function)
{
    struct smpzone_request request = {.function = function};

    (void)succeeds(&request);
}

/* As managers do, it does not enable zoning if that is reported as done. */
void host_applies_plan(const uint8_t choices[CHOICES])
{
    const struct plan *plan = &plans[choices[0] % PLANS];
    uint8_t save = choices[1] % 4;
    uint8_t rows[128][SMPZONE_ROW_SIZE(128)];

    say("a host applies \"%s\" with SAVE %u", plan->name, save);
    lock();
    plan_rows(plan, 128, rows[0]);
    load_rows(8, 4, rows[8], save);
    load_phys(0, board.phys, plan->phys, save);
    if (!board_state().zoning_enabled || choices[2] % 2 == 1) {
        say("      and enables zoning");
        load_enabled(true, save);
    }
    send_plain(SMPZONE_FN_ZONE_ACTIVATE);
    send_plain(SMPZONE_FN_ZONE_UNLOCK);
    if (choices[3] % 2 == 1) {
        say("      and resets the link on phy %u", PHY_NEIGHBOUR);
        reset_link(PHY_NEIGHBOUR);
    }
}

static void perhaps_activate(uint8_t choice)
{
    if (choice % 2 == 1) {
        say("      and activates");
        send_plain(SMPZONE_FN_ZONE_ACTIVATE);
    }
}

void host_loads_phy(const uint8_t choices[CHOICES])
{
    static const uint8_t groups[] = {0, 1, 8, 9, 10, 11, 1, 200};
    uint8_t phy = (uint8_t)(choices[0] % board.phys);
    uint8_t save = choices[2] % 4;
    const struct smpzone_phy_info info = {.zone_group = groups[choices[1] % sizeof groups],
                                          .requested_inside_zpsds = (choices[3] & 1) != 0,
                                          .inside_zpsds_persistent = (choices[3] & 2) != 0,
                                          .zone_group_persistent = (choices[3] & 12) == 12};

    say("a host loads phy %u into group %u%s%s%s, with SAVE %u", phy, info.zone_group,
        info.zone_group_persistent ? ", persistent" : "",
        info.requested_inside_zpsds ? ", asking to be inside" : "",
        info.inside_zpsds_persistent ? ", inside persistent" : "", save);
    lock();
    load_phys(phy, 1, &info, save);
    perhaps_activate(choices[4]);
}

void host_loads_pair(const uint8_t choices[CHOICES])
{
    uint8_t disk = (uint8_t)(10 + choices[0] % 2);
    unsigned host = 8U + choices[1] % 2U;
    uint8_t save = choices[2] % 4;
    uint8_t row[SMPZONE_ROW_SIZE(128)] = {0};

    say("a host gives group %u to group %u alone with SAVE %u", disk, host, save);
    row[sizeof row - 1 - host / 8] = (uint8_t)(1U << host % 8);
    lock();
    load_rows(disk, 1, row, save);
    perhaps_activate(choices[3]);
}

void host_loads_enabled(const uint8_t choices[CHOICES])
{
    bool enabled = choices[0] % 2 == 0;
    uint8_t save = choices[1] % 4;

    say("a host %s zoning with SAVE %u", enabled ? "enables" : "disables", save);
    lock();
    load_enabled(enabled, save);
    perhaps_activate(choices[2]);
}

void host_activates(const uint8_t choices[CHOICES])
{
    (void)choices;
    say("a host activates");
    lock();
    send_plain(SMPZONE_FN_ZONE_ACTIVATE);
}

void host_unlocks(const uint8_t choices[CHOICES])
{
    (void)choices;
    say("a host unlocks");
    send_plain(SMPZONE_FN_ZONE_UNLOCK);
}

void host_falls_silent(const uint8_t choices[CHOICES])
{
    (void)choices;
    say("a lock's time passes");
    board.now_ms += LOCK_LIMIT * 100;
    board_run(1);
}

void host_changes_password(const uint8_t choices[CHOICES])
{
    unsigned new_number = choices[0] % PASSWORDS;
    struct smpzone_request request = {
        .function = SMPZONE_FN_CONFIGURE_PASSWORD,
        .body.configure_password = {.save = choices[1] % 4,
                                    .new_zone_manager_password = password_of(new_number)}};

    say("a host changes to password %u with SAVE %u", new_number, choices[1] % 4);
    for (unsigned number = 0; number < PASSWORDS; number++) {
        request.body.configure_password.zone_manager_password = password_of(number);
        if (send(&request) == SMPZONE_RESULT_ACCEPTED) {
            tally(PASSWORD_CHANGED);
            return;
        }
    }
    say("      which is refused");
}

/* Changing to DISABLED takes physical presence, but that is asked only of the right password. */
void try_passwords(void)
{
    struct smpzone_request request = {.function = SMPZONE_FN_CONFIGURE_PASSWORD};
    struct smpzone_configure_password_request *change = &request.body.configure_password;

    memset(&change->new_zone_manager_password, 0xFF, sizeof change->new_zone_manager_password);
    for (unsigned number = 0; number < PASSWORDS; number++) {
        change->zone_manager_password = password_of(number);
        unsigned result = send(&request);
        if (result != SMPZONE_RESULT_BUSY) {
            tally(result == SMPZONE_RESULT_NO_PHYSICAL_PRESENCE ? PASSWORD_WORKED
                                                                : PASSWORD_REFUSED);
        }
    }
    board_check();
}
