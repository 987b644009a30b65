/* Making a plan. */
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
                return fail_with(&tool->problem,
                                 "--save: expander " ADDRESS_FORMAT " cannot save %s",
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

static void warn_of_ignored_line(struct tool *tool, const char *file, size_t line)
{
    if (line != 0) {
        warn(tool, "%s:%zu: ignored, like every line that starts with a dash and is not --start",
             file, line);
    }
}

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
    warn_of_ignored_line(tool, options->permf, files->permf.ignored_line);
    warn_of_ignored_line(tool, options->pconf, files->pconf.ignored_line);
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
        if (smpzone_manager_needs_link_reset(
                tool->members, tool->chosen,
                (struct smpzone_place){.member = member, .phy = phy})) {
            phys->phys[phys->count++] = phy;
        }
    }
}

/* If sysfs and the expanders disagree on this host's address, it may be any of the hosts. */
static void assess_rights(const struct tool *tool, struct plan *plan, size_t member)
{
    const struct expander *expander = tool->expanders[member];
    const struct host *first = plan->access.hosts;
    size_t count = plan->access.count;
    bool loses = count == 0 && tool->wanted[member].enabled;

    for (size_t i = 0; i < plan->access.count; i++) {
        if (plan->access.hosts[i].address == expander->node.host_address) {
            first = &plan->access.hosts[i];
            count = 1;
        }
    }
    for (size_t i = 0; i < count; i++) {
        const struct smpzone_reach *before = &first[i].reach[SMPZONE_MOMENT_BEFORE][member];
        const struct smpzone_reach *after = &first[i].reach[SMPZONE_MOMENT_AFTER][member];

        loses = loses || (before->manages && !after->manages);
        if (count == 1 && plan->cut_off == NULL && before->smp_port && !after->smp_port) {
            plan->cut_off = expander;
        }
    }
    if (loses && plan->loses_rights == NULL) {
        plan->loses_rights = expander;
    }
}

void plan_assess(const struct tool *tool, struct plan *plan)
{
    struct phy_list resets;

    *plan = (struct plan){0};
    access_compute(tool, SMPZONE_MOMENT_AFTER, &plan->access);
    for (size_t i = 0; i < tool->chosen; i++) {
        const struct smpzone_member *member = &tool->members[i];
        const struct smpzone_snapshot *before = member->before;

        plan_resets(tool, i, &resets);
        plan->needs_resets |= resets.count != 0;
        plan->changes |=
            resets.count != 0 ||
            smpzone_manager_compare(before, &before->current, member->wanted) != 0 ||
            (member->wanted_saved != NULL &&
             smpzone_manager_compare(before, &before->saved, member->wanted_saved) != 0);
        assess_rights(tool, plan, i);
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
