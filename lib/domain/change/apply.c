/* `plan` and `apply`: values from a policy, or from smp_utils' files. */
#include "domain/change/change.h"

#include "common/text.h"
#include "domain/formats/hexfile.h"
#include "domain/policy/compile.h"

#include <stdlib.h>

struct sources {
    struct policy *policy; /* or else: */
    struct permf permf;
    struct pconf pconf;
};

static void warn_of_ignored_line(struct warnings *warnings, const char *file, size_t line)
{
    if (line != 0) {
        warn(warnings,
             "%s:%zu: ignored, like every line that starts with a dash and is not --start", file,
             line);
    }
}

static bool load_files(const struct options *options, struct sources *sources,
                       struct output *output)
{
    char *text = NULL;
    bool ok = true;

    if (options->permf != NULL) {
        text = text_read(options->permf, &output->problem);
        ok = text != NULL && permf_parse(&sources->permf, options->permf, text, &output->problem);
        free(text);
    }
    if (ok && options->pconf != NULL) {
        text = text_read(options->pconf, &output->problem);
        ok = text != NULL && pconf_parse(&sources->pconf, options->pconf, text, &output->problem);
        free(text);
    }
    if (ok && sources->permf.disputed_line != 0) {
        warn(&output->warnings,
             "%s:%zu: this is the row of group %u here, but of group %u for smp_utils, which takes "
             "only --start=N in decimal, and applies the last one to the whole file",
             options->permf, sources->permf.disputed_line, sources->permf.our_source,
             sources->permf.their_source);
    }
    warn_of_ignored_line(&output->warnings, options->permf, sources->permf.ignored_line);
    warn_of_ignored_line(&output->warnings, options->pconf, sources->pconf.ignored_line);
    return ok;
}

static bool overlay_files(const struct sources *sources, struct survey *survey,
                          struct problem *problem)
{
    bool ok = true;

    for (size_t i = 0; ok && i < survey->chosen; i++) {
        survey->wanted[i].enabled = true;
        ok = permf_overlay(&sources->permf, survey->members[i].before, &survey->wanted[i],
                           problem) &&
             pconf_overlay(&sources->pconf, survey->members[i].before, &survey->wanted[i], problem);
    }
    return ok;
}

static bool want(const void *source, bool save, struct survey *survey, struct placement *placement,
                 struct output *output)
{
    const struct sources *sources = source;
    struct problem *problem = &output->problem;
    bool ok = sources->policy != NULL ? policy_compile(sources->policy, survey, save, placement,
                                                       &output->warnings, problem)
                                      : overlay_files(sources, survey, problem);

    if (!ok || (save && !survey_can_save(survey, ZONING_SETTINGS, problem))) {
        return false;
    }
    if (save) {
        survey_save_wanted(survey);
    }
    return true;
}

static enum exit_status plan_or_apply(const struct options *options, bool only_plan,
                                      struct fabric *fabric, struct output *output)
{
    struct sources sources = {0};
    enum exit_status status = EXIT_USAGE;

    if (load_policy(options, &sources.policy, output) && load_files(options, &sources, output)) {
        const struct change change = {.policy = sources.policy,
                                      .saved = sources.policy != NULL ? SMPZONE_SETTING_PHYS : 0,
                                      .only_plan = only_plan,
                                      .want = want,
                                      .source = &sources};

        status = change_zoning(&change, options, fabric, output);
    }
    policy_free(sources.policy);
    free(sources.permf.rows);
    return status;
}

enum exit_status command_plan(const struct options *options, struct fabric *fabric,
                              struct output *output)
{
    return plan_or_apply(options, true, fabric, output);
}

enum exit_status command_apply(const struct options *options, struct fabric *fabric,
                               struct output *output)
{
    return plan_or_apply(options, false, fabric, output);
}
