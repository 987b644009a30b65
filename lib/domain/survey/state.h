/* An expander's state, in the words that text and JSON share. */
#ifndef DOMAIN_SURVEY_STATE_H
#define DOMAIN_SURVEY_STATE_H

#include "domain/survey/survey.h"

#define SETTING_COUNT 4U

const char *password_word(enum password_state state);
/* For bit `index` of a mask of smpzone_setting. */
const char *setting_word(unsigned index);
/* The settings that power on would change. The snapshot must hold the saved values. */
unsigned unsaved_settings(const struct smpzone_snapshot *snapshot);
/* An entry that is set and is not one of the fixed ones, which are the same on every expander. */
bool is_granted(const struct smpzone_table *table, unsigned source, unsigned group);

#endif
