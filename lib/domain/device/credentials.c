#include "domain/device/credentials.h"

#include "common/text.h"
#include "domain/device/wipe.h"

#include <string.h>

void credentials_set(struct credentials *credentials, const struct smpzone_password *given,
                     size_t count)
{
    bool has_zero = false;

    explicit_bzero(credentials, sizeof *credentials);
    for (size_t i = 0; i < count; i++) {
        credentials->all[i] = given[i];
        has_zero |= smpzone_password_is_zero(&given[i]);
    }
    credentials->count = has_zero ? count : count + 1;
    credentials->given = count != 0;
}

bool credentials_next(struct credentials *credentials, const struct wiring *wiring,
                      const struct smpzone_password **password)
{
    struct problem ignored;

    if (!credentials->given && wiring->callbacks.ask_password != NULL) {
        credentials->given = true;
        credentials->count +=
            ask_for_password(wiring, SMPZONE_PROMPT_PRESENT, &credentials->all[1], &ignored);
    }
    if (*password + 1 == &credentials->all[credentials->count]) {
        return false;
    }
    ++*password;
    return true;
}

bool ask_for_password(const struct wiring *wiring, enum smpzone_prompt prompt,
                      struct smpzone_password *password, struct problem *problem)
{
    char line[256] = "";
    bool ok = wiring->callbacks.ask_password(wiring->context, prompt, line, sizeof line - 1)
                  ? password_parse(password, NULL, line, problem)
                  : fail_with(problem, "no password was entered");

    explicit_bzero(line, sizeof line);
    wipe_stack();
    return ok;
}

bool read_password_file(struct heap *heap, const char *path, struct password_readings *readings,
                        struct problem *problem)
{
    size_t size = 0;
    uint8_t *bytes = bytes_read(heap, path, TEXT_SIZE_MAX, &size, problem);
    bool ok = bytes != NULL && password_file_parse(readings, heap, path, bytes, size, problem);

    heap_release(bytes);
    wipe_stack();
    return ok;
}
