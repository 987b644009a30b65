#include "compare.h"

#include "tally.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

bool agree(const char *what, unsigned index, int64_t library, int64_t model)
{
    if (library != model) {
        printf("mismatch in %s [%u]: library %" PRId64 ", model %" PRId64 "\n", what, index,
               library, model);
    }
    return library == model;
}

bool holds(bool condition, const char *complaint)
{
    if (!condition) {
        printf("mismatch: %s\n", complaint);
    }
    return condition;
}

static bool compare_broadcast(const struct ref_broadcast *library,
                              const struct ref_broadcast *model, unsigned phys)
{
    bool same = agree("Broadcast type", 0, library->type, model->type) &&
                agree("Broadcast phy", 0, library->phy, model->phy) &&
                agree("Broadcast to own port", 0, library->to_own_port, model->to_own_port);

    for (unsigned group = 0; same && group < REF_GROUPS_MAX; group++) {
        same = agree("Broadcast source", group, library->sources[group], model->sources[group]);
    }
    for (unsigned phy = 0; same && phy < phys; phy++) {
        same = agree("Broadcast delivery", phy, library->delivery[phy], model->delivery[phy]);
    }
    return same;
}

static bool compare_changes(const struct ref_changes *library, const struct ref_changes *model)
{
    return agree("changed settings", 0, library->settings, model->settings) &&
           holds(memcmp(library->rows, model->rows, sizeof model->rows) == 0, "changed rows") &&
           holds(memcmp(library->phys, model->phys, sizeof model->phys) == 0, "changed phys");
}

static bool compare_event(const struct ref_event *library, const struct ref_event *model)
{
    const unsigned type = model->type;

    return agree("event", type, library->type, model->type) &&
           agree("by a host", type, library->by_host, model->by_host) &&
           agree("asker", type, (int64_t)library->who.address, (int64_t)model->who.address) &&
           agree("asker's phy", type, library->who.phy, model->who.phy) &&
           agree("asker's claim", type, library->who.claimed_group, model->who.claimed_group) &&
           agree("event's holder", type, (int64_t)library->holder, (int64_t)model->holder) &&
           agree("event's result", type, library->result, model->result) &&
           agree("event's phy", type, library->phy, model->phy) &&
           agree("old group", type, library->old_group, model->old_group) &&
           agree("new group", type, library->new_group, model->new_group) &&
           agree("earlier Broadcasts", type, library->broadcasts_before,
                 model->broadcasts_before) &&
           agree("event's saves", type, library->saves, model->saves) &&
           agree("event's fault", type, library->fault, model->fault) &&
           compare_changes(&library->changes, &model->changes) &&
           compare_changes(&library->saved_changes, &model->saved_changes);
}

bool compare_effects(const struct ref_effects *library, const struct ref_effects *model,
                     unsigned phys)
{
    bool same = agree("activations", 0, library->activations, model->activations) &&
                agree("Broadcasts", 0, library->broadcast_count, model->broadcast_count) &&
                agree("events", 0, library->event_count, model->event_count);

    for (unsigned i = 0; same && i < model->event_count; i++) {
        same = compare_event(&library->events[i], &model->events[i]);
    }
    for (unsigned i = 0; same && i < model->broadcast_count; i++) {
        same = compare_broadcast(&library->broadcasts[i], &model->broadcasts[i], phys);
    }
    for (unsigned phy = 0; same && phy < phys; phy++) {
        same = agree("phy_changed", phy, library->phy_changed[phy], model->phy_changed[phy]);
    }
    return same;
}

/* Unpacks a byte at a time, which makes whole tables quick enough to check at every step. */
static void unpack_row(const uint8_t *row, size_t size, bool *entries)
{
    static bool unpacked[256][8];

    if (!unpacked[1][0]) {
        for (unsigned i = 0; i < 256 * 8; i++) {
            unpacked[i / 8][i % 8] = (i / 8 >> i % 8 & 1U) != 0;
        }
    }
    for (size_t i = 0; i < size; i++) {
        memcpy(&entries[8 * i], unpacked[row[size - 1 - i]], sizeof unpacked[0]);
    }
}

/* The first row that differs, or `groups`. One row is read by itself, and the others together. */
static unsigned first_wrong_row(const struct smpzone_expander *library,
                                const struct ref_expander *model, enum ref_type type)
{
    static uint8_t rows[REF_GROUPS_MAX * REF_GROUPS_MAX / 8];
    const enum smpzone_report_type asked = (enum smpzone_report_type)type;
    const struct ref_values *values = ref_values_of(model, type);
    const unsigned groups = model->config.groups;
    const unsigned single = model->state.change_count % groups;
    const size_t size = groups / 8;
    bool entries[REF_GROUPS_MAX];
    uint8_t row[REF_GROUPS_MAX / 8];

    if (smpzone_expander_get_rows(library, asked, 0, groups, rows, groups * size) != SMPZONE_OK ||
        smpzone_expander_get_row(library, asked, single, row, size) != SMPZONE_OK ||
        memcmp(row, &rows[single * size], size) != 0) {
        return single;
    }
    for (unsigned s = 0; s < groups; s++) {
        unpack_row(&rows[s * size], size, entries);
        if (memcmp(entries, values->zp[s], groups * sizeof(bool)) != 0) {
            return s;
        }
    }
    return groups;
}

/* Zone phy information as one number: the group, plus 1000 times a decimal digit for each flag. */
static int digest(struct ref_phy_info info)
{
    return info.group + 1000 * info.group_persistent + 10000 * info.requested_inside +
           100000 * info.inside_persistent + 1000000 * info.address_resolved;
}

static int digest_of(const struct smpzone_phy_info *info)
{
    return digest((struct ref_phy_info){
        .group = info->zone_group,
        .group_persistent = info->zone_group_persistent,
        .requested_inside = info->requested_inside_zpsds,
        .inside_persistent = info->inside_zpsds_persistent,
        .address_resolved = info->zone_address_resolved,
    });
}

static int library_digest(const struct smpzone_expander *library, enum ref_type type, unsigned phy)
{
    struct smpzone_phy_state state;

    if (smpzone_expander_get_phy(library, (enum smpzone_report_type)type, (uint8_t)phy, &state) !=
        SMPZONE_OK) {
        return -1;
    }
    return digest_of(&state.info);
}

static bool compare_values(const struct smpzone_expander *library, const struct ref_expander *model,
                           enum ref_type type)
{
    static const char *const rows[] = {"current row", "shadow row", "saved row", "default row"};
    static const char *const phys[] = {"current phy", "shadow phy", "saved phy", "default phy"};
    const struct ref_values *values = ref_values_of(model, type);
    const unsigned wrong = first_wrong_row(library, model, type);
    bool same = wrong == model->config.groups;

    if (!same) {
        printf("mismatch in %s [%u]\n", rows[type], wrong);
    }
    for (unsigned phy = 0; same && phy < model->config.phys; phy++) {
        same =
            agree(phys[type], phy, library_digest(library, type, phy), digest(values->phys[phy]));
    }
    return same;
}

/* A table that is not staged is the saved one, which has been compared whole: a few rows will do.
 */
static bool compare_staged_rows(const struct smpzone_expander *library,
                                const struct ref_expander *model)
{
    static uint8_t rows[REF_GROUPS_MAX * REF_GROUPS_MAX / 8];
    const struct ref_values *values = ref_staged_of(model, REF_TABLE);
    const unsigned groups = model->config.groups;
    const bool whole = (ref_would_save(model) & REF_TABLE) != 0;
    const unsigned start = whole ? 0 : 8;
    const unsigned count = whole ? groups : 2;
    const size_t size = groups / 8;
    bool entries[REF_GROUPS_MAX];
    bool same = agree("get_staged_rows", start,
                      smpzone_expander_get_staged_rows(library, start, count, rows, count * size),
                      SMPZONE_OK);

    for (unsigned i = 0; same && i < count; i++) {
        unpack_row(&rows[i * size], size, entries);
        same = holds(memcmp(entries, values->zp[start + i], groups * sizeof(bool)) == 0,
                     "staged rows");
    }
    return same;
}

static bool compare_staged(const struct smpzone_expander *library, const struct ref_expander *model)
{
    const struct ref_changes changes = changes_of(library, smpzone_expander_get_saved_changes);
    const struct ref_changes expected = ref_get_saved_changes(model);
    const struct ref_phy_info *phys = ref_staged_of(model, REF_PHYS)->phys;
    bool same = agree("staged enabled", 0, smpzone_expander_get_staged_enabled(library),
                      ref_staged_of(model, REF_ENABLED)->enabled);

    for (unsigned phy = 0; same && phy <= model->config.phys; phy++) {
        const bool exists = phy < model->config.phys;
        struct smpzone_phy_info info = {.zone_group = 0xA5};

        same = agree("get_staged_phy", phy,
                     smpzone_expander_get_staged_phy(library, (uint8_t)phy, &info),
                     exists ? SMPZONE_OK : SMPZONE_E_ARGUMENT) &&
               agree("staged phy", phy, digest_of(&info), exists ? digest(phys[phy]) : 0);
    }
    return same && compare_staged_rows(library, model) && compare_changes(&changes, &expected);
}

static bool compare_link(const struct smpzone_expander *library, const struct ref_expander *model,
                         uint8_t phy)
{
    const struct ref_attached sent = ref_identify(model, phy);
    struct smpzone_phy_state state;
    struct smpzone_identify bits;
    const bool needs_reset = ref_needs_link_reset(model, phy);

    tally(model->state.links[phy].inside ? SEEN_NEEDS_RESET_TO_LEAVE : SEEN_NEEDS_RESET_TO_ENTER,
          needs_reset);
    return agree("get_phy", phy,
                 smpzone_expander_get_phy(library, SMPZONE_REPORT_CURRENT, phy, &state), 0) &&
           agree("INSIDE ZPSDS", phy, state.inside_zpsds, model->state.links[phy].inside) &&
           agree("effective group", phy, state.effective_group, ref_group_of(model, phy)) &&
           agree("needs a link reset", phy, state.needs_link_reset, needs_reset) &&
           agree("get_identify", phy, smpzone_expander_get_identify(library, phy, &bits), 0) &&
           agree("IDENTIFY requested", phy, bits.requested_inside_zpsds, sent.requested_inside) &&
           agree("IDENTIFY persistent", phy, bits.inside_zpsds_persistent, sent.inside_persistent);
}

static bool compare_flags(const struct smpzone_expander *library, const struct ref_expander *model)
{
    const struct ref_state *expected = &model->state;
    struct smpzone_expander_state state;

    smpzone_expander_get_state(library, &state);
    return agree("ZONE LOCKED", 0, state.zone_locked, expected->lock.held) &&
           agree("holder", 0, (int64_t)state.lock_holder, (int64_t)expected->lock.holder) &&
           agree("ZONE CONFIGURING", 0, state.zone_configuring, expected->lock.configuring) &&
           agree("change count", 0, state.change_count, expected->change_count) &&
           agree("ZONING ENABLED", 0, state.zoning_enabled, model->current.enabled) &&
           agree("loading", 0, state.loading, expected->loading) &&
           agree("imported", 0, state.imported, expected->imported) &&
           agree("SAVING", 0, state.saving, expected->saving) &&
           agree("failed closed", 0, state.failed_closed, expected->fault != REF_NO_FAULT);
}

bool compare_state(const struct smpzone_expander *library, const struct ref_expander *model)
{
    const struct ref_changes changes = changes_of(library, smpzone_expander_get_changes);
    const struct ref_changes expected = ref_get_changes(model);
    const bool half_loaded = model->state.loading && !model->state.warm;
    bool same = compare_flags(library, model) && compare_changes(&changes, &expected);

    /* Half-loaded values are nobody's business. */
    for (unsigned type = 0; same && type < REF_TYPES && !half_loaded; type++) {
        same = compare_values(library, model, (enum ref_type)type);
    }
    for (unsigned phy = 0; same && phy < model->config.phys; phy++) {
        same = compare_link(library, model, (uint8_t)phy);
    }
    return same && (half_loaded || compare_staged(library, model));
}

static struct smpzone_requester requester_of(const struct ref_requester *who)
{
    const struct smpzone_requester requester = {
        .sas_address = who->address,
        .phy = who->phy,
        .source_zone_group = who->claimed_group,
    };
    return requester;
}

bool compare_access(const struct smpzone_expander *library, const struct ref_expander *model,
                    const struct ref_requester *who, uint8_t target)
{
    const struct smpzone_requester requester = requester_of(who);
    const uint8_t phy = who->phy;
    const uint8_t claim = who->claimed_group;
    const enum ref_verdict verdict = ref_connect(model, who, ref_group_of(model, target));
    const bool same =
        agree("verdict", target, smpzone_expander_connect(library, phy, claim, target), verdict) &&
        agree("routed verdict", target,
              smpzone_expander_connect_routed(library, phy, claim, target),
              ref_connect(model, who, target)) &&
        (verdict != REF_ACCEPT ||
         agree("forwarded group", target,
               smpzone_expander_forwarded_group(library, phy, claim, target),
               ref_forwarded_group(model, who, target))) &&
        agree("may_configure", 0, smpzone_expander_may_configure(library, &requester),
              ref_has_access(model, who, SMPZONE_GROUP_MANAGEMENT)) &&
        agree("may_control_phy", target,
              smpzone_expander_may_control_phy(library, &requester, target),
              ref_may_control_phy(model, who, target));

    if (!same) {
        printf("  for phy %u claiming group %u\n", phy, claim);
    }
    return same;
}

bool compare_request(struct firmware *firmware, struct ref_expander *model,
                     const struct ref_requester *who, const uint8_t *frame, size_t length,
                     uint8_t *response)
{
    static const enum smpzone_status statuses[] = {
        [REF_ANSWERED] = SMPZONE_OK,
        [REF_FOR_FIRMWARE] = SMPZONE_NOT_MINE,
        [REF_TOO_SHORT] = SMPZONE_E_FRAME_SHORT,
        [REF_NOT_A_REQUEST] = SMPZONE_E_FRAME_TYPE,
    };
    const struct smpzone_requester requester = requester_of(who);
    uint8_t got[REF_FRAME_MAX];
    size_t got_length = 1;
    size_t response_length = 0;

    memset(got, 0xA5, sizeof got);
    response[0] = 0;
    const enum ref_answer answer =
        ref_handle(model, who, frame, length, response, &response_length);
    enum smpzone_status status =
        smpzone_expander_handle(firmware->expander, (uint32_t)model->now_ms, &requester, frame,
                                length, got, sizeof got, &got_length);

    if (status == SMPZONE_NOT_MINE) {
        status =
            smpzone_routes_handle(firmware->routes, frame, length, got, sizeof got, &got_length);
    }
    if (!agree("status of the request", 0, status, statuses[answer])) {
        return false;
    }
    if (got_length == response_length && memcmp(got, response, got_length) == 0) {
        return true;
    }
    size_t at = 0;

    while (at < got_length && at < response_length && got[at] == response[at]) {
        at++;
    }
    printf("mismatch in byte %zu of the response", at);
    print_bytes(" to", frame, length);
    print_bytes("  library", got, got_length);
    print_bytes("  model  ", response, response_length);
    return false;
}
