/* `disable` and `enable`. The table and the phys keep their values. */
#include "domain/change/change.h"

#include "domain/plan/ways.h"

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
    const struct change change = {.resets_can_wait = true, .want = want_disabled};

    return change_zoning(&change, options, fabric, output);
}

/* Saving only the switch would bring back, at power on, whatever table was saved long ago. */
static bool want_enabled(const void *source, bool save, struct survey *survey,
                         struct placement *placement, struct output *output)
{
    (void)source;
    (void)placement;
    want_requests_resumed(survey);
    for (size_t i = 0; i < survey->chosen; i++) {
        survey->wanted[i].enabled = true;
    }
    if (save) {
        survey_save_wanted(survey);
    }
    return !save || survey_can_save(survey, ZONING_SETTINGS, &output->problem);
}

enum exit_status command_enable(const struct options *options, struct fabric *fabric,
                                struct output *output)
{
    const struct change change = {.rejoins = true, .want = want_enabled};

    return change_zoning(&change, options, fabric, output);
}
