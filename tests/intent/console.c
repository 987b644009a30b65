/* What firmware does for someone at its console. */
#include "steps.h"

static bool went_well(enum smpzone_status status)
{
    if (status != SMPZONE_OK) {
        say("      %s", smpzone_status_string(status));
    }
    return status == SMPZONE_OK;
}

static void reset_links_as_told(void)
{
    struct smpzone_phy_state state;

    for (uint8_t phy = 0; phy < (uint8_t)board.phys; phy++) {
        (void)smpzone_expander_get_phy(board.expander, SMPZONE_REPORT_CURRENT, phy, &state);
        if (state.needs_link_reset) {
            tally(LINK_RESET_FOR_PROFILE);
            reset_link(phy);
        }
    }
    intent_links_are_as_zoned();
}

void console_sets_profile(const uint8_t choices[CHOICES])
{
    static const char *const parts[] = {"all", "the table", "the phys", "zoning on", "zoning off"};
    static const uint8_t settings[] = {SMPZONE_SETTING_ENABLED | SMPZONE_SETTING_TABLE |
                                           SMPZONE_SETTING_PHYS,
                                       SMPZONE_SETTING_TABLE, SMPZONE_SETTING_PHYS,
                                       SMPZONE_SETTING_ENABLED, SMPZONE_SETTING_ENABLED};
    const struct plan *plan = &plans[choices[0] % PLANS];
    size_t part = choices[1] % 8U % sizeof settings;
    const struct smpzone_profile profile = {
        .pairs = plan->pairs,
        .pair_count = sizeof plan->pairs / sizeof plan->pairs[0],
        .phys = plan->phys,
        .settings = settings[part],
        .save = choices[2] % 2 == 1 ? settings[part] & board.config.savable : 0,
        .zoning_enabled = part != 4,
    };

    say("the console sets %s of \"%s\"%s", parts[part], plan->name,
        profile.save != 0 ? ", and saves" : "");
    if (went_well(smpzone_expander_set_profile(board.expander, &profile))) {
        intent_profile(&profile);
        reset_links_as_told();
    }
}

void console_sets_password(const uint8_t choices[CHOICES])
{
    const struct smpzone_password password = password_of(choices[0] % PASSWORDS);
    bool save = choices[1] % 2 == 1;

    say("the console sets password %u%s", choices[0] % PASSWORDS, save ? ", and saves" : "");
    if (went_well(smpzone_expander_set_password(board.expander, &password, save))) {
        intent_password(&password, save);
    }
}

void console_breaks_lock(const uint8_t choices[CHOICES])
{
    (void)choices;
    say("the console breaks any lock");
    (void)went_well(smpzone_expander_break_lock(board.expander));
}

void console_switches_veto(const uint8_t choices[CHOICES])
{
    static const char *const names[VETOES] = {"B in group 1, in shadow", "everything",
                                              "B in group 1, in shadow or staged"};

    board.veto = (enum veto)(choices[0] % VETOES);
    say("`approve` is to refuse %s", names[board.veto]);
}

void console_reloads(const uint8_t choices[CHOICES])
{
    say("firmware reloads");
    if (went_well(smpzone_expander_reload(board.expander))) {
        intent_reloading();
        tally(RELOADED);
        board.links_need_reset = board.links_need_reset || choices[0] % 2 == 1;
    }
}

void console_reduces_functionality(const uint8_t choices[CHOICES])
{
    say("reduced functionality ends");
    if (went_well(smpzone_expander_reduced_functionality(board.expander))) {
        intent_reduced_functionality();
        board.links_need_reset = board.links_need_reset || choices[0] % 2 == 1;
    }
}

void console_resets_all(const uint8_t choices[CHOICES])
{
    say("a factory reset");
    if (went_well(smpzone_expander_restore_defaults(board.expander))) {
        intent_factory_reset();
        board.links_need_reset = board.links_need_reset || choices[0] % 2 == 1;
    }
}
