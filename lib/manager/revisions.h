/* What the draft revisions mean for a zone manager. */
#ifndef SMPZONE_MANAGER_REVISIONS_H
#define SMPZONE_MANAGER_REVISIONS_H

#include <smpzone/manager.h>

/* Those of a struct smpzone_zoning. */
#define ZONING_SETTINGS (SMPZONE_SETTING_ENABLED | SMPZONE_SETTING_TABLE | SMPZONE_SETTING_PHYS)

/* 07-305r2 starts a save when it accepts the load, so saved values are sent after the activate. */
static inline bool smpzone_saves_at_request(unsigned revision)
{
    return revision == SMPZONE_REVISION_07_305R2;
}

/* Those before it have no SAVE field, and report neither saved values nor shadow phys. */
static inline bool smpzone_saves_at_activate(unsigned revision)
{
    return revision == SMPZONE_REVISION_07_305R0 || revision == SMPZONE_REVISION_2006;
}

/* 2006 takes phy descriptors without the lock too, and then puts them in force at once. */
static inline bool smpzone_has_phy_zone(unsigned revision)
{
    return revision == SMPZONE_REVISION_2006;
}

/* The saved values that are to be written apart from the current ones, or NULL. */
static inline const struct smpzone_zoning *smpzone_saved_goal(const struct smpzone_member *member)
{
    return member->before->saves_at_activate ? NULL : member->wanted_saved;
}

#endif
