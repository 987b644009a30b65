/* Password files: what smp_utils reads, or else a line of text. No message quotes one. */
#ifndef DOMAIN_FORMATS_PASSWORD_FILE_H
#define DOMAIN_FORMATS_PASSWORD_FILE_H

#include <smpzone/model.h>

#include "domain/survey/warnings.h"

/*
 * What a file may mean. The first is its meaning. Release 0.1 read some files otherwise than
 * smp_utils does, and may have set a password from one, so that reading is the second.
 */
struct password_readings {
    struct smpzone_password all[2];
    size_t count;
    bool is_blank;  /* smp_utils finds nothing in it, and so takes ZERO */
    bool drops_hex; /* smp_utils stops reading before the end of a line of hex */
};

bool password_file_parse(struct password_readings *readings, struct heap *heap, const char *file,
                         const uint8_t *bytes, size_t size, struct problem *problem);

/* Whether the first reading may become a new password. Warns if it may not be what was meant. */
bool password_file_check_new(const struct password_readings *readings, const char *file,
                             struct warnings *warnings, struct problem *problem);

/* A line of text, as typed at a prompt; or exactly 32 bytes in hex; or -1. It cuts `text` up. */
bool password_parse(struct smpzone_password *password, const char *file, char *text,
                    struct problem *problem);

#endif
