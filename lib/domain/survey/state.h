/* An expander's state, in the words that text and JSON share. */
#ifndef DOMAIN_SURVEY_STATE_H
#define DOMAIN_SURVEY_STATE_H

#include "common/words.h"
#include "domain/survey/survey.h"

const char *password_word(enum password_state state);
/* The settings that power on would change. The snapshot must hold the saved values. */
unsigned unsaved_settings(const struct expander_info *expander);
/* Those of which that cannot be told. */
unsigned maybe_unsaved_settings(const struct expander_info *expander);

#endif
