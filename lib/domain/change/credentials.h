/* The passwords to try on an expander, in order. */
#ifndef DOMAIN_CHANGE_CREDENTIALS_H
#define DOMAIN_CHANGE_CREDENTIALS_H

#include "domain/formats/password_file.h"

struct credentials {
    struct password_readings passwords; /* those of --password-file; or ZERO, and one typed */
    bool given;                         /* by a file or at the prompt */
};

/* `path` may be NULL. */
bool credentials_load(struct credentials *credentials, const char *path, struct problem *problem);
const struct smpzone_password *credentials_first(const struct credentials *credentials);
/* After a refusal: moves `*password` on to another, if there is one. A terminal is asked once. */
bool credentials_next(struct credentials *credentials, const struct smpzone_password **password,
                      const char *prompt);

#endif
