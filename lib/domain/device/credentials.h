/* The passwords to try on an expander, in order. */
#ifndef DOMAIN_DEVICE_CREDENTIALS_H
#define DOMAIN_DEVICE_CREDENTIALS_H

#include "domain/device/wiring.h"
#include "domain/formats/password_file.h"

struct credentials {
    /* Those that were given, and then ZERO, as a new shelf has; or ZERO, and then one typed. */
    struct smpzone_password all[3];
    size_t count;
    bool given; /* or asked for */
};

/* Wipes those that it had. There are at most two, and may be none. */
void credentials_set(struct credentials *credentials, const struct smpzone_password *given,
                     size_t count);
/* After a refusal: moves `*password` on to another, if there is one. The caller is asked once. */
bool credentials_next(struct credentials *credentials, const struct wiring *wiring,
                      const struct smpzone_password **password);

bool ask_for_password(const struct wiring *wiring, enum smpzone_prompt prompt,
                      struct smpzone_password *password, struct problem *problem);
/* Wipe the readings, whether or not it succeeds. */
bool read_password_file(struct heap *heap, const char *path, struct password_readings *readings,
                        struct problem *problem);

#endif
