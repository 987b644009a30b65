/* What there is to warn of, in the expanders as they are and in a plan. */
#include "tool.h"

/* `what` ends the sentence. An empty list gives no warning. */
static void warn_of_list(struct tool *tool, const struct smpzone_snapshot *snapshot,
                         const struct phy_list *phys, const char *what)
{
    if (phys->count != 0) {
        warn(tool, "phys %s of expander " ADDRESS_FORMAT " %s", format_phys(phys).text,
             snapshot->sas_address, what);
    }
}

static void warn_of_ports(struct tool *tool, const struct smpzone_snapshot *snapshot)
{
    struct phy_list split = {0};
    struct phy_list open = {0};

    for (uint8_t phy = 0; snapshot->current.enabled && phy < snapshot->general.number_of_phys;
         phy++) {
        const struct smpzone_phy_link *link = &snapshot->links[phy];
        const struct smpzone_phy_info *info = &snapshot->current.phys[phy];
        uint8_t first = first_of_port(snapshot, phy);
        if (!smpzone_phy_info_equal(info, &snapshot->current.phys[first]) ||
            link->inside_zpsds != snapshot->links[first].inside_zpsds) {
            split.phys[split.count++] = phy;
        }
        if (link->attached_device_type >= SMPZONE_DEVICE_EXPANDER && !link->inside_zpsds &&
            info->zone_group == SMPZONE_GROUP_OPEN) {
            open.phys[open.count++] = phy;
        }
    }
    warn_of_list(tool, snapshot, &split,
                 "are zoned differently from the rest of their wide port, so access depends on "
                 "which phy a connection takes");
    warn_of_list(tool, snapshot, &open,
                 "lead to an expander, are in group 1 and are not inside the ZPSDS: every host can "
                 "reach everything through them");
}

void warn_of_state(struct tool *tool, bool with_ports)
{
    for (size_t i = 0; i < tool->chosen; i++) {
        const struct expander *expander = tool->expanders[i];

        if (expander->password == PASSWORD_ZERO) {
            warn_of_zero_password(tool, expander);
        }
        if (with_ports) {
            warn_of_ports(tool, &expander->snapshot);
        }
        if (!smpzone_table_is_valid(&expander->snapshot.current.table)) {
            warn(tool,
                 "the permission table of expander " ADDRESS_FORMAT
                 " is asymmetric, or wrong in its fixed entries",
                 expander->node.sas_address);
        }
    }
}

static void warn_of_phys(struct tool *tool, size_t member)
{
    const struct smpzone_snapshot *before = tool->members[member].before;
    struct phy_list falling_back = {0};
    struct phy_list cut_off = {0};

    for (uint8_t phy = 0; phy < before->general.number_of_phys; phy++) {
        const struct smpzone_phy_info *info = &tool->wanted[member].phys[phy];
        const struct smpzone_phy_link *link = &before->links[phy];

        if (!tool->options.save && !info->zone_group_persistent && !link->virtual_phy &&
            before->saved.phys[phy].zone_group != SMPZONE_GROUP_ISOLATED) {
            falling_back.phys[falling_back.count++] = phy;
        }
        if (link->attached_device_type >= SMPZONE_DEVICE_EXPANDER &&
            info->zone_group == SMPZONE_GROUP_ISOLATED) {
            cut_off.phys[cut_off.count++] = phy;
        }
    }
    struct sentence fallback;
    snprintf(fallback.text, sizeof fallback.text,
             "are not persistent, and a swapped device would fall back to their saved group, "
             "which is not 0 (phy %u: group %u)",
             falling_back.phys[0], before->saved.phys[falling_back.phys[0]].zone_group);
    warn_of_list(tool, before, &falling_back, fallback.text);
    warn_of_list(
        tool, before, &cut_off,
        "lead to an expander that is not being configured, and are in no zone: it is cut off");
}

void plan_warn(struct tool *tool, const struct plan *plan)
{
    warn_of_state(tool, !plan->changes);
    for (size_t i = 0; tool->policy != NULL && i < tool->chosen; i++) {
        warn_of_phys(tool, i);
    }
    if (plan->changes && !tool->options.save) {
        warn(tool, "these changes are not saved, and will be lost at power off; --save keeps them");
    }
}

void warn_of_obstacles(struct tool *tool, const struct plan *plan)
{
    for (size_t i = 0; i < tool->chosen; i++) {
        const struct expander *expander = tool->expanders[i];

        if (expander->snapshot.general.zone_locked) {
            warn(tool, "expander " ADDRESS_FORMAT " is locked by " ADDRESS_FORMAT,
                 expander->node.sas_address,
                 expander->snapshot.general.active_zone_manager_sas_address);
        }
        if (expander->password == PASSWORD_UNKNOWN && !tool->password_given) {
            warn(tool,
                 "this host may not read the password of expander " ADDRESS_FORMAT
                 "; if it is still ZERO, any host can rezone",
                 expander->node.sas_address);
        }
    }
    if (plan->cut_off != NULL) {
        warn(tool, "this host could no longer reach expander " ADDRESS_FORMAT "; apply will refuse",
             plan->cut_off->node.sas_address);
    } else if (plan->loses_rights != NULL) {
        warn(tool,
             "this host would lose its management rights on expander " ADDRESS_FORMAT
             "; apply needs --force",
             plan->loses_rights->node.sas_address);
    }
    if (plan->needs_resets && !tool->options.reset_links) {
        warn(tool,
             "this cannot hold until links between expanders are reset; apply needs --reset-links");
    }
}
