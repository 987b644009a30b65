#include "domain/change/credentials.h"

#include "cli/input.h"

bool credentials_load(struct credentials *credentials, const char *path, struct problem *problem)
{
    *credentials = (struct credentials){.passwords.count = 1, .given = path != NULL};
    return path == NULL || read_password_file(path, &credentials->passwords, problem);
}

const struct smpzone_password *credentials_first(const struct credentials *credentials)
{
    return &credentials->passwords.all[0];
}

bool credentials_next(struct credentials *credentials, const struct smpzone_password **password,
                      const char *prompt)
{
    struct password_readings *passwords = &credentials->passwords;
    struct problem ignored;

    if (!credentials->given && can_prompt()) {
        credentials->given = true;
        passwords->count += prompt_password(prompt, &passwords->all[1], &ignored);
    }
    if (*password + 1 == &passwords->all[passwords->count]) {
        return false;
    }
    ++*password;
    return true;
}
