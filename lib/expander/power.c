/* Putting values in force: at power on, after reduced functionality, and on a factory reset. */
#include "expander/state.h"
#include "model/matrix.h"

#include <string.h>

void smpzone_program(struct smpzone_expander *expander)
{
    expander->applying = expander->ops->activate != NULL &&
                         expander->ops->activate(expander->store.context) == SMPZONE_PENDING;
}

void smpzone_program_phy(struct smpzone_expander *expander, uint8_t phy)
{
    if (expander->ops->phy_changed != NULL) {
        expander->ops->phy_changed(expander->store.context, phy);
    }
}

/* Makes the saved values current, with no lock and no phy inside the ZPSDS. */
static void restart(struct smpzone_expander *expander, unsigned settings)
{
    for (unsigned setting = 1; setting <= SMPZONE_SETTING_ALL; setting <<= 1) {
        smpzone_values_copy(expander, &expander->current,
                            smpzone_values_of(expander, SMPZONE_REPORT_SAVED, setting),
                            settings & setting);
    }
    for (size_t phy = 0; phy < expander->geometry.phys; phy++) {
        expander->links[phy].inside = false;
    }
    expander->lock.configuring = false; /* firmware broadcasts, once its links are ready */
    smpzone_unlock(expander);
    smpzone_program(expander);
}

/* With the record unreadable, assume the strictest values that it could have held. */
static void fail_closed(struct smpzone_expander *expander)
{
    struct smpzone_values *stored = &expander->stored;
    const struct smpzone_geometry *geometry = &expander->geometry;

    if ((geometry->savable & SMPZONE_SETTING_ENABLED) != 0) {
        stored->enabled = true;
    }
    if ((geometry->savable & SMPZONE_SETTING_TABLE) != 0) {
        smpzone_matrix_reset(stored->table, geometry->groups);
    }
    if ((geometry->savable & SMPZONE_SETTING_PHYS) != 0) {
        memset(stored->phys, 0, geometry->phys * sizeof *stored->phys);
    }
    if ((geometry->savable & SMPZONE_SETTING_PASSWORD) != 0) {
        memset(&stored->password, 0xFF, sizeof stored->password);
    }
    expander->saving.failed_closed = true;
    expander->saving.in_doubt = true;
}

void smpzone_power_on_step(struct smpzone_expander *expander)
{
    unsigned savable = expander->geometry.savable;
    enum smpzone_status status =
        savable != 0 ? smpzone_store_step(&expander->store, &expander->stored) : SMPZONE_OK;

    if (status == SMPZONE_PENDING) {
        return;
    }
    if (status != SMPZONE_OK) {
        fail_closed(expander);
    }
    expander->saving.loading = false;
    /* A table that cannot be saved has held its default since smpzone_expander_init(). */
    restart(expander, savable | (SMPZONE_SETTING_ALL & ~(unsigned)SMPZONE_SETTING_TABLE));
    if (expander->ops->loaded != NULL) {
        expander->ops->loaded(expander->store.context, status);
    }
}

enum smpzone_status smpzone_expander_reduced_functionality(struct smpzone_expander *expander)
{
    if (expander->saving.loading) {
        return SMPZONE_E_BUSY;
    }
    restart(expander, SMPZONE_SETTING_ALL);
    return SMPZONE_OK;
}

enum smpzone_status smpzone_expander_restore_defaults(struct smpzone_expander *expander)
{
    struct smpzone_saving *saving = &expander->saving;

    if (saving->loading || smpzone_is_saving(expander)) {
        return SMPZONE_E_BUSY;
    }
    saving->queued = expander->geometry.savable;
    smpzone_values_copy(expander, &expander->staged, &expander->defaults, saving->queued);
    restart(expander, SMPZONE_SETTING_ALL);
    return SMPZONE_OK;
}

enum smpzone_status smpzone_expander_set_presence(struct smpzone_expander *expander, bool asserted)
{
    if (asserted && !expander->presence_supported) {
        return SMPZONE_E_ARGUMENT;
    }
    expander->presence = asserted;
    return SMPZONE_OK;
}
