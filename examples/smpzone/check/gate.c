#include "check/gate.h"

static unsigned save_field(const struct request *request)
{
    bool is_table = request->bytes[AT_FUNCTION] == SMPZONE_FN_CONFIGURE_TABLE;

    return request->bytes[is_table ? ROWS_GROUPS_AND_SAVE : AT_SAVE] & SAVE_MASK;
}

static enum check_level level_needed(const struct probe *probe, const struct request *request)
{
    switch (request->bytes[AT_FUNCTION]) {
    case SMPZONE_FN_ZONE_LOCK:
    case SMPZONE_FN_ZONE_UNLOCK:
        return CHECK_LOAD;
    case SMPZONE_FN_ENABLE_DISABLE:
    case SMPZONE_FN_CONFIGURE_PHYS:
    case SMPZONE_FN_CONFIGURE_TABLE:
        /* In 07-305r2 a save starts at the request. */
        return save_field(request) == SMPZONE_SAVE_SHADOW ? CHECK_LOAD : CHECK_DISRUPT;
    case FN_CONFIGURE_PHYS_2006:
        /* Without the lock it changes current values, and any error in one drops the lock. */
        return probe->seen_locked ? CHECK_LOAD : CHECK_DISRUPT;
    default:
        return request->bytes[AT_FUNCTION] <= FN_RESERVED_INPUT ? CHECK_READ : CHECK_DISRUPT;
    }
}

static void note_load(struct touched *touched, const struct request *request, unsigned setting)
{
    touched->any = true;
    if (save_field(request) != SMPZONE_SAVE_SHADOW) {
        touched->saved |= setting;
        touched->in_force = true;
    }
}

static void note_phys(struct touched *touched, const struct request *request)
{
    for (size_t at = PHYS_LIST; at < request->length; at += DWORD) {
        touched->phys[request->bytes[at]] = true;
    }
    note_load(touched, request, SAVES_PHYS);
}

static void note_rows(struct touched *touched, const struct request *request)
{
    unsigned start = request->bytes[ROWS_START];

    for (unsigned i = 0; i < request->bytes[ROWS_COUNT] && start + i < SMPZONE_GROUPS_MAX; i++) {
        touched->rows[start + i] = true;
    }
    note_load(touched, request, SAVES_TABLE);
}

static void note(struct probe *probe, const struct request *request)
{
    struct touched *touched = &probe->touched;

    switch (request->bytes[AT_FUNCTION]) {
    case SMPZONE_FN_ZONE_LOCK:
        touched->lock = true;
        break;
    case SMPZONE_FN_ENABLE_DISABLE:
        touched->enabled = true;
        note_load(touched, request, SAVES_ENABLED);
        break;
    case FN_CONFIGURE_PHYS_2006:
        touched->in_force |= !probe->seen_locked;
        note_phys(touched, request);
        break;
    case SMPZONE_FN_CONFIGURE_PHYS:
        note_phys(touched, request);
        break;
    case SMPZONE_FN_CONFIGURE_TABLE:
        note_rows(touched, request);
        break;
    case SMPZONE_FN_PHY_CONTROL:
        touched->phys[request->bytes[CONTROL_PHY]] = true;
        touched->any = touched->in_force = true;
        break;
    case SMPZONE_FN_ZONE_ACTIVATE:
    case SMPZONE_FN_ZONED_BROADCAST:
    case FN_ACTIVATE_2006:
        touched->in_force = true;
        break;
    default:
        break;
    }
}

bool gate_admit(struct probe *probe, const struct request *request)
{
    enum check_level needed = level_needed(probe, request);
    bool may_change_zoning =
        needed == CHECK_DISRUPT && request->bytes[AT_FUNCTION] != SMPZONE_FN_CONFIGURE_PASSWORD;

    if (needed > probe->level || (may_change_zoning && probe->keeps_zoning)) {
        probe_halt(probe, "it would not be safe to send function %02Xh now",
                   request->bytes[AT_FUNCTION]);
        return false;
    }
    note(probe, request);
    return true;
}
