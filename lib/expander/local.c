/* Local authority: what a zone manager can do, and more, without frames or credentials. */
#include <smpzone/local.h>

#include "expander/handlers.h"
#include "expander/link.h"
#include "expander/lock.h"
#include "expander/rules.h"
#include "expander/save.h"
#include "expander/values.h"
#include "model/matrix.h"

static bool is_configurable(const struct smpzone_expander *expander, unsigned group)
{
    return group < expander->geometry.groups && smpzone_group_is_configurable(group);
}

static bool load_table(struct smpzone_expander *expander, const struct smpzone_profile *profile)
{
    if (!smpzone_values_take_table(expander, expander->tables.shadow, profile->table)) {
        return false;
    }
    for (size_t i = 0; i < profile->pair_count; i++) {
        const struct smpzone_pair *pair = &profile->pairs[i];

        if (!is_configurable(expander, pair->a) || !is_configurable(expander, pair->b)) {
            return false;
        }
        smpzone_matrix_allow(expander->tables.shadow, pair->a, pair->b);
    }
    return true;
}

static bool load_phys(struct smpzone_expander *expander, const struct smpzone_profile *profile)
{
    for (unsigned phy = 0; smpzone_is_phy(expander, phy); phy++) {
        smpzone_cancel_due_reset(expander, phy);
    }
    return smpzone_values_take_phys(expander, &expander->shadow, profile->phys);
}

/* False if the profile is not valid. Nobody sees shadow while unlocked, so that does no harm. */
static bool load_shadow(struct smpzone_expander *expander, const struct smpzone_profile *profile)
{
    unsigned settings = profile->settings;

    if (settings == 0 || settings > SHADOWED_SETTINGS || (profile->save & ~settings) != 0) {
        return false;
    }
    smpzone_open_shadow(expander);
    if ((settings & SMPZONE_SETTING_ENABLED) != 0) {
        expander->shadow.enabled = profile->zoning_enabled;
    }
    return ((settings & SMPZONE_SETTING_TABLE) == 0 || load_table(expander, profile)) &&
           ((settings & SMPZONE_SETTING_PHYS) == 0 || load_phys(expander, profile));
}

static void stage_shadow(struct smpzone_expander *expander, unsigned settings)
{
    smpzone_values_copy(expander, &expander->staged, &expander->shadow, settings);
    if ((settings & SMPZONE_SETTING_TABLE) != 0) {
        smpzone_values_copy_table(expander, expander->tables.pending, SMPZONE_REPORT_SHADOW);
    }
    expander->saving.staging = (uint8_t)settings;
}

enum smpzone_status smpzone_expander_set_profile(struct smpzone_expander *expander,
                                                 const struct smpzone_profile *profile)
{
    if (expander->saving.loading || expander->applying ||
        (profile->save != 0 && smpzone_is_saving(expander))) {
        return SMPZONE_E_BUSY;
    }
    if (expander->lock.held) {
        return SMPZONE_E_LOCKED;
    }
    if (!load_shadow(expander, profile)) {
        return SMPZONE_E_ARGUMENT;
    }
    if (!smpzone_can_save(expander, profile->save)) {
        return SMPZONE_E_CANNOT_SAVE;
    }
    expander->lock = (struct smpzone_lock){.held = true, .local = true, .configuring = true};
    stage_shadow(expander, profile->save);
    bool activated = smpzone_activate(expander, NULL);
    expander->lock.configuring = activated; /* a refusal has nothing to broadcast */
    if (!expander->applying) {
        smpzone_unlock(expander, SMPZONE_EVENT_UNLOCKED, NULL);
    }
    return activated ? SMPZONE_OK : SMPZONE_E_REFUSED;
}

enum smpzone_status smpzone_expander_set_password(struct smpzone_expander *expander,
                                                  const struct smpzone_password *password,
                                                  bool save)
{
    unsigned unasked =
        smpzone_saves_all(expander->revision) ? SMPZONE_SAVE_IF_SUPPORTED : SMPZONE_SAVE_SHADOW;
    unsigned code = save ? SMPZONE_SAVE_BOTH : unasked;

    if (expander->saving.loading ||
        smpzone_save_is_busy(expander, code, SMPZONE_SETTING_PASSWORD)) {
        return SMPZONE_E_BUSY;
    }
    if (smpzone_save_is_unsupported(expander, code, SMPZONE_SETTING_PASSWORD)) {
        return SMPZONE_E_CANNOT_SAVE;
    }
    smpzone_change_password(expander, NULL, password, code);
    return SMPZONE_OK;
}

enum smpzone_status smpzone_expander_break_lock(struct smpzone_expander *expander)
{
    if (expander->lock.held && expander->applying) {
        return SMPZONE_E_BUSY;
    }
    smpzone_unlock(expander, SMPZONE_EVENT_LOCK_BROKEN, NULL);
    return SMPZONE_OK;
}
