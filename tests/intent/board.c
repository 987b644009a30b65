#include "board.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

struct board board;

void say(const char *format, ...)
{
    va_list arguments;

    if (board.verbose && board.failure == NULL) {
        va_start(arguments, format);
        vprintf(format, arguments);
        va_end(arguments);
        putchar('\n');
    }
}

void board_fail(const char *why)
{
    if (board.failure == NULL) {
        board.failure = why;
    }
}

void board_check(void)
{
    if (board.failure == NULL) {
        board_fail(intent_check(board.expander));
        board_fail(copy_check());
    }
}

struct smpzone_expander_state board_state(void)
{
    struct smpzone_expander_state state;

    smpzone_expander_get_state(board.expander, &state);
    return state;
}

static enum smpzone_status activate(void *context)
{
    (void)context;
    copy_all();
    board.programming = board.slow_hardware;
    return board.programming ? SMPZONE_PENDING : SMPZONE_OK;
}

static void phy_changed(void *context, uint8_t phy)
{
    (void)context;
    copy_phy(phy);
}

static void loaded(void *context, enum smpzone_status status)
{
    (void)context;
    say("      loaded: %s", smpzone_status_string(status));
    intent_loaded(status);
    tally(status == SMPZONE_OK                 ? LOAD_ENDED_WELL
          : status == SMPZONE_E_STORAGE        ? LOAD_FAILED_TO_READ
          : status == SMPZONE_E_RECORD_DAMAGED ? LOAD_FOUND_DAMAGE
                                               : LOAD_FOUND_OTHER_GEOMETRY);
    if (status == SMPZONE_E_STORAGE && board.imported) {
        tally(READ_FAILED_AFTER_IMPORT);
    }
}

static void saved(void *context, enum smpzone_status status)
{
    (void)context;
    say("      saved: %s", smpzone_status_string(status));
    intent_saved(status);
    tally(status == SMPZONE_OK ? SAVE_ENDED_WELL : SAVE_FAILED);
}

static void event(void *context, const struct smpzone_event *what)
{
    (void)context;
    intent_event(what);
    copy_lock();
    if (what->type == SMPZONE_EVENT_IMPORT_DROPPED) {
        say("      the import is dropped");
        tally(IMPORT_DROPPED);
        board.links_need_reset = true;
    }
}

static bool opens_host_b(void)
{
    struct smpzone_phy_state shadow;
    struct smpzone_phy_info staged;

    (void)smpzone_expander_get_phy(board.expander, SMPZONE_REPORT_SHADOW, PHY_HOST_B, &shadow);
    (void)smpzone_expander_get_staged_phy(board.expander, PHY_HOST_B, &staged);
    return shadow.info.zone_group == SMPZONE_GROUP_OPEN ||
           (board.veto == VETO_B_STAGED_TOO && staged.zone_group == SMPZONE_GROUP_OPEN);
}

static bool approve(void *context, const struct smpzone_event *what)
{
    bool approved = board.veto != VETO_ALL && !opens_host_b();

    (void)context;
    if (!approved) {
        say("      `approve` refuses");
    }
    intent_approval(board.expander, what, approved);
    tally(what->by_host ? (approved ? HOST_ACTIVATED : HOST_VETOED)
                        : (approved ? PROFILE_SET : PROFILE_VETOED));
    return approved;
}

void board_start(void)
{
    static const struct smpzone_expander_ops ops = {.activate = activate,
                                                    .phy_changed = phy_changed,
                                                    .loaded = loaded,
                                                    .saved = saved,
                                                    .event = event,
                                                    .approve = approve};
    static uint8_t
        memory[SMPZONE_EXPANDER_SIZE(SMPZONE_GROUPS_MAX, PHYS_MOST, SMPZONE_SETTING_ALL)];
    struct smpzone_expander_config *config = &board.config;

    if (board.expander != NULL && board_state().saving) {
        tally(SAVE_CUT);
    }
    board.phys = release_configure(&board.release, config);
    config->ops = &ops;
    config->storage = &nor_storage;
    config->context = &board;
    nor_power_on(&board.nor);
    board.nor.slot_size = SMPZONE_STORE_SLOT_SIZE(config->zone_groups, board.phys, config->savable);
    board.programming = board.phys_enabled = board.imported = false;
    board.links_need_reset = true;
    if (smpzone_expander_init(&board.expander, memory, sizeof memory, board.phys, config) !=
        SMPZONE_OK) {
        board_fail("the firmware does not start");
    }
    intent_started(config, board.phys);
    copy_all();
}

void board_begin(bool verbose)
{
    memset(&board, 0, sizeof board);
    board.verbose = verbose;
    nor_init(&board.nor, 0);
    intent_begin(&board.nor);
    plug_in_usual_devices();
    board_start();
    board_run(UNTIL_SETTLED);
}

static void take_turn(void)
{
    if (board.nor.busy) {
        board.nor.busy = false;
        smpzone_expander_storage_done(board.expander, board.nor.pending);
        tally(STORAGE_FINISHED_LATER);
    } else if (board.programming) {
        board.programming = false;
        smpzone_expander_activation_done(board.expander);
        tally(HARDWARE_FINISHED_LATER);
    }
    (void)smpzone_expander_poll(board.expander, board.now_ms);
}

static void enable_phys(void)
{
    board.phys_enabled = true;
    board.links_need_reset = false;
    for (uint8_t phy = 0; phy < (uint8_t)board.phys; phy++) {
        reset_link(phy);
    }
}

void board_run(unsigned turns)
{
    for (; turns != 0 && board.failure == NULL; turns--) {
        struct smpzone_expander_state before = board_state();

        take_turn();
        struct smpzone_expander_state after = board_state();
        if (board.nor.dead) {
            say("      power is lost, and comes back");
            board.kept_length = 0;
            board_start();
            continue;
        }
        if (before.loading != after.loading || before.saving != after.saving) {
            board_check();
        }
        if (board.links_need_reset && !after.loading) {
            enable_phys();
        }
        if (!after.loading && !after.saving && !board.programming) {
            break;
        }
    }
    board_check();
}
