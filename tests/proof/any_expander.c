#include "any_expander.h"

#include "model/matrix.h"

/* Firmware may write anything, but for a bool that is neither true nor false. */
static void report_general(void *context, struct smpzone_report_general_response *general)
{
    (void)context;
    fill_with_any(general, sizeof *general);
    general->self_configuring = any_bool();
    general->externally_configurable_route_table = any_bool();
}

static void discover(void *context, uint8_t phy, struct smpzone_discover_response *response)
{
    /*@ assert phy < PHYS; */
    (void)context;
    (void)phy;
    fill_with_any(response, sizeof *response);
}

static enum smpzone_status activate(void *context)
{
    (void)context;
    return any_status();
}

static void phy_changed(void *context, uint8_t phy)
{
    /*@ assert phy < PHYS; */
    (void)context;
    (void)phy;
}

static void broadcast(void *context, const struct smpzone_broadcast *sent)
{
    /*@ assert \valid_read(sent); */
    (void)context;
    (void)sent;
}

static void event(void *context, const struct smpzone_event *logged)
{
    /*@ assert \valid_read(logged); */
    (void)context;
    (void)logged;
}

static bool approve(void *context, const struct smpzone_event *asked)
{
    event(context, asked);
    return any_bool();
}

static const struct smpzone_expander_ops *any_ops(void)
{
    static struct smpzone_expander_ops ops;

    ops.report_general = any_bool() ? report_general : NULL;
    ops.discover = any_bool() ? discover : NULL;
    ops.activate = any_bool() ? activate : NULL;
    ops.phy_changed = any_bool() ? phy_changed : NULL;
    ops.broadcast = any_bool() ? broadcast : NULL;
    ops.event = any_bool() ? event : NULL;
    ops.approve = any_bool() ? approve : NULL;
    return &ops;
}

static uint32_t *any_table(uint32_t *table)
{
    fill_with_any(table, MATRIX_WORDS(GROUPS) * sizeof *table);
    return table;
}

static void make_any_tables(struct smpzone_expander *expander)
{
    static uint32_t current[MATRIX_WORDS(GROUPS)];
    static uint32_t shadow[MATRIX_WORDS(GROUPS)];
    static uint32_t pending[MATRIX_WORDS(GROUPS)];
    static uint32_t stored[MATRIX_WORDS(GROUPS)];
    static uint8_t default_rows[GROUPS * SMPZONE_ROW_SIZE(GROUPS)];

    expander->tables = (struct smpzone_tables){any_table(current), any_table(shadow), NULL, NULL};
    if (smpzone_can_save(expander, SMPZONE_SETTING_TABLE)) {
        expander->tables.pending = any_table(pending);
        expander->tables.stored = any_table(stored);
    }
    fill_with_any(default_rows, sizeof default_rows);
    expander->default_table = any_bool() ? default_rows : NULL;
}

static void make_any_values(struct smpzone_values *values, struct smpzone_packed_phy *phys)
{
    fill_with_any(phys, PHYS * sizeof *phys);
    values->phys = phys;
    values->enabled = any_bool();
}

static void make_any_sets(struct smpzone_expander *expander)
{
    static struct smpzone_packed_phy current[PHYS];
    static struct smpzone_packed_phy shadow[PHYS];
    static struct smpzone_packed_phy defaults[PHYS];
    static struct smpzone_packed_phy staged[PHYS];
    static struct smpzone_packed_phy writing[PHYS];
    static struct smpzone_packed_phy stored[PHYS];

    make_any_values(&expander->current, current);
    make_any_values(&expander->shadow, shadow);
    make_any_values(&expander->defaults, defaults);
    make_any_values(&expander->staged, staged);
    make_any_values(&expander->writing, writing);
    make_any_values(&expander->stored, stored);
}

/* Eva raises an alarm on reading any bool that is missing here. */
static void make_any_flags(struct smpzone_expander *expander)
{
    struct smpzone_lock *lock = &expander->lock;

    expander->applying = any_bool();
    expander->presence_supported = any_bool();
    expander->presence = any_bool();
    expander->literal_links = any_bool();
    expander->store.accepts_smaller = any_bool();
    expander->saving.loading = any_bool();
    expander->saving.in_doubt = any_bool();
    lock->held = any_bool();
    lock->local = any_bool();
    lock->configuring = any_bool();
    lock->activated = any_bool();
    lock->refused = any_bool();
    lock->staged_blind = any_bool();
    for (size_t phy = 0; phy < PHYS; phy++) {
        struct smpzone_link *link = &expander->links[phy];

        link->up = any_bool();
        link->inside = any_bool();
        link->request_cleared = any_bool();
        link->vacant = any_bool();
    }
}

struct smpzone_expander *any_expander(enum smpzone_revision revision, uint8_t savable)
{
    static struct smpzone_expander *expander;
    const size_t size = sizeof *expander + PHYS * sizeof *expander->links;

    if (expander == NULL) {
        expander = uninitialised(size);
    }
    fill_with_any(expander, size);
    expander->geometry = (struct smpzone_geometry){GROUPS, PHYS, savable};
    expander->revision = (uint8_t)revision;
    expander->ops = any_ops();
    expander->context = NULL;
    make_any_tables(expander);
    make_any_sets(expander);
    make_any_flags(expander);
    return expander;
}
