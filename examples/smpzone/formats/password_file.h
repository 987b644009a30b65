/* Password files: a line of text, or what smp_utils writes. */
#ifndef TOOL_FORMATS_PASSWORD_FILE_H
#define TOOL_FORMATS_PASSWORD_FILE_H

#include <smpzone/model.h>

#include "common/problem.h"

/* No message quotes the text. */
bool password_parse(struct smpzone_password *password, const char *file, char *text,
                    struct problem *problem);

#endif
