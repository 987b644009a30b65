/* Restarts, each perhaps into other firmware and with a read that fails. */
#include "steps.h"

static void choose_release(uint8_t what, uint8_t value)
{
    struct release next = board.release;
    unsigned feature = what % (2U * FEATURES);

    if (feature == FEATURE_NONE || feature >= FEATURES + 4) {
        return;
    }
    if (feature < FEATURES) {
        next.features[feature] = value;
    } else {
        next = board.release_before; /* a rollback */
    }
    board.release_before = board.release;
    board.release = next;
}

static void describe_release(void)
{
    const struct smpzone_expander_config *config = &board.config;

    say("      %u phys, %u groups, savable %Xh; by default zoning %s, zones %u, password %u%s%s%s",
        board.phys, config->zone_groups, config->savable,
        config->default_zoning_enabled ? "on" : "off", board.release.features[FEATURE_ZONES] % 3U,
        config->default_password->bytes[0],
        config->physical_presence_supported ? "" : "; no button",
        config->accept_smaller_record ? "" : "; no smaller record",
        config->literal_link_rules ? "; literal link rules" : "");
}

/* Takes the first three choices. */
static void start(const uint8_t choices[CHOICES])
{
    bool slow = board.nor.slow;

    choose_release(choices[0], choices[1]);
    board_start();
    describe_release();
    board.nor.slow = slow;
    if (choices[2] % 4 == 1) {
        board.nor.calls_until_failure = choices[2] / 4 % 10;
        say("      storage call %ld is to fail", board.nor.calls_until_failure);
    }
}

void power_cycles(const uint8_t choices[CHOICES])
{
    say("a power cycle");
    board.kept_length = 0;
    start(choices);
}

static bool export(void)
{
    size_t length = 0;

    if (smpzone_expander_export(board.expander, board.now_ms, board.kept, sizeof board.kept,
                                &length) != SMPZONE_OK) {
        say("      the export has to wait");
        return false;
    }
    board.kept_length = length;
    board.kept_a_fault = board_state().failed_closed;
    intent_exported();
    return true;
}

static bool import(void)
{
    enum smpzone_status status =
        smpzone_expander_import(board.expander, board.now_ms, board.kept, board.kept_length);

    board.kept_length = 0;
    say("      import: %s", smpzone_status_string(status));
    tally(status == SMPZONE_OK ? IMPORTED : IMPORT_REFUSED);
    if (status != SMPZONE_OK) {
        return false;
    }
    intent_imported();
    board.imported = board.phys_enabled = true;
    board.links_need_reset = false;
    if (board_state().zone_locked) {
        tally(IMPORTED_A_LOCK);
    }
    if (board.kept_a_fault) {
        tally(IMPORTED_A_FAULT);
    }
    return true;
}

/* A link reset that is reported before the import must count, unless one of them is refused. */
static void import_after_link_reset(uint8_t phy)
{
    const struct smpzone_attached *attached = &board.devices[phy]->attached;
    bool was_taken = smpzone_expander_link_reset(board.expander, phy, attached) == SMPZONE_OK;

    say("      which is reported before the import%s", was_taken ? "" : ", and refused");
    tally(CABLE_MOVED_BEFORE_IMPORT);
    (void)import();
    if (was_taken) {
        intent_link_reset(phy, attached);
    } else {
        reset_link(phy);
    }
}

void restarts_warm(const uint8_t choices[CHOICES])
{
    unsigned cable = choices[3] % 4U;

    say("a warm restart");
    if (!export()) {
        return;
    }
    start(choices);
    if (cable == 1) {
        import_after_link_reset(move_cable(choices[3] / 4, choices[4]));
    } else if (import() && cable == 2) {
        board_check();
        reset_link(move_cable(choices[3] / 4, choices[4]));
    }
}

void restarts_without_import(const uint8_t choices[CHOICES])
{
    say("an export, and a restart into firmware that does not import");
    if (export()) {
        start(choices);
    }
}

/* What is imported is as old as the last export. The links have been reset since, and firmware,
 * which cannot know that, tells of none: so here they are all reset again. */
void resets_softly(const uint8_t choices[CHOICES])
{
    if (board.kept_length != 0) {
        say("a soft reset, with no export");
        start(choices);
        if (import()) {
            tally(IMPORTED_AFTER_OTHER_FIRMWARE);
            board.links_need_reset = true;
        }
    }
}
