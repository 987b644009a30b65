#include "domain/survey/state.h"

const char *password_word(enum password_state state)
{
    static const char *const words[] = {"unknown", "zero", "set", "disabled"};

    return words[state];
}

/* The group of a phy inside the ZPSDS comes from its link reset, and will again after power on. */
unsigned unsaved_settings(const struct expander_info *expander)
{
    const struct smpzone_snapshot *snapshot = &expander->snapshot;
    unsigned password =
        expander->password_saving == PASSWORD_UNSAVED ? SMPZONE_SETTING_PASSWORD : 0U;
    struct smpzone_zoning restored = snapshot->saved;

    for (size_t phy = 0; phy < snapshot->general.number_of_phys; phy++) {
        if (snapshot->links[phy].inside_zpsds) {
            restored.phys[phy].zone_group = snapshot->current.phys[phy].zone_group;
        }
    }
    return snapshot->saves_at_activate
               ? 0
               : smpzone_manager_compare(snapshot, &snapshot->current, &restored) | password;
}

unsigned maybe_unsaved_settings(const struct expander_info *expander)
{
    if (expander->snapshot.saves_at_activate) {
        return SMPZONE_SETTING_ALL;
    }
    return expander->password_saving == PASSWORD_MAYBE_UNSAVED ? SMPZONE_SETTING_PASSWORD : 0U;
}
