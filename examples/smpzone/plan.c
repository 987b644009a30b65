/* Making a plan, and what there is to warn of in it. */
#include "tool.h"

#include "common/text.h"

#include <stdlib.h>

bool check_savable(struct tool *tool, unsigned settings)
{
    static const char *const words[] = {"zoning enabled", "the permission table",
                                        "zone phy information", "the password"};

    for (size_t i = 0; i < tool->chosen; i++) {
        const struct expander *expander = tool->expanders[i];

        for (size_t bit = 0; bit < LENGTH_OF(words); bit++) {
            if (((settings & ~(unsigned)expander->snapshot.general.saving_supported) >> bit & 1) !=
                0) {
                return fail(&tool->problem, "--save: expander " ADDRESS_FORMAT " cannot save %s",
                            expander->node.sas_address, words[bit]);
            }
        }
    }
    return true;
}

struct files {
    struct permf permf;
    struct pconf pconf;
};

static bool load_files(struct tool *tool, struct files *files)
{
    const struct options *options = &tool->options;
    char *text = NULL;
    bool ok = true;

    if (options->permf != NULL) {
        text = text_read(options->permf, &tool->problem);
        ok = text != NULL && permf_parse(&files->permf, options->permf, text, &tool->problem);
        free(text);
    }
    if (ok && options->pconf != NULL) {
        text = text_read(options->pconf, &tool->problem);
        ok = text != NULL && pconf_parse(&files->pconf, options->pconf, text, &tool->problem);
        free(text);
    }
    return ok;
}

static bool overlay_files(struct tool *tool, const struct files *files)
{
    for (size_t i = 0; i < tool->chosen; i++) {
        tool->wanted[i].enabled = true;
        if (!permf_overlay(&files->permf, tool->members[i].before, &tool->wanted[i],
                           &tool->problem) ||
            !pconf_overlay(&files->pconf, tool->members[i].before, &tool->wanted[i],
                           &tool->problem)) {
            return false;
        }
    }
    return true;
}

/* A link's group 1 is saved as 0, so that a host plugged in there later gets nothing. */
static void want_saved(struct tool *tool)
{
    tool->wanted_saved = allocate(tool->chosen, sizeof *tool->wanted_saved);
    for (size_t i = 0; i < tool->chosen; i++) {
        tool->wanted_saved[i] = tool->wanted[i];
        tool->members[i].wanted_saved = &tool->wanted_saved[i];
        for (size_t phy = 0; phy < SMPZONE_PHYS_MAX; phy++) {
            struct smpzone_phy_info *info = &tool->wanted_saved[i].phys[phy];

            if (info->requested_inside_zpsds && info->zone_group == SMPZONE_GROUP_OPEN) {
                info->zone_group = SMPZONE_GROUP_ISOLATED;
            }
        }
    }
}

/* No link of a neighbour is going to be reset into the ZPSDS, whatever it requests. */
static void settle_neighbours(struct tool *tool)
{
    for (size_t i = tool->chosen; i < tool->count; i++) {
        for (size_t phy = 0; phy < SMPZONE_PHYS_MAX; phy++) {
            tool->wanted[i].phys[phy].requested_inside_zpsds =
                tool->members[i].before->links[phy].inside_zpsds;
        }
    }
}

static enum exit_status set_wanted(struct tool *tool, const struct files *files)
{
    bool save = tool->options.save;
    unsigned saved = save ? ZONING_SETTINGS : tool->policy != NULL ? SMPZONE_SETTING_PHYS : 0;
    enum exit_status status = expanders_choose(tool);

    if (status != EXIT_DONE || (status = expanders_read(tool, saved)) != EXIT_DONE) {
        return status;
    }
    bool ok = tool->policy != NULL ? policy_compile(tool->policy, tool->members, tool->chosen, save,
                                                    tool->wanted, &tool->problem)
                                   : overlay_files(tool, files);
    if (!ok || (save && !check_savable(tool, ZONING_SETTINGS))) {
        return EXIT_USAGE;
    }
    settle_neighbours(tool);
    if (save) {
        want_saved(tool);
    }
    for (size_t i = 0; i < tool->chosen; i++) {
        tool->expanders[i]->password = read_password_state(tool->expanders[i]);
    }
    return EXIT_DONE;
}

enum exit_status plan_prepare(struct tool *tool)
{
    struct files files = {0};
    enum exit_status status = load_policy(tool) && load_files(tool, &files) && load_password(tool)
                                  ? set_wanted(tool, &files)
                                  : EXIT_USAGE;

    free(files.permf.rows);
    return status;
}

void plan_resets(const struct tool *tool, size_t member, struct phy_list *phys)
{
    phys->count = 0;
    for (uint8_t phy = 0; phy < tool->members[member].before->general.number_of_phys; phy++) {
        if (smpzone_needs_link_reset(tool->members, tool->chosen,
                                     (struct smpzone_place){.member = member, .phy = phy})) {
            phys->phys[phys->count++] = phy;
        }
    }
}

/* If sysfs and the expanders disagree on this host's address, it may be any of the hosts. */
static bool loses_rights(const struct tool *tool, const struct access *access, size_t member)
{
    uint64_t own = tool->expanders[member]->node.host_address;
    bool any_loses = access->count == 0 && tool->wanted[member].enabled;

    for (const struct host *host = access->hosts; host < access->hosts + access->count; host++) {
        bool loses = host->reach[SMPZONE_BEFORE][member].manages &&
                     !host->reach[SMPZONE_AFTER][member].manages;

        if (host->address == own) {
            return loses;
        }
        any_loses = any_loses || loses;
    }
    return any_loses;
}

void plan_assess(const struct tool *tool, struct plan *plan)
{
    struct phy_list resets;

    *plan = (struct plan){0};
    access_compute(tool, &plan->access);
    for (size_t i = 0; i < tool->chosen; i++) {
        const struct smpzone_member *member = &tool->members[i];
        const struct smpzone_snapshot *before = member->before;

        plan_resets(tool, i, &resets);
        plan->needs_resets |= resets.count != 0;
        plan->changes |= resets.count != 0 ||
                         smpzone_compare(before, &before->current, member->wanted) != 0 ||
                         (member->wanted_saved != NULL &&
                          smpzone_compare(before, &before->saved, member->wanted_saved) != 0);
        if (plan->loses_rights == NULL && loses_rights(tool, &plan->access, i)) {
            plan->loses_rights = tool->expanders[i];
        }
    }
}

void warn_of_state(struct tool *tool)
{
    for (size_t i = 0; i < tool->chosen; i++) {
        const struct expander *expander = tool->expanders[i];

        if (expander->password == PASSWORD_ZERO) {
            warn_of_zero_password(tool, expander);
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
    if (falling_back.count != 0) {
        warn(tool,
             "phys %s of expander " ADDRESS_FORMAT
             " are not persistent, and a swapped device would fall back to their saved group, "
             "which is not 0 (phy %u: group %u)",
             format_phys(&falling_back).text, before->sas_address, falling_back.phys[0],
             before->saved.phys[falling_back.phys[0]].zone_group);
    }
    if (cut_off.count != 0) {
        warn(tool,
             "phys %s of expander " ADDRESS_FORMAT
             " lead to an expander that is not being configured, and are in no zone: it is cut off",
             format_phys(&cut_off).text, before->sas_address);
    }
}

void plan_warn(struct tool *tool, const struct plan *plan)
{
    warn_of_state(tool);
    for (size_t i = 0; tool->policy != NULL && i < tool->chosen; i++) {
        warn_of_phys(tool, i);
    }
    if (plan->changes && !tool->options.save) {
        warn(tool, "these changes are not saved, and will be lost at power off; --save keeps them");
    }
}

static void warn_of_obstacles(struct tool *tool, const struct plan *plan)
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
    if (plan->loses_rights != NULL) {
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

enum exit_status command_plan(struct tool *tool)
{
    enum exit_status status = plan_prepare(tool);
    struct plan plan;

    if (status != EXIT_DONE) {
        return status;
    }
    plan_assess(tool, &plan);
    if (tool->json != NULL) {
        plan_to_json(tool, &plan);
    } else {
        plan_print(stdout, tool, &plan);
    }
    plan_warn(tool, &plan);
    warn_of_obstacles(tool, &plan);
    access_free(&plan.access);
    return plan.changes ? EXIT_CHANGES : EXIT_DONE;
}
