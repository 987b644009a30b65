/* How each revision's expander behaves. */
#include "expander/rules.h"

#include <smpzone/codec.h>

static const struct smpzone_rules rules[] = {
    [SMPZONE_REVISION_SAS2] = {.save_moment = SAVE_STAGED_AT_ACTIVATE},
    [SMPZONE_REVISION_07_305R2] = {.save_moment = SAVE_AT_REQUEST},
    [SMPZONE_REVISION_07_305R0] = {.save_moment = SAVE_ALL_AT_ACTIVATE, .resets_to_default = true},
    [SMPZONE_REVISION_2006] = {.save_moment = SAVE_ALL_AT_ACTIVATE,
                               .resets_to_default = true,
                               .lacks_zoned_broadcast = true,
                               .lacks_256_groups = true,
                               .has_2006_functions = true},
};

const struct smpzone_rules *smpzone_rules(unsigned revision)
{
    return &rules[revision];
}
