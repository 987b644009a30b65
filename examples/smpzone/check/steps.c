#include "check/steps.h"

struct request load_of_pair(struct probe *probe, unsigned save)
{
    unsigned group = spare_group(probe);
    struct request request = request_rows(probe, probe->found->general.groups, group, save);

    request_add_row(&request, row_with(probe->found->current.rows[group], group + 1, true));
    return request;
}

struct request load_of_spare_phy(struct probe *probe, unsigned flags, unsigned save)
{
    struct request request = request_phys(probe, save);
    unsigned phy = spare_phy(probe);

    request_add_phy(&request, phy,
                    (struct phy_values){(uint8_t)flags, (uint8_t)spare_group(probe)});
    return request;
}

struct request load_of_same_phy(struct probe *probe, unsigned save)
{
    struct request request = request_phys(probe, save);
    unsigned phy = probe->spares->phy != NO_PHY ? probe->spares->phy : some_phy(probe);

    request_add_phy(&request, phy, found_values(probe, phy));
    return request;
}

struct request load_of_same_row(struct probe *probe, unsigned save)
{
    unsigned group = spare_group(probe);
    struct request request = request_rows(probe, probe->found->general.groups, group, save);

    request_add_row(&request, probe->found->current.rows[group]);
    return request;
}

struct request load_of_same_enabled(struct probe *probe, unsigned save)
{
    return request_enable(
        probe, probe->found->general.enabled ? SMPZONE_ZONING_ENABLE : SMPZONE_ZONING_DISABLE,
        save);
}

struct phy_values found_values(const struct probe *probe, unsigned phy)
{
    return probe->found->phys[phy].values[SMPZONE_REPORT_CURRENT];
}

bool pair_is_allowed(struct probe *probe, unsigned type)
{
    unsigned group = spare_group(probe);

    return state_allows(probe, type, group, group + 1);
}

unsigned stale_change_count(struct probe *probe)
{
    return (state_general(probe).change_count ^ 0x8000U) | 1U;
}

struct row host_groups(const struct probe *probe)
{
    uint64_t host = probe->client->host_address;
    struct row own = {{0}};
    struct row all = {{0}};
    bool is_attached = false;

    for (unsigned phy = 0; host != 0 && phy < probe->found->general.phy_count; phy++) {
        if (probe->found->phys[phy].attached == host) {
            own = row_with(own, found_values(probe, phy).group, true);
            is_attached = true;
        }
    }
    for (unsigned group = 0; group < probe->found->general.groups; group++) {
        all = row_with(all, group, true);
    }
    return is_attached ? own : all;
}

void step_be_unlocked(struct probe *probe)
{
    if (state_general(probe).locked) {
        probe_halt(probe, "a zone manager has taken the lock");
    }
}

void step_lock(struct probe *probe)
{
    step_be_unlocked(probe);
    need_done(probe, request_lock(probe, LOCK_LIMIT_USUAL));
}

void step_unlock(struct probe *probe)
{
    const struct request request = request_unlock(probe, false);

    probe_send(probe, &request);
    need_that(probe, !state_general(probe).locked, "it did not unlock");
}

struct reply step_send_phys(struct probe *probe, struct request request)
{
    if (is_2006(probe)) {
        need_that(probe, state_general(probe).locked, "the lock was lost");
    }
    return probe_send(probe, &request);
}

void step_load_phys(struct probe *probe, struct request request)
{
    const struct reply reply = step_send_phys(probe, request);

    need_accepted(probe, &reply);
}

void step_load_many_phys(struct probe *probe, const bool *chosen, const struct phy_values *values,
                         unsigned save)
{
    unsigned count = probe->found->general.phy_count;
    struct request request = request_phys(probe, save);

    for (unsigned phy = 0; phy < count; phy++) {
        if (chosen[phy] && probe->found->phys[phy].present) {
            request_add_phy(&request, phy, values != NULL ? *values : found_values(probe, phy));
        }
        if (request.bytes[PHYS_COUNT] != 0 &&
            (phy + 1 == count || request.length + DWORD > probe_frame_usual(probe))) {
            step_load_phys(probe, request);
            request = request_phys(probe, save);
        }
    }
}

/* Before 07-305r2 an activate saves the current values. What that overwrote could not come back. */
static void need_activate_to_keep_saved_values(struct probe *probe)
{
    for (unsigned number = 0; number < probe->found->general.phy_count; number++) {
        const struct phy_report *phy = &probe->found->phys[number];
        struct phy_values current = phy->values[SMPZONE_REPORT_CURRENT];

        current.flags &= REQUESTED_INSIDE;
        if (has_save_field(probe)) {
            need_that(probe, !phy->present || phy->has_all_values,
                      "DISCOVER shows no saved values, so none could be proved unchanged");
        } else if (is_2006(probe)) {
            need_that(probe, current.flags == 0 && !phy->inside,
                      "an activate might save the group that a link reset gave phy %u", number);
        } else {
            need_that(probe, values_equal(current, phy->values[SMPZONE_REPORT_SAVED]),
                      "an activate would overwrite the saved values of phy %u", number);
        }
    }
}

/* Nothing says that shadow values start as the current ones, so look, or else load them. */
static void make_shadow_current(struct probe *probe)
{
    const struct state *found = probe->found;
    bool doubtful[NO_PHY] = {false};
    struct table shadow;

    state_table(probe, SMPZONE_REPORT_SHADOW, &shadow);
    need_that(probe, state_first_difference(&shadow, &found->current) == SMPZONE_GROUPS_MAX,
              "the shadow table holds changes that an activate would put in force");
    for (unsigned phy = 0; phy < found->general.phy_count; phy++) {
        doubtful[phy] = !has_save_field(probe) ||
                        !values_equal(state_phy(probe, phy).values[SMPZONE_REPORT_SHADOW],
                                      found_values(probe, phy));
    }
    step_load_many_phys(probe, doubtful, NULL, SMPZONE_SAVE_SHADOW);
    need_done(probe, load_of_same_enabled(probe, SMPZONE_SAVE_SHADOW));
}

void step_prepare_to_activate(struct probe *probe)
{
    need_that(probe, !probe->keeps_zoning,
              "it keeps zoning while disabled, which a check that was killed would leave changed");
    need_activate_to_keep_saved_values(probe);
    step_lock(probe);
    if (!probe->ended && !state_expect_as_found(probe) && probe->losses == 0) {
        probe->verdict = CHECK_SKIPPED;
        probe_halt(probe, "the expander changed meanwhile: %.160s", probe->detail);
    }
    make_shadow_current(probe);
}

void step_await_activation(struct probe *probe)
{
    if (probe->activation_ms != 0) {
        probe_wait(probe, probe->activation_ms);
    }
}

void step_activate(struct probe *probe)
{
    need_done(probe, request_activate(probe));
    step_await_activation(probe);
}

/* The groups come into force first, and are read back: only then is it harmless to enable. */
void step_prepare_to_enable(struct probe *probe)
{
    const struct state *found = probe->found;
    unsigned group = spare_group(probe);
    const struct phy_values together = {GROUP_PERSISTENT, (uint8_t)group};
    struct request row = request_rows(probe, found->general.groups, group, SMPZONE_SAVE_SHADOW);
    bool all[NO_PHY] = {false};

    for (unsigned phy = 0; phy < found->general.phy_count; phy++) {
        need_that(probe, found->phys[phy].device <= SMPZONE_DEVICE_END,
                  "zoning is disabled, and to enable it might cut off the expander on phy %u", phy);
        all[phy] = true;
    }
    step_prepare_to_activate(probe);
    request_add_row(
        &row, row_with(row_with(found->current.rows[group], group, true), BROADCAST_GROUP, true));
    need_done(probe, row);
    step_load_many_phys(probe, all, &together, SMPZONE_SAVE_SHADOW);
    step_activate(probe);
    need_that(probe, state_allows(probe, SMPZONE_REPORT_CURRENT, group, group),
              "the table did not come into force");
    for (unsigned phy = 0; phy < found->general.phy_count; phy++) {
        need_that(probe,
                  !found->phys[phy].present ||
                      values_equal(state_values(probe, phy, SMPZONE_REPORT_CURRENT), together),
                  "the group of phy %u did not come into force", phy);
    }
}

void step_prepare_zoned(struct probe *probe)
{
    if (probe->found->general.enabled) {
        step_prepare_to_activate(probe);
        return;
    }
    step_prepare_to_enable(probe);
    need_done(probe, request_enable(probe, SMPZONE_ZONING_ENABLE, SMPZONE_SAVE_SHADOW));
    step_activate(probe);
    need_that(probe, state_general(probe).enabled, "zoning could not be enabled");
}
