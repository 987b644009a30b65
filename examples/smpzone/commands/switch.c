/* `disable`. The table and the phys keep their values, for when zoning is enabled again. */
#include "commands/change.h"

static bool want_disabled(const void *source, bool save, struct survey *survey,
                          struct placement *placement, struct output *output)
{
    (void)source;
    (void)placement;
    if (save) {
        survey_want_saved(survey);
    }
    for (size_t i = 0; i < survey->chosen; i++) {
        survey->wanted[i].enabled = false;
        if (save) {
            survey->wanted_saved[i].enabled = false;
        }
    }
    return !save || survey_can_save(survey, SMPZONE_SETTING_ENABLED, &output->problem);
}

enum exit_status command_disable(const struct options *options, struct fabric *fabric,
                                 struct output *output)
{
    const struct change change = {.want = want_disabled};

    return change_zoning(&change, options, fabric, output);
}
