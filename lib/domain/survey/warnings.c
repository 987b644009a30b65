#include "domain/survey/warnings.h"

#include "common/phrase.h"

#include <string.h>

const char *hazard_name(enum hazard hazard)
{
    static const char *const names[HAZARDS] = {
        [HAZARD_LEAK] = "leak",
        [HAZARD_RIGHTS_GAINED] = "rights-gained",
        [HAZARD_UNCHECKED] = "unchecked",
        [HAZARD_UNSAVED_ZPSDS] = "unsaved-zpsds",
        [HAZARD_LINK_NOT_RESET] = "link-not-reset",
        [HAZARD_OPEN_LINK] = "open-link",
        [HAZARD_SPLIT_PORT] = "split-port",
        [HAZARD_STALE_SAVED_GROUP] = "stale-saved-group",
        [HAZARD_MOVED_CABLE] = "moved-cable",
        [HAZARD_UNSEEN_MODULE] = "unseen-module",
        [HAZARD_UNSAVED_MODULE] = "unsaved-module",
        [HAZARD_ABSENT_SHELF] = "absent-shelf",
        [HAZARD_ABSENT_DEVICE] = "absent-device",
        [HAZARD_MISSING_ADDRESS] = "missing-address",
        [HAZARD_OTHER_PORT_OPEN] = "other-port-open",
        [HAZARD_PORTS_DIFFER] = "ports-differ",
        [HAZARD_SHARED_SATA] = "shared-sata",
        [HAZARD_DISK_IN_USE] = "disk-in-use",
        [HAZARD_DISK_USE_UNKNOWN] = "disk-use-unknown",
    };

    return names[hazard];
}

/* It takes the message. */
static void add(struct warnings *warnings, struct smpzone_warning warning)
{
    for (size_t i = 0; i < warnings->count; i++) {
        if (strcmp(warnings->all[i].message, warning.message) == 0) {
            heap_release((char *)warning.message);
            return;
        }
    }
    warnings->all = heap_grow(warnings->heap, warnings->all, warnings->count, sizeof warning);
    warnings->all[warnings->count++] = warning;
}

void warn(struct warnings *warnings, const char *format, ...)
{
    struct phrase message = {.heap = warnings->heap};
    va_list arguments;

    va_start(arguments, format);
    phrase_add_list(&message, format, arguments);
    va_end(arguments);
    add(warnings, (struct smpzone_warning){.message = message.text});
}

void warn_of_hazard(struct warnings *warnings, enum hazard hazard, const char *format, ...)
{
    struct phrase message = {.heap = warnings->heap};
    va_list arguments;

    va_start(arguments, format);
    phrase_add_list(&message, format, arguments);
    va_end(arguments);
    phrase_add(&message, " [%s]", hazard_name(hazard));
    add(warnings, (struct smpzone_warning){.message = message.text,
                                           .hazard = hazard_name(hazard),
                                           .accepted = (warnings->accepted >> hazard & 1U) != 0});
}

void warnings_downgrade(struct warnings *warnings, enum hazard hazard)
{
    for (size_t i = 0; i < warnings->count; i++) {
        char *message = (char *)warnings->all[i].message;

        if (warnings->all[i].hazard == hazard_name(hazard)) {
            *strrchr(message, ' ') = '\0'; /* before its name */
            warnings->all[i] = (struct smpzone_warning){.message = message};
        }
    }
}

size_t warnings_count_hazards(const struct warnings *warnings)
{
    size_t hazards = 0;

    for (size_t i = 0; i < warnings->count; i++) {
        hazards += warnings->all[i].hazard != NULL;
    }
    return hazards;
}

void warnings_keep(struct warnings *warnings, size_t count)
{
    while (warnings->count > count) {
        heap_release((char *)warnings->all[--warnings->count].message);
    }
}

void warnings_free(struct warnings *warnings)
{
    warnings_keep(warnings, 0);
    heap_release(warnings->all);
    *warnings = (struct warnings){.heap = warnings->heap};
}
